// problem/objective_step.h: detects an objective that moves in whole steps.
#pragma once

#include "problem/problem.h"

namespace bough::engine {

// A number such that, for any values of the integer columns, the best objective is the offset plus a multiple
// of it. Zero if none is found.
[[nodiscard]] double objective_step(const Problem& problem);

}  // namespace bough::engine
