// conflict/learner.h: learns from refuted nodes, for as long as that pays.
//
// Invariant: what is learned holds at every feasible point within the root's bounds and the cutoff, so any
// worker may use it. The effort, with that of propagating the results, stays within a small share of the
// worker's, plus what the results have saved.
#pragma once

#include <cstdint>
#include <vector>

#include "conflict/conflict_analysis.h"
#include "conflict/dual_proof.h"

namespace bough::engine {

struct Lessons {
  std::vector<Conflict> conflicts{};
  std::vector<Inequality> proofs{};
  [[nodiscard]] bool empty() const { return conflicts.empty() && proofs.empty(); }
};

class Learner {
 public:
  explicit Learner(const NodeSolver& solver) : first_work_(solver.work()) {}

  void count_node() { ++nodes_; }
  // After the solver's domain has become empty.
  void learn_from_domain(NodeSolver& solver);
  // After its relaxation ended `infeasible`, or above the cutoff.
  void learn_from_relaxation(NodeSolver& solver, qp::Outcome outcome);
  // Takes in what another worker has learned. The domain must be at the root, as for tidy().
  void adopt(NodeSolver& solver, const Lessons& lessons);
  void tidy(NodeSolver& solver);

  // What was learned here since the caller last emptied it.
  [[nodiscard]] Lessons& news() { return news_; }

 private:
  // What is left to spend, as a share of the allowance; negative once it is overdrawn.
  [[nodiscard]] double balance(const NodeSolver& solver) const;
  void keep_conflict(NodeSolver& solver);

  ConflictAnalysis analysis_;
  DualProof dual_proof_;
  Conflict conflict_;
  Inequality proof_;
  Lessons news_;
  std::int64_t first_work_;
  std::int64_t spent_ = 0;
  std::int64_t nodes_ = 1;
};

}  // namespace bough::engine
