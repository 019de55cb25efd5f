// tree/node_solver.h: a domain and a relaxation, kept in step: what a worker or a heuristic solves nodes
// with.
//
// Invariant: after push_bounds(), the relaxation has the domain's bounds on every column that branching can
// touch. Bounds that propagation derives for other continuous columns stay in the domain: the rows imply
// them, and they would only make the relaxation degenerate. Threads: one instance per thread.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "bough/qp/relaxation.h"
#include "propagation/domain.h"
#include "search/scope.h"
#include "search/stage.h"

namespace bough::engine {

// Rows that follow the problem's in the relaxation: by_row x <= upper.
struct Cuts {
  SparseMatrix by_row{};
  std::vector<double> upper{};
};

class NodeSolver {
 public:
  NodeSolver(Scope& scope, const Stage& stage);
  NodeSolver(const NodeSolver& other) : NodeSolver(other, other.scope_, other.stage_) {}
  // The stage must have the same problem.
  NodeSolver(const NodeSolver& other, Scope& scope, const Stage& stage);
  NodeSolver& operator=(const NodeSolver&) = delete;
  ~NodeSolver();

  [[nodiscard]] Scope& scope() const { return scope_; }
  [[nodiscard]] const Stage& stage() const { return stage_; }
  [[nodiscard]] const Problem& problem() const { return stage_.problem(); }
  [[nodiscard]] Domain& domain() { return domain_; }
  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] qp::Relaxation& relaxation() { return *relaxation_; }

  // Records the rows that a cut loop has left in the relaxation.
  void set_cuts(Cuts cuts) { cuts_ = std::make_shared<const Cuts>(std::move(cuts)); }
  [[nodiscard]] const Cuts& cuts() const { return *cuts_; }
  [[nodiscard]] const std::shared_ptr<const Cuts>& shared_cuts() const { return cuts_; }
  // What the root's cut loop has shown of the binaries; null if none ran.
  void set_cliques(std::shared_ptr<const CliqueTable> cliques) { cliques_ = std::move(cliques); }
  [[nodiscard]] const CliqueTable* cliques() const { return cliques_.get(); }

  // Adds, as cuts, the lazy rows that point() breaks. Returns whether there were any.
  bool add_broken_lazy_rows();

  // Under the present cutoff. False if no point is left.
  [[nodiscard]] bool propagate();
  void push_bounds();
  void load(const qp::WorkingSet& set);
  // With the cuts that the set was saved with, in place of the present ones. Null keeps those.
  void load(const qp::WorkingSet& set, const std::shared_ptr<const Cuts>& cuts);
  // The value above which a relaxation may stop: infinite unless stopping early is allowed and sound.
  [[nodiscard]] double early_cutoff() const;
  // Pushes the bounds and solves. A failure is retried once, cold and with stricter pivoting.
  [[nodiscard]] qp::Outcome solve(std::int64_t iterations = qp::kUnlimited,
                                  std::int64_t work = qp::kUnlimited);

  // The columns' values where the last solve ended.
  [[nodiscard]] std::span<const double> point() { return relaxation_->values().first(problem().columns()); }
  // The unfixed integer columns that are further than the tolerance from a whole number there.
  void find_fractional(std::vector<int>& columns, double tolerance);
  // Whether the point breaks a bound that was tightened since it was found.
  [[nodiscard]] bool point_is_stale();

  void charge(std::int64_t work) { other_work_ += work; }
  [[nodiscard]] std::int64_t work() const { return other_work_ + domain_.work() + relaxation_->work(); }
  // Adds the work and iterations since the last call to the search's totals.
  void settle_accounts();

 private:
  Scope& scope_;
  const Stage& stage_;
  Domain domain_;
  std::unique_ptr<qp::Relaxation> relaxation_;
  std::shared_ptr<const Cuts> cuts_;
  std::shared_ptr<const CliqueTable> cliques_;
  std::vector<std::uint8_t> is_branchable_;
  std::int64_t other_work_ = 0, settled_work_ = 0, settled_iterations_ = 0;
};

}  // namespace bough::engine
