// The iteration of DualSolver: the most violated variable becomes active, and any whose multiplier reaches
// zero on the way is released.
#include <algorithm>
#include <cmath>

#include "dense/dual_solver.h"

namespace bough::qp::dense {
namespace {

// A variable whose response keeps this share when the members are held is clearly independent of them.
constexpr double kClearResponse = 1e-6;
constexpr double kRounding = 1e-13;  // of a response, relative to the magnitudes of its terms
// Rates of multipliers, in the Hessian's norm: the least that can stop a step, and the least that is trusted.
constexpr double kLeastRate = 1e-11;
constexpr double kDoubtfulRate = 1e-6;
constexpr int kMostCorrections = 5;
constexpr int kCorrectionsBeforeFactorising = 3;
constexpr int kIterationsPerVariable = 20;  // more suggest cycling
constexpr std::int64_t kWorkBetweenPolls = 500'000;

}  // namespace

Outcome DualSolver::run(const Limits& limits) {
  const std::int64_t first_iteration = iterations_;
  const std::int64_t first_work = work();
  ray_.clear();
  make_dual_feasible();
  for (int corrections = 0;;) {
    int variable = most_violated();
    if (variable < 0) {
      compute_residual();
      const bool accurate = is_accurate();
      for (int k = columns(); k < size_; ++k) {
        if (!accurate || state_[k] == State::basic) value_[k] = product_[k];
      }
      if (!accurate) {
        if (++corrections > kMostCorrections) break;
        if (corrections == kCorrectionsBeforeFactorising) lag_ = Lag::everything;
        metric_.take_newton_step(product_.data(), value_.data());
        make_dual_feasible();
        continue;
      }
      variable = rows() > 0 ? most_violated() : -1;
      if (variable < 0) return objective_ > limits.cutoff ? Outcome::cutoff : Outcome::optimal;
    }
    if (limits.cutoff < kInf && estimate_bound() > limits.cutoff) {
      objective_ = proved_bound();
      if (objective_ > limits.cutoff) return Outcome::cutoff;
    }
    const std::int64_t done = work();
    const bool polls = done >= next_poll_ && settings_.should_stop;
    const bool stops = polls && settings_.should_stop();
    if (stops || iterations_ - first_iteration >= limits.iterations || done - first_work >= limits.work) {
      objective_ = estimate_bound();
      return stops ? Outcome::interrupted : Outcome::limit;
    }
    if (polls) next_poll_ = done + kWorkBetweenPolls;
    if (iterations_ - first_iteration > std::int64_t{kIterationsPerVariable} * (size_ + 5)) break;
    const Verdict verdict = activate(variable);
    if (verdict == Outcome::infeasible) return *verdict;
    if (!verdict) continue;
    // Drift can make a variable that the members pin to its bound look violated.
    if (++corrections > kMostCorrections) break;
    if (corrections > 1) lag_ = Lag::everything;
    make_dual_feasible();
    compute_residual();
    std::copy(product_.begin() + columns(), product_.begin() + size_, value_.begin() + columns());
    metric_.take_newton_step(product_.data(), value_.data());
    make_dual_feasible();
  }
  lag_ = Lag::everything;
  return Outcome::failed;
}

// Makes the members of the factor the variables that state_ calls active, as far as they are independent.
void DualSolver::catch_up() {
  if (lag_ == Lag::everything) {
    factor_.clear();
    removals_ = 0;
    value_ = free_value_;
    std::fill(multiplier_.begin(), multiplier_.end(), 0.0);
  }
  for (int k = 0; k < size_; ++k) {
    if (std::isinf(resting_value(k))) state_[k] = State::basic;
    is_member_[k] = 0;
  }
  for (int position = factor_.count() - 1; position >= 0; --position) {
    const int k = factor_.members()[position];
    is_member_[k] = 1;
    if (state_[k] == State::basic) release(position);
  }
  // The fixed variables come first, where the release of others does not disturb them.
  for (const bool fixed : {true, false}) {
    for (int k = 0; k < size_; ++k) {
      if (is_member_[k] != 0 || state_[k] == State::basic || is_fixed(k) != fixed) continue;
      if (is_clearly_independent(k, factor_.project(k, metric_.response(k)))) {
        factor_.append(k);
      } else {
        state_[k] = State::basic;
      }
    }
  }
  lag_ = Lag::none;
  work_ += std::int64_t{2} * size_;
}

bool DualSolver::is_clearly_independent(int variable, const double* projected) const {
  return factor_.count() < columns() &&
         projected[variable] > kClearResponse * metric_.self_response(variable);
}

// Whether the variable's response is more than the rounding error of the sum that gave it.
bool DualSolver::is_independent(int variable, const double* projected, const double* rates) const {
  if (factor_.count() == columns()) return false;
  double terms = 1.0 / weight_[variable];
  for (int t = 0; t < factor_.count(); ++t) terms += std::abs(rates[t]) / weight_[factor_.members()[t]];
  return projected[variable] > kRounding * terms * terms;
}

// If the multiplier was not zero, the other members are left off their bounds.
void DualSolver::release(int position) {
  const int k = factor_.members()[position];
  const double change = -multiplier_[k];
  if (change != 0.0)
    kernels_.add_rows(value_.data(), value_.data(), metric_.response(k), &change, 1, padded(size_));
  multiplier_[k] = 0.0;
  state_[k] = State::basic;
  factor_.remove(position);
  ++removals_;
}

// Puts each active variable on its bound, and releases those whose multiplier then has the wrong sign.
void DualSolver::make_dual_feasible() {
  if (lag_ != Lag::none) catch_up();
  while (true) {
    const auto members = factor_.members();
    for (int t = 0; t < factor_.count(); ++t) target_[t] = resting_value(members[t]);
    factor_.move_members(target_.data(), value_.data(), multiplier_.data());
    work_ += 20 + 2 * factor_.count();
    int worst = -1;
    double worst_size = 0.0;
    for (int t = 0; t < factor_.count(); ++t) {
      const int k = members[t];
      const double wrong = is_fixed(k) ? 0.0 : -signed_for(k, multiplier_[k]);
      if (wrong > worst_size * weight_[k]) {
        worst = t;
        worst_size = wrong / weight_[k];
      }
    }
    if (worst < 0) return;
    release(worst);
    ++iterations_;
  }
}

DualSolver::Verdict DualSolver::activate(int variable) {
  const bool below = value_[variable] < lower_[variable];
  const double sign = below ? 1.0 : -1.0;
  const double target = below ? lower_[variable] : upper_[variable];
  const double* response = metric_.response(variable);
  while (true) {
    ++iterations_;
    work_ += 30 + 2 * factor_.count() + size_ / 4;
    const double* projected = factor_.project(variable, response);
    const double* rates = factor_.projected_multipliers();
    const auto members = factor_.members();
    const bool clear = is_clearly_independent(variable, projected);
    const bool independent = clear || is_independent(variable, projected, rates);
    double length =
        independent ? std::max(sign * (target - value_[variable]), 0.0) / projected[variable] : kInf;
    int blocker = -1;
    for (int t = 0; t < factor_.count(); ++t) {
      const int k = members[t];
      if (is_fixed(k)) continue;
      const double fall = -signed_for(k, sign * rates[t]);
      const double room = std::max(signed_for(k, multiplier_[k]), 0.0);
      if (room < length * fall && fall * weight_[variable] > kLeastRate * weight_[k]) {
        length = room / fall;
        blocker = t;
      }
    }
    if (!clear && (blocker < 0 || std::abs(rates[blocker]) * weight_[variable] <
                                      kDoubtfulRate * weight_[members[blocker]])) {
      std::fill(dependency_.begin(), dependency_.end(), 0.0);
      dependency_[variable] = sign;
      for (int t = 0; t < factor_.count(); ++t) dependency_[members[t]] = sign * rates[t];
      bool proved = proves_infeasible(variable);
      for (int attempt = 0; !proved && length == kInf && attempt < kMostCorrections; ++attempt) {
        correct_dependency();
        proved = proves_infeasible(variable);
      }
      if (proved || length == kInf) {
        // The multipliers may have grown too large to take back accurately.
        value_ = free_value_;
        std::fill(multiplier_.begin(), multiplier_.end(), 0.0);
        return proved ? Outcome::infeasible : Outcome::failed;
      }
    }
    const double step = sign * length;
    if (independent) kernels_.add_rows(value_.data(), value_.data(), projected, &step, 1, padded(size_));
    for (int t = 0; t < factor_.count(); ++t) multiplier_[members[t]] += step * rates[t];
    multiplier_[variable] += step;
    if (blocker < 0) break;
    multiplier_[members[blocker]] = 0.0;
    release(blocker);
  }
  factor_.append(variable);
  value_[variable] = target;
  state_[variable] = below ? State::at_lower : State::at_upper;
  return {};
}

int DualSolver::most_violated() const {
  return kernels_.most_violated(value_.data(), loose_lower_.data(), loose_upper_.data(), weight_.data(),
                                padded(size_));
}

// The dual objective, on the word of the factors.
double DualSolver::estimate_bound() const {
  double sum = 0.0;
  for (const int k : factor_.members()) sum += multiplier_[k] * (value_[k] - free_value_[k]);
  return free_objective_ + 0.5 * sum;
}

}  // namespace bough::qp::dense
