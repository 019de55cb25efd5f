// search/witness.h: follows a known solution through the main search, to name the step that loses it.
//
// Invariant: it only watches, and warns at most once. It is silent once the incumbent is as good as the known
// solution, since any step may then discard that. A step that swaps it for one as good is no loss.
// Threads: the checks from any; the rest while no check runs.
#pragma once

#include <atomic>
#include <string>
#include <string_view>
#include <vector>

#include "cuts/cut.h"
#include "tree/node.h"
#include "tree/node_solver.h"

namespace bough::engine {

class Witness {
 public:
  Witness(Control& control, const Model& model) : control_(control), model_(model) {}

  // The point must be feasible there. Until this call nothing is watched.
  void start(const Stage& outermost, std::vector<double> point);
  // Moves on to a stage that `step` made from the present one, or that presolve made with these lanes.
  void follow(Scope& scope, const Stage& next, std::string_view step);
  void follow_presolve(const Scope& scope, const Stage& next, const Lanes& lanes = {});
  // Presolves this stage anew. Returns whether the solution was lost.
  bool check_presolve(const Scope& scope, const Stage& stage, const Lanes& lanes = {});

  // Whether the branching decisions above the node leave the solution in it.
  [[nodiscard]] bool is_in(const Stage& stage, const Node& node) const;
  // These three are for the root, or for a node that the solution is in.
  void check_domain(const NodeSolver& solver, std::string_view step);
  void check_bound(const Stage& stage, double bound, std::string_view step);
  void check_relaxation(NodeSolver& solver, qp::Outcome outcome);

  [[nodiscard]] CutAudit cut_audit(const Stage& stage);
  void check_conflict(const Stage& stage, const Conflict& conflict);
  void check_proof(const Stage& stage, const Inequality& proof);
  // After a search that claims to have left nothing.
  void check_end(const Incumbent& incumbent);

 private:
  [[nodiscard]] bool is_wanted(const Incumbent& incumbent) const;
  [[nodiscard]] bool watches(const Stage& stage) const;
  [[nodiscard]] bool is_kept_by(const Presolved& presolved) const;
  [[nodiscard]] bool is_as_good(const Problem& problem, std::span<const double> point) const;
  [[nodiscard]] bool satisfies(const BoundChange& bound) const;
  void check_inequality(const Stage& stage, std::span<const int> columns, std::span<const double> values,
                        double upper, std::string_view step);
  void report(std::string_view step, const std::string& how);

  Control& control_;
  const Model& model_;
  const Problem* problem_ = nullptr;
  std::vector<double> point_;  // in that problem
  double objective_ = kInf;
  double allowance_ = 0.0;  // for the rounding in an objective
  std::atomic<bool> has_reported_ = false;
};

}  // namespace bough::engine
