// search/control.h: the clock, the stop request, the counters and the callbacks of one solve.
//
// Invariant: the first reason to stop is the one reported, and no two callbacks run at once. Only this class
// reads the clock. Objectives that pass through it are those of the minimisation.
// Threads: any.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <optional>
#include <stop_token>

#include "bough/solve.h"
#include "search/memory.h"
#include "search/timeline.h"
#include "threads/seats.h"

namespace bough::engine {

[[nodiscard]] double gap_between(double objective, double bound);

class Control final : private Seats::Party {
 public:
  enum Chore : std::uint8_t { progress, outside_solution, checkpoint, chores };

  // `sign` turns a minimised objective into the model's. With an arena, this waits for the first turn.
  Control(const Callbacks& callbacks, std::stop_token stop, double time_limit, double sign,
          Arena* arena = nullptr);
  Control(const Control&) = delete;
  Control& operator=(const Control&) = delete;
  ~Control() override;

  // Also does the chores that are due, and lets other solves have their turn. So no lock may be held.
  [[nodiscard]] bool should_stop();
  [[nodiscard]] bool is_stopped() const { return reason_.load(std::memory_order_relaxed) != Status::optimal; }
  void stop(Status reason);
  // Whether even the last touches to a solution must give way: a deadline or a request came a while ago.
  [[nodiscard]] bool is_overdue();
  [[nodiscard]] Status reason() const { return reason_; }
  // Ends the solve for the exception now being handled. A failed allocation becomes `memory_limit`, and any
  // other is kept for rethrow_failure(). Either may have lost a part of the search, so the bound stays put.
  void fail();
  [[nodiscard]] bool has_failed() const { return has_failed_; }
  void rethrow_failure() const;
  [[nodiscard]] double seconds() const;
  // Only while no other thread is at work. An empty job ends the chore.
  void repeat(Chore chore, double interval, std::function<void()> job);

  // Around the times when a thread does not work for this solve, such as between its tasks.
  void pause_work();
  void resume_work();
  // Of the calling thread. Always none unless spans are wanted.
  [[nodiscard]] std::optional<Phase> phase() { return callbacks_.on_span ? timeline_.phase() : std::nullopt; }
  void set_phase(std::optional<Phase> phase);
  void flush_spans();

  void report_progress(std::string_view source = {});
  // `values` are those of the model's columns.
  void announce_solution(double objective, std::span<const double> values, std::string_view source);
  // Never lowers the bound.
  void raise_bound(double bound);
  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] bool wants_nodes() const { return static_cast<bool>(callbacks_.on_node); }
  // Returns the node's number.
  std::int64_t record_node(NodeRecord record);
  [[nodiscard]] bool wants_root() const { return static_cast<bool>(callbacks_.on_root); }
  void announce_root(RootState state, const NodeSolution& root);
  void warn(std::string_view text);

  [[nodiscard]] const Callbacks& callbacks() const { return callbacks_; }
  // Runs `call`, which uses one of the callbacks, alone. False if it threw, or if an exception is already
  // kept.
  template <class Call>
  bool call_back(const Call& call) {
    const std::lock_guard lock(mutex_);
    if (failure_) return false;
    try {
      call();
    } catch (...) {
      fail();
      return false;
    }
    if (stop_.stop_requested()) stop(Status::interrupted);
    return !failure_;
  }

  TreeMemory tree_memory;
  // On a cache line of their own, since every node writes here and reads the rest.
  alignas(64) std::atomic<std::int64_t> nodes = 0;
  std::atomic<std::int64_t> open_nodes = 0;
  std::atomic<std::int64_t> iterations = 0;

 private:
  struct Repetition {
    std::atomic<double> due = kInfinity;
    double interval = 0.0;
    std::function<void()> job;
  };

  bool must_end() override;
  void begin_turn() override;
  void keep_failure();
  void note_limits(double now);

  alignas(64) const Callbacks& callbacks_;
  std::stop_token stop_;
  double time_limit_;
  double sign_;
  Seats* seats_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<Status> reason_ = Status::optimal;  // optimal: none
  std::atomic<double> hurried_at_ = kInfinity;
  std::atomic<bool> has_failed_ = false;
  std::atomic<double> turn_end_ = 0.0;
  std::array<Repetition, chores> repetitions_;
  std::atomic<double> objective_ = kInfinity;
  std::atomic<double> bound_ = -kInfinity;
  std::recursive_mutex mutex_;
  std::int64_t recorded_nodes_ = 0;
  std::exception_ptr failure_;
  Timeline timeline_;
};

// While it lives, the calling thread's time counts toward this phase.
class PhaseMark {
 public:
  PhaseMark(Control& control, std::optional<Phase> phase) : control_(control), outer_(control.phase()) {
    control_.set_phase(phase);
  }
  PhaseMark(const PhaseMark&) = delete;
  PhaseMark& operator=(const PhaseMark&) = delete;
  ~PhaseMark() { control_.set_phase(outer_); }

 private:
  Control& control_;
  std::optional<Phase> outer_;
};

}  // namespace bough::engine
