// bough/report.h: a solve's events and result as text, for people and for programs.
#pragma once

#include <cstdint>
#include <cstdio>
#include <functional>
#include <stop_token>
#include <string>
#include <string_view>

#include "bough/output_file.h"
#include "bough/solve.h"

#pragma GCC visibility push(default)
namespace bough {

// Receives whole lines, with their line ends.
using TextHandler = std::function<void(std::string_view text)>;

// What a classic print level shows, as data. The pointers are valid during the call.
struct PrintEvent {
  enum class Kind : std::uint8_t { root, node, solution };
  Kind kind = Kind::node;
  RootState root_state = RootState::unsolved;  // root and solution
  const NodeSolution* tables = nullptr;        // root and solution
  const NodeRecord* node = nullptr;            // node
  const Result* result = nullptr;              // solution
};
using PrintHandler = std::function<void(const PrintEvent&)>;

// Prints one solve as Options::print_level and Options::list_parameters ask. The model must outlive it.
class Report {
 public:
  // Prints the opening lines. If `print` is set, it receives the classic levels' data in place of their text.
  Report(const Model& model, const Options& options, TextHandler write, PrintHandler print = {});
  Report(const Report&) = delete;
  Report& operator=(const Report&) = delete;
  Report(Report&&) = delete;
  Report& operator=(Report&&) = delete;
  ~Report() = default;

  // To pass to solve(): they print, then call those of `also`. They refer to this object.
  [[nodiscard]] Callbacks callbacks(Callbacks also = {});
  void finish(const Result& result);

 private:
  void show(const Progress& progress);
  void show(const PrintEvent& event);

  const Model& model_;
  PrintLevel level_;
  TextHandler write_;
  PrintHandler print_;
  std::int64_t lines_ = 0;  // of the progress or node table so far
};

// `also`, with the whole report of one solve passed to `write`. The model must outlive that solve.
[[nodiscard]] Callbacks with_log(const Model& model, const Options& options, TextHandler write,
                                 Callbacks also = {});

// Text appended to a file as it comes. A failed write is remembered, not thrown, so that it cannot end a
// solve.
class LogFile {
 public:
  // With an empty path the text goes to `fallback`, which stays open. Throws OutputError.
  explicit LogFile(std::string path, std::FILE* fallback = stdout);
  LogFile(const LogFile&) = delete;
  LogFile& operator=(const LogFile&) = delete;
  LogFile(LogFile&&) = delete;
  LogFile& operator=(LogFile&&) = delete;
  ~LogFile();

  void write(std::string_view text);
  [[nodiscard]] bool failed() const { return error_ != 0; }
  void close();  // throws OutputError if a write failed, or if closing does

 private:
  std::string path_;
  std::FILE* file_;
  int error_ = 0;
};

// solve(), with its report on standard output or appended to Options::output_file. Throws OutputError too.
[[nodiscard]] Result solve_and_print(const Model& model, const Options& options = {},
                                     const Callbacks& callbacks = {}, std::stop_token stop = {});

// One line of a parameter listing, for a caller who adds to it.
[[nodiscard]] std::string parameter_line(std::string_view name, std::string_view value);

// Each is one JSON object on one line, with its line end. docs/command.md lists the keys.
[[nodiscard]] std::string to_json(const Result& result, const Model& model);
[[nodiscard]] std::string to_json(const NodeRecord& node);

}  // namespace bough
#pragma GCC visibility pop
