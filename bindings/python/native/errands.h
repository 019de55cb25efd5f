// bindings/python/native/errands.h: runs a solve on a thread of its own, and its callbacks on the caller's.
//
// Invariant: no thread of the solver ever takes the GIL or touches a Python object. So callbacks see the
// caller's context and output, signals are handled while the solve runs, and a fork finds no such thread.
#pragma once

#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>

#include "core.h"

namespace bough::python {

class Errands {
 public:
  // From a callback: waits until the caller's thread has run this. If it raises, the solve ends.
  void send(const std::function<void()>& errand) {
    std::unique_lock lock(mutex_);
    errand_ = &errand;
    has_changed_.notify_all();
    has_changed_.wait(lock, [this] { return errand_ == nullptr; });
    if (raised_) throw Abandoned();
  }

  void request_stop() { stop_.request_stop(); }

  // Needs the GIL, and holds it only for errands and signals. Throws what an errand raised or `work` threw.
  // Returns the exception of a signal handler, which also stops the work, or else None.
  nb::object serve(const std::function<void(std::stop_token)>& work, bool hears_signals) {
    std::exception_ptr thrown;
    std::thread thread([&] {
      try {
        work(stop_.get_token());
      } catch (...) {
        thrown = std::current_exception();
      }
      const std::lock_guard lock(mutex_);
      has_ended_ = true;
      has_changed_.notify_all();
    });
    nb::object signalled = nb::none();
    while (!wait(hears_signals)) {
      if (PyErr_CheckSignals() != 0) {
        signalled = nb::borrow(nb::python_error().value());
        request_stop();
      }
      run_errand();
    }
    thread.join();
    if (raised_ || thrown) std::rethrow_exception(raised_ ? raised_ : thrown);
    return signalled;
  }

 private:
  struct Abandoned : std::exception {};

  // Returns whether the work has ended.
  bool wait(bool hears_signals) {
    constexpr std::chrono::milliseconds kPatience{50};
    const nb::gil_scoped_release unlocked;
    std::unique_lock lock(mutex_);
    const auto has_news = [this] { return has_ended_ || errand_ != nullptr; };
    while (!has_changed_.wait_for(lock, kPatience, has_news) && !hears_signals) {
    }
    return has_ended_;
  }

  void run_errand() {
    const std::lock_guard lock(mutex_);
    if (errand_ == nullptr) return;
    try {
      (*errand_)();
    } catch (...) {
      raised_ = std::current_exception();
    }
    errand_ = nullptr;
    has_changed_.notify_all();
  }

  std::stop_source stop_;
  std::mutex mutex_;
  std::condition_variable has_changed_;
  const std::function<void()>* errand_ = nullptr;  // one at most, since no two callbacks run at once
  std::exception_ptr raised_;
  bool has_ended_ = false;
};

}  // namespace bough::python
