// search/search.h: presolve, root and tree, again after each restart, for the main search or a nested one.
//
// Invariant: solutions go to the stage's incumbent as they are found; the result only says what was proved.
#pragma once

#include <functional>

#include "branching/pseudocosts.h"
#include "search/scope.h"
#include "search/stage.h"

namespace bough::engine {

struct SearchResult {
  Status status = Status::interrupted;  // `optimal`: no point at or below the cutoff is left
  double bound = -kInf;
};

class Checkpointer;

struct SearchHooks {
  const Pseudocosts* pseudocosts = nullptr;  // by column of the given stage, to start from
  // Called once, when the first relaxation has ended. The details are in the presolved problem's terms.
  std::function<void(RootState, NodeSolution)> on_root{};
  Checkpointer* checkpoints = nullptr;
};

[[nodiscard]] SearchResult run_search(Scope& scope, const Stage& stage, const SearchHooks& hooks = {});

// For a search on one thread inside another: the default rules, and none of the caller's limits.
[[nodiscard]] SearchSettings nested_settings(const SearchSettings& outer);

}  // namespace bough::engine
