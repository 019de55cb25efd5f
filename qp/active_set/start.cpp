// First working sets, and the search for a local minimum of an indefinite objective.
#include <algorithm>
#include <cmath>
#include <utility>

#include "active_set/solver.h"

namespace bough::qp {
namespace {

constexpr double kLeastCrashCurvature = 1e-5;
constexpr double kFarBound = 1e6;
constexpr int kMostSeparateReleases = 30;
constexpr std::size_t kFewestBlockFaults = 20;

// Columns with this property form a positive definite block, whichever of them are taken.
bool is_dominant(const KktSystem& system, int column) {
  double sum = 0.0;
  for (const double element : system.hessian.values(column)) sum += std::abs(element);
  return system.diagonal[column] > kLeastCrashCurvature && sum < 1.999 * system.diagonal[column];
}

}  // namespace

// Each column starts where its own terms of the objective are least, and an equality starts active if most
// of its columns are then free to satisfy it.
void ActiveSetSolver::start_cold() {
  const int n = columns();
  for (int j = 0; j < n; ++j) {
    const double lower = true_lower_[j];
    const double upper = true_upper_[j];
    const double cost = system_.cost[j];
    state_[j] = State::held;
    value_[j] = 0.0;
    if (system_.diagonal[j] > 0.0) {
      if (careful_ || is_fixed(j) || !is_dominant(system_, j)) continue;
      value_[j] = -cost / system_.diagonal[j];
      if (lower <= value_[j] && value_[j] <= upper) state_[j] = State::basic;
    } else if (upper < kFarBound && (cost < 0.0 || lower <= -kFarBound)) {
      state_[j] = State::at_upper;
    } else if (lower > -kFarBound) {
      state_[j] = State::at_lower;
    }
  }
  for (int i = 0; i < rows(); ++i) {
    int free_columns = 0;
    for (const int j : system_.by_row.indices(i)) free_columns += static_cast<int>(state_[j] == State::basic);
    const bool active = is_fixed(n + i) && 2 * free_columns > system_.by_row.length(i);
    state_[n + i] = active ? State::at_lower : State::basic;
  }
  install_working_set();
  for (int j = 0; j < n && basis_installed_ && !check_limits(); ++j) {
    if (state_[j] == State::basic || system_.diagonal[j] == 0.0) continue;
    const double multiplier = value_[size_ + j];
    const bool wrong_sign = multiplier < lower_[size_ + j] || multiplier > upper_[size_ + j];
    if (state_[j] == State::held || wrong_sign) release(j);
  }
  if (!basis_installed_) install_working_set();
  if (!careful_) exchange_in_blocks();
}

// Mends every fault at once, for as long as that leaves far fewer (Júdice and Pires, Computers & Operations
// Research 21, 1994). One factorisation then replaces hundreds of steps.
void ActiveSetSolver::exchange_in_blocks() {
  const auto count_faults = [this] {
    survey();
    return violated_.size() + wrong_sign_.size();
  };
  for (std::size_t faults = count_faults(); faults >= kFewestBlockFaults && !check_limits();) {
    const std::vector<State> old_state = state_;
    const std::vector<double> old_value = value_;
    for (const int k : violated_) state_[k] = value_[k] < lower_[k] ? State::at_lower : State::at_upper;
    for (const int k : wrong_sign_) {
      if (k >= columns() || system_.diagonal[k] > kLeastCrashCurvature) state_[k] = State::basic;
    }
    const bool regular = install_working_set();
    const std::size_t left = count_faults();
    ++iterations_;
    if (!regular || 4 * left > 3 * faults) {
      state_ = old_state;
      value_ = old_value;
      install_working_set();
      return;
    }
    faults = left;
  }
}

// Makes a nonbasic variable basic, at its least objective, if the objective curves upwards along it.
bool ActiveSetSolver::release(int variable) {
  if (!refresh_factors()) return false;
  compute_direction(variable);
  const double curvature = rate_of(size_ + variable, variable);
  if (curvature < kLeastCrashCurvature || !is_curved(variable, curvature)) return false;
  if (!basis_.exchange(variable, size_ + variable, column_)) return false;
  const double distance = -value_[size_ + variable] / curvature;
  advance(distance);
  value_[variable] += distance;
  value_[size_ + variable] = 0.0;
  set_state(variable, State::basic);
  ++iterations_;
  return true;
}

// No row is active, so the reduced Hessian is empty whatever the Hessian is.
void ActiveSetSolver::hold_at_present_point() {
  std::fill(state_.begin(), state_.begin() + columns(), State::held);
  std::fill(state_.begin() + columns(), state_.end(), State::basic);
  install_working_set();
}

// Releasing held columns one by one stays nearest to the point, but costs a step for each. Where they are
// many, the working set is read off the point instead, and repaired if it is singular.
void ActiveSetSolver::start_near_present_point() {
  const int n = columns();
  const auto state_at = [this](int k, double value) {
    if (value <= true_lower_[k] + tolerance_[k]) return State::at_lower;
    return value >= true_upper_[k] - tolerance_[k] ? State::at_upper : State::basic;
  };
  for (int j = 0; j < n; ++j) state_[j] = state_at(j, value_[j]);
  if (std::count(state_.begin(), state_.begin() + n, State::basic) <= kMostSeparateReleases)
    return hold_at_present_point();
  for (int i = 0; i < rows(); ++i) state_[n + i] = state_at(n + i, system_.by_row.dot(i, value_.data()));
  install_working_set();
}

Outcome ActiveSetSolver::solve_nonconvex() {
  if (start_ == Start::cold) std::fill(value_.begin(), value_.end(), 0.0);
  if (start_ == Start::working_set) {
    for (int j = 0; j < columns(); ++j) {
      fit_state(j);
      value_[j] = resting_value(j);
    }
  }
  if (start_ != Start::interrupted || !touched_.empty() || !basis_installed_) hold_at_present_point();
  survey();
  for (int pass = 0;; ++pass) {
    const Outcome outcome = alternate_methods();
    if (outcome != Outcome::optimal || pass > size_) return outcome;
    if (const Verdict verdict = leave_saddle_point()) return *verdict;
    if (!basis_installed_) hold_at_present_point();
    survey();
  }
}

// Solves the convex problem of projecting the present point onto the feasible set.
Outcome ActiveSetSolver::move_to_nearest_feasible_point() {
  KktSystem other = system_.nearest_point_system(value_);
  const bool had_ray = std::exchange(has_descent_ray_, false);
  work_ += 4 * system_.lines.nonzeros();
  std::swap(system_, other);
  basis_.discard();
  convex_ = true;
  start_cold();
  survey();
  const Outcome outcome = alternate_methods();
  convex_ = false;
  has_descent_ray_ = had_ray;
  std::swap(system_, other);
  basis_.discard();
  hold_at_present_point();
  return outcome;
}

// At a stationary point: tries each nonbasic variable with a zero multiplier for negative curvature. The
// verdict is `optimal` if the point and the working set are unchanged.
ActiveSetSolver::Verdict ActiveSetSolver::leave_saddle_point() {
  bool changed = false;
  for (int k = 0; k < size_; ++k) {
    if (state_[k] == State::basic || is_fixed(k) || std::abs(value_[size_ + k]) > tolerance_[size_ + k])
      continue;
    if (const Verdict verdict = check_limits()) return verdict;
    if (state_[k] == State::held && release(k)) {
      changed = true;
      continue;
    }
    if (!basis_installed_) return {};
    compute_direction(k);
    const double curvature = rate_of(size_ + k, k);
    if (curvature >= 0.0 || !is_curved(k, curvature)) continue;
    for (const double heading : {1.0, -1.0}) {
      const Path path{Method::primal, size_ + k, 0.0, heading};
      if (plan_step(path, k, true, 1e-9).length <= 10.0 * tolerance_[k]) continue;
      has_descent_ray_ = follow(path) == PathEnd::proved;
      restore_bounds();
      return {};
    }
  }
  return changed ? Verdict{} : Outcome::optimal;
}

}  // namespace bough::qp
