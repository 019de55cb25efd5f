#include "batch/session.h"

#include <cstdio>
#include <set>

#include "batch/display.h"
#include "batch/local_runner.h"
#include "batch/result_folder.h"
#include "commands.h"

namespace bough::cli {
namespace {

constexpr const char* kBatchHelp = R"(Usage: bough batch PATH... --out DIR [FLAG]...

Solves every model in these files, folders and .test lists, each in a process of its own, and appends the
results to DIR/results.jsonl. Every option of `bough solve`, such as --time-limit, --memory-limit or --threads,
applies to each model. Exit code: 0 if every model has a row, whatever its status; 3 if one contradicts the
reference; 2 for bad input or usage; 1 for anything else.

)";

// Until every task is done or the batch is interrupted.
void run_tasks(const BatchPlan& plan, const std::vector<bool>& done, JobRunner& runner, ResultFolder& folder,
               BatchDisplay& display) {
  constexpr double kPause = 0.1;  // also the longest that a row waits to reach the disk
  std::size_t next = 0;
  std::size_t running = 0;
  std::set<std::size_t> retried;
  const auto start = [&](std::size_t task) {
    BatchJob job = plan.job(task);
    display.started(job);
    runner.start(std::move(job));
    ++running;
  };
  double synced_at = clock_seconds();
  while (!runner.is_interrupted()) {
    for (; next < plan.tasks() && running < runner.slots(); ++next) {
      if (!done[next]) start(next);
    }
    if (running == 0) return;
    if (clock_seconds() >= synced_at + kPause) {
      folder.sync();
      synced_at = clock_seconds();
    }
    display.draw_bar();
    for (const BatchJob& job : runner.collect(synced_at + kPause - clock_seconds())) {
      --running;
      // Whoever kills a batch may reach a solve first. Only a second such end is blamed on the model.
      const bool repeats = job.was_disturbed && (runner.is_interrupted() || retried.insert(job.task).second);
      if (!repeats) folder.append(job.record);
      display.ended(job, !repeats);
      if (repeats && !runner.is_interrupted()) start(job.task);
    }
  }
}

}  // namespace

int run_session(const std::vector<std::string>& arguments, const BatchDefaults& defaults,
                const std::function<std::unique_ptr<JobRunner>(int jobs)>& make_runner) {
  const SortedArguments sorted = sort_arguments(arguments, BatchPlan::flags());
  if (sorted.help) {
    std::fputs((kBatchHelp + describe(BatchPlan::flags())).c_str(), stdout);
    return kSuccess;
  }
  const BatchPlan plan(sorted, defaults);
  const Reference reference(sorted);
  ResultFolder folder(plan.folder());
  BatchDisplay display(plan, reference);
  const std::vector<bool> done =
      folder.resume(plan, [&](const BatchRecord& record) { display.count(record); });
  {
    const std::unique_ptr<JobRunner> runner = make_runner(plan.jobs());
    display.begin(runner->slots());
    run_tasks(plan, done, *runner, folder, display);
  }
  folder.sync();
  folder.write_csv(reference);
  display.finish();
  const bool is_complete = display.done() == plan.tasks();
  if (!is_complete) std::fputs("bough: interrupted; the same command carries on\n", stderr);
  return display.has_contradiction() ? kContradiction : is_complete ? kSuccess : kFailure;
}

}  // namespace bough::cli
