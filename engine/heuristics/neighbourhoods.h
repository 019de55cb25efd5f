// heuristics/neighbourhoods.h: searches a small part of the problem, near a fractional point or the
// incumbent.
//
// Invariant: a neighbourhood lies within the root's bounds, so its solutions are the problem's.
//
// Method: RENS (Berthold, Mathematical Programming Computation 6, 2014), a kernel of the columns with the
// least reduced costs (Guastaroba, Savelsbergh and Speranza, European Journal of Operational Research 263,
// 2017), RINS (Danna, Rothberg and Le Pape, Mathematical Programming 102, 2005), mutation (Rothberg, INFORMS
// Journal on Computing 19, 2007) and local branching (Fischetti and Lodi, Mathematical Programming 98, 2003).
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "heuristics/site.h"

namespace bough::engine {

enum class Neighbourhood : std::uint8_t { rens, kernel, rins, mutation, local_branching };

struct NeighbourhoodEnd {
  bool improves = false;
  bool is_exhausted = false;  // so a larger one could be afforded
};

// Leaves about `free_share` of the integer columns free. Leaves the relaxation alone.
NeighbourhoodEnd search_neighbourhood(const HeuristicSite& site, Neighbourhood kind,
                                      std::span<const double> point, double free_share, std::int64_t work);

// Searches a restriction of the stage's problem, and returns the work spent through `work`.
NeighbourhoodEnd search_restriction(Scope& outer, const Stage& stage, Problem restriction,
                                    std::string_view label, const Pseudocosts* pseudocosts,
                                    std::uint64_t seed, std::int64_t& work);

}  // namespace bough::engine
