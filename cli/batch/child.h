// cli/batch/child.h: a program run in a process of its own, without a shell. Linux only.
//
// Invariant: the process outlives neither this object nor the thread that made it, even if that is killed. It
// leads a process group, so that a signal reaches what it started, and Ctrl-C does not reach it.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace bough::cli {

struct ChildEnd {
  int code = 0;    // the exit code,
  int signal = 0;  // unless this killed it
  double cpu_seconds = 0.0;
  std::int64_t peak_memory_bytes = 0;
  std::string output{};  // the end of its standard output
};

// Takes a command's words after the program, and returns the exit code.
using ChildMain = int (*)(const std::vector<std::string>&);

class ChildProcess {
 public:
  // Its standard error replaces the file `log`; with an empty path it is ours. Throws OutputError if that
  // cannot be written, and std::system_error if the program cannot be started.
  // With `main`, a copy of this process calls that in place of loading the program, which saves milliseconds.
  // This process must then have only one thread.
  ChildProcess(const std::vector<std::string>& command, const std::string& log, ChildMain main = nullptr);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  // Set once, when it has ended.
  [[nodiscard]] std::optional<ChildEnd> reap(bool wait);
  void send(int signal) const;
  // Resident, with that of its descendants.
  [[nodiscard]] std::int64_t memory_bytes() const;

 private:
  pid_t id_ = 0;
  int output_ = -1;
};

// What the command prints. Throws InputError unless it runs and succeeds.
[[nodiscard]] std::string output_of(const std::vector<std::string>& command);

// The last `most` bytes of a file; empty if it cannot be read.
[[nodiscard]] std::string end_of_file(const std::string& path, std::size_t most);

// The path of this program.
[[nodiscard]] std::string own_program();

}  // namespace bough::cli
