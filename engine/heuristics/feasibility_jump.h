// heuristics/feasibility_jump.h: a local search for a first solution that needs no relaxation.
//
// One column at a time jumps to the value with the least weighted violation of its rows; at a local minimum
// the violated rows gain weight.
//
// Method: Luteberget and Sartor (Mathematical Programming Computation 15, 2023), with moves sampled from the
// violated rows.
#pragma once

#include <cstdint>
#include <span>

#include "heuristics/site.h"

namespace bough::engine {

// An empty start means the point nearest to zero.
bool feasibility_jump(const HeuristicSite& site, std::span<const double> start, std::int64_t work);

}  // namespace bough::engine
