#include "search/configure.h"

#include <algorithm>

#include "bough/arena.h"

namespace bough::engine {
namespace {

bool has_continuous_cost(const Problem& problem) {
  for (int j = 0; j < problem.columns(); ++j) {
    if (problem.is_integer[j] == 0 && problem.cost[j] != 0.0) return true;
  }
  return false;
}

}  // namespace

Options resolve_options(const Options& options, const Model& model, const Callbacks& callbacks) {
  Options resolved = resolve_limits(options, model);
  // What the callback says, and what a pool holds, depend on the order in which solutions turn up.
  if (options.deterministic && (callbacks.lazy_constraints || options.pool_size > 1)) resolved.threads = 1;
  if (resolved.threads == 0)
    resolved.threads = options.arena ? options.arena->threads() : available_threads();
  return resolved;
}

bool fit_into_memory(const Problem& problem, Options& options, TreeMemory& tree) {
  constexpr std::int64_t kMegabyte = 1 << 20;
  if (options.memory_limit > kNoLimit / kMegabyte) return true;
  const std::int64_t limit = options.memory_limit * kMegabyte;
  const MemoryEstimate needed = estimate_memory(problem);
  options.threads =
      std::clamp<std::int64_t>((limit / 2 - needed.shared) / needed.each_worker, 1, options.threads);
  const std::int64_t left = limit - needed.shared - options.threads * needed.each_worker;
  tree.allow(left);
  return left > 0;
}

SearchSettings settings_of(const Options& options, const Problem& problem, bool convex, LazyRows* lazy_rows,
                           Witness* witness) {
  Techniques use = techniques_of(options);
  if (lazy_rows != nullptr || options.pool_size > 1) {
    use.presolve = use.restarts = use.components = use.reformulation = use.symmetry = false;
    use.dense_search = false;
  }
  // The step of such a cost is read from rows, and not all are known.
  if (lazy_rows != nullptr && has_continuous_cost(problem)) use.objective_rounding = false;
  return {.use = use,
          .node_selection = options.node_selection,
          .variable_selection = options.variable_selection,
          .branch_direction = options.branch_direction,
          .priorities = options.priorities,
          .initial_point = options.initial_point,
          .feasibility_tolerance = options.feasibility_tolerance,
          .integrality_tolerance = options.integrality_tolerance,
          .rank_tolerance = options.rank_tolerance,
          .node_limit = options.node_limit,
          .depth_limit = options.depth_limit,
          .iteration_limit = options.iteration_limit,
          .hessian_limit = options.hessian_limit,
          .work_limit = options.work_limit,
          .convex = convex,
          .threads = static_cast<int>(options.threads),
          .seed = static_cast<std::uint64_t>(options.seed),
          .is_deterministic = options.deterministic,
          .lazy_rows = lazy_rows,
          .witness = witness};
}

}  // namespace bough::engine
