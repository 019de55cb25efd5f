// quadratic/perspective.h: gives a convex MIQP the root bound of its perspective relaxation.
//
// Let w be 1 while a column is on and 0 while it is off, x its distance from where it then rests, and h a
// share of its Hessian diagonal whose removal leaves the Hessian convex. For any pivot p,
//
//   h x^2 / 2  =  h (x - p w)^2 / 2 + h p x - h p^2 w / 2    wherever w is 1, or w and x are both 0.
//
// The right side is convex too, and at fractional w it touches the perspective h x^2 / (2 w) along x = p w.
//
// Invariant: only the objective changes. It stays convex and keeps its value at every feasible integer point.
//
// Method: the approximated projected perspective reformulation with dual information (Frangioni, Furini and
// Gentile, Operations Research Letters 45, 2017). The pivots come from alternating ascent: each is the best
// for the row multipliers of the last relaxation, which cannot lower the bound.
#pragma once

#include "problem/problem.h"
#include "problem/work_budget.h"

namespace bough::engine {

// Needs a convex objective. Returns whether it was rewritten, which is only done if that raises the bound.
bool apply_perspective(Problem& problem, WorkBudget& budget);

}  // namespace bough::engine
