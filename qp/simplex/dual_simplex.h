// simplex/dual_simplex.h: the bounded dual simplex method.
//
// Invariant: the basis is dual feasible for the working costs, which are shifted where they must be and
// perturbed against stalling. `optimal` speaks of those costs; `infeasible` and `cutoff` are proved for the
// program itself.
//
// Method: Koberstein's thesis (2005), with the dual steepest edge of Forrest and Goldfarb (Mathematical
// Programming 57, 1992).
#pragma once

#include <optional>
#include <vector>

#include "simplex/basis.h"
#include "simplex/bound_flipping.h"

namespace bough::qp {

class DualSimplex {
 public:
  // From a basis that may be far from dual feasible. The cutoff is scaled.
  [[nodiscard]] Outcome run_cold(Basis& basis, double cutoff);
  [[nodiscard]] Outcome run(Basis& basis, double cutoff);
  // From a dual feasible basis with this objective. Never refactors, so that Basis::rewind() can follow.
  [[nodiscard]] Outcome run_trial(Basis& basis, double cutoff, double objective);

  // Scaled. After `cutoff` it is the proved bound.
  [[nodiscard]] double objective() const { return objective_; }
  // After `infeasible`: weights for the scaled rows, as in Relaxation::ray().
  void write_ray(std::vector<double>& ray) const;

 private:
  enum class Step : std::uint8_t { done, needs_factors, infeasible, failed };

  Outcome iterate(Basis& basis, double cutoff);
  void make_dual_feasible(Basis& basis);
  void perturb_costs(Basis& basis);
  int choose_leaving(Basis& basis);
  Step pivot_on(Basis& basis, int position);
  Step without_pivot(Basis& basis, int position, double excess, int& place);
  void update_weights(Basis& basis, int position, double pivot);

  BoundFlipping ratio_test_;
  WorkVector inverse_row_, column_, weight_column_;
  PivotRow row_;
  double objective_ = 0.0;
  double ray_sign_ = 1.0;
  bool is_trial_ = false;
  bool perturbed_ = false;
  int degenerate_steps_ = 0;
  int rejections_ = 0;  // of small pivots, since the last accepted one
};

}  // namespace bough::qp
