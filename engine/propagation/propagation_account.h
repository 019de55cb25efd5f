// propagation/propagation_account.h: decides whether a worker's nodes are worth propagating.
//
// Invariant: propagation costs at most a share of what the relaxations do, plus what the nodes that it
// refutes would have cost. Once overdrawn it rests for many nodes, since a single node that it skips would
// only leave its deductions to the children.
#pragma once

#include <algorithm>
#include <cstdint>

namespace bough::engine {

class PropagationAccount {
 public:
  [[nodiscard]] bool may_spend() const { return !is_resting_; }

  void note_solve(std::int64_t work) {
    usual_solve_ += (static_cast<double>(work) - usual_solve_) / kRememberedSolves;
    balance_ += kShare * static_cast<double>(work);
    is_resting_ = is_resting_ && balance_ < kSolvesOfRest * usual_solve_;
  }

  void note_propagation(std::int64_t work, bool refuted) {
    balance_ += (refuted ? kWorthOfRefutation * usual_solve_ : 0.0) - static_cast<double>(work);
    is_resting_ = balance_ < 0.0;
  }

 private:
  static constexpr double kShare = 0.4;
  static constexpr double kWorthOfRefutation = 5.0;  // in solves
  static constexpr double kSolvesOfRest = 200.0;
  static constexpr double kRememberedSolves = 50.0;

  double balance_ = 2e6;
  double usual_solve_ = 0.0;
  bool is_resting_ = false;
};

}  // namespace bough::engine
