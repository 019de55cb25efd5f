// tree/scheduler.h: runs the workers of one tree as oneTBB tasks.
//
// Invariant: a task makes one dive and then spawns its successor. One that finds no node ends, and a worker
// that publishes nodes spawns tasks for the idle ones, so no thread ever waits on the queue.
#pragma once

#include <optional>
#include <vector>

#include "tree/shared_tree.h"
#include "tree/worker.h"

namespace bough::engine {

class Checkpointer;

struct TreeEnd {
  std::optional<Status> status{};  // `optimal` if nothing is left to search; none asks for a restart
  double bound = -kInf;
  std::vector<BoundChange> root_bounds{};
  Pseudocosts pseudocosts{0};
};

// A tree of which nothing has been searched.
[[nodiscard]] OpenTree whole_tree(const TreeStart& start, Pseudocosts pseudocosts);

[[nodiscard]] TreeEnd search_tree(TreeStart start, OpenTree open, HeuristicSchedule& heuristics,
                                  Checkpointer* checkpoints = nullptr);

// In place of the work at the root, where an earlier search has done that: one solve from this working set,
// or else from near this point, or else cold.
[[nodiscard]] TreeStart start_again(Scope& scope, const Stage& stage, const qp::WorkingSet& working_set,
                                    std::span<const double> point = {});

}  // namespace bough::engine
