#include "simplex/primal_simplex.h"

namespace bough::qp {
namespace {

constexpr double kLeastPivot = 1e-9;
constexpr double kLastResortPivot = 1e-11;
constexpr double kHarrisShare = 0.5;  // of a variable's tolerance
constexpr double kUnrecordedShift = 1e-12;
constexpr double kLargestWeight = 1e7;
constexpr double kWidening = 5e-7;
constexpr int kStallSteps = 50;

// Moves a basic variable's working bounds outwards. A fixed one stays fixed.
void move_bounds(Basis& basis, int position, double lower, double upper) {
  const int k = basis.variable_at[position];
  if (basis.lower[k] == basis.upper[k]) lower = upper = basis.basic[position].value;
  basis.basic[position].lower = basis.lower[k] = lower;
  basis.basic[position].upper = basis.upper[k] = upper;
  basis.bounds_changed = true;
  basis.note_violation(position);
}

void shift_violated_bounds(Basis& basis) {
  for (int p = 0; p < basis.program.rows(); ++p) {
    const BasicVariable& v = basis.basic[p];
    if (v.violation() <= v.tolerance) continue;
    move_bounds(basis, p, std::min(v.lower, v.value - v.tolerance), std::max(v.upper, v.value + v.tolerance));
  }
}

void widen_bounds(Basis& basis) {
  for (int p = 0; p < basis.program.rows(); ++p) {
    const BasicVariable& v = basis.basic[p];
    if (v.lower == v.upper || v.violation() < -kWidening) continue;
    const double room = kWidening * (1.0 + basis.random.uniform());
    move_bounds(basis, p, v.lower - room, v.upper + room);
  }
}

}  // namespace

Outcome PrimalSimplex::run(Basis& basis) {
  column_.resize(basis.program.rows());
  inverse_row_.resize(basis.program.rows());
  weight_.assign(basis.program.variables(), 1.0);
  for (int degenerate_steps = 0;;) {
    entering_ = choose_entering(basis);
    if (entering_ < 0) return Outcome::optimal;
    if (const std::optional<Outcome> reason = basis.reason_to_stop()) return *reason;
    way_ = basis.reduced_cost[entering_] < 0.0 ? 1.0 : -1.0;
    column_.clear();
    basis.program.add_column_to(column_, entering_, 1.0);
    basis.factor.ftran_for_update(column_);

    // The column gives the reduced cost a second time, free of the drift in the updated one.
    double reduced_cost = basis.cost[entering_];
    for (const int p : column_.nonzeros())
      reduced_cost -= basis.cost[basis.variable_at[p]] * column_.value[p];
    basis.reduced_cost[entering_] = reduced_cost;
    if (!(-way_ * reduced_cost > basis.dual_tolerance)) continue;

    double step = kInf;
    int position = choose_leaving(basis, kLeastPivot, step);
    const double range = basis.upper[entering_] - basis.lower[entering_];
    bool factors_hold = true;
    if (position < 0 && range == kInf) {
      factors_hold = basis.factor.updates() == 0;
      if (factors_hold) position = choose_leaving(basis, kLastResortPivot, step);
      if (factors_hold && position < 0) return Outcome::unbounded;
    }
    if (factors_hold && range <= step) {
      basis.move_to(entering_, way_ > 0.0 ? State::at_upper : State::at_lower);
      basis.apply_moves();
      ++basis.iterations;
    } else if (factors_hold) {
      factors_hold = pivot_on(basis, position, step);
      degenerate_steps = step <= kUnrecordedShift ? degenerate_steps + 1 : 0;
    }
    if (!factors_hold || basis.has_stale_factors()) {
      basis.discard_factors();
      basis.refresh();
      if (!std::isfinite(basis.objective())) return Outcome::failed;
      shift_violated_bounds(basis);
    }
    if (degenerate_steps > kStallSteps) {
      widen_bounds(basis);
      degenerate_steps = 0;
    }
  }
}

int PrimalSimplex::choose_entering(Basis& basis) const {
  int best = -1;
  double best_merit = 0.0;
  for (int k = 0, end = basis.program.variables(); k < end; ++k) {
    const double violation = basis.dual_violation(k);
    if (violation > basis.dual_tolerance && violation * violation > best_merit * weight_[k]) {
      best_merit = violation * violation / weight_[k];
      best = k;
    }
  }
  basis.other_work += basis.program.variables() + 6 * column_.count;
  return best;
}

int PrimalSimplex::choose_leaving(const Basis& basis, double least_pivot, double& step) const {
  const auto room = [&](int p) {
    const BasicVariable& v = basis.basic[p];
    return std::max(way_ * column_.value[p] > 0.0 ? v.value - v.lower : v.upper - v.value, 0.0);
  };
  double reach = kInf;
  for (const int p : column_.nonzeros()) {
    const double size = std::abs(column_.value[p]);
    if (size > least_pivot)
      reach = std::min(reach, (room(p) + kHarrisShare * basis.basic[p].tolerance) / size);
  }
  if (reach == kInf) return -1;
  int best = -1;
  double largest = least_pivot;
  for (const int p : column_.nonzeros()) {
    const double size = std::abs(column_.value[p]);
    if (size <= largest || room(p) / size > reach) continue;
    largest = size;
    best = p;
    step = room(p) / size;
  }
  return best;
}

bool PrimalSimplex::pivot_on(Basis& basis, int position, double step) {
  const double pivot = column_.value[position];
  basis.factor.btran_unit(position, inverse_row_);
  const bool is_fresh = basis.factor.updates() == 0;
  const bool updated = basis.factor.replace_column(position, pivot);
  if (!updated && !is_fresh) return false;
  basis.pricing.price(inverse_row_, row_);

  const BasicVariable& leaving = basis.basic[position];
  if (step == 0.0 && leaving.violation() > kUnrecordedShift) {
    move_bounds(basis, position, std::min(leaving.lower, leaving.value),
                std::max(leaving.upper, leaving.value));
  }
  const double leaving_weight = weight_[entering_] / (pivot * pivot);
  if (leaving_weight > kLargestWeight) {
    std::fill(weight_.begin(), weight_.end(), 1.0);
  } else {
    for (int k = 0; k < row_.count; ++k) {
      double& weight = weight_[row_.variable[k]];
      weight = std::max(weight, row_.value[k] * row_.value[k] * leaving_weight);
    }
    weight_[basis.variable_at[position]] = std::max(leaving_weight, 1.0);
  }
  const double dual_step = basis.reduced_cost[entering_] / pivot;
  basis.step_dual(inverse_row_, row_, dual_step);
  basis.step_primal(column_, way_ * step);
  basis.edge_weight[position] = std::max(inverse_row_.squared_norm() / (pivot * pivot), 1e-4);
  basis.exchange(position, entering_, basis.value[entering_] + way_ * step,
                 way_ * pivot > 0.0 ? State::at_lower : State::at_upper, -dual_step);
  return updated;
}

void PrimalSimplex::write_ray(const Basis& basis, std::vector<double>& ray) const {
  const int columns = basis.program.columns();
  ray.assign(columns, 0.0);
  if (entering_ < columns) ray[entering_] = way_;
  for (const int p : column_.nonzeros()) {
    if (basis.variable_at[p] < columns) ray[basis.variable_at[p]] = -way_ * column_.value[p];
  }
}

}  // namespace bough::qp
