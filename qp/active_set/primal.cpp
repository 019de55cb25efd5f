// The primal method: from a feasible point, brings the multipliers of loaded variables and those of the
// wrong sign to zero while the objective falls.
#include <algorithm>
#include <cmath>

#include "active_set/solver.h"

namespace bough::qp {
namespace {

constexpr double kDeferredWeight = 1e30;

}  // namespace

ActiveSetSolver::Verdict ActiveSetSolver::run_primal() {
  std::fill(weight_.begin(), weight_.end(), 1.0);
  if (const Verdict verdict = unload()) return verdict;
  while (basis_installed_ && refresh_factors()) {
    const int variable = choose_wrong_sign();
    if (variable < 0) break;
    if (const Verdict verdict = check_limits()) return verdict;
    const int goal = size_ + variable;
    const PathEnd end = follow(
        {Method::primal, goal, 0.0, value_[goal] < 0.0 ? 1.0 : -1.0, weight_[variable] < kDeferredWeight});
    if (end == PathEnd::deferred) weight_[variable] = kDeferredWeight;
    has_descent_ray_ = end == PathEnd::proved;
    if (end == PathEnd::proved || end == PathEnd::lost) break;
  }
  return {};
}

ActiveSetSolver::Verdict ActiveSetSolver::unload() {
  if (loaded_.size() > 1) {
    compute_joint_direction(Method::primal);
    if (!is_joint_move_blocked(Method::primal)) make_joint_move(Method::primal);
  }
  for (const int k : loaded_) {
    const int goal = size_ + k;
    while (state_[k] == State::basic && value_[goal] != 0.0) {
      if (!refresh_factors()) return {};
      if (const Verdict verdict = check_limits()) return verdict;
      if (follow({Method::primal, goal, 0.0, value_[goal] < 0.0 ? 1.0 : -1.0}) == PathEnd::lost) return {};
    }
  }
  return {};
}

int ActiveSetSolver::choose_wrong_sign() {
  int best = -1;
  double best_score = 0.0;
  for (int k = 0; k < size_; ++k) {
    const int unknown = size_ + k;
    const double excess = std::max(lower_[unknown] - value_[unknown], value_[unknown] - upper_[unknown]);
    if (excess > tolerance_[unknown] && excess * excess > best_score * weight_[k] &&
        state_[k] != State::basic) {
      best_score = excess * excess / weight_[k];
      best = k;
    }
  }
  work_ += size_;
  return best;
}

}  // namespace bough::qp
