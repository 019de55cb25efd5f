// heuristics/diving.h: rounds fractional columns and solves again, down one path with single backtracks.
//
// Method: the diving rules of Berthold's thesis (Primal Heuristics for Mixed Integer Programs, 2006).
#pragma once

#include <cstdint>

#include "heuristics/site.h"

namespace bough::engine {

enum class DiveRule : std::uint8_t {
  fractional,     // the column nearest to a whole number
  upward,         // the largest fraction, always up
  locks,          // the direction that can break the fewest rows
  vector_length,  // the least loss for each row that it covers
  pseudocost,
  guided,  // toward the incumbent
};

// Starts from the relaxation's point, which must be optimal for the domain.
bool dive(const HeuristicSite& site, DiveRule rule, std::int64_t work);

}  // namespace bough::engine
