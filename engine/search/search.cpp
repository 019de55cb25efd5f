#include "search/search.h"

#include <algorithm>
#include <deque>

#include "checkpoint/checkpointer.h"
#include "checkpoint/space.h"
#include "search/components.h"
#include "search/root.h"
#include "search/witness.h"
#include "tree/scheduler.h"

namespace bough::engine {
namespace {

constexpr int kMostRestarts = 8;

class Search {
 public:
  Search(Scope& scope, const Stage& stage, const SearchHooks& hooks)
      : scope_(scope),
        hooks_(hooks),
        witness_(scope.settings.witness),
        stage_(&stage),
        pseudocosts_(hooks.pseudocosts != nullptr ? *hooks.pseudocosts
                                                  : Pseudocosts(stage.problem().columns())),
        heuristics_(scope),
        side_tasks_(scope.control, scope.settings.threads == 1) {}
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search() { scope_.close(); }

  SearchResult run() {
    for (int restarts = 0;; ++restarts) {
      const PhaseMark presolving(scope_.control, phase_if_main(Phase::presolve));
      if (!presolve_stage() || !split_off_components()) return exhausted();
      if (scope_.should_stop()) return stopped();
      const PhaseMark at_root(scope_.control, phase_if_main(Phase::root));
      const bool may_restart = scope_.settings.use.restarts && scope_.settings.convex &&
                               restarts < (scope_.is_main() ? kMostRestarts : 1);
      const RootRequest request{restarts, may_restart, restarts > 0 ? &working_set_ : nullptr};
      RootEnd root = work_at_root(scope_, *stage_, request, pseudocosts_, heuristics_, side_tasks_);
      if (restarts == 0 && hooks_.on_root) hooks_.on_root(root.state, std::move(root.details));
      bound_ = std::max(bound_, stage_->round_up(root.start.bound));
      if (root.next == RootEnd::Next::finish) return exhausted_at_root();
      std::optional<Problem> next;
      if (may_restart) next = problem_for_restart(*root.start.solver);
      if (root.next == RootEnd::Next::branch) {
        if (scope_.settings.use.symmetry && scope_.settings.convex) root.start.symmetry = symmetry_of_stage();
        if (hooks_.checkpoints != nullptr) hooks_.checkpoints->set_space(space_of(root.start));
        OpenTree whole = whole_tree(root.start, std::move(pseudocosts_));
        TreeEnd tree = search_tree(std::move(root.start), std::move(whole), heuristics_, hooks_.checkpoints);
        pseudocosts_ = std::move(tree.pseudocosts);
        bound_ = std::max(bound_, tree.bound);
        if (tree.status) return {*tree.status, bound_};
        if (!next || !tighten(*next, tree.root_bounds)) return exhausted();
      }
      if (next) replace_problem(std::move(*next), "restarts");
    }
  }

 private:
  [[nodiscard]] std::optional<Phase> phase_if_main(Phase phase) const {
    return scope_.is_main() ? phase : scope_.control.phase();
  }

  std::shared_ptr<const std::string> space_of(TreeStart& start) {
    if (scope_.is_stopped()) return nullptr;
    const Problem root = problem_for_restart(*start.solver);
    return std::make_shared<const std::string>(encode_space(*stage_, root, working_set_, start.symmetry));
  }

  [[nodiscard]] SearchResult exhausted() const {
    return {Status::optimal, std::max(bound_, stage_->round_up(stage_->incumbent().cutoff()))};
  }

  [[nodiscard]] SearchResult exhausted_at_root() {
    if (scope_.admit_node() && scope_.is_main() && scope_.control.wants_nodes()) {
      scope_.control.record_node(
          {.status = stage_->cutoff() < kInf ? NodeStatus::cutoff : NodeStatus::infeasible});
    }
    return exhausted();
  }

  [[nodiscard]] SearchResult stopped() const {
    return {scope_.control.is_stopped() ? scope_.control.reason() : Status::interrupted, bound_};
  }

  // Returns false if presolve proves that no point is left.
  bool presolve_stage() {
    if (!scope_.settings.use.presolve) return true;
    const Problem& problem = stage_->problem();
    const std::int64_t size = problem.by_column.nonzeros() + problem.columns() + problem.rows();
    WorkBudget budget(std::min(scope_.work_left() / 2, 200'000'000 + 2000 * size), scope_.stop_check());
    const Lanes lanes = lanes_of(side_tasks_, scope_.settings.threads);
    Presolved presolved = presolve(problem, scope_.settings.use.reductions, budget, lanes);
    scope_.charge(budget.spent());
    if (presolved.outcome == PresolveOutcome::infeasible) {
      if (witness_ != nullptr) witness_->check_presolve(scope_, *stage_, lanes);
      return false;
    }
    if (presolved.outcome != PresolveOutcome::reduced) return true;
    pseudocosts_ = pseudocosts_.carried_to(presolved.original_column);
    if (working_set_.size() > 0) {
      std::vector<qp::State> states;
      for (const int j : presolved.original_column) states.push_back(working_set_[j]);
      for (const int i : presolved.original_row) states.push_back(working_set_[problem.columns() + i]);
      working_set_.assign(states);
    }
    stage_ = &stages_.emplace_back(*stage_, std::move(presolved));
    if (witness_ != nullptr) witness_->follow_presolve(scope_, *stage_, lanes);
    return true;
  }

  void replace_problem(Problem problem, std::string_view step) {
    stage_ = &stages_.emplace_back(*stage_, std::move(problem));
    if (witness_ != nullptr) witness_->follow(scope_, *stage_, step);
  }

  Symmetry symmetry_of_stage() {
    WorkBudget budget(20'000'000 + scope_.work() / 2, scope_.stop_check());
    Symmetry symmetry = find_symmetry(stage_->problem(), budget);
    scope_.charge(budget.spent());
    return symmetry;
  }

  // Returns false if one of them is infeasible.
  bool split_off_components() {
    if (!scope_.settings.use.components || !scope_.is_main() || !scope_.settings.convex) return true;
    if (scope_.should_stop()) return true;
    SolvedComponents solved = solve_small_components(scope_, stage_->problem());
    if (!solved.rest) return !solved.is_infeasible;
    replace_problem(std::move(*solved.rest), "components");
    return presolve_stage();
  }

  // The root's bounds on integer columns and its cuts become part of the problem.
  Problem problem_for_restart(NodeSolver& solver) {
    Problem problem = solver.problem();
    for (const int j : stage_->integer_columns()) {
      problem.lower[j] = solver.domain().lower(j);
      problem.upper[j] = solver.domain().upper(j);
    }
    const Cuts& cuts = solver.cuts();
    for (int i = 0; i < cuts.by_row.lines(); ++i) {
      for (int k = cuts.by_row.start[i]; k < cuts.by_row.start[i + 1]; ++k)
        problem.by_row.push(cuts.by_row.index[k], cuts.by_row.value[k]);
      problem.by_row.end_line();
      problem.row_lower.push_back(-kInf);
      problem.row_upper.push_back(cuts.upper[i]);
    }
    if (!cuts.upper.empty()) problem.fill_by_column();
    solver.relaxation().save_working_set(working_set_);
    return problem;
  }

  // Returns false if a column's bounds cross.
  static bool tighten(Problem& problem, std::span<const BoundChange> bounds) {
    for (const BoundChange& bound : bounds) {
      double& lower = problem.lower[bound.column];
      double& upper = problem.upper[bound.column];
      if (bound.is_upper) upper = std::min(upper, bound.value);
      if (!bound.is_upper) lower = std::max(lower, bound.value);
      if (lower > upper) return false;
    }
    return true;
  }

  Scope& scope_;
  const SearchHooks& hooks_;
  Witness* witness_;
  const Stage* stage_;
  std::deque<Stage> stages_;  // heuristics may still be running in earlier ones
  Pseudocosts pseudocosts_;
  qp::WorkingSet working_set_;
  double bound_ = -kInf;
  HeuristicSchedule heuristics_;
  TaskGroup side_tasks_;  // last, so that its tasks end before anything that they use
};

}  // namespace

SearchResult run_search(Scope& scope, const Stage& stage, const SearchHooks& hooks) {
  return Search(scope, stage, hooks).run();
}

SearchSettings nested_settings(const SearchSettings& outer) {
  SearchSettings settings{.use = outer.use,
                          .feasibility_tolerance = outer.feasibility_tolerance,
                          .integrality_tolerance = outer.integrality_tolerance,
                          .rank_tolerance = outer.rank_tolerance,
                          .convex = outer.convex,
                          .nesting = outer.nesting + 1,
                          .seed = outer.seed,
                          .lazy_rows = outer.lazy_rows};
  settings.use.early_cutoff = true;
  settings.use.symmetry = settings.use.reformulation = false;
  return settings;
}

}  // namespace bough::engine
