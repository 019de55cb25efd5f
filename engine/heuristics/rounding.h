// heuristics/rounding.h: turns a fractional point into a solution with at most one more solve.
//
// Method: rounding within the rows' slacks (Wallace, Journal of Heuristics 16, 2010), and fix and propagate
// (Salvagnin, Roberti and Fischetti, Mathematical Programming Computation 17, 2025).
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "heuristics/site.h"

namespace bough::engine {

// How many rows a move of the column in that direction can break.
[[nodiscard]] int count_locks(const Problem& problem, int column, bool up);

// Rounds the relaxation's fractional columns where the rows have room. Leaves the relaxation alone.
bool round_within_slacks(NodeSolver& solver, std::span<const int> fractional);

// Fixes the integer columns one by one, as near to the target as propagation allows, and leaves them fixed.
// Returns false if it meets a column that takes no value.
[[nodiscard]] bool fix_toward(NodeSolver& solver, std::span<const double> target, qp::Random& random);

// Solves for whatever the domain leaves free, and submits the point if it is integral.
bool complete_and_submit(NodeSolver& solver, std::int64_t work, std::string_view source);

bool fix_and_propagate(const HeuristicSite& site, std::span<const double> target, std::int64_t work);

}  // namespace bough::engine
