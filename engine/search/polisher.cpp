#include "search/polisher.h"

#include <algorithm>
#include <cmath>

#include "presolve/presolve.h"

namespace bough::engine {
namespace {

constexpr int kQuickSize = 20'000;  // nonzeros: setting such a problem up is never worth skipping

}  // namespace

Polisher::Polisher(const Model& model, const Problem& problem, const Options& options, const Scope& scope)
    : model_(model),
      problem_(problem),
      scope_(scope),
      tolerances_{options.feasibility_tolerance, options.integrality_tolerance, options.infinite_bound,
                  options.relax} {}

bool Polisher::is_feasible(std::span<const double> point) const {
  return find_violations(model_, point.first(model_.columns.size()), tolerances_).empty();
}

void Polisher::round(std::vector<double>& point) const {
  for (int j = 0; j < problem_.columns(); ++j) {
    point[j] = std::clamp(problem_.is_integer[j] != 0 ? std::round(point[j]) : point[j], problem_.lower[j],
                          problem_.upper[j]) +
               0.0;
  }
}

bool Polisher::verify(std::vector<double>& point) const {
  std::vector<double> rounded = point;
  round(rounded);
  if (is_feasible(rounded)) {
    point = std::move(rounded);
    return true;
  }
  if (tolerances_.integrality > Tolerances{}.integrality && is_feasible(point)) return true;
  if (repair_through_presolve(rounded, point)) return true;
  const std::optional<ContinuousSolution> repaired = solve_rest(rounded);
  if (repaired) point = repaired->point();
  return repaired.has_value();
}

std::optional<Problem> Polisher::with_discrete_part_of(std::span<const double> point) const {
  Problem fixed = problem_;
  bool fits = true;
  const auto fix = [&](int j, double value) {
    fits = fits && fixed.lower[j] <= value && value <= fixed.upper[j];
    fixed.lower[j] = fixed.upper[j] = value;
  };
  for (int j = 0; j < fixed.columns(); ++j) {
    if (fixed.is_integer[j] != 0) fix(j, std::round(point[j]) + 0.0);
  }
  for (const Switch& logic : fixed.switches) {
    if ((point[logic.binary] > 0.5) == logic.value) fix(logic.target, 0.0);
  }
  for (const OrderedSet& set : fixed.ordered_sets) {
    const int count = static_cast<int>(set.members.size());
    const auto run_from = [&](int k) {
      return std::abs(point[set.members[k]]) + (set.width == 2 ? std::abs(point[set.members[k + 1]]) : 0.0);
    };
    int best = 0;
    for (int k = 1; k + set.width <= count; ++k) best = run_from(k) > run_from(best) ? k : best;
    for (int k = 0; k < count; ++k) {
      if (k < best || k >= best + set.width) fix(set.members[k], 0.0);
    }
  }
  return fits ? std::optional(std::move(fixed)) : std::nullopt;
}

// solve_rest() cannot use presolve on a QP, because it owes multipliers. A repair does not.
bool Polisher::repair_through_presolve(std::span<const double> rounded, std::vector<double>& point) const {
  if (!problem_.is_quadratic() || !scope_.settings.use.presolve || scope_.control.is_stopped()) return false;
  std::optional<Problem> fixed = with_discrete_part_of(rounded);
  if (!fixed) return false;
  fixed->switches.clear();
  fixed->ordered_sets.clear();
  Control& control = scope_.control;
  ContinuousRequest request{.settings = scope_.relaxation_settings()};
  request.settings.should_stop = [&control] { return control.should_stop(); };
  WorkBudget budget(qp::kUnlimited / 2, request.settings.should_stop);
  const Presolved presolved = presolve(*fixed, scope_.settings.use.reductions, budget);
  // Unless most of it goes, a start from the point is worth more.
  if (presolved.outcome != PresolveOutcome::reduced ||
      2 * presolved.problem.by_row.nonzeros() > problem_.by_row.nonzeros())
    return false;
  std::vector<double> reduced;
  if (presolved.problem.columns() > 0) {
    const ContinuousSolution solution = solve_continuous(presolved.problem, request);
    if (solution.outcome != qp::Outcome::optimal) return false;
    reduced = solution.point();
  }
  std::vector<double> repaired = presolved.postsolve.point(reduced);
  round(repaired);
  if (!is_feasible(repaired)) return false;
  point = std::move(repaired);
  return true;
}

std::optional<ContinuousSolution> Polisher::solve_rest(std::span<const double> point) const {
  Control& control = scope_.control;
  if (control.is_overdue() && problem_.by_row.nonzeros() + problem_.hessian.nonzeros() > kQuickSize)
    return std::nullopt;
  const std::optional<Problem> fixed = with_discrete_part_of(point);
  if (!fixed) return std::nullopt;
  ContinuousRequest request{.settings = scope_.relaxation_settings(), .start = point};
  request.settings.hessian_limit = qp::kUnlimited;
  request.settings.should_stop = [&control] { return control.is_overdue(); };
  if (scope_.settings.use.presolve && !control.is_overdue())
    request.presolve = &scope_.settings.use.reductions;
  for (const double tolerance_share : {1.0, 1e-2}) {
    request.settings.feasibility_tolerance *= tolerance_share;
    ContinuousSolution solution = solve_continuous(*fixed, request);
    if (solution.outcome != qp::Outcome::optimal) break;
    // Values just outside their bounds look wrong, so they are kept only if the rows need them.
    const std::vector<double> raw = solution.point();
    for (Activity& column : solution.details.columns) {
      column.value = std::clamp(column.value, column.lower, column.upper);
      column.residual = std::max(column.residual, 0.0);
    }
    if (is_feasible(solution.point())) return solution;
    for (std::size_t j = 0; j < raw.size(); ++j) {
      if (problem_.is_integer[j] == 0) solution.details.columns[j].value = raw[j];
    }
    if (is_feasible(solution.point())) return solution;
  }
  return std::nullopt;
}

}  // namespace bough::engine
