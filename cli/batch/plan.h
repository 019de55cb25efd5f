// cli/batch/plan.h: what the arguments of a batch ask for: a grid of models, configurations and seeds.
//
// A task is a point of the grid, known by its number. Nothing is stored for it, so a plan is as small as its
// list of paths. The configurations of one model and seed are neighbours, so that they meet the same load.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "batch/job.h"
#include "solve_request.h"

namespace bough::cli {

// What the flags mean where they are left out.
struct BatchDefaults {
  std::string program{};  // the bough command
  int cores = 1;          // to share among the jobs and their threads
};

class BatchPlan {
 public:
  [[nodiscard]] static FlagSet flags();

  // Finds the models, reads the options files and asks the solver for its version. Throws InputError.
  BatchPlan(const SortedArguments& arguments, const BatchDefaults& defaults);

  [[nodiscard]] const std::string& folder() const { return folder_; }
  [[nodiscard]] int jobs() const { return jobs_; }
  [[nodiscard]] const std::vector<std::string>& models() const { return models_; }
  [[nodiscard]] std::size_t tasks() const { return models_.size() * tasks_per_model(); }
  [[nodiscard]] std::size_t tasks_per_model() const { return seeds_ * configurations_.size(); }

  // This plan's settings of the same solver and configuration; null if it has none.
  [[nodiscard]] const RunSettings* counterpart(const RunSettings& run) const;
  // The task that gives such a record for that model, if one does.
  [[nodiscard]] std::optional<std::size_t> task_of(std::size_t model, const BatchRecord& record) const;
  [[nodiscard]] BatchJob job(std::size_t task) const;
  // The model's name, and whatever else tells this plan's tasks apart.
  [[nodiscard]] std::string label(const BatchRecord& record) const;

 private:
  struct Configuration {
    RunSettings run{};
    std::vector<std::string> flags{};
    std::int64_t first_seed = 0;
  };

  void add_configurations(const SortedArguments& arguments, int cores);

  std::string folder_;
  std::string program_;
  std::vector<std::string> models_;
  std::vector<std::string> shared_names_;  // of several models; sorted
  std::vector<Configuration> configurations_;
  std::size_t seeds_ = 1;
  int jobs_ = 1;
  double grace_ = 0.0;
};

}  // namespace bough::cli
