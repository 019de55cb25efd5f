// conflict/dual_proof.h: sums a relaxation's rows into the one inequality that refutes a node.
//
// Invariant: the inequality is built from the problem's own data, so for any weights at all it holds at every
// point within the root's bounds that satisfies the rows and, for a bound proof, is at or below the cutoff.
//
// Method: Witzig, Berthold and Heinz (CPAIOR 2017). A convex objective enters through its tangent.
#pragma once

#include <vector>

#include "propagation/bound_change.h"
#include "tree/node_solver.h"

namespace bough::engine {

class DualProof {
 public:
  // After the solver's relaxation ended `infeasible`. False if it kept no ray.
  [[nodiscard]] bool from_ray(NodeSolver& solver, Inequality& proof);
  // After it ended above the cutoff.
  [[nodiscard]] bool from_multipliers(NodeSolver& solver, double cutoff, Inequality& proof);

 private:
  bool add_rows_and_finish(NodeSolver& solver, std::span<const double> weights, double rhs,
                           Inequality& proof);

  std::vector<double> sum_, size_;
};

}  // namespace bough::engine
