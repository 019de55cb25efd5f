// search/root.h: the work at the root before any branching: the relaxation, cuts, fixing and heuristics.
//
// Invariant: every bound and cut that it leaves in the solver holds for all improving solutions.
// With several threads the heuristics run beside it, on copies of the solver, and any thread that they
// leave free helps to separate cuts.
#pragma once

#include <cstdint>

#include "search/tasks.h"
#include "tree/worker.h"

namespace bough::engine {

struct RootEnd {
  enum class Next : std::uint8_t { branch, restart, finish };
  Next next = Next::branch;
  TreeStart start{};
  // Of the relaxation before any cut. The details are kept only by the main search's first root.
  RootState state = RootState::unsolved;
  NodeSolution details{};
};

struct RootRequest {
  int restarts = 0;  // so far
  bool may_restart = false;
  const qp::WorkingSet* working_set = nullptr;  // to start from
};

[[nodiscard]] Lanes lanes_of(TaskGroup& tasks, int threads);

[[nodiscard]] RootEnd work_at_root(Scope& scope, const Stage& stage, const RootRequest& request,
                                   const Pseudocosts& pseudocosts, HeuristicSchedule& heuristics,
                                   TaskGroup& side_tasks);

}  // namespace bough::engine
