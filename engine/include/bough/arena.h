// bough/arena.h: a cap on the threads that a group of solves keeps at work.
//
// Solves that have one arena in Options::arena take turns of a few milliseconds, first come first served, so
// a short solve never waits for a long one to end. Time limits and stop requests hold while a solve waits.
#pragma once

#include <memory>

namespace bough::engine {
class Seats;
}  // namespace bough::engine

#pragma GCC visibility push(default)
namespace bough {

// How many threads this process can keep busy, given its CPU affinity and its container's CPU quota.
[[nodiscard]] int available_threads();

// Ends the idle threads that oneTBB keeps between solves, so that a child made by fork() can use threads too.
// They start again when needed. Returns false if oneTBB is in use; such a child must solve on one thread.
bool release_threads();

class Arena {
 public:
  // 0 means available_threads(). Throws InputError for a negative number. Starts no thread.
  explicit Arena(int threads = 0);
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena();

  [[nodiscard]] int threads() const;
  // How many threads are at work now, and how many wait for their turn.
  [[nodiscard]] int working() const;
  [[nodiscard]] int waiting() const;

 private:
  friend class engine::Seats;
  std::unique_ptr<engine::Seats> seats_;
};

}  // namespace bough
#pragma GCC visibility pop
