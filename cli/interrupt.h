// cli/interrupt.h: turns Ctrl-C and SIGTERM into a stop request.
//
// The signals are blocked and one thread waits for them, so no code runs in a signal handler. Create this
// before the solve starts its threads, which inherit the blocking. They stay blocked afterwards, so that a
// late Ctrl-C cannot cost the result.
#pragma once

#include <atomic>
#include <stop_token>
#include <thread>

namespace bough::cli {

class Interrupt {
 public:
  Interrupt();
  Interrupt(const Interrupt&) = delete;
  Interrupt& operator=(const Interrupt&) = delete;
  Interrupt(Interrupt&&) = delete;
  Interrupt& operator=(Interrupt&&) = delete;
  ~Interrupt();

  [[nodiscard]] std::stop_token token() const { return stop_.get_token(); }

 private:
  void wait();

  std::stop_source stop_;
  std::atomic<bool> finished_ = false;
  std::thread waiter_;
};

}  // namespace bough::cli
