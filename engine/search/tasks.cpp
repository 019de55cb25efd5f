#include "search/tasks.h"

#include <tuple>
#include <utility>

#include "threads/executor.h"

namespace bough::engine {

void run_in_arena(int threads, const std::function<void()>& main) {
  if (threads == 1) return main();
  const std::function<void()>* routine = &main;
  execute_in_new_arena(
      threads, [](void* data) { (**static_cast<decltype(routine)*>(data))(); }, &routine);
}

struct TaskGroup::Job {
  static void run(void* data) {
    std::unique_ptr<Job> job(static_cast<Job*>(data));
    TaskGroup& group = *job->group.load(std::memory_order_acquire);
    group.control_.resume_work();
    group.run_guarded(job->task, job->phase);
    job.reset();
    group.control_.pause_work();
    --group.unfinished_;
  }

  std::function<void()> task;
  std::optional<Phase> phase;
  std::atomic<TaskGroup*> group = nullptr;  // written last, to hand the rest over
};

TaskGroup::TaskGroup(Control& control, bool is_serial)
    : control_(control), executor_(is_serial ? nullptr : std::make_unique<Executor>()) {}

TaskGroup::~TaskGroup() { wait(); }

void TaskGroup::run_guarded(const std::function<void()>& task, std::optional<Phase> phase) {
  try {
    const PhaseMark mark(control_, phase);
    task();
  } catch (...) {
    control_.fail();
  }
}

void TaskGroup::spawn(std::function<void()> task, std::optional<Phase> phase) {
  if (is_serial()) return run_guarded(task, phase);
  auto job = std::make_unique<Job>();
  job->task = std::move(task);
  job->phase = phase;
  ++unfinished_;
  job->group.store(this, std::memory_order_release);
  try {
    executor_->run(&Job::run, job.get());
  } catch (...) {
    --unfinished_;
    throw;
  }
  std::ignore = job.release();
}

void TaskGroup::run_and_wait(const std::function<void()>& task) {
  run_guarded(task, control_.phase());
  wait();
}

void TaskGroup::wait() {
  if (is_serial()) return;
  const PhaseMark idle(control_, std::nullopt);
  control_.pause_work();
  // Reading the count also takes over what the tasks wrote.
  do {
    executor_->wait();
  } while (unfinished_ > 0);
  control_.resume_work();
}

}  // namespace bough::engine
