// tree/worker.h: takes a node from the shared tree and dives from it on a relaxation of its own.
//
// Invariant: between dives the worker holds no node, unless the tree made it pause. A dive keeps the factors
// hot, ends after a bounded amount of work, and publishes its open nodes, pseudocosts and lessons in one
// step.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "heuristics/schedule.h"
#include "symmetry/orbital_fixing.h"
#include "tree/node_processor.h"
#include "tree/tree_access.h"

namespace bough::engine {

// What the root hands to the tree.
struct TreeStart {
  std::unique_ptr<NodeSolver> solver{};
  std::optional<qp::Outcome> outcome{};  // of its relaxation as it stands
  double bound = -kInf;
  ReducedCosts reduced_costs{};
  Symmetry symmetry{};
  Lanes lanes{};  // for the first node, while the other workers have none
  bool may_restart = false;
};

// Whether so many integer columns are fixed at the root that presolve should see the problem again.
[[nodiscard]] bool has_fixed_share(const NodeSolver& solver, double share);

class Worker {
 public:
  // `wake` starts a task for another worker.
  Worker(int id, std::unique_ptr<NodeSolver> solver, const TreeStart& start, const Pseudocosts& pseudocosts,
         TreeAccess& tree, HeuristicSchedule& heuristics, std::function<void(int)> wake);

  // Goes on with a paused dive, or else begins one. False if there was no node to take.
  [[nodiscard]] bool dive();
  [[nodiscard]] std::int64_t work() const { return solver_->work(); }
  [[nodiscard]] Pseudocosts& pseudocosts() { return pseudocosts_.table; }

 private:
  struct Waiting {
    Node node;
    int mark;  // of the domain at its fork
  };

  bool begin_dive();
  bool catch_up_at_root();
  void enter(const Node& node);
  void solve(Waiting next);
  // Null unless there is a known solution, and the node holds it.
  [[nodiscard]] Witness* witness_in(const Node& node) const;
  // False if symmetry makes the node needless.
  bool fix_orbits(const Node& node);
  std::int64_t record(const Node& node, const NodeOutcome& outcome, BoundChange lower, BoundChange upper);
  void branch(const Node& node, const NodeOutcome& outcome, std::int64_t number);
  void abandon(const Node& node, double bound, Status reason);
  void choose_next_after_leaf();
  // Keeps the last `kept` waiting nodes.
  void publish(std::size_t kept);

  int id_;
  std::unique_ptr<NodeSolver> solver_;
  Scope& scope_;
  const TreeStart& start_;
  TreeAccess& tree_;
  HeuristicSchedule& heuristics_;
  std::function<void(int)> wake_;
  PseudocostLedger pseudocosts_;
  Learner learner_;
  NodeProcessor processor_;
  std::optional<OrbitalFixing> orbital_fixing_;
  qp::Random random_;

  Assignment assignment_;
  Findings findings_;
  std::vector<Waiting> waiting_;
  std::vector<std::pair<const Fork*, int>> path_;
  std::vector<BoundChange> decisions_;
  std::shared_ptr<Fork> loaded_fork_;   // whose working set the relaxation holds
  const Cuts* entered_cuts_ = nullptr;  // as the present node found them
  double root_cutoff_ = kInf;
  bool is_root_refuted_ = false;
  std::int64_t first_work_;
  std::int64_t dive_start_ = 0, entry_work_ = 0, last_publication_ = 0, last_poll_ = 0, last_heuristics_ = 0;
};

}  // namespace bough::engine
