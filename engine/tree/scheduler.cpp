#include "tree/scheduler.h"

#include <algorithm>

#include "checkpoint/checkpointer.h"
#include "search/tasks.h"
#include "tree/sequencer.h"

namespace bough::engine {
namespace {

class Scheduler {
 public:
  Scheduler(TreeStart& start, SharedTree& tree, HeuristicSchedule& heuristics)
      : scope_(start.solver->scope()),
        start_(start),
        pseudocosts_(tree.pseudocosts()),
        heuristics_(heuristics),
        tree_(tree),
        workers_(scope_.settings.threads),
        tasks_(scope_.control, scope_.settings.threads == 1) {}

  void run() {
    tasks_.run_and_wait([this] { run_task(0); });
  }

 private:
  void run_task(int id) {
    if (workers_[id] == nullptr) {
      auto solver =
          tasks_.is_serial() ? std::move(start_.solver) : std::make_unique<NodeSolver>(*start_.solver);
      workers_[id] = std::make_unique<Worker>(id, std::move(solver), start_, pseudocosts_, tree_, heuristics_,
                                              [this](int other) { spawn(other); });
    }
    while (workers_[id]->dive()) {
      if (!tasks_.is_serial()) return spawn(id);
    }
  }

  void spawn(int id) {
    tasks_.spawn([this, id] { run_task(id); }, Phase::tree);
  }

  Scope& scope_;
  TreeStart& start_;
  const Pseudocosts pseudocosts_;
  HeuristicSchedule& heuristics_;
  SharedTree& tree_;
  std::vector<std::unique_ptr<Worker>> workers_;
  TaskGroup tasks_;
};

}  // namespace

OpenTree whole_tree(const TreeStart& start, Pseudocosts pseudocosts) {
  return {.nodes = {{.bound = start.bound}}, .pseudocosts = std::move(pseudocosts), .bound = start.bound};
}

TreeEnd search_tree(TreeStart start, OpenTree open, HeuristicSchedule& heuristics,
                    Checkpointer* checkpoints) {
  Scope& scope = start.solver->scope();
  const PhaseMark phase(scope.control, scope.is_main() ? Phase::tree : scope.control.phase());
  const int threads = scope.settings.threads;
  const bool is_sequenced = scope.settings.is_deterministic && threads > 1;
  SharedTree tree(scope, start.solver->stage(), is_sequenced ? sequenced_workers(threads) : threads,
                  std::move(open));
  Checkpointer::Watch watch(checkpoints, tree);
  if (is_sequenced) {
    run_in_sequence(start, tree, heuristics);
  } else {
    Scheduler(start, tree, heuristics).run();
  }
  const std::optional<Status> ending = tree.ending();
  if (ending && ending != Status::optimal && ending != Status::unbounded) watch.keep_what_is_left();
  return {ending, tree.bound(), tree.root_bounds(), tree.pseudocosts()};
}

TreeStart start_again(Scope& scope, const Stage& stage, const qp::WorkingSet& working_set,
                      std::span<const double> point) {
  const PhaseMark phase(scope.control, Phase::root);
  TreeStart start{.solver = std::make_unique<NodeSolver>(scope, stage)};
  NodeSolver& solver = *start.solver;
  if (!solver.propagate()) {
    start.outcome = qp::Outcome::infeasible;
    return start;
  }
  solver.domain().commit();
  solver.push_bounds();
  if (working_set.size() > 0) {
    solver.load(working_set);
  } else if (!point.empty()) {
    solver.relaxation().start_from(point);
  }
  start.outcome = solver.solve(scope.settings.iteration_limit);
  if (start.outcome == qp::Outcome::optimal && scope.settings.convex) {
    start.bound = std::min(solver.relaxation().objective(), stage.incumbent().cutoff());
    if (scope.settings.use.reduced_cost_fixing) start.reduced_costs.record(solver);
  }
  solver.settle_accounts();
  return start;
}

}  // namespace bough::engine
