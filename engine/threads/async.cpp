#include "bough/async.h"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

namespace bough {

struct SolveHandle::State {
  void run(const Model& model, const Options& options, Callbacks callbacks, const std::stop_token& outside) {
    try {
      callbacks.on_progress = [this, next = std::move(callbacks.on_progress)](const Progress& latest) {
        note(latest);
        if (next) next(latest);
      };
      const std::stop_callback relay(outside, [this] { stop.request_stop(); });
      result = solve(model, options, callbacks, stop.get_token());
      note({result.nodes, 0, result.iterations, result.objective, result.bound, result.gap, result.seconds});
    } catch (...) {
      failure = std::current_exception();
    }
    const std::lock_guard lock(mutex);
    is_done = true;
    done.notify_all();
  }

  void note(Progress latest) {
    latest.found_by = {};
    const std::lock_guard lock(mutex);
    progress = latest;
  }

  std::stop_source stop;
  std::mutex mutex;
  std::condition_variable done;
  bool is_done = false;
  Progress progress;
  Result result;
  std::exception_ptr failure;
  std::jthread thread;  // last, so that it is joined first
};

SolveHandle::SolveHandle(std::unique_ptr<State> state) : state_(std::move(state)) {}

SolveHandle::SolveHandle(SolveHandle&& other) noexcept = default;

SolveHandle& SolveHandle::operator=(SolveHandle&& other) noexcept {
  if (this == &other) return *this;
  cancel();
  state_ = std::move(other.state_);
  return *this;
}

SolveHandle::~SolveHandle() { cancel(); }

void SolveHandle::cancel() {
  if (state_ != nullptr) state_->stop.request_stop();
}

bool SolveHandle::is_done() const {
  const std::lock_guard lock(state_->mutex);
  return state_->is_done;
}

Progress SolveHandle::progress() const {
  const std::lock_guard lock(state_->mutex);
  return state_->progress;
}

bool SolveHandle::wait_for(std::chrono::duration<double> time) const {
  constexpr double kLongest = 1e9;  // seconds; the clock's count must not overflow
  const std::chrono::duration<double> bounded(time.count() > 0.0 ? std::min(time.count(), kLongest) : 0.0);
  std::unique_lock lock(state_->mutex);
  return state_->done.wait_for(lock, bounded, [this] { return state_->is_done; });
}

const Result& SolveHandle::wait() const& {
  std::unique_lock lock(state_->mutex);
  state_->done.wait(lock, [this] { return state_->is_done; });
  if (state_->failure) std::rethrow_exception(state_->failure);
  return state_->result;
}

Result SolveHandle::wait() && {
  wait();
  return std::move(state_->result);
}

SolveHandle solve_async(std::shared_ptr<const Model> model, Options options, Callbacks callbacks,
                        std::stop_token stop) {
  if (model == nullptr) throw InputError("solve_async() was given no model");
  auto state = std::make_unique<SolveHandle::State>();
  state->thread = std::jthread([&state = *state, model = std::move(model), options = std::move(options),
                                callbacks = std::move(callbacks), stop = std::move(stop)]() mutable {
    state.run(*model, options, std::move(callbacks), stop);
  });
  return SolveHandle(std::move(state));
}

SolveHandle solve_async(Model model, Options options, Callbacks callbacks, std::stop_token stop) {
  return solve_async(std::make_shared<const Model>(std::move(model)), std::move(options),
                     std::move(callbacks), std::move(stop));
}

}  // namespace bough
