// The interface of ActiveSetSolver: changes to the problem, trials and results.
#include "active_set/solver.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "active_set/active_set.h"

namespace bough::qp {

std::unique_ptr<Relaxation> make_active_set(const Program& program, const Settings& settings) {
  return std::make_unique<ActiveSetSolver>(program, settings);
}

ActiveSetSolver::ActiveSetSolver(const Program& program, const Settings& settings)
    : settings_(settings), system_(program), random_(settings.seed) {
  basis_.set_stop(settings.should_stop);
  resize_unknowns(0, {});
  const int n = system_.columns();
  for (int j = 0; j < n; ++j) set_bounds(j, program.lower[j], program.upper[j]);
  for (int i = 0; i < program.rows(); ++i) set_bounds(n + i, program.row_lower[i], program.row_upper[i]);
}

std::unique_ptr<Relaxation> ActiveSetSolver::clone() const {
  return std::make_unique<ActiveSetSolver>(*this);
}

// Follows a change of rows. The variables in `kept` come first; any others are new, basic and free.
void ActiveSetSolver::resize_unknowns(int old_size, std::span<const int> kept) {
  clear_findings();
  size_ = system_.size();
  const std::size_t unknowns = 2 * static_cast<std::size_t>(size_);
  const auto compact = [&](auto& by_variable, auto filler) {
    for (std::size_t k = 0; k < kept.size(); ++k) by_variable[k] = by_variable[kept[k]];
    by_variable.resize(size_, filler);
  };
  compact(state_, State::basic);
  compact(true_lower_, -kInf);
  compact(true_upper_, kInf);
  value_.resize(old_size);
  compact(value_, 0.0);
  value_.resize(unknowns, 0.0);
  lower_ = true_lower_;
  upper_ = true_upper_;
  lower_.resize(unknowns, 0.0);
  upper_.resize(unknowns, 0.0);
  weight_.resize(size_);
  listed_.assign(size_, 0);
  is_touched_.assign(size_, 0);
  touched_.clear();
  dense_.assign(size_, 0.0);
  candidates_.resize(size_ + 1);
  column_.resize(size_);
  column_weights_.resize(system_.columns());
  residual_.resize(size_);
  for (Rates* rates : {&value_rates_, &multiplier_rates_}) {
    rates->unknown.resize(size_ + 1);
    rates->rate.resize(size_ + 1);
  }
  set_tolerances();
  basis_.discard();
  forget_optimum();
  values_current_ = multipliers_current_ = false;
  work_ += 4 * system_.lines.nonzeros() + 10 * size_;
}

void ActiveSetSolver::set_tolerances() {
  tolerance_.assign(2 * static_cast<std::size_t>(size_),
                    settings_.optimality_tolerance * system_.typical_cost);
  for (int k = 0; k < size_; ++k)
    tolerance_[k] = settings_.feasibility_tolerance * std::min(1.0 / system_.scale[k], 10.0);
}

void ActiveSetSolver::forget_optimum() {
  start_ = std::min(start_, Start::working_set);
  basis_installed_ = snapshot_taken_ = false;
}

void ActiveSetSolver::set_bounds(int variable, double lower, double upper) {
  lower_[variable] = true_lower_[variable] = lower / system_.scale[variable];
  upper_[variable] = true_upper_[variable] = upper / system_.scale[variable];
  if (is_touched_[variable] == 0) touched_.push_back(variable);
  is_touched_[variable] = 1;
}

void ActiveSetSolver::set_costs(std::span<const double> cost) {
  system_.set_costs(cost);
  set_tolerances();
  forget_optimum();
}

void ActiveSetSolver::add_rows(const SparseMatrix& by_row, std::span<const double> lower,
                               std::span<const double> upper) {
  if (by_row.lines() == 0) return;
  std::vector<int> kept(size_);
  std::iota(kept.begin(), kept.end(), 0);
  const int old_size = size_;
  system_.add_rows(by_row);
  resize_unknowns(old_size, kept);
  for (int i = 0; i < by_row.lines(); ++i) set_bounds(old_size + i, lower[i], upper[i]);
}

void ActiveSetSolver::drop_rows(std::span<const std::uint8_t> marks) {
  std::vector<int> kept;
  for (int k = 0; k < size_; ++k) {
    if (k < columns() || marks[k - columns()] == 0) kept.push_back(k);
  }
  if (static_cast<int>(kept.size()) == size_) return;
  system_.drop_rows(marks);
  resize_unknowns(size_, kept);
}

void ActiveSetSolver::load_working_set(const WorkingSet& set) {
  const int known = std::min(set.size(), size_);
  bool same = start_ >= Start::values;
  for (int k = 0; k < size_; ++k) {
    const State state = k < known ? set[k] : State::basic;
    same = same && state == state_[k];
    state_[k] = state;
  }
  work_ += size_;
  if (same) return;
  forget_optimum();
  start_ = Start::working_set;
}

void ActiveSetSolver::start_from(std::span<const double> point) {
  for (int j = 0; j < columns(); ++j) value_[j] = std::isfinite(point[j]) ? point[j] / system_.scale[j] : 0.0;
  forget_optimum();
  start_ = Start::point;
}

void ActiveSetSolver::reset(bool careful) {
  careful_ = careful;
  basis_.discard();
  forget_optimum();
  start_ = Start::cold;
}

// Also gives the multiplier the bounds that the state implies.
void ActiveSetSolver::set_state(int variable, State state) {
  if (in_trial_) restated_.push_back(variable);
  state_[variable] = state;
  const bool any_sign = state != State::basic && is_fixed(variable);
  lower_[size_ + variable] = any_sign || state == State::at_upper ? -kInf : 0.0;
  upper_[size_ + variable] = any_sign || state == State::at_lower ? kInf : 0.0;
}

// Makes the state one that the variable's bounds allow.
void ActiveSetSolver::fit_state(int variable) {
  State state = state_[variable];
  const double lower = true_lower_[variable];
  const double upper = true_upper_[variable];
  if ((state == State::at_lower && lower == -kInf) || (state == State::at_upper && upper == kInf))
    state = State::held;
  if (state == State::held && value_[variable] <= lower) state = State::at_lower;
  if (state == State::held && value_[variable] >= upper) state = State::at_upper;
  set_state(variable, state);
}

double ActiveSetSolver::resting_value(int variable) const {
  if (state_[variable] == State::at_lower) return true_lower_[variable];
  return state_[variable] == State::at_upper ? true_upper_[variable] : value_[variable];
}

Outcome ActiveSetSolver::solve(const Limits& limits) {
  values_current_ = multipliers_current_ = snapshot_taken_ = false;
  return run(limits);
}

Trial ActiveSetSolver::trial(int column, double lower, double upper, const Limits& limits) {
  if (!snapshot_taken_) {
    saved_value_ = value_;
    saved_state_ = state_;
    snapshot_taken_ = true;
  }
  if (basis_installed_ && basis_.is_stale()) basis_installed_ = basis_.refactor(system_);
  if (!basis_installed_ && start_ >= Start::values) {
    basis_installed_ = basis_.install(system_, state_);
    if (!basis_installed_) start_ = Start::working_set;
  }
  const bool was_installed = basis_installed_;
  const Start saved_start = start_;
  const double saved_objective = objective_;
  const double saved_lower = true_lower_[column];
  const double saved_upper = true_upper_[column];
  saved_touched_ = touched_;
  basis_.mark();
  in_trial_ = true;
  set_bounds(column, lower, upper);
  const Outcome outcome = run(limits);
  const Trial result{outcome, outcome == Outcome::infeasible ? kInf : objective()};
  in_trial_ = false;

  lower_[column] = true_lower_[column] = saved_lower;
  upper_[column] = true_upper_[column] = saved_upper;
  value_ = saved_value_;
  state_ = saved_state_;
  for (const int variable : restated_) set_state(variable, state_[variable]);
  restated_.clear();
  touched_ = saved_touched_;
  for (const int variable : touched_) is_touched_[variable] = 1;
  basis_installed_ = basis_.rewind() && was_installed;
  start_ = saved_start;
  objective_ = saved_objective;
  ray_.clear();
  work_ += size_ / 2;
  return result;
}

std::span<const double> ActiveSetSolver::values() {
  if (!values_current_) {
    unscaled_values_.resize(size_);
    for (int k = 0; k < size_; ++k) unscaled_values_[k] = value_[k] * system_.scale[k];
    values_current_ = true;
  }
  return unscaled_values_;
}

std::span<const double> ActiveSetSolver::multipliers() {
  if (!multipliers_current_) {
    unscaled_multipliers_.resize(size_);
    for (int k = 0; k < size_; ++k)
      unscaled_multipliers_[k] = value_[size_ + k] / (system_.scale[k] * system_.objective_scale);
    multipliers_current_ = true;
  }
  return unscaled_multipliers_;
}

// The identity exists whenever the working set pins the variable, so that its multiplier moves no value.
bool ActiveSetSolver::tableau_row(int basic_variable, std::vector<int>& rows, std::vector<double>& weights) {
  rows.clear();
  weights.clear();
  if (!basis_installed_ && start_ >= Start::values) {
    basis_installed_ = basis_.install(system_, state_);
    if (!basis_installed_) start_ = Start::working_set;
  }
  if (!basis_installed_ || state_[basic_variable] != State::basic) return false;
  compute_direction(size_ + basic_variable);
  for (int t = 0; t < value_rates_.count; ++t) {
    if (std::abs(value_rates_.rate[t]) > 1e-11) return false;
  }
  const auto emit = [&](int variable, double rate) {
    if (variable < columns()) return;
    rows.push_back(variable - columns());
    weights.push_back(-rate * system_.scale[basic_variable] / system_.scale[variable]);
  };
  emit(basic_variable, 1.0);
  for (int t = 0; t < multiplier_rates_.count; ++t)
    emit(multiplier_rates_.unknown[t] - size_, multiplier_rates_.rate[t]);
  return true;
}

}  // namespace bough::qp
