#include "search/root.h"

#include <algorithm>
#include <cmath>

#include "cuts/cut_loop.h"
#include "search/details.h"
#include "search/witness.h"

namespace bough::engine {
namespace {

constexpr double kRestartShare = 0.15;      // of the integer columns fixed
constexpr double kEarlyRestartShare = 0.5;  // enough to break off the cuts
constexpr int kMostNestedCutRounds = 5;
constexpr double kLaterCutEffort = 0.1;  // after a restart, and in nested searches
constexpr int kLongestPropagatedCut = 100;

class Root {
 public:
  Root(Scope& scope, const Stage& stage, const RootRequest& request, const Pseudocosts& pseudocosts,
       HeuristicSchedule& heuristics, TaskGroup& side_tasks)
      : scope_(scope),
        settings_(scope.settings),
        stage_(stage),
        request_(request),
        pseudocosts_(pseudocosts),
        heuristics_(heuristics),
        side_tasks_(side_tasks),
        solver_(std::make_unique<NodeSolver>(scope, stage)),
        random_(scope.settings.seed + request.restarts) {}

  RootEnd run() {
    end_.start.lanes = lanes_of(side_tasks_, settings_.threads);
    work();
    if (solver_->domain().is_empty()) end_.next = RootEnd::Next::finish;
    solver_->settle_accounts();
    end_.start.solver = std::move(solver_);
    end_.start.may_restart = request_.may_restart;
    return std::move(end_);
  }

 private:
  void work() {
    if (!commit_bounds("propagation") || scope_.should_stop()) return;
    if (runs_beside() && request_.restarts == 0) spawn_on_copy(&HeuristicSchedule::run_before_relaxation);
    solve_first_relaxation();
    if (!is_open() || !settings_.convex) return;
    if (settings_.use.heuristics) heuristics_.run_quick(site());
    if (!fix_by_reduced_costs()) return;
    if (runs_beside()) {
      // The job that was started before the relaxation is short, so it is no reason to hold this one back.
      if (request_.restarts == 0 || has_free_thread()) spawn_on_copy(&HeuristicSchedule::run_at_root);
    } else if (settings_.use.heuristics) {
      heuristics_.run_before_cuts(site());
    }
    if (!fix_by_reduced_costs() || wants_restart(kEarlyRestartShare)) return;
    if (settings_.use.cuts) add_cuts();
    if (!is_open() || wants_restart(kEarlyRestartShare)) return;
    if (runs_beside()) {
      if (has_free_thread()) {
        spawn_on_copy(&HeuristicSchedule::run_at_root);
      } else {
        heuristics_.run_after_cuts(site());
      }
    } else if (settings_.use.heuristics) {
      heuristics_.run_at_root(site());
    }
    if (fix_by_reduced_costs()) wants_restart(kRestartShare);
  }

  [[nodiscard]] bool runs_beside() const {
    return settings_.use.heuristics && !side_tasks_.is_serial() && !settings_.is_deterministic;
  }
  [[nodiscard]] bool has_free_thread() const { return side_tasks_.unfinished() + 1 < settings_.threads; }
  [[nodiscard]] HeuristicSite site() { return {*solver_, pseudocosts_, random_}; }

  void spawn_on_copy(void (HeuristicSchedule::*job)(const HeuristicSite&)) {
    side_tasks_.spawn(
        [job, &heuristics = heuristics_, solver = std::make_shared<NodeSolver>(*solver_),
         pseudocosts = pseudocosts_, seed = random_.next()] {
          qp::Random random(seed);
          (heuristics.*job)({*solver, pseudocosts, random});
        },
        Phase::heuristics);
  }

  // `step` is what gave the bounds.
  bool commit_bounds(std::string_view step) {
    const bool survives = solver_->propagate();
    if (settings_.witness != nullptr) settings_.witness->check_domain(*solver_, step);
    if (survives) solver_->domain().commit();
    return survives;
  }

  void solve_first_relaxation() {
    qp::Relaxation& relaxation = solver_->relaxation();
    solver_->push_bounds();
    if (request_.working_set != nullptr) {
      relaxation.load_working_set(*request_.working_set);
    } else if (!settings_.initial_point.empty() && (!settings_.convex || !settings_.use.heuristics)) {
      std::vector<double> start = stage_.project(settings_.initial_point, 0.0);
      std::replace_if(
          start.begin(), start.end(), [](double x) { return std::isnan(x); }, 0.0);
      relaxation.start_from(start);
    }
    const qp::Outcome outcome = solver_->solve(settings_.iteration_limit);
    adopt(outcome);
    if (!scope_.is_main() || request_.restarts > 0 || outcome == qp::Outcome::interrupted ||
        outcome == qp::Outcome::failed)
      return;
    const Domain& domain = solver_->domain();
    end_.details = describe(stage_.problem(), relaxation, domain.lower(), domain.upper(),
                            settings_.feasibility_tolerance);
    end_.state = root_state_of(outcome, end_.details, settings_.convex);
  }

  void adopt(qp::Outcome outcome) {
    end_.start.outcome = outcome;
    solver_->settle_accounts();
    if (settings_.witness != nullptr) settings_.witness->check_relaxation(*solver_, outcome);
    if (outcome != qp::Outcome::optimal || !settings_.convex) return;
    const double bound = std::min(solver_->relaxation().objective(), stage_.incumbent().cutoff());
    end_.start.bound = std::max(end_.start.bound, bound);
    if (scope_.is_main()) scope_.control.raise_bound(stage_.round_up(bound));
  }

  // Whether there is anything to gain here. If not, the tree's first node draws the conclusion.
  bool is_open() {
    if (end_.start.outcome != qp::Outcome::optimal || solver_->domain().is_empty() || scope_.should_stop())
      return false;
    if (settings_.use.early_cutoff && stage_.incumbent().is_proved_by(end_.start.bound))
      stage_.incumbent().spend_gap();
    solver_->find_fractional(fractional_, settings_.integrality_tolerance);
    return !fractional_.empty() && solver_->relaxation().objective() <= stage_.cutoff();
  }

  // Also restores the relaxation after heuristics. Returns is_open().
  bool fix_by_reduced_costs() {
    if (!settings_.use.heuristics && !settings_.use.propagation) return is_open();
    adopt(solver_->solve(settings_.iteration_limit));
    if (!is_open() || !settings_.use.reduced_cost_fixing) return is_open();
    // The first relaxation's multipliers often fix what the last one's do not, so a few sets are kept.
    ReducedCosts& kept = end_.start.reduced_costs;
    if (kept.size() > 4 * stage_.integer_columns().size()) kept.clear();
    kept.record(*solver_);
    std::vector<BoundChange> bounds;
    kept.find_bounds(solver_->domain(), stage_.cutoff(), bounds);
    for (const BoundChange& bound : bounds) solver_->domain().tighten(bound);
    if (!commit_bounds("reduced_cost_fixing")) return false;
    if (!solver_->domain().moved().empty()) adopt(solver_->solve(settings_.iteration_limit));
    return is_open();
  }

  bool wants_restart(double share) {
    if (!request_.may_restart || !has_fixed_share(*solver_, share)) return false;
    end_.next = RootEnd::Next::restart;
    return true;
  }

  void add_cuts() {
    const PhaseMark phase(scope_.control, scope_.is_main() ? Phase::cuts : scope_.control.phase());
    const double effort = request_.restarts > 0 || !scope_.is_main() ? kLaterCutEffort : 1.0;
    CutLoop loop(stage_.problem(), settings_.use.separators,
                 {settings_.seed, effort, stage_.inferences(), end_.start.lanes,
                  settings_.witness != nullptr ? settings_.witness->cut_audit(stage_) : CutAudit{}});
    Domain& domain = solver_->domain();
    qp::Relaxation& relaxation = solver_->relaxation();
    WorkBudget budget(scope_.work_left() / 2, scope_.stop_check());
    const std::int64_t relaxation_work = relaxation.work();
    const auto note_cuts = [&] {
      solver_->set_cuts({loop.rows(), {loop.row_upper().begin(), loop.row_upper().end()}});
    };
    const auto is_proof = [](qp::Outcome outcome) {
      return outcome == qp::Outcome::infeasible || outcome == qp::Outcome::cutoff;
    };
    for (int rounds = 1;; ++rounds) {
      const CutRound round =
          loop.round(relaxation, domain.lower(), domain.upper(), solver_->early_cutoff(), budget);
      note_cuts();
      if (is_proof(round.outcome)) {
        end_.next = RootEnd::Next::finish;
        return adopt(round.outcome);
      }
      adopt(round.outcome);
      for (const TightenedColumn& tightened : round.tightened) {
        domain.tighten(at_least(tightened.column, tightened.lower));
        domain.tighten(at_most(tightened.column, tightened.upper));
      }
      if (!commit_bounds("cuts")) return;
      if (!round.worthwhile || !is_open() || (!scope_.is_main() && rounds >= kMostNestedCutRounds)) break;
      if (settings_.use.heuristics) heuristics_.run_between_cuts(site(), fractional_);
      if (!fix_by_reduced_costs() || (request_.may_restart && has_fixed_share(*solver_, kEarlyRestartShare)))
        break;
    }
    if (domain.is_empty()) return;
    solver_->push_bounds();
    const qp::Outcome outcome = loop.finish(relaxation, solver_->early_cutoff(), budget);
    note_cuts();
    solver_->charge(std::max<std::int64_t>(budget.spent() - (relaxation.work() - relaxation_work), 0));
    adopt(is_proof(outcome) || outcome == qp::Outcome::optimal ? outcome
                                                               : solver_->solve(settings_.iteration_limit));
    if (is_proof(outcome)) end_.next = RootEnd::Next::finish;
    const Cuts& cuts = solver_->cuts();
    for (int i = 0; i < cuts.by_row.lines(); ++i) {
      if (cuts.by_row.length(i) > kLongestPropagatedCut) continue;
      domain.add_row(cuts.by_row.indices(i), cuts.by_row.values(i), -kInf, cuts.upper[i]);
    }
    solver_->set_cliques(loop.cliques());
    if (settings_.use.clique_propagation) domain.add_cliques(*loop.cliques());
  }

  Scope& scope_;
  const SearchSettings& settings_;
  const Stage& stage_;
  const RootRequest& request_;
  const Pseudocosts& pseudocosts_;
  HeuristicSchedule& heuristics_;
  TaskGroup& side_tasks_;
  std::unique_ptr<NodeSolver> solver_;
  qp::Random random_;
  std::vector<int> fractional_;
  RootEnd end_;
};

}  // namespace

Lanes lanes_of(TaskGroup& tasks, int threads) {
  if (tasks.is_serial()) return {};
  return {threads, [&tasks](std::function<void()> helper) { tasks.spawn(std::move(helper)); },
          [&tasks](bool is_waiting) { tasks.set_waiting(is_waiting); }};
}

RootEnd work_at_root(Scope& scope, const Stage& stage, const RootRequest& request,
                     const Pseudocosts& pseudocosts, HeuristicSchedule& heuristics, TaskGroup& side_tasks) {
  return Root(scope, stage, request, pseudocosts, heuristics, side_tasks).run();
}

}  // namespace bough::engine
