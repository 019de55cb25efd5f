// threads/seats.h: the seats of an Arena, one for each thread that may work.
//
// Invariant: a thread runs solver code only while it has a seat. Seats go to waiting threads in the order of
// their arrival, except that a solve keeps one seat from task to task until its turn is over. A solve that
// has been stopped is seated at once, above the cap, so that it can end. Nothing here allocates or throws.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>

#include "bough/arena.h"

namespace bough::engine {

class Seats {
 public:
  // The threads of one solve.
  class Party {
   public:
    virtual ~Party() = default;
    [[nodiscard]] virtual bool must_end() = 0;
    virtual void begin_turn() = 0;

   private:
    friend class Seats;
    int seated_ = 0;
    bool has_spare_ = false;
  };

  explicit Seats(int count) : count_(count) {}
  [[nodiscard]] static Seats& of(Arena& arena) { return *arena.seats_; }

  void take(Party& party);
  // Between two tasks of the party.
  void pause(Party& party);
  void leave(Party& party);

  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] int taken() const { return taken_.load(std::memory_order_relaxed); }
  [[nodiscard]] int waiting() const { return waiting_.load(std::memory_order_relaxed); }

 private:
  struct Waiter {
    Party* party = nullptr;
    Waiter* next = nullptr;
    bool is_seated = false;
    std::condition_variable signal{};
  };

  void seat(Waiter& waiter);
  void pass_on();

  int count_;
  std::mutex mutex_;
  Waiter* first_ = nullptr;
  std::atomic<int> taken_ = 0, waiting_ = 0;
};

}  // namespace bough::engine
