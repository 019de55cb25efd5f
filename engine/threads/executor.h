// threads/executor.h: the seam to oneTBB. No other source includes it.
//
// Invariant: only a function and a pointer cross the seam, and callers order their own memory across it. So
// ThreadSanitizer sees every hand-off, though it sees nothing of oneTBB, whose binaries are not instrumented.
#pragma once

namespace bough::engine {

using Routine = void (*)(void*);

// Calls the routine on this thread, inside a new arena with as many of `threads` as the process allows.
void execute_in_new_arena(int threads, Routine routine, void* data);

// Runs routines, which must not throw, on the threads of the current arena.
class Executor {
 public:
  Executor();
  Executor(const Executor&) = delete;
  Executor& operator=(const Executor&) = delete;
  ~Executor();

  void run(Routine routine, void* data);
  // Helps until all have ended.
  void wait();

 private:
  struct Group;
  Group* group_;
};

}  // namespace bough::engine
