// search/control.h: the clock, the stop request, the counters and the callbacks of one solve.
//
// Invariant: the first reason to stop is the one reported, and no two callbacks run at once. Only this class
// reads the clock. Objectives that pass through it are those of the minimisation.
// Threads: any.
#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <optional>
#include <stop_token>

#include "bough/solve.h"

namespace bough::engine {

[[nodiscard]] double gap_between(double objective, double bound);

class Control {
 public:
  // `sign` turns a minimised objective into the model's.
  Control(const Callbacks& callbacks, std::stop_token stop, double time_limit, double sign);

  // Also reports progress when it is due.
  [[nodiscard]] bool should_stop();
  [[nodiscard]] bool is_stopped() const { return reason_.load(std::memory_order_relaxed) != Status::optimal; }
  void stop(Status reason);
  [[nodiscard]] Status reason() const { return reason_; }
  // Ends the solve, keeping the exception now being handled for rethrow_failure().
  void fail();
  void rethrow_failure() const;
  [[nodiscard]] double seconds() const;

  void announce_solution(double objective, std::string_view source);
  // Never lowers the bound.
  void raise_bound(double bound);
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] bool wants_nodes() const { return static_cast<bool>(callbacks_.on_node); }
  // Returns the node's number.
  std::int64_t record_node(NodeRecord record);
  [[nodiscard]] bool wants_root() const { return static_cast<bool>(callbacks_.on_root); }
  void announce_root(RootState state, const NodeSolution& root);
  void warn(std::string_view text);

  // On a cache line of their own, since every node writes here and reads the rest.
  alignas(64) std::atomic<std::int64_t> nodes = 0;
  std::atomic<std::int64_t> open_nodes = 0;
  std::atomic<std::int64_t> iterations = 0;

 private:
  template <class Call>
  void call_back(const Call& call);
  void report_progress(std::string_view source);

  alignas(64) const Callbacks& callbacks_;
  std::stop_token stop_;
  double time_limit_;
  double sign_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<Status> reason_ = Status::optimal;  // optimal: none
  std::atomic<double> next_progress_ = 1.0;
  std::atomic<double> objective_ = kInfinity;
  std::atomic<double> bound_ = -kInfinity;
  std::recursive_mutex mutex_;
  std::int64_t recorded_nodes_ = 0;
  std::exception_ptr failure_;
};

}  // namespace bough::engine
