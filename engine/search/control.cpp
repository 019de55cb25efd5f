#include "search/control.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bough::engine {

double gap_between(double objective, double bound) {
  return bound >= objective ? 0.0 : (objective - bound) / std::abs(objective);
}

Control::Control(const Callbacks& callbacks, std::stop_token stop, double time_limit, double sign)
    : callbacks_(callbacks), stop_(std::move(stop)), time_limit_(time_limit), sign_(sign) {}

double Control::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

bool Control::should_stop() {
  if (is_stopped()) return true;
  const double now = seconds();
  if (stop_.stop_requested()) stop(Status::interrupted);
  if (now >= time_limit_) stop(Status::time_limit);
  double due = next_progress_.load(std::memory_order_relaxed);
  if (now >= due && next_progress_.compare_exchange_strong(due, std::floor(now) + 1.0)) report_progress({});
  return is_stopped();
}

void Control::stop(Status reason) {
  Status none = Status::optimal;
  reason_.compare_exchange_strong(none, reason);
}

void Control::fail() {
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = std::current_exception();
  stop(Status::interrupted);
}

void Control::rethrow_failure() const {
  if (failure_) std::rethrow_exception(failure_);
}

template <class Call>
void Control::call_back(const Call& call) {
  const std::lock_guard lock(mutex_);
  if (failure_) return;
  try {
    call();
  } catch (...) {
    fail();
  }
  if (stop_.stop_requested()) stop(Status::interrupted);
}

void Control::report_progress(std::string_view source) {
  if (!callbacks_.on_progress) return;
  call_back([&] {
    Progress progress{.nodes = nodes,
                      .open_nodes = open_nodes,
                      .iterations = iterations,
                      .seconds = seconds(),
                      .found_by = source};
    const double objective = objective_;
    const double bound = std::min(bound_.load(), objective);
    if (std::isfinite(objective)) progress.objective = sign_ * objective + 0.0;
    if (std::isfinite(bound)) progress.bound = sign_ * bound + 0.0;
    if (progress.objective && std::isfinite(gap_between(objective, bound)))
      progress.gap = gap_between(objective, bound);
    callbacks_.on_progress(progress);
  });
}

void Control::announce_solution(double objective, std::string_view source) {
  objective_ = objective;
  report_progress(source);
}

void Control::raise_bound(double bound) {
  for (double known = bound_; bound > known && !bound_.compare_exchange_weak(known, bound);) {
  }
}

std::int64_t Control::record_node(NodeRecord record) {
  if (record.objective) record.objective = sign_ * *record.objective + 0.0;
  call_back([&] {
    record.node = ++recorded_nodes_;
    callbacks_.on_node(record);
  });
  return record.node;
}

void Control::announce_root(RootState state, const NodeSolution& root) {
  if (callbacks_.on_root) call_back([&] { callbacks_.on_root(state, root); });
}

void Control::warn(std::string_view text) {
  if (callbacks_.on_warning) call_back([&] { callbacks_.on_warning(text); });
}

}  // namespace bough::engine
