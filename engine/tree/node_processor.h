// tree/node_processor.h: solves one node to the point where it is closed or split.
//
// Invariant: a node is closed only on a proof, or when the incumbent is as good as its relaxation. One whose
// relaxation fails, or whose solution the original model rejects, is split if any column can still be, and
// otherwise ends `terminated`, which keeps its bound open.
#pragma once

#include <optional>
#include <vector>

#include "branching/brancher.h"
#include "conflict/learner.h"
#include "cuts/node_cutter.h"
#include "propagation/propagation_account.h"
#include "propagation/reduced_costs.h"
#include "quadratic/curvature_bound.h"
#include "tree/node.h"

namespace bough::engine {

struct NodeOutcome {
  NodeStatus status = NodeStatus::open;
  Status reason = Status::numerical_trouble;  // of a termination
  std::optional<double> objective{};
  double bound = -kInf;
  std::int64_t first_solved_at = 0;  // in the solver's work; zero if no relaxation was solved
};

class NodeProcessor {
 public:
  NodeProcessor(NodeSolver& solver, PseudocostLedger& pseudocosts, Learner& learner, Lanes lanes = {});

  // The next node came from the queue, so its subtree is likely to be large.
  void note_new_dive() { may_cut_ = true; }

  // The domain must have the node's bounds; steps after `mark` count as their consequences. `known` is the
  // outcome of the relaxation if it was solved with those bounds already.
  [[nodiscard]] NodeOutcome process(const Node& node, int mark, std::optional<qp::Outcome> known);

  // After `open`.
  [[nodiscard]] const Split& split() const { return split_; }
  [[nodiscard]] std::span<const BoundChange> tightenings() const { return tightenings_; }
  // Empty unless the split came from a solved relaxation.
  [[nodiscard]] std::span<const int> fractional() const { return fractional_; }

 private:
  // Each of these returns true if the node's bounds or rows were tightened so that it must be solved again.
  bool after_optimal();
  bool after_integral();
  bool add_cuts();
  bool choose_split();
  void after_unbounded();
  void after_failure();

  bool propagate();
  qp::Outcome solve();
  void tighten(std::span<const BoundChange> changes, std::string_view step);
  void observe(const Node& node, qp::Outcome outcome);
  bool split_any_column();
  void end(NodeStatus status, Status reason = Status::numerical_trouble);

  NodeSolver& solver_;
  const SearchSettings& settings_;
  PseudocostLedger& pseudocosts_;
  Learner& learner_;
  CurvatureBound curvature_;
  Brancher brancher_;
  Lanes lanes_;
  std::optional<NodeCutter> cutter_;
  PropagationAccount propagation_;
  ReducedCosts reduced_costs_;
  NodeOutcome outcome_;
  Split split_;
  std::vector<BoundChange> tightenings_, found_;
  std::vector<int> fractional_;
  double branching_gain_ = 0.0, branchings_ = 0.0;  // a running mean, and how many it has seen
  Witness* witness_ = nullptr;                      // set while the node holds the known solution
  bool is_root_ = false;
  bool may_cut_ = false;
  bool was_retried_ = false;
  int failures_ = 0;  // since the last relaxation that was solved
};

}  // namespace bough::engine
