// cli/batch/job.h: one solve of a batch, and the interface of whatever runs such solves.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "batch/record.h"

namespace bough::cli {

struct BatchJob {
  std::size_t task = 0;
  std::string folder{};
  std::string model{};
  double grace = 0.0;  // seconds past the time limit
  std::vector<std::string> command{};
  BatchRecord record{};  // filled in by running it
  // Once it has run: a signal from outside ended it, so that the record may say nothing about the model.
  bool was_disturbed = false;
};

// Destroying a runner ends the jobs that it still has.
class JobRunner {
 public:
  JobRunner() = default;
  JobRunner(const JobRunner&) = delete;
  JobRunner& operator=(const JobRunner&) = delete;
  virtual ~JobRunner() = default;

  // How many jobs it can have at once.
  [[nodiscard]] virtual std::size_t slots() const = 0;
  virtual void start(BatchJob job) = 0;
  // The jobs that have ended. Waits up to `seconds` for one.
  [[nodiscard]] virtual std::vector<BatchJob> collect(double seconds) = 0;
  // Whether a signal has asked the batch to stop.
  [[nodiscard]] virtual bool is_interrupted() const = 0;
};

}  // namespace bough::cli
