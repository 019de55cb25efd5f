// heuristics/local_search.h: improves the incumbent by moving one or two integer columns at a time.
//
// A move is judged by the exact change in the objective, quadratic part included. Afterwards the continuous
// columns are solved for again.
//
// Method: one-opt and two-opt, as in Berthold's thesis (Heuristic Algorithms in Global MINLP Solvers, 2014).
#pragma once

#include <cstdint>

#include "heuristics/site.h"

namespace bough::engine {

bool improve_locally(const HeuristicSite& site, std::int64_t work);

}  // namespace bough::engine
