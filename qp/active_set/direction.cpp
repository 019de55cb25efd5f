// Directions along which the equations keep holding, and the bounds that limit them.
#include <algorithm>
#include <cmath>

#include "active_set/solver.h"

namespace bough::qp {
namespace {

constexpr double kPerturbation = 100.0;  // in tolerances

}  // namespace

// For a unit increase of the entering unknown.
void ActiveSetSolver::compute_direction(int entering) {
  basis_.solve_for_entering(system_, entering, column_);
  split_direction();
}

void ActiveSetSolver::split_direction() {
  const int* unknown_at = basis_.unknown_at();
  int* value_unknown = value_rates_.unknown.data();
  int* multiplier_unknown = multiplier_rates_.unknown.data();
  double* value_rate = value_rates_.rate.data();
  double* multiplier_rate = multiplier_rates_.rate.data();
  const double* column = column_.value.data();
  const int size = size_;
  int values = 0;
  int multipliers = 0;
  for (const int position : column_.nonzeros()) {
    const int unknown = unknown_at[position];
    value_unknown[values] = multiplier_unknown[multipliers] = unknown;
    value_rate[values] = multiplier_rate[multipliers] = -column[position];
    values += static_cast<int>(unknown < size);
    multipliers += static_cast<int>(unknown >= size);
  }
  value_rates_.count = values;
  multiplier_rates_.count = multipliers;
  work_ += 20 + 2 * column_.count;
}

// Valid until the next exchange.
double ActiveSetSolver::rate_of(int unknown, int entering) const {
  if (unknown == entering) return 1.0;
  const int position = basis_.position_of(unknown);
  return position < 0 ? 0.0 : -column_.value[position];
}

// Moves the unknowns that were in the basis when the direction was computed.
void ActiveSetSolver::advance(double distance) {
  for (int t = 0; t < value_rates_.count; ++t) {
    const int variable = value_rates_.unknown[t];
    value_[variable] += distance * value_rates_.rate[t];
    note_if_violated(variable);
  }
  for (int t = 0; t < multiplier_rates_.count; ++t)
    value_[multiplier_rates_.unknown[t]] += distance * multiplier_rates_.rate[t];
  work_ += 2 * value_rates_.count + multiplier_rates_.count;
}

// A unit step returns every displaced variable (dual) or unloads every loaded one (primal).
void ActiveSetSolver::compute_joint_direction(Method method) {
  const bool dual = method == Method::dual;
  const SparseMatrix& lines = system_.lines;
  column_.clear();
  for (const int k : dual ? displaced_ : loaded_) {
    const double change = dual ? resting_value(k) - value_[k] : -value_[size_ + k];
    if (change == 0.0) continue;
    if (system_.is_unit(dual ? k : size_ + k)) {
      column_.add(k, change);
    } else {
      for (int e = lines.start[k]; e < lines.start[k + 1]; ++e)
        column_.add(lines.index[e], change * lines.value[e]);
      work_ += lines.length(k);
    }
  }
  basis_.solve(column_);
  split_direction();
}

bool ActiveSetSolver::is_joint_move_blocked(Method method) {
  Step step{1.0, 1.0};
  ratio_test(method == Method::dual ? multiplier_rates_ : value_rates_, 0.0, step);
  return step.stopper >= 0;
}

void ActiveSetSolver::make_joint_move(Method method) {
  advance(1.0);
  if (method == Method::dual) {
    for (const int k : displaced_) value_[k] = resting_value(k);
    displaced_.clear();
  } else {
    for (const int k : loaded_) value_[size_ + k] = 0.0;
    loaded_.clear();
  }
}

// Moves the unknown's bounds, where needed, a random distance of about `margin` tolerances from its value.
void ActiveSetSolver::widen(int unknown, double margin) {
  const double room = margin * tolerance_[unknown] * (1.0 + random_.uniform());
  lower_[unknown] = std::min(lower_[unknown], value_[unknown] - room);
  upper_[unknown] = std::max(upper_[unknown], value_[unknown] + room);
  widened_.push_back(unknown);
}

// Ends a run of degenerate steps.
void ActiveSetSolver::perturb(Method method) {
  for (int position = 0; position < size_; ++position) {
    const int unknown = basis_.unknown_at()[position];
    if ((unknown >= size_) != (method == Method::dual)) continue;
    const double room = std::min(value_[unknown] - lower_[unknown], upper_[unknown] - value_[unknown]);
    if (room < 10.0 * tolerance_[unknown]) widen(unknown, kPerturbation);
  }
  stalled_steps_ = 0;
  work_ += 2 * size_;
}

void ActiveSetSolver::restore_bounds() {
  for (const int unknown : widened_) {
    if (unknown < size_) {
      lower_[unknown] = true_lower_[unknown];
      upper_[unknown] = true_upper_[unknown];
    } else {
      set_state(unknown - size_, state_[unknown - size_]);
    }
  }
  widened_.clear();
}

}  // namespace bough::qp
