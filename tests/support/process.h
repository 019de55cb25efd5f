// tests/support/process.h: runs the built programs as a user would, on files in a scratch folder.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace bough::test {

// A new temporary folder, removed with its contents.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ + '/' + name; }
  std::string write(const std::string& name, const std::string& text) const;  // returns the path
  [[nodiscard]] std::vector<std::string> names() const;                       // sorted

 private:
  std::string folder_;
};

// Throws if the file cannot be read.
[[nodiscard]] std::string read_text(const std::string& path);
// A path in the repository, such as "instances/diet.mps".
[[nodiscard]] std::string source_path(const std::string& relative);
[[nodiscard]] std::string bough_path();

struct Outcome {
  int code = 0;  // the exit code, or minus the signal that killed it
  std::string out{};
  std::string err{};
};

// A running program. `words` starts with its path.
class Process {
 public:
  explicit Process(const std::vector<std::string>& words, const std::string& input = "");
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();  // kills it, unless it was waited for

  // Waits until it has printed `text` on either stream; false if it ends first.
  [[nodiscard]] bool wait_for_output(const std::string& text);
  void send(int signal) const;
  [[nodiscard]] Outcome wait();

 private:
  ScratchFolder streams_;
  pid_t id_ = 0;
};

[[nodiscard]] Outcome run_bough(std::vector<std::string> arguments, const std::string& input = "");

}  // namespace bough::test
