// bough/qp/curvature.h: how much a convex objective must rise when a column leaves its optimal value.
//
// Let x be optimal within some bounds, and y be feasible there too. Then f(y) - f(x) is a first-order term,
// which is not negative, plus d'Hd / 2 for d = y - x. Among all d that keep the equations and move no held
// column, that is at least d[j]^2 / (2 give[j]), where give[j] is a diagonal element of the inverse of H on
// those d.
//
// Invariant: give() errs on the large side by more than rounding can take away.
//
// Method: Buchheim, Caprara and Lodi (Mathematical Programming 135, 2012). They fix columns in one order and
// compute the inverses beforehand; here a hold is one step of a Cholesky factorisation, so any order serves.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "bough/qp/program.h"

namespace bough::qp {

// Columns are named by their place in the list that this was made for.
class Curvature {
 public:
  virtual ~Curvature() = default;

  // The column must not be held already.
  virtual void hold(int place) = 0;
  // Keeps the first `count` of held().
  virtual void release_to(int count) = 0;
  [[nodiscard]] virtual std::span<const int> held() const = 0;

  // By place; positive unless held. Valid until the next change.
  [[nodiscard]] virtual std::span<const double> give() const = 0;
  [[nodiscard]] virtual std::int64_t work() const = 0;
};

// The listed columns must be in the Hessian. Null if its blocks that hold them are too large, or are not
// clearly definite.
[[nodiscard]] std::unique_ptr<Curvature> make_curvature(const Program& program, std::span<const int> columns);

}  // namespace bough::qp
