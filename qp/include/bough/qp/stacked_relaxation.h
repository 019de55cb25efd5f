// bough/qp/stacked_relaxation.h: a relaxation that can step back, for a search that goes depth first.
#pragma once

#include <memory>
#include <span>

#include "bough/qp/curvature.h"
#include "bough/qp/relaxation.h"

namespace bough::qp {

class StackedRelaxation : public Relaxation {
 public:
  // pop() returns to the point, working set and factors of the matching push(), and costs only what changed.
  // Only bounds may be changed in between, and the caller puts those back before pop().
  virtual void push() = 0;
  virtual void pop() = 0;

  // From the factor of the Hessian that the relaxation has anyway.
  [[nodiscard]] virtual std::unique_ptr<Curvature> curvature(std::span<const int> columns) = 0;
};

// Null unless the program is small or dense and its Hessian is clearly positive definite, which is then
// proved. No other method is in reserve, so a solve can end `failed` where make_relaxation()'s would not.
[[nodiscard]] std::unique_ptr<StackedRelaxation> make_stacked_relaxation(const Program& program,
                                                                         const Settings& settings);

}  // namespace bough::qp
