// cli/batch/result_folder.h: the folder that a batch writes.
//
// Invariant: results.jsonl has at most one line for each model, solver, configuration and seed, and the lines
// of one configuration have the same options. It is only appended to, or replaced whole; a line that is taken
// out is first saved in set-aside.jsonl. While this object lives, no other batch can open the folder.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "batch/plan.h"
#include "batch/reference.h"

namespace bough::cli {

class ResultFolder {
 public:
  // Creates and locks it. Throws InputError if another batch has it, and OutputError.
  explicit ResultFolder(std::string path);
  ResultFolder(const ResultFolder&) = delete;
  ResultFolder& operator=(const ResultFolder&) = delete;
  ~ResultFolder();

  // Says which of the plan's tasks are done, and visits their records. Sets aside damaged lines and those of
  // a model that has changed. Throws InputError, and changes nothing, if the folder has results of one of the
  // plan's configurations from other options or another version.
  [[nodiscard]] std::vector<bool> resume(const BatchPlan& plan,
                                         const std::function<void(const BatchRecord&)>& visit);
  // After resume(). The line then survives the death of this process, and after sync() that of the machine.
  void append(const BatchRecord& record);
  void sync();
  void write_csv(const Reference& reference) const;

 private:
  [[nodiscard]] std::string results_path() const;
  void set_aside(const std::vector<std::int64_t>& numbers) const;
  void open_results();

  std::string path_;
  int lock_ = -1;
  int results_ = -1;
  bool is_synced_ = true;
};

}  // namespace bough::cli
