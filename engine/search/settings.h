// search/settings.h: what one search may use and spend. Heuristics search their neighbourhoods with a copy.
#pragma once

#include <cstdint>

#include "bough/options.h"
#include "bough/qp/relaxation.h"
#include "options/techniques.h"

namespace bough::engine {

class LazyRows;
class Witness;

struct SearchSettings {
  Techniques use{};
  NodeSelection node_selection = NodeSelection::plunge;
  VariableSelection variable_selection = VariableSelection::reliability;
  BranchDirection branch_direction = BranchDirection::automatic;
  // By column of the outermost problem; empty if the caller gave none.
  std::span<const double> priorities{};
  std::span<const double> initial_point{};

  double feasibility_tolerance = 1e-6;
  double integrality_tolerance = 1e-5;
  double rank_tolerance = 1.11e-14;

  std::int64_t node_limit = kNoLimit;
  std::int64_t depth_limit = kNoLimit;
  std::int64_t iteration_limit = kNoLimit;
  std::int64_t hessian_limit = kNoLimit;
  std::int64_t work_limit = kNoLimit;

  bool convex = true;  // if not, relaxations give local minima, and their values prove nothing
  int threads = 1;
  int nesting = 0;  // how many searches this one runs inside
  std::uint64_t seed = 0;
  bool is_deterministic = false;
  LazyRows* lazy_rows = nullptr;  // if set, presolve is off, so that every stage has the model's columns
  Witness* witness = nullptr;     // only in the main search, and only for debugging

  // Whether a node's relaxation is the caller's model with the branching bounds and nothing else.
  [[nodiscard]] bool is_plain() const {
    return nesting == 0 && !use.presolve && !use.cuts && !use.propagation;
  }
};

}  // namespace bough::engine
