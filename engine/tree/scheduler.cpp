#include "tree/scheduler.h"

#include "search/tasks.h"

namespace bough::engine {
namespace {

class Scheduler {
 public:
  Scheduler(TreeStart start, const Pseudocosts& pseudocosts, HeuristicSchedule& heuristics)
      : scope_(start.solver->scope()),
        start_(std::move(start)),
        pseudocosts_(pseudocosts),
        heuristics_(heuristics),
        tree_(scope_, start_.solver->stage(), pseudocosts, start_.bound),
        workers_(scope_.settings.threads),
        tasks_(scope_.control, scope_.settings.threads == 1) {}

  SharedTree& run() {
    tasks_.run_and_wait([this] { run_task(0); });
    return tree_;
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
    tasks_.spawn([this, id] { run_task(id); });
  }

  Scope& scope_;
  TreeStart start_;
  const Pseudocosts& pseudocosts_;
  HeuristicSchedule& heuristics_;
  SharedTree tree_;
  std::vector<std::unique_ptr<Worker>> workers_;
  TaskGroup tasks_;
};

}  // namespace

TreeEnd search_tree(TreeStart start, Pseudocosts& pseudocosts, HeuristicSchedule& heuristics) {
  Scheduler scheduler(std::move(start), pseudocosts, heuristics);
  SharedTree& tree = scheduler.run();
  pseudocosts = tree.pseudocosts();
  return {tree.ending(), tree.bound(), tree.root_bounds()};
}

}  // namespace bough::engine
