#include "interrupt.h"

#include <pthread.h>

#include <chrono>
#include <csignal>

namespace bough::cli {
namespace {

sigset_t stopping_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  return signals;
}

}  // namespace

Interrupt::Interrupt() {
  const sigset_t signals = stopping_signals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  waiter_ = std::thread([this] { wait(); });
}

Interrupt::~Interrupt() {
  finished_ = true;
  pthread_kill(waiter_.native_handle(), SIGINT);
  waiter_.join();
}

// The first signal asks the solve to stop. Another, once the solve has had time to, ends the process. The
// pause matters because tools such as timeout(1) deliver one signal twice.
void Interrupt::wait() {
  constexpr std::chrono::seconds kPatience{1};
  const sigset_t signals = stopping_signals();
  std::chrono::steady_clock::time_point first;
  int received = 0;
  while (sigwait(&signals, &received) == 0 && !finished_) {
    const auto now = std::chrono::steady_clock::now();
    if (stop_.request_stop()) first = now;
    if (now - first < kPatience) continue;
    std::signal(received, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
    std::raise(received);
  }
}

}  // namespace bough::cli
