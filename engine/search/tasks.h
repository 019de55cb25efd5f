// search/tasks.h: the oneTBB arena of a solve, and groups of tasks within it.
//
// Invariant: a solve on one thread never touches oneTBB. An exception in a task stops the solve and is kept
// by its Control, so wait() always returns with every task ended. A task has a seat in the solve's Arena
// while it runs, and counts toward the phase in which it was spawned.
#pragma once

#include <functional>
#include <memory>

#include "search/control.h"

namespace bough::engine {

class Executor;

// Runs `main` in an arena of its own, with as many of `threads` as the process allows.
void run_in_arena(int threads, const std::function<void()>& main);

class TaskGroup {
 public:
  // A serial group runs each task at once, on the calling thread.
  TaskGroup(Control& control, bool is_serial);
  TaskGroup(const TaskGroup&) = delete;
  TaskGroup& operator=(const TaskGroup&) = delete;
  ~TaskGroup();

  [[nodiscard]] bool is_serial() const { return executor_ == nullptr; }
  void spawn(std::function<void()> task) { spawn(std::move(task), control_.phase()); }
  void spawn(std::function<void()> task, std::optional<Phase> phase);
  // Those spawned and not yet ended.
  [[nodiscard]] int unfinished() const { return unfinished_; }
  // Runs this task on the calling thread, then helps with the others until all have ended.
  void run_and_wait(const std::function<void()>& task);
  void wait();
  // Around any other wait for a task, which may need this thread's seat.
  void set_waiting(bool is_waiting) { is_waiting ? control_.pause_work() : control_.resume_work(); }

 private:
  struct Job;
  void run_guarded(const std::function<void()>& task, std::optional<Phase> phase);

  Control& control_;
  std::atomic<int> unfinished_ = 0;
  std::unique_ptr<Executor> executor_;
};

}  // namespace bough::engine
