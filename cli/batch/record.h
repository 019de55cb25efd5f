// cli/batch/record.h: one result of a batch, and the line of results.jsonl that stores it.
//
// Invariant: a line that any version wrote is read by every later one. So a key never changes its meaning,
// new keys are optional, and readers pass over keys and statuses that they do not know. A change that an
// older reader would misread raises kResultFormat. docs/batch.md lists the keys. All text is escaped().
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace bough::cli {

inline constexpr int kResultFormat = 1;
inline constexpr std::string_view kResultsName = "results.jsonl";

// The statuses of a process that gave no answer of its own.
inline constexpr std::string_view kBadFile = "bad_file";
inline constexpr std::string_view kCrashed = "crashed";
inline constexpr std::string_view kHung = "hung";
inline constexpr std::string_view kOutOfMemory = "out_of_memory";
inline constexpr std::string_view kFailed = "failed";

using OptionTexts = std::map<std::string, std::string>;

// What stays the same over the models and seeds of one run.
struct RunSettings {
  std::string solver{};
  std::string version{};
  std::string configuration{};
  OptionTexts options{};

  [[nodiscard]] std::optional<double> number(const std::string& option) const;
  // How `other` differs in its version or options; empty if it does not.
  [[nodiscard]] std::string difference_from(const RunSettings& other) const;
};

struct MachineInfo {
  std::string host{};
  std::string system{};
  std::string processor{};
  std::int64_t cores = 0;
  std::int64_t memory_bytes = 0;
};

struct BatchRecord {
  std::string name{};  // the file's, without its endings
  std::string path{};  // absolute
  std::string hash{};  // of the file's bytes; empty if it could not be read
  std::int64_t seed = 0;
  RunSettings run{};

  std::string status{};
  std::string message{};  // why there is no answer
  bool maximize = false;
  std::optional<double> objective{};
  std::optional<double> bound{};
  std::optional<double> gap{};
  double seconds = 0.0;
  std::optional<double> nodes{};
  std::optional<double> iterations{};
  std::optional<double> rows{};
  std::optional<double> columns{};
  std::vector<std::pair<double, double>> incumbents{};  // seconds and objective

  std::string started{};
  double process_seconds = 0.0;
  double cpu_seconds = 0.0;
  std::int64_t peak_memory_bytes = 0;
  std::int64_t jobs = 1;
  MachineInfo machine{};
  std::string log{};  // both relative to the folder
  std::string solution{};

  [[nodiscard]] bool is_proof() const;
  [[nodiscard]] bool is_failure() const;
};

// Without a line end.
[[nodiscard]] std::string to_line(const BatchRecord& record);
// Nothing if the line is not JSON, as after a torn write. Throws InputError if it is some other JSON, or of a
// later format.
[[nodiscard]] std::optional<BatchRecord> parse_record(std::string_view line);
// Takes the outcome from the last line of what `bough solve --json` printed. False, and no change, without
// one.
[[nodiscard]] bool take_answer(std::string_view printed, BatchRecord& record);

struct StoredLine {
  std::int64_t number = 0;  // from 1
  std::string_view text{};
  const BatchRecord* record = nullptr;  // null if the line is damaged
};
// Visits each line that is not blank. Throws FileError.
void read_records(const std::string& path, const std::function<void(const StoredLine&)>& visit);

}  // namespace bough::cli
