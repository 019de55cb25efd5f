// problem/objective_step.h: detects an objective that moves in whole steps.
#pragma once

#include "problem/problem.h"

namespace bough::engine {

// A number such that the objective at every integer-feasible point is the offset plus a multiple of it, or
// zero if none is found.
[[nodiscard]] double objective_step(const Problem& problem);

}  // namespace bough::engine
