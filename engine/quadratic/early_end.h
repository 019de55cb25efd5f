// quadratic/early_end.h: what a search that runs before the ordinary one says when nothing is left for that.
#pragma once

#include "search/search.h"

namespace bough::engine {

struct EarlyEnd {
  SearchResult result{};
  RootState root_state = RootState::unsolved;
  // Whether the incumbent has whole integers, the best values for the rest, and its details.
  bool is_polished = false;
};

// A caller who sets a rule or a limit for the tree gets the search that it was meant for.
[[nodiscard]] inline bool may_end_early(const SearchSettings& settings) {
  return settings.node_selection == NodeSelection::plunge &&
         settings.variable_selection == VariableSelection::reliability &&
         settings.branch_direction == BranchDirection::automatic && settings.priorities.empty() &&
         settings.node_limit == kNoLimit && settings.depth_limit == kNoLimit &&
         settings.iteration_limit == kNoLimit && settings.use.early_cutoff;
}

}  // namespace bough::engine
