// A solve: the dual and primal methods take turns until a survey of accurate values finds nothing to mend.
#include <algorithm>
#include <cmath>

#include "active_set/solver.h"

namespace bough::qp {
namespace {

constexpr int kMostRounds = 60;
constexpr std::int64_t kWorkBetweenPolls = 500'000;
// An unknown this close to where it belongs, as a share of its tolerance, is simply put there.
constexpr double kSnapShare = 1e-5;

std::int64_t saturated_sum(std::int64_t used, std::int64_t allowed) {
  return allowed > kUnlimited - used ? kUnlimited : used + allowed;
}

}  // namespace

Outcome ActiveSetSolver::run(const Limits& limits) {
  convex_ = settings_.convex;
  cutoff_ = convex_ ? (limits.cutoff - system_.offset) * system_.objective_scale : kInf;
  iteration_limit_ = saturated_sum(iterations_, limits.iterations);
  work_limit_ = saturated_sum(work(), limits.work);
  interrupted_ = false;
  ray_.clear();

  const auto attempt = [this] {
    basis_.set_careful(careful_);
    has_descent_ray_ = false;
    return convex_ ? solve_convex() : solve_nonconvex();
  };
  Outcome outcome = attempt();
  if (outcome == Outcome::failed && !careful_ && !in_trial_) {
    reset(true);
    outcome = attempt();
  }
  if (!in_trial_) careful_ = false;
  for (const int variable : touched_) is_touched_[variable] = 0;
  touched_.clear();

  if (outcome == Outcome::optimal) {
    start_ = Start::optimum;
    if (objective_ > cutoff_) return Outcome::cutoff;
    const bool too_many =
        settings_.hessian_limit < columns() &&
        std::count(state_.begin(), state_.end(), State::basic) - rows() > settings_.hessian_limit;
    return too_many ? Outcome::hessian_limit : outcome;
  }
  const bool unfinished = outcome == Outcome::limit || outcome == Outcome::interrupted;
  if (unfinished || outcome == Outcome::unbounded) objective_ = estimate_bound();
  start_ = unfinished ? Start::interrupted : Start::values;
  if (outcome == Outcome::failed) start_ = Start::cold;
  return outcome;
}

Outcome ActiveSetSolver::solve_convex() {
  const bool from_point = start_ == Start::point;
  resume();
  const Outcome outcome = alternate_methods();
  if (outcome != Outcome::optimal || !from_point) return outcome;
  // A variable that started at its optimum is still held, though the curvature may be what keeps it there.
  for (int j = 0; j < columns() && basis_installed_; ++j) {
    if (state_[j] == State::held) release(j);
  }
  if (!basis_installed_) install_working_set();
  survey();
  return alternate_methods();
}

// Brings the basis and the values up to date with whatever was changed, and surveys them.
void ActiveSetSolver::resume() {
  if (start_ == Start::cold) {
    start_cold();
  } else if (start_ == Start::point) {
    start_near_present_point();
  } else if (start_ == Start::working_set || !basis_installed_) {
    install_working_set();
  } else {
    for (const int k : touched_) {
      // A variable that was fixed had no side: its multiplier or else its value gives it one.
      if (state_[k] != State::basic && lower_[size_ + k] == -kInf && upper_[size_ + k] == kInf) {
        const double multiplier = value_[size_ + k];
        state_[k] = multiplier > 0.0 ? State::at_lower : State::at_upper;
        if (std::abs(multiplier) <= tolerance_[size_ + k]) state_[k] = State::held;
      }
      fit_state(k);
    }
    if (start_ == Start::optimum) {
      clear_findings();
      for (const int k : touched_) classify(k);
      return;
    }
  }
  survey();
  if (start_ == Start::values && !loaded_.empty()) {
    compute_joint_direction(Method::primal);
    make_joint_move(Method::primal);
    survey();
  }
}

Outcome ActiveSetSolver::alternate_methods() {
  bool accurate = false;
  for (int round = 0; round < kMostRounds; ++round) {
    const bool feasible = violated_.empty() && displaced_.empty();
    if (feasible && (has_descent_ray_ || (wrong_sign_.empty() && loaded_.empty()))) {
      bool changed = false;
      if (!accurate && !make_accurate(changed)) return Outcome::failed;
      if (!changed) return has_descent_ray_ ? Outcome::unbounded : Outcome::optimal;
      accurate = basis_installed_;
    } else {
      accurate = false;
      stalled_steps_ = 0;
      Verdict verdict;
      if (feasible) {
        verdict = run_primal();
      } else if (convex_) {
        verdict = run_dual(round == 0);
      } else if (violated_.empty()) {
        compute_joint_direction(Method::dual);
        make_joint_move(Method::dual);
      } else if (const Outcome found = move_to_nearest_feasible_point(); found != Outcome::optimal) {
        verdict = found;
      }
      restore_bounds();
      if (verdict) return *verdict;
    }
    if (!basis_installed_) {
      basis_.set_careful(true);
      if (convex_) {
        install_working_set();
      } else {
        hold_at_present_point();
      }
    }
    survey();
  }
  return Outcome::failed;
}

// Factors the working set and computes its values from nothing but the data. Returns false if it had to be
// repaired.
bool ActiveSetSolver::install_working_set() {
  const bool regular = basis_.install(system_, state_);
  basis_installed_ = true;
  for (int k = 0; k < size_; ++k) {
    fit_state(k);
    value_[k] = state_[k] == State::basic ? 0.0 : resting_value(k);
    value_[size_ + k] = 0.0;
  }
  compute_residual();
  correct_values();
  work_ += 3 * size_;
  return regular;
}

void ActiveSetSolver::clear_findings() {
  for (const int variable : violated_) listed_[variable] = 0;
  violated_.clear();
  displaced_.clear();
  wrong_sign_.clear();
  loaded_.clear();
}

void ActiveSetSolver::survey() {
  clear_findings();
  for (int k = 0; k < size_; ++k) classify(k);
  work_ += 2 * size_;
}

void ActiveSetSolver::classify(int variable) {
  const int unknown = size_ + variable;
  const double multiplier = value_[unknown];
  if (state_[variable] == State::basic) {
    note_if_violated(variable);
    if (multiplier == 0.0) return;
    if (std::abs(multiplier) <= kSnapShare * tolerance_[unknown]) {
      value_[unknown] = 0.0;
    } else {
      loaded_.push_back(variable);
    }
    return;
  }
  if (is_fixed(variable)) {
    state_[variable] = multiplier >= 0.0 ? State::at_lower : State::at_upper;
  } else if (std::max(lower_[unknown] - multiplier, multiplier - upper_[unknown]) > tolerance_[unknown]) {
    wrong_sign_.push_back(variable);
  }
  const double rest = resting_value(variable);
  if (value_[variable] == rest) return;
  if (std::abs(value_[variable] - rest) <= kSnapShare * tolerance_[variable]) {
    value_[variable] = rest;
  } else {
    displaced_.push_back(variable);
  }
}

ActiveSetSolver::Verdict ActiveSetSolver::check_limits() {
  const std::int64_t done = work();
  if (done >= next_poll_ && settings_.should_stop && !interrupted_) {
    interrupted_ = settings_.should_stop();
    if (!interrupted_) next_poll_ = done + kWorkBetweenPolls;
  }
  if (interrupted_) return Outcome::interrupted;
  if (iterations_ >= iteration_limit_ || done >= work_limit_) return Outcome::limit;
  return {};
}

// Between paths: factors anew if that pays, and sheds the error that the values have gathered. A trial does
// not, because it could then not be rewound.
bool ActiveSetSolver::refresh_factors() {
  if (in_trial_ || !basis_.is_stale()) return true;
  basis_installed_ = basis_.refactor(system_);
  if (!basis_installed_) return false;
  compute_residual();
  if (!is_residual_within(0.01)) correct_values();
  return true;
}

}  // namespace bough::qp
