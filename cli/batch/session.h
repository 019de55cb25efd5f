// cli/batch/session.h: one `batch` command, from its arguments to its exit code, wherever its jobs run.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "batch/job.h"
#include "batch/plan.h"

namespace bough::cli {

// `make_runner` gets the number of jobs that one machine is to run at once.
[[nodiscard]] int run_session(const std::vector<std::string>& arguments, const BatchDefaults& defaults,
                              const std::function<std::unique_ptr<JobRunner>(int jobs)>& make_runner);

}  // namespace bough::cli
