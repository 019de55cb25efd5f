#include "checkpoint/resume.h"

#include <algorithm>
#include <string>

#include "checkpoint/archive.h"
#include "tree/scheduler.h"

namespace bough::engine {
namespace {

constexpr double kMostSamples = 20.0;  // enough to count as reliable

void require_same(bool is_same, const std::string& option) {
  if (!is_same) throw InputError("the checkpoint was made with another value of " + option);
}

OpenTree rebuild(const SavedSearch& saved, TreeStart& start) {
  const SavedTree& tree = saved.tree;
  NodeSolver& solver = *start.solver;
  const int columns = solver.problem().columns();
  const auto require_column = [columns](int j) { Decoder::require(0 <= j && j < columns); };
  OpenTree open{{}, tree.root_bounds, Pseudocosts(columns), std::max(saved.standing.bound, start.bound)};
  for (const BoundChange& bound : tree.root_bounds) require_column(bound.column);
  for (const SavedGain& seen : tree.gains) {
    require_column(seen.column);
    for (int k = 0; k < std::min(seen.samples, kMostSamples); ++k)
      open.pseudocosts.add({seen.column, seen.up, Observation::Kind::gain, seen.gain});
  }
  std::vector<std::shared_ptr<Fork>> forks;
  for (const SavedFork& kept : tree.forks) {
    for (const BoundChange& change : kept.changes) require_column(change.column);
    if (kept.column != -1) require_column(kept.column);
    Fork& fork = *forks.emplace_back(std::make_shared<Fork>());
    if (kept.parent >= 0) fork.parent = forks[kept.parent];
    fork.side_of_parent = kept.side_of_parent;
    fork.depth = kept.parent >= 0 ? fork.parent->depth + 1 : 0;
    fork.changes = kept.changes;
    fork.starts = {kept.down_start, kept.up_start, static_cast<int>(kept.changes.size())};
    fork.first_side = kept.first_side;
    fork.column = kept.column;
    fork.value = kept.value;
    fork.objective = kept.objective;
    fork.waiting_children = 0;
  }
  // Working sets are not saved. The root's stands in, and costs only the first node of a dive some
  // iterations.
  qp::WorkingSet root_set;
  solver.relaxation().save_working_set(root_set);
  for (const SavedNode& node : tree.nodes) {
    Fork& fork = *forks[node.fork];
    fork.working_set = root_set;
    fork.waiting_children += node.side == Node::kBothSides ? 2 : 1;
    open.nodes.push_back({forks[node.fork], node.side, node.bound, node.estimate});
  }
  for (const std::shared_ptr<Fork>& fork : forks) fork->count_against(solver.scope().control.tree_memory);
  return open;
}

}  // namespace

void check_resumable(const SavedSearch& saved, const SearchIdentity& identity) {
  const SearchTerms& then = saved.identity.terms;
  const SearchTerms& now = identity.terms;
  require_same(then.relax == now.relax, "relax");
  require_same(then.infinite_bound == now.infinite_bound, "infinite_bound");
  require_same(then.feasibility_tolerance == now.feasibility_tolerance, "feasibility_tolerance");
  require_same(then.integrality_tolerance == now.integrality_tolerance, "integrality_tolerance");
  SearchIdentity apart_from_terms = identity;
  apart_from_terms.terms = then;
  if (apart_from_terms != saved.identity) throw InputError("the checkpoint is of another model");
  if (then.relative_gap > now.relative_gap)
    throw InputError(
        "the checkpoint was made with a larger relative_gap, and may have discarded what this one needs");
  require_same(then.solution_tolerance == now.solution_tolerance, "solution_tolerance");
  require_same(then.objective_bound == now.objective_bound, "objective_bound");
  require_same(then.pool_size == now.pool_size, "pool_size");
  if (then.has_lazy_constraints != now.has_lazy_constraints) {
    throw InputError(std::string("the checkpoint was made ") +
                     (then.has_lazy_constraints ? "with" : "without") + " lazy constraints");
  }
}

void restore_solutions(const SavedSearch& saved, Incumbent& incumbent, Control& control) {
  for (const Solution& solution : saved.standing.solutions) {
    if (!incumbent.offer(solution.values, "checkpoint").is_feasible && !control.has_failed())
      throw InputError("the checkpoint's solution is not feasible now");
  }
  if (saved.standing.spends_gap) incumbent.spend_gap();
}

SearchResult resume_tree(Scope& scope, const SavedSearch& saved, Space& space, Checkpointer* checkpoints) {
  const Stage& stage = space.stages.back();
  TreeStart start = start_again(scope, stage, space.working_set);
  if (start.solver->domain().is_empty())
    return {Status::optimal, std::max(saved.standing.bound, stage.round_up(stage.incumbent().cutoff()))};
  start.symmetry = std::move(space.symmetry);
  OpenTree open = rebuild(saved, start);
  HeuristicSchedule heuristics(scope);
  const TreeEnd end = search_tree(std::move(start), std::move(open), heuristics, checkpoints);
  return {end.status.value_or(Status::interrupted), end.bound};
}

}  // namespace bough::engine
