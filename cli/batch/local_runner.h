// cli/batch/local_runner.h: runs jobs on this machine, each in a process, and watches their time and memory.
//
// Invariant: every job that is started comes back with a status, however its process ended.
#pragma once

#include <chrono>
#include <list>

#include "batch/child.h"
#include "batch/job.h"

namespace bough::cli {

// On a steady clock, from an arbitrary start.
[[nodiscard]] inline double clock_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// Blocks SIGINT, SIGTERM and SIGCHLD for good, so that they can be waited for. Call it before any thread
// starts.
void block_signals();
// Waits up to `seconds` for one of them. True if it asks this process to stop.
[[nodiscard]] bool wait_for_signal(double seconds);

class LocalRunner : public JobRunner {
 public:
  // `own_main`, if given, stands in for this program where a job names it.
  explicit LocalRunner(std::size_t slots, ChildMain own_main = nullptr);

  [[nodiscard]] std::size_t slots() const override { return slots_; }
  void start(BatchJob job) override;
  [[nodiscard]] std::vector<BatchJob> collect(double seconds) override;
  [[nodiscard]] bool is_interrupted() const override { return is_interrupted_; }

 private:
  struct Running {
    Running(BatchJob given, ChildMain main);

    BatchJob job;
    double start = clock_seconds();
    ChildProcess process;
    double stopped_at = 0.0;
    std::string_view stopped_for{};  // the status that it gets, if we ended it
    std::string stop_message{};
  };

  void watch();
  static void stop(Running& running, int signal, std::string_view status, std::string message);
  static void describe_end(Running& running, const ChildEnd& end);

  std::size_t slots_;
  ChildMain own_main_;
  std::string own_program_ = own_program();
  MachineInfo machine_;
  std::list<Running> running_;
  std::vector<BatchJob> ended_;
  double next_watch_ = 0.0;
  bool is_interrupted_ = false;
};

}  // namespace bough::cli
