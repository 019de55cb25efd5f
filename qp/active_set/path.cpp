// One iteration of either method: a piecewise linear path that takes one unknown to its target.
//
// The unknown of the pair that is outside the basis enters. If an unknown whose bounds the method keeps stops
// the step, it leaves and its complement enters next. The path ends when either of the pair leaves, and the
// basis is then complementary again. Each step costs one solve and one update, and every pivot is one that
// the ratio test chose, so a singular reduced Hessian is never factored.
#include <algorithm>
#include <cmath>

#include "active_set/solver.h"

namespace bough::qp {
namespace {

constexpr double kLeastPivot = 1e-9;
constexpr double kLastResortPivot = 1e-12;
constexpr double kDoubtfulPivot = 1e-6;
constexpr int kStallLength = 30;
constexpr double kLargestWeight = 1e20;

}  // namespace

ActiveSetSolver::PathEnd ActiveSetSolver::follow(const Path& path) {
  const bool dual = path.method == Method::dual;
  const int variable = system_.variable_of(path.goal);
  const int partner = system_.complement(path.goal);
  const auto lose_basis = [this] {
    basis_installed_ = false;
    return PathEnd::lost;
  };
  int entering = basis_.position_of(path.goal) >= 0 ? partner : path.goal;
  for (bool first = true;;) {
    if (stalled_steps_ > kStallLength) perturb(path.method);
    compute_direction(entering);
    Step step = plan_step(path, entering, first, kLeastPivot);
    if (std::abs(step.rate) < kDoubtfulPivot) {
      if (dual && first && entering == partner && proves_infeasible(entering, step.sign))
        return PathEnd::proved;
      if (!dual && step.stopper < 0 && proves_descent_ray(entering, step.sign)) {
        basis_installed_ = first;
        return PathEnd::proved;
      }
      if (first && path.may_defer) return PathEnd::deferred;
      if (!basis_.is_fresh()) {
        if (!basis_.refactor(system_)) return lose_basis();
        continue;
      }
      if (step.stopper < 0) step = plan_step(path, entering, first, kLastResortPivot);
      if (step.stopper < 0) return lose_basis();
    }
    // The goal can leave where it stands, which ends the path early with a regular basis.
    const bool cut_short =
        !first && step.stopper != path.goal &&
        rate_of(path.goal, entering) * step.sign * path.heading > 1e-3 &&
        (check_limits() || (dual && bound_estimate_ > cutoff_ && iterations_ >= next_cutoff_test_));
    if (cut_short) step = {step.sign, 0.0, path.goal, step.sign * rate_of(path.goal, entering)};

    const int stopper = step.stopper;
    if (stopper != entering && !basis_.exchange(entering, stopper, column_)) {
      if (!basis_.is_fresh()) {
        if (!basis_.refactor(system_)) return lose_basis();
        continue;
      }
      if (!basis_.force_exchange(system_, entering, stopper)) return lose_basis();
    }
    take_step(path, entering, step);
    // A last step that no other unknown stops only completes the exchange that the step before it began.
    if (first || stopper != path.goal) ++iterations_;

    if (stopper == path.goal) {
      if (!cut_short) value_[stopper] = path.target;
      if (stopper != entering) update_weights(path, entering, step.rate);
      if (!dual) {
        set_state(variable, State::basic);
      } else if (state_[variable] == State::basic) {
        set_state(variable, path.heading > 0.0 ? State::at_lower : State::at_upper);
      }
      return PathEnd::done;
    }
    const State side = step.rate > 0.0 ? State::at_upper : State::at_lower;
    set_state(system_.variable_of(stopper), dual ? State::basic : side);
    if (stopper == partner) return PathEnd::done;
    if (first && dual && entering == partner) {
      // The multiplier only grows from here on, so nothing but rounding could make it stop a step.
      set_state(variable, State::basic);
      lower_[partner] = -kInf;
      upper_[partner] = kInf;
    }
    entering = system_.complement(stopper);
    first = false;
    if (!in_trial_ && basis_.is_stale() && !basis_.refactor(system_)) return lose_basis();
  }
}

ActiveSetSolver::Step ActiveSetSolver::plan_step(const Path& path, int entering, bool first,
                                                 double least_pivot) {
  const int partner = system_.complement(path.goal);
  const double goal_rate = rate_of(path.goal, entering);
  Step step;
  bool approaches = true;
  if (first) {
    step.sign = path.heading;
    approaches = entering == path.goal || (goal_rate > 0.0 && is_curved(entering, goal_rate));
  } else {
    const double partner_rate = rate_of(partner, entering);
    const double curvature = goal_rate * partner_rate;
    approaches = std::abs(goal_rate) > kLastResortPivot;
    if (!convex_ && approaches && curvature < 0.0) approaches = !is_curved(entering, curvature);
    if (!convex_ && std::abs(goal_rate) < kLeastPivot * std::abs(partner_rate)) approaches = false;
    step.sign = (approaches ? goal_rate : partner_rate) > 0.0 ? path.heading : -path.heading;
  }
  if (approaches) {
    step.length = std::max(0.0, path.heading * (path.target - value_[path.goal])) / std::abs(goal_rate);
    step.stopper = path.goal;
    step.rate = step.sign * goal_rate;
  }
  if (path.method == Method::primal && entering == partner) {
    const double room =
        step.sign > 0.0 ? upper_[entering] - value_[entering] : value_[entering] - lower_[entering];
    if (room < step.length) step = {step.sign, std::max(room, 0.0), entering, step.sign};
  }
  ratio_test(path.method == Method::dual ? multiplier_rates_ : value_rates_, least_pivot, step);
  return step;
}

// Shortens the step if it would take an unknown well beyond a bound. Harris's two passes then choose the
// largest pivot among the unknowns that get there about first.
void ActiveSetSolver::ratio_test(const Rates& rates, double least_pivot, Step& step) {
  const auto room_of = [this](int unknown, double rate) {
    const double up = upper_[unknown] - value_[unknown];
    const double down = value_[unknown] - lower_[unknown];
    return rate > 0.0 ? up : down;
  };
  double longest = step.length;
  int count = 0;
  for (int t = 0; t < rates.count; ++t) {
    const int unknown = rates.unknown[t];
    const double speed = std::abs(rates.rate[t]);
    const double room = room_of(unknown, step.sign * rates.rate[t]);
    if (room >= longest * speed || speed < least_pivot) continue;
    candidates_[count++] = t;
    const double tolerance = tolerance_[unknown];
    longest = std::min(longest, std::max(room + 0.5 * tolerance, 0.01 * tolerance) / speed);
  }
  work_ += 2 * rates.count;
  if (longest == step.length) return;
  double fastest = 0.0;
  for (int c = 0; c < count; ++c) {
    const int unknown = rates.unknown[candidates_[c]];
    const double rate = step.sign * rates.rate[candidates_[c]];
    if (std::abs(rate) <= fastest) continue;
    const double length = std::max(room_of(unknown, rate), 0.0) / std::abs(rate);
    if (length > longest) continue;
    fastest = std::abs(rate);
    step = {step.sign, length, unknown, rate};
  }
}

void ActiveSetSolver::take_step(const Path& path, int entering, const Step& step) {
  const int partner = system_.complement(path.goal);
  const double goal_before = value_[path.goal];
  const double partner_before = value_[partner];
  if (step.length > 0.0) {
    advance(step.sign * step.length);
    value_[entering] += step.sign * step.length;
    if (entering < size_) note_if_violated(entering);
    if (step.stopper != path.goal)
      value_[step.stopper] = step.rate > 0.0 ? upper_[step.stopper] : lower_[step.stopper];
  }
  const double progress = std::abs(value_[partner] - partner_before);
  if (progress > tolerance_[partner]) {
    stalled_steps_ = 0;
  } else if (step.stopper != path.goal) {
    ++stalled_steps_;
  }
  if (path.method == Method::dual)
    bound_estimate_ += progress * std::abs(path.target - 0.5 * (goal_before + value_[path.goal]));
}

void ActiveSetSolver::update_weights(const Path& path, int entering, double goal_rate) {
  const bool dual = path.method == Method::dual;
  const Rates& rates = dual ? value_rates_ : multiplier_rates_;
  const int first_unknown = dual ? 0 : size_;
  double& own = weight_[path.goal - first_unknown];
  const double unit = std::min(own > kLargestWeight ? 1.0 : own / (goal_rate * goal_rate), 1e12);
  for (int t = 0; t < rates.count; ++t) {
    double& weight = weight_[rates.unknown[t] - first_unknown];
    weight = std::max(weight, std::min(unit * rates.rate[t] * rates.rate[t], kLargestWeight));
  }
  own = 1.0;
  weight_[system_.variable_of(entering)] = std::max(unit, 1.0);
  if (unit > 1e7) std::fill(weight_.begin(), weight_.end(), 1.0);
  work_ += rates.count;
}

}  // namespace bough::qp
