#include "shared_solve.h"

#include <algorithm>

#include "batch/local_runner.h"
#include "commands.h"
#include "solve_request.h"
#include "supervisor.h"

namespace bough::cli {
namespace {

// A part never restarts from presolve, so the tree stays whole while a restart is likely.
constexpr std::int64_t kRampNodes = 1000;
constexpr double kRampSeconds = 2.0;  // in the tree

struct RampEnd {
  Result result;
  std::optional<Checkpoint> left;  // none if the result is final
};

RampEnd ramp_up(const Model& model, Options options, Callbacks callbacks, const std::stop_token& stop) {
  const std::int64_t node_limit = options.node_limit;
  const bool has_tree = options.resume && options.resume->open_nodes() > 1;
  options.node_limit = std::min(node_limit, has_tree ? 1 : kRampNodes);
  std::stop_source enough;
  const std::stop_callback forward(stop, [&enough] { enough.request_stop(); });
  callbacks.on_progress = [&enough, since = 0.0, show = callbacks.on_progress](const Progress& now) mutable {
    if (now.open_nodes < 2) since = now.seconds;
    if (now.seconds >= since + kRampSeconds && now.open_nodes >= 2) enough.request_stop();
    if (show) show(now);
  };
  RampEnd end;
  callbacks.on_checkpoint = [&end, save = callbacks.on_checkpoint](const Checkpoint& checkpoint) {
    end.left = checkpoint;
    if (save) save(checkpoint);
  };
  end.result = solve(model, options, callbacks, enough.get_token());
  const bool goes_on = end.result.status == Status::node_limit
                           ? options.node_limit < node_limit
                           : end.result.status == Status::interrupted && !stop.stop_requested();
  if (!goes_on) end.left.reset();
  return end;
}

// Nodes that a rank gave up on get a last try, now that the best solution is known.
Result conclude(const Model& model, Options options, const Callbacks& callbacks, const SharedSearchEnd& end,
                const std::stop_token& stop) {
  if (end.stopped_for == Status::unbounded) return {.status = Status::unbounded};
  options.resume = std::make_shared<const Checkpoint>(end.left);
  options.initial_point.clear();
  options.checkpoint_interval = kInfinity;
  if (end.left.open_nodes() == 0) {
    options.time_limit = kInfinity;
  } else if (end.stopped_for) {
    options.time_limit = 0.0;
  }
  Callbacks quiet;
  quiet.on_checkpoint = [&callbacks](const Checkpoint& checkpoint) {
    if (callbacks.on_checkpoint) callbacks.on_checkpoint(checkpoint);
  };
  Result result = solve(model, options, quiet, stop);
  if (end.stopped_for && result.status == Status::time_limit) result.status = *end.stopped_for;

  // A rank that ran out of memory could send its solutions, but no checkpoint with them.
  const double sign = model.sense == Sense::maximize ? -1.0 : 1.0;
  if (end.stopped_for == Status::memory_limit && end.best &&
      (!result.objective || sign * end.best->objective < sign * *result.objective)) {
    result.objective = end.best->objective;
    result.values = end.best->values;
    result.gap = relative_gap(result.objective, result.bound);
    result.details = {};
  }
  return result;
}

Result solve_on_ranks(Post& post, const Model& model, Options options, const Callbacks& callbacks,
                      const std::stop_token& stop) {
  if (callbacks.on_node) throw InputError("bough-mpi solve cannot log, print or draw single nodes");
  if (options.threads == 0) options.threads = 1;
  if (post.ranks() == 1) return solve(model, options, callbacks, stop);

  const double started_at = clock_seconds();
  const RampEnd ramp = ramp_up(model, options, callbacks, stop);
  if (!ramp.left) return ramp.result;
  const SharedSearchEnd end = Supervisor(post, model, options, callbacks, *ramp.left, ramp.result).run(stop);
  options.time_limit = std::max(0.0, options.time_limit - (clock_seconds() - started_at));
  Result result = conclude(model, options, callbacks, end, stop);
  result.root_state = ramp.result.root_state;
  result.nodes += end.total.nodes;
  result.iterations += end.total.iterations;
  result.work += end.total.work;
  result.threads = ramp.result.threads * post.ranks();
  result.seconds = clock_seconds() - started_at;
  return result;
}

}  // namespace

int supervise_search(Post& post, const std::vector<std::string>& arguments) {
  const auto solver = [&post](const Model& model, const Options& options, const Callbacks& callbacks,
                              const std::stop_token& stop) {
    return solve_on_ranks(post, model, options, callbacks, stop);
  };
  const SolveRequest request = parse_solve_request(arguments);
  if (request.model_path == "-") throw InputError("every rank reads the model, so it must be a file");
  if (request.options.deterministic || request.options.work_limit != kNoLimit)
    throw InputError("bough-mpi solve has neither --deterministic nor --work-limit");
  return run_solve_request(request, solver);
}

}  // namespace bough::cli
