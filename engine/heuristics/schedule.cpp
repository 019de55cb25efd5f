#include "heuristics/schedule.h"

#include <algorithm>
#include <cmath>

#include "heuristics/diving.h"
#include "heuristics/feasibility_jump.h"
#include "heuristics/local_search.h"
#include "heuristics/neighbourhoods.h"
#include "heuristics/pump.h"
#include "heuristics/rounding.h"

namespace bough::engine {
namespace {

constexpr double kLeastShare = 0.03;
constexpr double kShareOfSuccess = 0.6;
constexpr double kShareWithoutSolution = 0.3;
constexpr double kRootShare = 1.0;
constexpr double kLeastEffort = 5e6;

std::int64_t size_of(const Problem& problem) {
  return std::int64_t{problem.by_row.nonzeros()} + problem.columns() + problem.hessian.nonzeros();
}

}  // namespace

HeuristicSchedule::HeuristicSchedule(Scope& scope) : scope_(scope) {}

bool HeuristicSchedule::is_available(Kind kind, const Stage& stage) const {
  const Techniques& use = scope_.settings.use;
  const bool has_solution = stage.incumbent().exists();
  const bool may_nest = scope_.is_main();
  switch (kind) {
    case guided_dive:
      return use.diving && has_solution;
    case rens:
      return use.rens && may_nest;
    case kernel:
      return use.kernel_search && may_nest;
    case rins:
      return use.rins && may_nest && has_solution;
    case mutation:
      return use.mutation && may_nest && has_solution;
    case local_branching:
      return use.local_branching && may_nest && has_solution;
    case propagated_rounding:
      return use.fix_and_propagate;
    case jump:
      return use.feasibility_jump && !has_solution;
    case feasibility_pump:
      return use.pump && !has_solution && !stage.problem().is_quadratic();
    default:
      return use.diving;
  }
}

bool HeuristicSchedule::run(Kind kind, const HeuristicSite& site, std::int64_t work) {
  const PhaseMark phase(scope_.control, Phase::heuristics);
  NodeSolver& solver = site.solver;
  const std::int64_t before = solver.work();
  const std::vector<double> point(solver.point().begin(), solver.point().end());
  std::unique_lock lock(mutex_);
  const double free_share = records_[kind].free_share;
  lock.unlock();

  NeighbourhoodEnd end;
  if (kind <= guided_dive) {
    end.improves = dive(site, static_cast<DiveRule>(kind), work);
  } else if (kind <= local_branching) {
    end = search_neighbourhood(site, static_cast<Neighbourhood>(kind - rens), point, free_share, work);
  } else if (kind == propagated_rounding) {
    end.improves = fix_and_propagate(site, point, work);
  } else {
    end.improves = kind == jump ? feasibility_jump(site, point, work) : pump(site, work);
  }
  if (end.improves) improve_incumbent(site);

  lock.lock();
  Record& record = records_[kind];
  record.spent += static_cast<double>(solver.work() - before);
  record.wins = 0.8 * record.wins + (end.improves ? 1.0 : 0.0);
  ++record.calls;
  const bool was_cheap = 10 * (solver.work() - before) < work;
  const double growth = end.is_exhausted ? (was_cheap ? 1.6 : 1.2) : (end.improves ? 1.0 : 0.6);
  record.free_share = std::clamp(free_share * growth, 0.01, 0.8);
  return end.improves;
}

bool HeuristicSchedule::improve_incumbent(const HeuristicSite& site) {
  const Incumbent& incumbent = site.solver.stage().incumbent();
  if (!scope_.settings.use.local_search || !scope_.is_main() ||
      improvements_seen_ == incumbent.improvements())
    return false;
  improve_locally(site, 50'000 + 30 * size_of(site.solver.problem()) + site.solver.relaxation().work() / 20);
  improvements_seen_ = incumbent.improvements();
  return true;
}

std::int64_t HeuristicSchedule::root_effort(const NodeSolver& solver) {
  const std::lock_guard lock(mutex_);
  const double least =
      scope_.is_main() ? kLeastEffort + 50.0 * static_cast<double>(size_of(solver.problem())) : 0.0;
  double spent = 0.0;
  for (const Record& record : records_) spent += record.spent;
  return static_cast<std::int64_t>(least +
                                   kRootShare * std::max(static_cast<double>(scope_.work()) - spent, 0.0));
}

bool HeuristicSchedule::run_and_restore(Kind kind, const HeuristicSite& site, std::int64_t work) {
  NodeSolver& solver = site.solver;
  if (is_available(kind, solver.stage())) {
    qp::WorkingSet set;
    solver.relaxation().save_working_set(set);
    const double bound = solver.relaxation().objective();
    run(kind, site, work);
    solver.load(set);
    if (solver.solve() != qp::Outcome::optimal ||
        solver.stage().incumbent().is_proved_by(solver.stage().round_up(bound)))
      return false;
    solver.settle_accounts();
  }
  return !scope_.should_stop();
}

void HeuristicSchedule::run_before_relaxation(const HeuristicSite& site) {
  if (!is_available(jump, site.solver.stage())) return;
  if (feasibility_jump(site, {}, 200'000 + 100 * size_of(site.solver.problem()))) improve_incumbent(site);
}

void HeuristicSchedule::run_between_cuts(const HeuristicSite& site, std::span<const int> fractional) {
  if (scope_.settings.use.rounding) round_within_slacks(site.solver, fractional);
}

void HeuristicSchedule::run_quick(const HeuristicSite& site) {
  std::vector<int> fractional;
  site.solver.find_fractional(fractional, scope_.settings.integrality_tolerance);
  run_between_cuts(site, fractional);
  const std::int64_t effort = root_effort(site.solver);
  run_and_restore(propagated_rounding, site, effort / 4);
}

void HeuristicSchedule::run_before_cuts(const HeuristicSite& site) {
  if (!scope_.is_main() || records_[upward_dive].calls > 0) return;
  run_and_restore(upward_dive, site, root_effort(site.solver) / 2);
}

void HeuristicSchedule::run_after_cuts(const HeuristicSite& site) {
  const std::int64_t effort = root_effort(site.solver);
  if (!run_and_restore(propagated_rounding, site, effort / 4)) return;
  run_and_restore(site.solver.stage().incumbent().exists() ? rins : pseudocost_dive, site, effort / 2);
}

void HeuristicSchedule::run_at_root(const HeuristicSite& site) {
  const Incumbent& incumbent = site.solver.stage().incumbent();
  const std::int64_t effort = root_effort(site.solver);
  if (scope_.should_stop() || !run_and_restore(propagated_rounding, site, effort / 4)) return;
  if (!scope_.is_main() && incumbent.exists()) return;
  if (!run_and_restore(incumbent.exists() ? guided_dive : upward_dive, site, effort / 2)) return;
  const int before_rens = incumbent.improvements();
  if (!run_and_restore(rens, site, effort)) return;
  if (incumbent.improvements() == before_rens && !run_and_restore(kernel, site, effort)) return;
  for (const Kind kind : {jump, locks_dive, feasibility_pump}) {
    if (!incumbent.exists() && !run_and_restore(kind, site, kind == jump ? effort / 8 : effort / 2)) return;
  }
  for (int round = 0, seen = -1; round < 3 && seen != incumbent.improvements(); ++round) {
    seen = incumbent.improvements();
    if (!run_and_restore(rins, site, effort)) return;
  }
}

bool HeuristicSchedule::run_at_node(const HeuristicSite& site, std::span<const int> fractional,
                                    bool is_offered) {
  NodeSolver& solver = site.solver;
  if (scope_.settings.use.rounding && (is_offered || !solver.stage().incumbent().exists()))
    round_within_slacks(solver, fractional);
  if (!is_offered || !scope_.is_main()) return false;
  if (improve_incumbent(site)) return true;
  const std::int64_t now = scope_.work();
  if (now < next_due_.load(std::memory_order_relaxed)) return false;

  // The cost of a neighbourhood search is worth more than that of a dive, as the tree dives anyway.
  static constexpr std::array<double, kinds> kWeights{0.3, 0.3, 0.3, 0.3, 0.3, 0.6, 1.0,
                                                      1.0, 3.0, 1.5, 0.3, 0.1, 0.3, 0.5};
  std::unique_lock lock(mutex_);
  if (now < next_due_) return false;
  Kind chosen = kinds;
  double least = kInf;
  for (int k = 0; k < kinds; ++k) {
    const double price = (records_[k].spent + 1e5) / (kWeights[k] * (1.0 + 4.0 * records_[k].wins));
    if (price >= least || !is_available(static_cast<Kind>(k), solver.stage())) continue;
    chosen = static_cast<Kind>(k);
    least = price;
  }
  if (chosen == kinds) return false;
  const auto effort = static_cast<std::int64_t>(
      kLeastEffort + 50.0 * static_cast<double>(size_of(solver.problem())) + 0.05 * static_cast<double>(now));
  next_due_ = qp::kUnlimited;
  lock.unlock();

  const std::int64_t before = solver.work();
  const bool improves = run(chosen, site, chosen == jump ? effort / 8 : effort);
  const auto spent = static_cast<double>(solver.work() - before);
  lock.lock();
  tree_wins_ = 0.85 * tree_wins_ + (improves ? 0.15 : 0.0);
  const double success = tree_wins_ + 0.3 * std::pow(0.85, ++tree_calls_);
  const double share =
      solver.stage().incumbent().exists() ? kLeastShare + kShareOfSuccess * success : kShareWithoutSolution;
  next_due_ = now + static_cast<std::int64_t>(spent / share);
  return true;
}

}  // namespace bough::engine
