// quadratic/reformulate.h: chooses an equivalent form of an MIQP that is convex, and as tight as is worth
// while.
//
// Invariant: the old columns come first and keep their meaning; more columns and rows may follow. Every
// feasible point maps to one whose old objective is no greater, and every old feasible point extends to one
// of equal objective.
#pragma once

#include <functional>
#include <optional>

#include "problem/problem.h"
#include "problem/work_budget.h"

namespace bough::engine {

// Is shown a convex form that costs little to make, before dearer ones are tried. Returns true if that form
// has served, so that no other is needed.
using TryForm = std::function<bool(const Problem&)>;

// The result is convex. There is none if the problem is best left as it is, or cannot be made convex.
[[nodiscard]] std::optional<Problem> reformulate(const Problem& problem, bool is_convex, WorkBudget& budget,
                                                 const TryForm& try_form = {});

}  // namespace bough::engine
