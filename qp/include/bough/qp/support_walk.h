// bough/qp/support_walk.h: finds every small set of columns that alone could bring the objective to a cutoff.
//
// A support's bound is the least objective when the other listed columns are zero, the equations are
// penalised and every inequality is dropped. Supports that share a head share its eliminations, so that one
// more support costs a few operations.
//
// Invariant: a support is passed over only if its bound is above the cutoff by more than rounding explains.
//
// Method: Gaussian elimination along a tree of all subsets, as in the search for the best subset regression
// of Furnival and Wilson (Technometrics 16, 1974).
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "bough/qp/program.h"

namespace bough::qp {

struct SupportVisitor {
  int least = 0;  // columns in a support
  int most = 0;
  double cutoff = kInf;  // either function may lower it
  // Both return false to end the walk. A support holds places in the list of columns.
  std::function<bool(std::span<const int> support)> visit{};
  std::function<bool(std::int64_t work)> spend{};
};

class SupportWalk {
 public:
  virtual ~SupportWalk() = default;
  // Of the objective in the listed columns, once the others have been eliminated.
  [[nodiscard]] virtual int rank() const = 0;
  // The first columns are tried first. Returns false if the
  // visitor ended the walk.
  virtual bool run(SupportVisitor& visitor) = 0;
};

// The objective must be convex, and depend only on the listed columns and the `others`, which are left free.
// Null if those are too many, or if the objective and the equations do not determine the others.
[[nodiscard]] std::unique_ptr<SupportWalk> make_support_walk(const Program& program,
                                                             std::span<const int> columns,
                                                             std::span<const int> others);

}  // namespace bough::qp
