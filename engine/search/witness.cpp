#include "search/witness.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>
#include <utility>

#include "search/search.h"

namespace bough::engine {
namespace {

constexpr double kWitnessTolerance = 1e-5;  // relative to the terms

bool exceeds(std::span<const int> columns, std::span<const double> values, std::span<const double> x,
             double sign, double limit) {
  double activity = 0.0;
  double size = 1.0;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    activity += values[k] * x[columns[k]];
    size += std::abs(values[k] * x[columns[k]]);
  }
  return sign * (activity - limit) > kWitnessTolerance * size;
}

bool is_within(double value, const BoundChange& bound) {
  return (bound.is_upper ? value - bound.value : bound.value - value) <=
         kWitnessTolerance * (1.0 + std::abs(value));
}

bool fits_rows_and_bounds(const Problem& problem, std::span<const double> x) {
  for (int j = 0; j < problem.columns(); ++j) {
    if (!is_within(x[j], at_least(j, problem.lower[j])) || !is_within(x[j], at_most(j, problem.upper[j])) ||
        (problem.is_integer[j] != 0 && std::abs(x[j] - std::round(x[j])) > kWitnessTolerance))
      return false;
  }
  const SparseMatrix& a = problem.by_row;
  for (int i = 0; i < problem.rows(); ++i) {
    if (exceeds(a.indices(i), a.values(i), x, 1.0, problem.row_upper[i]) ||
        exceeds(a.indices(i), a.values(i), x, -1.0, problem.row_lower[i]))
      return false;
  }
  return true;
}

// The best values for the columns that follow the given ones; empty if there are none.
std::vector<double> with_added_columns(Scope& scope, Problem problem, std::span<const double> given) {
  std::copy(given.begin(), given.end(), problem.lower.begin());
  std::copy(given.begin(), given.end(), problem.upper.begin());
  SearchSettings settings = nested_settings(scope.settings);
  settings.convex = true;
  settings.use.presolve = settings.use.cuts = settings.use.heuristics = false;
  Incumbent best(problem, {}, [&](std::vector<double>& x) { return fits_rows_and_bounds(problem, x); });
  Scope nested(scope.control, settings, &scope);
  const SearchResult searched = run_search(nested, Stage(problem, best, false));
  return searched.status == Status::optimal ? best.point() : std::vector<double>();
}

std::string_view propagator_of(Domain::Reason reason, std::string_view otherwise) {
  switch (reason.kind) {
    case Domain::Reason::Kind::constraint:
      return "propagation";
    case Domain::Reason::Kind::conflict:
      return "conflicts";
    case Domain::Reason::Kind::clique:
      return "clique_propagation";
    case Domain::Reason::Kind::given:
      break;
  }
  return otherwise;
}

}  // namespace

void Witness::start(const Stage& outermost, std::vector<double> point) {
  problem_ = &outermost.problem();
  point_ = std::move(point);
  objective_ = problem_->objective_at(point_);
  allowance_ = outermost.incumbent().resolution(objective_) + 1e-6 * std::abs(objective_);
}

bool Witness::is_wanted(const Incumbent& incumbent) const {
  return !has_reported_ && objective_ < kInf && objective_ + allowance_ <= incumbent.cutoff();
}

bool Witness::watches(const Stage& stage) const {
  return &stage.problem() == problem_ && is_wanted(stage.incumbent());
}

bool Witness::is_as_good(const Problem& problem, std::span<const double> point) const {
  return fits_rows_and_bounds(problem, point) && problem.objective_at(point) <= objective_ + allowance_;
}

bool Witness::satisfies(const BoundChange& bound) const { return is_within(point_[bound.column], bound); }

void Witness::report(std::string_view step, const std::string& how) {
  if (control_.is_stopped() || has_reported_.exchange(true)) return;
  control_.warn("the known solution is lost to " + std::string(step) + ": " + how);
}

void Witness::follow(Scope& scope, const Stage& next, std::string_view step) {
  if (!watches(*next.outer())) return;
  const Problem& problem = next.problem();
  for (std::size_t j = 0; j < point_.size(); ++j)
    point_[j] = std::clamp(point_[j], problem.lower[j], problem.upper[j]);
  if (std::ssize(point_) < problem.columns()) point_ = with_added_columns(scope, problem, point_);
  const bool is_kept = std::ssize(point_) == problem.columns() && is_as_good(problem, point_);
  problem_ = is_kept ? &problem : nullptr;
  if (!is_kept) report(step, "the new problem does not have it");
}

bool Witness::is_kept_by(const Presolved& presolved) const {
  if (presolved.outcome != PresolveOutcome::reduced) return presolved.outcome != PresolveOutcome::infeasible;
  const std::vector<double> x = presolved.postsolve.reduced_point(point_);
  return is_as_good(presolved.problem, x) &&
         std::all_of(presolved.inferences.begin(), presolved.inferences.end(), [&](const Inference& known) {
           const Implication& then = known.implication;
           return known.literal.at(x) < 0.5 ||
                  is_within(x[then.column], {then.column, then.is_upper, then.bound});
         });
}

void Witness::follow_presolve(const Scope& scope, const Stage& next, const Lanes& lanes) {
  if (!watches(*next.outer())) return;
  if (!is_kept_by(*next.presolved())) {
    if (!check_presolve(scope, *next.outer(), lanes))
      report("presolve", "but not when that runs again without a limit on its work");
    return;
  }
  point_ = next.presolved()->postsolve.reduced_point(point_);
  problem_ = &next.problem();
}

// Presolve can stop after any step, so bisection finds one that turns a problem with the solution into one
// without.
bool Witness::check_presolve(const Scope& scope, const Stage& stage, const Lanes& lanes) {
  if (!watches(stage)) return false;
  PresolveTrace losing;
  const auto keeps = [&](PresolveTrace& trace) {
    WorkBudget budget(qp::kUnlimited / 2, scope.stop_check());
    return is_kept_by(presolve(*problem_, scope.settings.use.reductions, budget, lanes, &trace));
  };
  if (keeps(losing)) return false;
  for (std::int64_t safe = 0; losing.steps > safe + 1 && !scope.is_stopped();) {
    PresolveTrace trace{.most_steps = (safe + losing.steps) / 2};
    if (keeps(trace)) {
      safe = trace.most_steps;
    } else {
      losing = trace;
    }
  }
  report(losing.last_technique,
         "step " + std::to_string(losing.steps) + " of presolve removes it" +
             (scope.settings.use.reductions.dual_reductions
                  ? ", which is no fault if one as good is left; disable dual_reductions to rule that out"
                  : ""));
  return true;
}

bool Witness::is_in(const Stage& stage, const Node& node) const {
  if (!watches(stage)) return false;
  int side = node.side;
  for (const Fork* fork = node.fork.get(); fork != nullptr;
       side = fork->side_of_parent, fork = fork->parent.get()) {
    for (const BoundChange& bound : fork->side(side)) {
      if (!satisfies(bound)) return false;
    }
  }
  return true;
}

void Witness::check_domain(const NodeSolver& solver, std::string_view step) {
  if (!watches(solver.stage())) return;
  const auto blame = [&](std::string_view culprit, const BoundChange& bound) {
    const int column = solver.stage().outermost_column(bound.column);
    const bool is_own = column >= 0 && column < std::ssize(model_.columns);
    std::ostringstream how;
    how << "it derives "
        << (!is_own                               ? "an added column"
            : model_.columns[column].name.empty() ? "column " + std::to_string(column)
                                                  : model_.columns[column].name)
        << (bound.is_upper ? " <= " : " >= ") << bound.value << ", against the value "
        << point_[bound.column];
    report(culprit, how.str());
  };
  const Domain& domain = solver.domain();
  for (const Domain::Step& taken : domain.trail()) {
    if (!satisfies(taken.change)) return blame(propagator_of(taken.reason, step), taken.change);
  }
  for (int j = 0; j < problem_->columns(); ++j) {
    for (const BoundChange& bound : std::array{at_least(j, domain.lower(j)), at_most(j, domain.upper(j))}) {
      if (!satisfies(bound)) return blame(step, bound);
    }
  }
  if (domain.is_empty()) report(propagator_of(domain.failure(), step), "it refutes the solution's node");
  if (solver.stage().cutoff() < objective_ - allowance_)
    report("objective_rounding", "the cutoff passes over its value");
}

void Witness::check_bound(const Stage& stage, double bound, std::string_view step) {
  if (!watches(stage) || bound <= objective_ + allowance_) return;
  report(step, bound == kInf ? "it closes the solution's node"
                             : "it gives the solution's node a bound beyond its value");
}

void Witness::check_relaxation(NodeSolver& solver, qp::Outcome outcome) {
  const bool is_refuted = outcome == qp::Outcome::infeasible || outcome == qp::Outcome::cutoff;
  if (solver.scope().settings.convex && (is_refuted || outcome == qp::Outcome::optimal))
    check_bound(solver.stage(), is_refuted ? kInf : solver.relaxation().objective(), "the relaxation");
}

void Witness::check_inequality(const Stage& stage, std::span<const int> columns,
                               std::span<const double> values, double upper, std::string_view step) {
  if (watches(stage) && exceeds(columns, values, point_, 1.0, upper))
    report(step, "it breaks an inequality of " + std::to_string(columns.size()) + " terms");
}

CutAudit Witness::cut_audit(const Stage& stage) {
  return [this, &stage](const Cut& cut, std::string_view family) {
    check_inequality(stage, cut.index, cut.value, cut.upper, family);
  };
}

void Witness::check_proof(const Stage& stage, const Inequality& proof) {
  check_inequality(stage, proof.column, proof.value, proof.rhs, "dual_proofs");
}

void Witness::check_conflict(const Stage& stage, const Conflict& conflict) {
  const auto holds = [this](const BoundChange& bound) {
    return bound.is_upper ? point_[bound.column] <= bound.value : point_[bound.column] >= bound.value;
  };
  if (watches(stage) && std::all_of(conflict.begin(), conflict.end(), holds))
    report("conflicts", "it meets all " + std::to_string(conflict.size()) + " bounds of a conflict");
}

void Witness::check_end(const Incumbent& incumbent) {
  if (is_wanted(incumbent)) report("a step that is not watched", "the search ended with nothing as good");
}

}  // namespace bough::engine
