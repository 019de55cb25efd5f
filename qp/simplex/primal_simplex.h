// simplex/primal_simplex.h: the primal simplex method, from a feasible basis.
//
// It removes the dual infeasibility that shifted costs leave behind, re-solves after a change of costs, and
// finds unbounded rays. Invariant: the basis is feasible for the working bounds, which are shifted where they
// must be and widened against stalling.
//
// Method: Devex pricing and the two-pass ratio test of Harris (Mathematical Programming 5, 1973).
#pragma once

#include <vector>

#include "simplex/basis.h"

namespace bough::qp {

class PrimalSimplex {
 public:
  [[nodiscard]] Outcome run(Basis& basis);
  // After `unbounded`: the direction of each scaled column.
  void write_ray(const Basis& basis, std::vector<double>& ray) const;

 private:
  [[nodiscard]] int choose_entering(Basis& basis) const;
  // The position that blocks first, or -1; `step` is how far the entering variable then moves.
  [[nodiscard]] int choose_leaving(const Basis& basis, double least_pivot, double& step) const;
  // Returns false if the factors must be renewed.
  bool pivot_on(Basis& basis, int position, double step);

  WorkVector column_, inverse_row_;
  PivotRow row_;
  std::vector<double> weight_;
  int entering_ = 0;
  double way_ = 1.0;
};

}  // namespace bough::qp
