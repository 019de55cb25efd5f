#include "search/control.h"

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

namespace bough::engine {

double gap_between(double objective, double bound) {
  return bound >= objective ? 0.0 : (objective - bound) / std::abs(objective);
}

Control::Control(const Callbacks& callbacks, std::stop_token stop, double time_limit, double sign,
                 Arena* arena)
    : callbacks_(callbacks),
      stop_(std::move(stop)),
      time_limit_(time_limit),
      sign_(sign),
      seats_(arena == nullptr ? nullptr : &Seats::of(*arena)) {
  resume_work();
}

Control::~Control() {
  if (seats_ != nullptr) seats_->leave(*this);
}

double Control::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Control::note_limits(double now) {
  if (stop_.stop_requested()) stop(Status::interrupted);
  if (now >= time_limit_) stop(Status::time_limit);
}

bool Control::is_overdue() {
  constexpr double kGraceSeconds = 0.01;
  if (!should_stop()) return false;
  const double now = seconds();
  double none = kInfinity;
  if (stop_.stop_requested() || has_failed()) hurried_at_.compare_exchange_strong(none, now);
  return now > std::min(hurried_at_.load(), time_limit_) + kGraceSeconds;
}

bool Control::should_stop() {
  if (is_stopped()) return true;
  const double now = seconds();
  note_limits(now);
  for (Repetition& chore : repetitions_) {
    double due = chore.due.load(std::memory_order_relaxed);
    if (now < due || is_stopped() || !chore.due.compare_exchange_strong(due, kInfinity)) continue;
    chore.job();
    // One that is slow must leave time for the search.
    const double end = seconds();
    chore.due = std::max(due + chore.interval, end + std::max(end - now, 0.5 * chore.interval));
  }
  if (seats_ != nullptr && now > turn_end_ && seats_->waiting() > 0 && !is_stopped()) {
    const PhaseMark idle(*this, std::nullopt);
    seats_->leave(*this);
    seats_->take(*this);
  }
  return is_stopped();
}

void Control::repeat(Chore chore, double interval, std::function<void()> job) {
  Repetition& repetition = repetitions_[chore];
  repetition.due = !job ? kInfinity : chore == outside_solution ? 0.0 : interval;
  repetition.interval = interval;
  repetition.job = std::move(job);
}

bool Control::must_end() {
  note_limits(seconds());
  return is_stopped();
}

void Control::begin_turn() {
  constexpr double kTurnSeconds = 0.004;
  turn_end_ = seconds() + kTurnSeconds;
}

void Control::pause_work() {
  if (seats_ != nullptr) seats_->pause(*this);
}

void Control::resume_work() {
  if (seats_ != nullptr) seats_->take(*this);
}

void Control::set_phase(std::optional<Phase> phase) {
  if (!callbacks_.on_span) return;
  if (const std::optional<Span> span = timeline_.change(phase, seconds()))
    call_back([&] { callbacks_.on_span(*span); });
}

void Control::flush_spans() {
  if (!callbacks_.on_span) return;
  while (const std::optional<Span> span = timeline_.take_last())
    call_back([&] { callbacks_.on_span(*span); });
}

void Control::stop(Status reason) {
  Status none = Status::optimal;
  if (reason_.compare_exchange_strong(none, reason) && reason == Status::interrupted) hurried_at_ = seconds();
}

void Control::fail() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    has_failed_ = true;
    stop(Status::memory_limit);
  } catch (...) {
    keep_failure();
  }
}

void Control::keep_failure() {
  has_failed_ = true;
  stop(Status::interrupted);
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = std::current_exception();
}

void Control::rethrow_failure() const {
  if (failure_) std::rethrow_exception(failure_);
}

void Control::report_progress(std::string_view source) {
  if (!callbacks_.on_progress) return;
  call_back([&] {
    Progress now{.nodes = nodes,
                 .open_nodes = open_nodes,
                 .iterations = iterations,
                 .seconds = seconds(),
                 .found_by = source};
    const double objective = objective_;
    const double bound = std::min(bound_.load(), objective);
    if (std::isfinite(objective)) now.objective = sign_ * objective + 0.0;
    if (std::isfinite(bound)) now.bound = sign_ * bound + 0.0;
    if (now.objective && std::isfinite(gap_between(objective, bound)))
      now.gap = gap_between(objective, bound);
    callbacks_.on_progress(now);
  });
}

void Control::announce_solution(double objective, std::span<const double> values, std::string_view source) {
  objective_ = objective;
  if (callbacks_.on_solution) {
    const Solution solution{sign_ * objective + 0.0, {values.begin(), values.end()}};
    call_back([&] { callbacks_.on_solution(solution); });
  }
  report_progress(source);
}

void Control::raise_bound(double bound) {
  if (has_failed()) return;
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
