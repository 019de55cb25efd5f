// bough/async.h: a solve that runs on a thread of its own, behind a handle to wait on, poll or cancel.
#pragma once

#include <chrono>
#include <memory>
#include <stop_token>

#include "bough/solve.h"

#pragma GCC visibility push(default)
namespace bough {

// Any thread may call the const members, and cancel(). A handle that was moved from can only be assigned to.
class SolveHandle {
 public:
  SolveHandle(SolveHandle&& other) noexcept;
  SolveHandle& operator=(SolveHandle&& other) noexcept;
  SolveHandle(const SolveHandle&) = delete;
  SolveHandle& operator=(const SolveHandle&) = delete;
  ~SolveHandle();  // cancels the solve and waits for it, so it must not run inside one of its callbacks

  // Returns at once. The solve then ends as `interrupted`, unless it was over.
  void cancel();
  [[nodiscard]] bool is_done() const;
  // As last reported; see Options::progress_interval. `found_by` is empty.
  [[nodiscard]] Progress progress() const;
  // Returns is_done().
  bool wait_for(std::chrono::duration<double> time) const;
  // Waits for the end. Throws what solve() would have thrown.
  const Result& wait() const&;
  Result wait() &&;

 private:
  friend SolveHandle solve_async(std::shared_ptr<const Model>, Options, Callbacks, std::stop_token);
  struct State;
  explicit SolveHandle(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

// Throws InputError for a null model, and std::system_error if no thread can be started.
[[nodiscard]] SolveHandle solve_async(std::shared_ptr<const Model> model, Options options = {},
                                      Callbacks callbacks = {}, std::stop_token stop = {});
[[nodiscard]] SolveHandle solve_async(Model model, Options options = {}, Callbacks callbacks = {},
                                      std::stop_token stop = {});

}  // namespace bough
#pragma GCC visibility pop
