// branching/brancher.h: chooses the fractional column to branch on, and which child comes first.
//
// Invariant: only columns of the highest priority present are considered, under every rule. Trial solves
// leave the relaxation as it was.
//
// Method: the three classic rules, or reliability branching (Achterberg, Koch and Martin, Operations Research
// Letters 33, 2005).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "branching/pseudocosts.h"
#include "branching/split.h"
#include "problem/lanes.h"
#include "quadratic/curvature_bound.h"
#include "tree/node_solver.h"

namespace bough::engine {

class Brancher {
 public:
  Brancher(const NodeSolver& solver, const CurvatureBound& curvature);

  // What the nodes' own solves cost decides what trials may.
  void note_solve(std::int64_t iterations, std::int64_t work) {
    ++solves_;
    node_iterations_ += iterations;
    node_work_ += work;
  }

  // Needs the relaxation solved, with these columns fractional. A side that a trial solve has refuted gets
  // an infinite bound. Each further lane tries candidates on a copy of the relaxation.
  void choose(NodeSolver& solver, std::span<const int> fractional, PseudocostLedger& pseudocosts,
              const Lanes& lanes, Split& split);

 private:
  struct Candidate {
    int column;
    double value;
    double score;
    std::array<qp::Trial, 2> trials{};  // down and up
  };

  void collect(NodeSolver& solver, std::span<const int> fractional);
  void choose_reliably(NodeSolver& solver, PseudocostLedger& pseudocosts, const Lanes& lanes, Split& split);
  [[nodiscard]] bool may_try(const Scope& scope) const;
  // Solves the children of each candidate, all at once.
  void try_children(NodeSolver& solver, std::span<Candidate> candidates, const Lanes& lanes);
  // Returns the score that the children earn.
  double learn_from_trials(double objective, const Candidate& candidate, PseudocostLedger& pseudocosts,
                           std::array<double, 2>& bound) const;
  [[nodiscard]] int first_side(const NodeSolver& solver, const Pseudocosts& pseudocosts,
                               const Split& split) const;

  const CurvatureBound& curvature_;
  std::vector<double> priority_, initial_, tie_break_;
  std::vector<Candidate> candidates_;
  std::vector<std::unique_ptr<qp::Relaxation>> copies_;  // for the lanes after the first
  std::int64_t root_work_;
  std::int64_t trial_work_ = 0, node_work_ = 0, node_iterations_ = 0, solves_ = 1;
};

}  // namespace bough::engine
