// cuts/node_cutter.h: a round of cutting planes at a node of the tree, where that pays.
//
// Invariant: cuts are derived from the root's bounds, so each holds in the whole tree and conflicts may rest
// on it. The node's point only chooses them. They go to the node's subtree, in place of the cuts that have
// become slack, and only if they raise the bound by more than they will slow the nodes.
// Threads: one instance per worker.
//
// Method: Balas, Ceria, Cornuéjols and Natraj (Operations Research Letters 19, 1996).
#pragma once

#include <cstdint>

#include "cuts/families.h"
#include "tree/node_solver.h"

namespace bough::engine {

class NodeCutter {
 public:
  explicit NodeCutter(const NodeSolver& solver);

  // Whether the rounds so far have left room for another.
  [[nodiscard]] bool is_due(const NodeSolver& solver) const;
  // Needs the relaxation solved, and leaves it to be solved again. `branching_gain` is what one branching
  // adds to the bound, on average.
  void separate(NodeSolver& solver, double branching_gain);

 private:
  // Returns the logarithm of the factor by which the subtree is expected to get cheaper.
  double try_round(NodeSolver& solver, double branching_gain, WorkBudget& budget);

  Families families_;
  RelaxationView view_;
  CutPool pool_;
  double size_;
  double benefit_;  // a running mean over the rounds
  std::int64_t next_due_;
};

}  // namespace bough::engine
