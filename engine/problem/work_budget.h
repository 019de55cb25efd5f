// problem/work_budget.h: the effort that one technique may spend.
//
// A work unit is about one matrix element touched, as in qp::Relaxation::work(). Techniques stop on work,
// never on the clock, so equal inputs give equal results unless the whole solve is stopped.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>

namespace bough::engine {

class WorkBudget {
 public:
  explicit WorkBudget(std::int64_t limit, std::function<bool()> should_stop = {})
      : limit_(limit), should_stop_(std::move(should_stop)) {}

  void charge(std::int64_t work) { spent_ += work; }
  [[nodiscard]] std::int64_t spent() const { return spent_; }
  [[nodiscard]] std::int64_t remaining() const { return stopped_ || spent_ >= limit_ ? 0 : limit_ - spent_; }

  // For a part of the job, which may run on another thread. What it spends is not charged here.
  [[nodiscard]] WorkBudget share(std::int64_t limit) const {
    return WorkBudget(std::min(limit, remaining()), should_stop_);
  }

  // Cheap enough for an inner loop.
  [[nodiscard]] bool exhausted() {
    if (spent_ >= next_poll_) {
      next_poll_ = spent_ + kPollInterval;
      stopped_ = stopped_ || (should_stop_ && should_stop_());
    }
    return remaining() == 0;
  }

  // Whether the whole solve has been stopped. It asks at once, so it is for the gaps between long steps.
  [[nodiscard]] bool is_stopped() {
    stopped_ = stopped_ || (should_stop_ && should_stop_());
    return stopped_;
  }

 private:
  static constexpr std::int64_t kPollInterval = 100'000;
  std::int64_t limit_;
  std::function<bool()> should_stop_;
  std::int64_t spent_ = 0;
  std::int64_t next_poll_ = 0;
  bool stopped_ = false;
};

}  // namespace bough::engine
