// cli/batch.cpp: `bough batch PATH... --out DIR`.
#include <sched.h>

#include "batch/local_runner.h"
#include "batch/session.h"
#include "commands.h"

namespace bough::cli {
namespace {

int solve_in_child(const std::vector<std::string>& words) {
  return exit_code_of([&words] { return run_solve({words.begin() + 1, words.end()}); });
}

}  // namespace

int run_batch(const std::vector<std::string>& arguments) {
  cpu_set_t allowed;
  const int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
  return run_session(arguments, {own_program(), cores},
                     [](int jobs) { return std::make_unique<LocalRunner>(jobs, solve_in_child); });
}

}  // namespace bough::cli
