#include "batch/local_runner.h"

#include <fmt/core.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <cstring>
#include <ctime>
#include <system_error>

#include "batch/collection.h"
#include "commands.h"
#include "plain_text.h"

namespace bough::cli {
namespace {

constexpr double kWatchInterval = 0.05;
constexpr double kSecondsToAnswer = 2.0;  // for a process that was asked to stop
constexpr double kMegabyte = 1 << 20;

sigset_t awaited_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGCHLD}) sigaddset(&signals, signal);
  return signals;
}

MachineInfo this_machine() {
  utsname names{};
  ::uname(&names);
  MachineInfo machine{escaped(names.nodename),
                      escaped(fmt::format("{} {} {}", names.sysname, names.release, names.machine)), "",
                      ::sysconf(_SC_NPROCESSORS_ONLN), ::sysconf(_SC_PHYS_PAGES) * ::sysconf(_SC_PAGESIZE)};
  const std::string processors = end_of_file("/proc/cpuinfo", 4096);
  const std::size_t colon = processors.find(": ", processors.find("model name"));
  if (colon != std::string::npos)
    machine.processor = escaped(processors.substr(colon + 2, processors.find('\n', colon) - colon - 2));
  return machine;
}

std::string utc_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", ::gmtime_r(&now, &parts))};
}

// The last line of the log that blames the model or starts with the solver's name, or else the very last.
std::string complaint_of(const BatchJob& job) {
  constexpr std::size_t kLongest = 500;
  const std::string log = end_of_file(job.folder + '/' + job.record.log, 16384);
  const std::string own = job.record.run.solver + ": ";
  std::string blame;
  std::string last;
  for (std::size_t start = 0, end = 0; start < log.size(); start = end + 1) {
    end = std::min(log.find('\n', start), log.size());
    if (end > start) last = log.substr(start, end - start);
    if (last.find(" warning: ") != std::string::npos) continue;
    if (last.starts_with(own)) blame = last.substr(own.size());
    if (last.starts_with(job.model + ':')) blame = last.substr(job.model.rfind('/') + 1);
  }
  return printable((blame.empty() ? last : blame).substr(0, kLongest));
}

// A solver that keeps to its memory limit counts only its large arrays, so it gets some room.
std::optional<double> most_memory(const RunSettings& run) {
  const std::optional<double> limit = run.number("memory_limit");
  return limit ? std::optional((1.25 * *limit + 100.0) * kMegabyte) : std::nullopt;
}

}  // namespace

void block_signals() {
  std::signal(SIGCHLD, SIG_DFL);
  const sigset_t signals = awaited_signals();
  ::pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

bool wait_for_signal(double seconds) {
  const sigset_t signals = awaited_signals();
  const auto nanoseconds = static_cast<std::int64_t>(std::max(seconds, 0.0) * 1e9);
  const timespec pause{nanoseconds / 1'000'000'000, nanoseconds % 1'000'000'000};
  const int signal = ::sigtimedwait(&signals, nullptr, &pause);
  return signal == SIGINT || signal == SIGTERM;
}

LocalRunner::Running::Running(BatchJob given, ChildMain main)
    : job(std::move(given)), process(job.command, job.folder + '/' + job.record.log, main) {}

LocalRunner::LocalRunner(std::size_t slots, ChildMain own_main)
    : slots_(slots), own_main_(own_main), machine_(this_machine()) {
  block_signals();
}

void LocalRunner::start(BatchJob job) {
  BatchRecord& record = job.record;
  record.machine = machine_;
  record.started = utc_now();
  record.hash = file_hash(job.model);
  ::unlink((job.folder + '/' + record.solution).c_str());  // of an attempt that left no row
  if (!record.hash.empty()) {
    const ChildMain main = job.command.front() == own_program_ ? own_main_ : nullptr;
    running_.emplace_back(std::move(job), main);
    return;
  }
  record.status = kBadFile;
  record.message = ::access(job.model.c_str(), R_OK) != 0 ? std::generic_category().message(errno)
                                                          : "not a regular file that can be read";
  record.log = record.solution = "";
  ended_.push_back(std::move(job));
}

std::vector<BatchJob> LocalRunner::collect(double seconds) {
  const double deadline = clock_seconds() + seconds;
  while (true) {
    for (auto running = running_.begin(); running != running_.end();) {
      const std::optional<ChildEnd> end = running->process.reap(/*wait=*/false);
      if (end) {
        describe_end(*running, *end);
        ended_.push_back(std::move(running->job));
      }
      running = end ? running_.erase(running) : std::next(running);
    }
    if (clock_seconds() >= next_watch_) watch();
    const double pause = ended_.empty() ? std::min(deadline, next_watch_) - clock_seconds() : 0.0;
    is_interrupted_ |= wait_for_signal(pause);
    if (!ended_.empty() || is_interrupted_ || clock_seconds() >= deadline) return std::exchange(ended_, {});
  }
}

void LocalRunner::stop(Running& running, int signal, std::string_view status, std::string message) {
  running.process.send(signal);
  if (!running.stopped_for.empty()) return;
  running.stopped_at = clock_seconds();
  running.stopped_for = status;
  running.stop_message = std::move(message);
}

void LocalRunner::watch() {
  constexpr double kUsableShare = 0.9;  // of the machine's memory, before it starts to thrash
  const double now = clock_seconds();
  next_watch_ = now + kWatchInterval;
  double total = 0.0;
  double largest = 0.0;
  Running* greediest = nullptr;
  for (Running& running : running_) {
    const RunSettings& run = running.job.record.run;
    const std::optional<double> limit = run.number("time_limit");
    if (!running.stopped_for.empty()) {
      if (now > running.stopped_at + std::min(kSecondsToAnswer, running.job.grace))
        running.process.send(SIGKILL);
    } else if (limit && now > running.start + *limit + running.job.grace) {
      stop(running, SIGTERM, kHung,
           fmt::format("still running {} s after its time limit", running.job.grace));
    }
    const auto bytes = static_cast<double>(running.process.memory_bytes());
    if (bytes > most_memory(run).value_or(bytes))
      stop(running, SIGKILL, kOutOfMemory, fmt::format("killed at {:.0f} MB", bytes / kMegabyte));
    total += bytes;
    if (bytes > largest) greediest = &running;
    largest = std::max(largest, bytes);
  }
  if (greediest != nullptr && total > kUsableShare * static_cast<double>(machine_.memory_bytes)) {
    stop(*greediest, SIGKILL, kOutOfMemory,
         fmt::format("killed at {:.0f} MB, when the machine was full", largest / kMegabyte));
  }
}

void LocalRunner::describe_end(Running& running, const ChildEnd& end) {
  BatchJob& job = running.job;
  BatchRecord& record = job.record;
  record.seconds = record.process_seconds = std::round((clock_seconds() - running.start) * 1e6) / 1e6;
  record.cpu_seconds = std::round(end.cpu_seconds * 1e6) / 1e6;
  record.peak_memory_bytes = end.peak_memory_bytes;
  const bool answered = end.code == kSuccess && take_answer(end.output, record);
  const std::string solution = job.folder + '/' + record.solution;
  if (!record.objective) ::unlink(solution.c_str());
  if (::access(solution.c_str(), F_OK) != 0) record.solution.clear();

  if (!running.stopped_for.empty()) {
    record.status = running.stopped_for;
    record.message = running.stop_message;
  } else if (answered) {
    job.was_disturbed = record.status == "interrupted";
  } else if (end.signal != 0) {
    record.status = kCrashed;
    record.message = fmt::format("killed by signal {} ({})", end.signal,
                                 ::strsignal(end.signal));  // NOLINT(concurrency-mt-unsafe): one thread
    job.was_disturbed =
        end.signal == SIGKILL || end.signal == SIGTERM || end.signal == SIGINT || end.signal == SIGHUP;
  } else {
    record.message = end.code == kSuccess ? "it printed no result" : complaint_of(job);
    record.status = record.message == "out of memory" ? kOutOfMemory
                    : end.code == kBadInput           ? kBadFile
                                                      : kFailed;
    if (record.message.empty()) record.message = fmt::format("exit code {}", end.code);
  }
}

}  // namespace bough::cli
