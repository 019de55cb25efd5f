// quadratic/convexify.h: makes an objective convex, or its relaxation tighter, by adding terms that are zero
// at every feasible integer point: squared residuals of equations, and x^2 - x for binaries.
//
// Invariant: only the objective changes, and a result is always convex.
//
// Method: the quadratic convex reformulation of Billionnet, Elloumi and Plateau (Discrete Applied Mathematics
// 157, 2009), with the equations' terms of Billionnet, Elloumi and Lambert (Mathematical Programming 131,
// 2012).
#pragma once

#include <optional>

#include "problem/problem.h"
#include "problem/work_budget.h"

namespace bough::engine {

// Succeeds if squared residuals are enough, which needs convexity on the equations' null space.
[[nodiscard]] std::optional<Problem> convexify_by_equations(const Problem& problem, WorkBudget& budget);

struct Shifted {
  Problem problem;
  double bound;  // of its relaxation
};

// Chooses the binaries' terms for the best bound. Fails if the Hessian has too many columns, or is not
// definite on those that are not binary.
[[nodiscard]] std::optional<Shifted> shift_binaries(const Problem& problem, WorkBudget& budget);

}  // namespace bough::engine
