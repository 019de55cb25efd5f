// cli/pages/comparison.h: the figures that compare several runs of a batch.
//
// Invariant: the summary covers only the models that every run has, and each of them weighs the same, however
// many seeds it got. A solve counts as solved if it ended with a proof, within its time limit, and
// contradicts no reference; any other takes the whole horizon.
//
// Method: shifted geometric means (Achterberg, 2007) and the primal integral (Berthold, 2013).
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "batch/record.h"
#include "batch/reference.h"

namespace bough::cli {

// One run on one model, over its seeds.
struct ComparedCell {
  std::vector<BatchRecord> records{};  // empty if the run lacks the model
  std::vector<double> solved_at{};
  int failed = 0;
  int wrong = 0;
  std::string remark{};
  double seconds = 0.0;
  std::optional<double> nodes{};
  std::optional<double> integral{};  // if any solution of the model is known

  [[nodiscard]] double share(double count) const { return count / static_cast<double>(records.size()); }
  [[nodiscard]] double solved() const { return share(static_cast<double>(solved_at.size())); }
};

struct ComparedModel {
  std::string label{};
  std::optional<double> best{};
  std::string best_from{};  // a run's label, or "the reference"
  bool is_common = false;
  std::vector<ComparedCell> cells{};  // one for each run
};

struct ComparedRun {
  std::string label{};
  std::string folder{};
  RunSettings settings{};
  MachineInfo machine{};
  double solved = 0.0;  // these three are means over the seeds
  double failed = 0.0;
  double wrong = 0.0;
  double seconds = 0.0;
  std::optional<double> nodes{};  // on the models that every run solved
  std::optional<double> integral{};
};

struct Comparison {
  double shift = 1.0;
  double horizon = 0.0;  // the longest time limit; if a run had none, at least the longest solve
  int common_models = 0;
  std::vector<ComparedRun> runs{};
  std::vector<ComparedModel> models{};
  std::vector<std::string> notes{};  // what a reader should know before trusting the figures
  std::vector<std::string> contradictions{};
};

// Each path is a batch's folder or its results file. Throws InputError.
[[nodiscard]] Comparison compare_runs(const std::vector<std::string>& paths, const Reference& reference,
                                      double shift);

}  // namespace bough::cli
