#include "simplex/dual_simplex.h"

#include "simplex/certificates.h"

namespace bough::qp {
namespace {

constexpr double kLeastPivot = 1e-9;
constexpr double kLastResortPivot = 1e-12;
constexpr double kSmallPivot = 1e-6;  // other rows are tried first
constexpr int kMostRejections = 8;
constexpr double kRowColumnAgreement = 1e-7;
constexpr double kLeastWeight = 1e-4;
constexpr double kWeightErrorAllowed = 4.0;
constexpr double kUnrecordedShift = 1e-11;
constexpr double kPerturbation = 5e-7;
constexpr int kStallSteps = 40;
constexpr int kRepeatedStallSteps = 2000;
constexpr double kFreeBox = 1000.0;  // a free variable's bounds in phase 1
constexpr double kMostToleranceGrowth = 10.0;

State other_bound(State bound) { return bound == State::at_lower ? State::at_upper : State::at_lower; }

bool is_boxed(const Basis& basis, int k) { return basis.upper[k] - basis.lower[k] < kInf; }

}  // namespace

// Phase 1 solves the program with every finite bound moved to zero and every missing one made finite. Its
// optimal bases are those with the least dual infeasibility.
Outcome DualSimplex::run_cold(Basis& basis, double cutoff) {
  bool needs_phase_one = false;
  for (int k = 0; k < basis.program.variables(); ++k) {
    if (basis.dual_violation(k) <= basis.dual_tolerance) continue;
    if (is_boxed(basis, k)) {
      basis.move_to(k, other_bound(basis.state[k]));
    } else {
      needs_phase_one = true;
    }
  }
  perturb_costs(basis);
  if (needs_phase_one) {
    for (int k = 0; k < basis.program.variables(); ++k) {
      const double box = basis.lower[k] == -kInf && basis.upper[k] == kInf ? kFreeBox : 1.0;
      basis.lower[k] = basis.lower[k] == -kInf ? -box : 0.0;
      basis.upper[k] = basis.upper[k] == kInf ? box : 0.0;
    }
    basis.bounds_were_replaced();
    make_dual_feasible(basis);
    const Outcome outcome = iterate(basis, kInf);
    basis.restore_bounds();
    if (outcome == Outcome::limit || outcome == Outcome::interrupted) return outcome;
  }
  make_dual_feasible(basis);
  return iterate(basis, cutoff);
}

Outcome DualSimplex::run(Basis& basis, double cutoff) {
  perturbed_ = false;
  make_dual_feasible(basis);
  return iterate(basis, cutoff);
}

Outcome DualSimplex::run_trial(Basis& basis, double cutoff, double objective) {
  perturbed_ = false;
  objective_ = objective;
  is_trial_ = true;
  const Outcome outcome = iterate(basis, cutoff);
  is_trial_ = false;
  return outcome;
}

void DualSimplex::make_dual_feasible(Basis& basis) {
  basis.refresh();
  for (int k = 0, end = basis.program.variables(); k < end; ++k) {
    if (basis.dual_violation(k) <= basis.dual_tolerance) continue;
    if (is_boxed(basis, k)) {
      basis.move_to(k, other_bound(basis.state[k]));
    } else {
      const double slack = basis.direction[k] * basis.dual_tolerance * (1.0 + basis.random.uniform());
      basis.shift_cost(k, slack - basis.reduced_cost[k]);
    }
  }
  basis.apply_moves();
  objective_ = basis.objective();
  basis.other_work += 2 * basis.program.variables();
}

void DualSimplex::perturb_costs(Basis& basis) {
  for (int k = 0; k < basis.program.variables(); ++k) {
    if (basis.direction[k] == 0) continue;
    const double size = kPerturbation * (basis.program.typical_cost + std::abs(basis.cost[k]));
    const double shift = basis.direction[k] * size * (1.0 + basis.random.uniform());
    basis.shift_cost(k, shift);
    objective_ += shift * basis.value[k];
  }
  basis.other_work += 4 * basis.program.variables();
  perturbed_ = true;
  degenerate_steps_ = 0;
}

Outcome DualSimplex::iterate(Basis& basis, double cutoff) {
  if (column_.size() != basis.program.rows()) {
    for (WorkVector* vector : {&inverse_row_, &column_, &weight_column_})
      vector->resize(basis.program.rows());
  }
  degenerate_steps_ = rejections_ = 0;
  for (double worth_proving = cutoff;;) {
    if (objective_ > worth_proving) {
      const double bound = proved_bound(basis);
      if (bound > cutoff) {
        objective_ = bound;
        return Outcome::cutoff;
      }
      worth_proving = objective_ + std::clamp(cutoff - bound, 1e-9, 1e-2 * (1.0 + std::abs(cutoff)));
    }
    const int position = choose_leaving(basis);
    if (position < 0) return Outcome::optimal;
    if (const std::optional<Outcome> reason = basis.reason_to_stop()) return *reason;
    const Step step = pivot_on(basis, position);
    if (step == Step::infeasible) return Outcome::infeasible;
    if (step == Step::failed) return Outcome::failed;
    if (is_trial_) {
      if (step == Step::needs_factors) return Outcome::limit;
    } else if (step == Step::needs_factors || basis.has_stale_factors()) {
      basis.discard_factors();
      make_dual_feasible(basis);
      if (!std::isfinite(objective_)) return Outcome::failed;
    }
    if (degenerate_steps_ > (perturbed_ ? kRepeatedStallSteps : kStallSteps)) perturb_costs(basis);
  }
}

// Leaves the chosen position's row of the inverse in inverse_row_.
int DualSimplex::choose_leaving(Basis& basis) {
  WorkVector& violations = basis.squared_violation;
  double* squared = violations.value.data();
  double* weight = basis.edge_weight.data();
  for (;;) {
    int best = -1;
    double best_merit = 0.0;
    int kept = 0;
    for (const int p : violations.nonzeros()) {
      const bool violated = squared[p] > kListedZero;
      squared[p] *= static_cast<double>(violated);
      violations.index[kept] = p;
      kept += static_cast<int>(violated);
      if (squared[p] > best_merit * weight[p]) {
        best_merit = squared[p] / weight[p];
        best = p;
      }
    }
    basis.other_work += 20 + 2 * violations.count;
    violations.count = kept;
    if (kept == 0) return -1;
    if (best < 0) best = violations.index[0];  // every weight has overflowed
    basis.factor.btran_unit(best, inverse_row_);
    const double estimate = weight[best];
    weight[best] = std::max(inverse_row_.squared_norm(), kLeastWeight);
    if (kept == 1 || !(weight[best] > kWeightErrorAllowed * estimate)) return best;
  }
}

// The ratio test found no pivot. Either that proves infeasibility, or `place` is set to a tiny one, or the
// violation is too small to prove anything and is tolerated.
DualSimplex::Step DualSimplex::without_pivot(Basis& basis, int position, double excess, int& place) {
  BasicVariable& leaving = basis.basic[position];
  ray_sign_ = excess > 0.0 ? -1.0 : 1.0;
  if (proves_infeasible(basis, basis, inverse_row_, ray_sign_, 0.5 * leaving.tolerance))
    return Step::infeasible;
  if (basis.factor.updates() > 0) return Step::needs_factors;
  place = ratio_test_.choose(basis, row_, excess, leaving.tolerance, kLastResortPivot);
  if (place >= 0) return Step::done;
  if (leaving.tolerance >= kMostToleranceGrowth * basis.feasibility_tolerance) return Step::failed;
  leaving.tolerance *= 2.0;
  basis.note_violation(position);
  return Step::done;
}

DualSimplex::Step DualSimplex::pivot_on(Basis& basis, int position) {
  const BasicVariable& leaving = basis.basic[position];
  const bool to_upper = leaving.value > leaving.upper;
  const double bound = to_upper ? leaving.upper : leaving.lower;
  basis.pricing.price(inverse_row_, row_);
  int place = ratio_test_.choose(basis, row_, leaving.value - bound, leaving.tolerance, kLeastPivot);
  if (place < 0) {
    const Step step = without_pivot(basis, position, leaving.value - bound, place);
    if (place < 0) return step;
  }
  const int entering = row_.variable[place];
  const double row_pivot = row_.value[place];
  if (std::abs(row_pivot) < kSmallPivot && ++rejections_ <= kMostRejections) {
    double& squared = basis.squared_violation.value[position];
    squared = std::max(squared * 1e-8, 2 * kListedZero);
    return Step::done;
  }

  column_.clear();
  basis.program.add_column_to(column_, entering, 1.0);
  weight_column_.copy_from(inverse_row_);
  basis.factor.ftran_for_update(column_, weight_column_);
  const double pivot = column_.value[position];
  const bool is_fresh = basis.factor.updates() == 0;
  if (!(std::abs(pivot - row_pivot) <= kRowColumnAgreement * std::abs(pivot))) {
    if (!is_fresh) return Step::needs_factors;
    if (!(pivot * row_pivot > 0.0)) return Step::failed;
  }
  for (const BoundFlipping::Breakpoint& point : ratio_test_.passed()) {
    const double before = basis.value[point.variable];
    basis.move_to(point.variable, other_bound(basis.state[point.variable]));
    objective_ += basis.reduced_cost[point.variable] * (basis.value[point.variable] - before);
  }
  basis.apply_moves();
  const bool updated = basis.factor.replace_column(position, pivot);
  if (!updated && (!is_fresh || is_trial_)) return Step::needs_factors;

  const double primal_step = (leaving.value - bound) / pivot;
  double dual_step = basis.reduced_cost[entering] / row_pivot;
  if (dual_step * (to_upper ? 1.0 : -1.0) <= 0.0) {
    if (std::abs(basis.reduced_cost[entering]) > kUnrecordedShift) {
      objective_ -= basis.reduced_cost[entering] * basis.value[entering];
      basis.shift_cost(entering, -basis.reduced_cost[entering]);
    }
    dual_step = 0.0;
  } else {
    objective_ += basis.reduced_cost[entering] * primal_step;
  }
  const bool is_degenerate = std::abs(dual_step * row_pivot) <= 1e-2 * basis.dual_tolerance;
  degenerate_steps_ = is_degenerate ? degenerate_steps_ + 1 : std::max(degenerate_steps_ - 2, 0);
  if (dual_step != 0.0) basis.step_dual(inverse_row_, row_, dual_step);
  update_weights(basis, position, pivot);
  basis.step_primal(column_, primal_step);
  basis.exchange(position, entering, basis.value[entering] + primal_step,
                 to_upper ? State::at_upper : State::at_lower, -dual_step);
  rejections_ = 0;
  return updated ? Step::done : Step::needs_factors;
}

void DualSimplex::update_weights(Basis& basis, int position, double pivot) {
  double* weight = basis.edge_weight.data();
  const double new_weight = weight[position] / (pivot * pivot);
  const double cross = -2.0 / pivot;
  const double* column = column_.value.data();
  const double* products = weight_column_.value.data();
  for (const int p : column_.nonzeros()) {
    weight[p] =
        std::max(weight[p] + column[p] * (new_weight * column[p] + cross * products[p]), kLeastWeight);
  }
  weight[position] = std::max(new_weight, kLeastWeight);
  basis.other_work += 2 * (column_.count + inverse_row_.count);
}

void DualSimplex::write_ray(std::vector<double>& ray) const {
  ray.assign(inverse_row_.size(), 0.0);
  for (const int i : inverse_row_.nonzeros()) ray[i] = ray_sign_ * inverse_row_.value[i];
}

}  // namespace bough::qp
