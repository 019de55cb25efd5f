// The dual method: moves displaced and violated variables to their bounds while the bound on the objective
// rises.
#include <algorithm>
#include <cmath>

#include "active_set/solver.h"

namespace bough::qp {
namespace {

constexpr double kWidestFlip = 1e6;
constexpr double kShiftMargin = 100.0;  // in tolerances
// More displaced variables than this move together even if that costs some multipliers their sign.
constexpr std::size_t kMostSeparateMoves = 30;
constexpr double kDeferredWeight = 1e30;
constexpr int kIterationsAfterFailedCutoff = 10;

}  // namespace

ActiveSetSolver::Verdict ActiveSetSolver::run_dual(bool may_flip) {
  std::fill(weight_.begin(), weight_.end(), 1.0);
  bound_estimate_ = -kInf;
  next_cutoff_test_ = 0;
  accept_wrong_signs(may_flip);
  if (const Verdict verdict = return_displaced(may_flip)) return verdict;
  if (cutoff_ < kInf) bound_estimate_ = estimate_bound();
  while (basis_installed_ && refresh_factors()) {
    const int variable = choose_violated();
    if (variable < 0) break;
    if (is_cut_off()) return Outcome::cutoff;
    if (const Verdict verdict = check_limits()) return verdict;
    const bool below = value_[variable] < lower_[variable];
    const PathEnd end = follow({Method::dual, variable, below ? lower_[variable] : upper_[variable],
                                below ? 1.0 : -1.0, weight_[variable] < kDeferredWeight});
    if (end == PathEnd::proved) return Outcome::infeasible;
    if (end == PathEnd::deferred) weight_[variable] = kDeferredWeight;
    if (end == PathEnd::lost) break;
    // A path that was cut short has left its variable displaced.
    if (state_[variable] != State::basic && value_[variable] != resting_value(variable)) {
      if (is_cut_off()) return Outcome::cutoff;
      if (const Verdict verdict = check_limits()) return verdict;
      displaced_.assign(1, variable);
      if (const Verdict verdict = return_displaced(false)) return verdict;
    }
  }
  return {};
}

// A multiplier of the wrong sign is right for the opposite bound, if there is one. If not, its own bound
// gives way, which is the same as shifting its cost.
void ActiveSetSolver::accept_wrong_signs(bool may_flip) {
  for (const int k : wrong_sign_) {
    if (may_flip && state_[k] != State::held && true_upper_[k] - true_lower_[k] < kWidestFlip) {
      if (value_[k] == resting_value(k)) displaced_.push_back(k);
      set_state(k, state_[k] == State::at_lower ? State::at_upper : State::at_lower);
    } else {
      widen(size_ + k, kShiftMargin);
    }
  }
  wrong_sign_.clear();
}

ActiveSetSolver::Verdict ActiveSetSolver::return_displaced(bool may_flip) {
  if (displaced_.size() > 1) {
    compute_joint_direction(Method::dual);
    const bool blocked = is_joint_move_blocked(Method::dual);
    if (!blocked || displaced_.size() > kMostSeparateMoves) {
      make_joint_move(Method::dual);
      if (!blocked) return {};
      survey();
      accept_wrong_signs(may_flip);
    }
  }
  for (const int k : displaced_) {
    while (state_[k] != State::basic && value_[k] != resting_value(k)) {
      if (!refresh_factors()) return {};
      if (const Verdict verdict = check_limits()) return verdict;
      const double rest = resting_value(k);
      if (follow({Method::dual, k, rest, rest > value_[k] ? 1.0 : -1.0}) == PathEnd::lost) return {};
    }
  }
  displaced_.clear();
  return {};
}

int ActiveSetSolver::choose_violated() {
  int best = -1;
  double best_score = 0.0;
  std::size_t kept = 0;
  for (const int k : violated_) {
    const double excess = std::max(lower_[k] - value_[k], value_[k] - upper_[k]);
    if (excess <= tolerance_[k] || state_[k] != State::basic) {
      listed_[k] = 0;
      continue;
    }
    violated_[kept++] = k;
    if (excess * excess > best_score * weight_[k]) {
      best_score = excess * excess / weight_[k];
      best = k;
    }
  }
  work_ += 2 * static_cast<std::int64_t>(violated_.size());
  violated_.resize(kept);
  return best;
}

bool ActiveSetSolver::is_cut_off() {
  if (bound_estimate_ <= cutoff_ || iterations_ < next_cutoff_test_) return false;
  const double bound = proved_bound();
  if (bound > cutoff_) {
    objective_ = bound;
    return true;
  }
  next_cutoff_test_ = iterations_ + kIterationsAfterFailedCutoff;
  return false;
}

}  // namespace bough::qp
