#include "search/tasks.h"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <new>
#include <utility>

namespace bough::engine {

int available_threads() { return tbb::info::default_concurrency(); }

void run_in_arena(int threads, const std::function<void()>& main) {
  if (threads == 1) return main();
  // oneTBB prints a warning if an arena asks for more threads than the process allows.
  const std::size_t allowed = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  tbb::task_arena arena(static_cast<int>(std::min<std::size_t>(threads, allowed)));
  arena.execute(main);
}

struct TaskGroup::Group {
  // Isolated, so that cancelling the caller's own tasks cannot drop nodes unsolved.
  tbb::task_group_context context{tbb::task_group_context::isolated};
  tbb::task_group tasks{context};
};

TaskGroup::TaskGroup(Control& control, bool is_serial)
    : control_(control), group_(is_serial ? nullptr : std::make_unique<Group>()) {}

TaskGroup::~TaskGroup() { wait(); }

void TaskGroup::run_guarded(const std::function<void()>& task) {
  try {
    task();
  } catch (const std::bad_alloc&) {
    control_.stop(Status::memory_limit);
  } catch (...) {
    control_.fail();
  }
}

void TaskGroup::spawn(std::function<void()> task) {
  if (is_serial()) return run_guarded(task);
  ++unfinished_;
  group_->tasks.run([this, task = std::move(task)] {
    run_guarded(task);
    --unfinished_;
  });
}

void TaskGroup::run_and_wait(const std::function<void()>& task) {
  run_guarded(task);
  wait();
}

void TaskGroup::wait() {
  if (!is_serial()) group_->tasks.wait();
}

}  // namespace bough::engine
