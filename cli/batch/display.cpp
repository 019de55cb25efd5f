#include "batch/display.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "batch/local_runner.h"
#include "plain_text.h"

namespace bough::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

bool can_draw() {
  const char* kind = std::getenv("TERM");  // NOLINT(concurrency-mt-unsafe): nothing sets variables
  return ::isatty(STDOUT_FILENO) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::string duration_text(double seconds) {
  const std::int64_t whole = std::llround(std::min(seconds, 1e12));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

// A character takes no more columns than bytes, so this never wraps.
std::string cut_to_terminal(std::string text) {
  winsize size{};
  const std::size_t width =
      ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
  std::size_t end = std::min(text.size(), width - 1);
  while (end > 0 && (text[end] & 0xc0) == 0x80) --end;
  text.resize(end);
  return text;
}

void put(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stdout);
  std::fflush(stdout);
}

}  // namespace

BatchDisplay::BatchDisplay(const BatchPlan& plan, const Reference& reference)
    : plan_(plan), reference_(reference), is_terminal_(can_draw()) {}

BatchDisplay::~BatchDisplay() { print(""); }

void BatchDisplay::print(const std::string& text) {
  if (shows_bar_) put(kEraseLine);
  shows_bar_ = false;
  put(text);
}

void BatchDisplay::count(const BatchRecord& record) {
  ++done_;
  seconds_done_ += record.process_seconds;
  ++statuses_[record.status];
  const ReferenceCheck check = reference_.check(record);
  ++checks_[check.kind];
  if (check.is_wrong()) contradictions_.push_back(plan_.label(record) + ": " + check.reason);
}

void BatchDisplay::begin(std::size_t slots) {
  slots_ = slots;
  began_at_ = clock_seconds();
  const std::size_t models = plan_.models().size();
  std::string text = fmt::format("{} model{}", models, models == 1 ? "" : "s");
  if (plan_.tasks() > models) text += fmt::format(", {} solves", plan_.tasks());
  if (done_ > 0) text += fmt::format(", {} done already", done_);
  print(fmt::format("{}, {} at a time\n", text, slots));
}

void BatchDisplay::started(const BatchJob& job) {
  running_[job.task] = {plan_.label(job.record), clock_seconds(),
                        job.record.run.number("time_limit").value_or(kInfinity)};
}

void BatchDisplay::ended(const BatchJob& job, bool is_recorded) {
  running_.erase(job.task);
  if (!is_recorded) return;
  const BatchRecord& record = job.record;
  count(record);
  const std::string total = std::to_string(plan_.tasks());
  std::string line = fmt::format(
      "[{:>{}}/{}] {:<24} {:<14} {:>17} {:>9.2f} s", done_, total.size(), total, plan_.label(record),
      record.status, record.objective ? fmt::format("{:.10g}", *record.objective) : "-", record.seconds);
  if (!record.is_proof() && record.gap) line += fmt::format("  gap {:.3g}%", 100.0 * *record.gap);
  if (!record.message.empty()) line += "  " + record.message;
  const ReferenceCheck check = reference_.check(record);
  if (check.is_wrong()) line += "  WRONG: " + check.reason;
  if (check.kind == ReferenceCheck::Kind::improves) line += "  better than the reference";
  print(line + '\n');
}

// A waiting task is expected to take the mean time so far, and a running one as long again, within its limit.
std::string BatchDisplay::time_left(double now) const {
  const auto waiting = static_cast<double>(plan_.tasks() - done_ - running_.size());
  double spent = seconds_done_;
  double limit = 0.0;
  for (const auto& [task, job] : running_) {
    spent += now - job.at;
    limit = std::max(limit, job.limit);
  }
  if (done_ == 0 && std::isinf(limit)) return "time left unknown";
  const double each = done_ == 0 ? limit : std::min(spent / static_cast<double>(done_), limit);
  double work = waiting * each;
  double longest = 0.0;
  for (const auto& [task, job] : running_) {
    const double rest = std::max(0.0, std::min(std::max(each, now - job.at), job.limit - (now - job.at)));
    work += rest;
    longest = std::max(longest, rest);
  }
  const double left = std::max(longest, work / static_cast<double>(slots_));
  return (done_ == 0 ? "at most " : "about ") + duration_text(left) + " left";
}

void BatchDisplay::draw_bar() {
  constexpr std::size_t kBarWidth = 16;
  constexpr double kRedrawInterval = 0.2;
  const double now = clock_seconds();
  if (!is_terminal_ || running_.empty() || (shows_bar_ && now < drawn_at_ + kRedrawInterval)) return;
  std::string bar = fmt::format("[{:.<{}}] {}/{}, {}", std::string(kBarWidth * done_ / plan_.tasks(), '#'),
                                kBarWidth, done_, plan_.tasks(), time_left(now));
  for (const auto& [task, job] : running_)
    bar += fmt::format(" | {} {}", job.label, duration_text(now - job.at));
  put(std::string(kEraseLine) + cut_to_terminal(bar));
  shows_bar_ = true;
  drawn_at_ = now;
}

void BatchDisplay::finish() {
  using Kind = ReferenceCheck::Kind;
  std::string text = fmt::format("\n{} of {} done after {}", done_, plan_.tasks(),
                                 duration_text(clock_seconds() - began_at_));
  const char* separator = ": ";
  for (const auto& [status, count] : statuses_)
    text += fmt::format("{}{} {}", std::exchange(separator, ", "), count, status);
  if (reference_.is_given()) {
    text += fmt::format("\nReference: {} checked, {} wrong", done_ - checks_[Kind::unchecked],
                        contradictions_.size());
    if (checks_[Kind::improves] > 0) text += fmt::format(", {} better than known", checks_[Kind::improves]);
    if (checks_[Kind::unchecked] > 0)
      text += fmt::format(", {} with nothing to compare", checks_[Kind::unchecked]);
  }
  print(fmt::format("{}\nResults are in {}\n", text, printable(plan_.folder())));
  for (const std::string& contradiction : contradictions_)
    fmt::print(stderr, "bough: contradicts the reference: {}\n", contradiction);
}

}  // namespace bough::cli
