// heuristics/pump.h: alternates between rounding a point and projecting the result back onto the rows.
//
// Method: the feasibility pump (Fischetti, Glover and Lodi, Mathematical Programming 104, 2005), with a
// fading objective (Achterberg and Berthold, Discrete Optimization 4, 2007) and rounding by propagation
// (Fischetti and Salvagnin, Mathematical Programming Computation 1, 2009).
#pragma once

#include <cstdint>

#include "heuristics/site.h"

namespace bough::engine {

// For a linear objective. Starts from the relaxation's point.
bool pump(const HeuristicSite& site, std::int64_t work);

}  // namespace bough::engine
