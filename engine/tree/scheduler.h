// tree/scheduler.h: runs the workers of one tree as oneTBB tasks.
//
// Invariant: a task makes one dive and then spawns its successor. One that finds no node ends, and a worker
// that publishes nodes spawns tasks for the idle ones, so no thread ever waits on the queue.
#pragma once

#include <optional>
#include <vector>

#include "tree/worker.h"

namespace bough::engine {

struct TreeEnd {
  std::optional<Status> status{};  // `optimal` if nothing is left to search; none asks for a restart
  double bound = -kInf;
  std::vector<BoundChange> root_bounds{};
};

// Updates the pseudocosts.
[[nodiscard]] TreeEnd search_tree(TreeStart start, Pseudocosts& pseudocosts, HeuristicSchedule& heuristics);

}  // namespace bough::engine
