// bindings/c/handles/call.h: what one solve needs between its C arguments and its C result.
#pragma once

#include <functional>
#include <stop_token>

#include "boundary.h"
#include "handles/handles.h"

namespace bough::c {

[[nodiscard]] bough_progress c_progress(const Progress& progress, const char* found_by);

class SolveCall {
 public:
  // The last two may be null. The model must outlive the call.
  SolveCall(const bough_model& model, const bough_options* options, const bough_callbacks* callbacks);

  [[nodiscard]] const Options& options() const { return options_; }
  // They refer to this object.
  [[nodiscard]] Callbacks callbacks();
  [[nodiscard]] std::stop_token token() const { return stop_.get_token(); }
  // Sets the result even if it then throws for the output file.
  void finish(const Result& outcome, bough_result** result);

 private:
  void stop_unless_zero(int returned) {
    if (returned != 0) stop_.request_stop();
  }

  const Model& model_;
  bough_callbacks given_;
  Options options_;
  Printout printout_;
  bool is_closed_ = false;
  // A callback's request must not reach other solves that share the caller's handle.
  std::stop_source stop_;
  std::stop_callback<std::function<void()>> relay_;
};

}  // namespace bough::c
