#include "threads/executor.h"

#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <new>

#include "bough/arena.h"

bool bough::release_threads() {
  tbb::task_scheduler_handle handle{tbb::attach{}};
  return tbb::finalize(handle, std::nothrow);
}

namespace bough::engine {

void execute_in_new_arena(int threads, Routine routine, void* data) {
  // oneTBB prints a warning if an arena asks for more threads than the process allows.
  const std::size_t allowed = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  tbb::task_arena arena(static_cast<int>(std::min<std::size_t>(threads, allowed)));
  arena.execute([=] { routine(data); });
}

struct Executor::Group {
  // Isolated, so that cancelling the caller's own tasks cannot drop nodes unsolved.
  tbb::task_group_context context{tbb::task_group_context::isolated};
  tbb::task_group tasks{context};
};

Executor::Executor() : group_(new Group) {}

Executor::~Executor() { delete group_; }

void Executor::run(Routine routine, void* data) {
  group_->tasks.run([=] { routine(data); });
}

void Executor::wait() { group_->tasks.wait(); }

}  // namespace bough::engine
