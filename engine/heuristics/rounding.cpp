#include "heuristics/rounding.h"

#include <algorithm>
#include <cmath>

#include "branching/logic_branching.h"

namespace bough::engine {
namespace {

constexpr double kWholeEnough = 1e-6;

bool breaks_logic(NodeSolver& solver, std::span<const double> x) {
  Split split;
  return split_broken_logic(solver.problem(), solver.domain(), x, 0.1 * solver.domain().tolerance(), split);
}

}  // namespace

int count_locks(const Problem& problem, int column, bool up) {
  int locks = 0;
  for (int k = problem.by_column.start[column]; k < problem.by_column.start[column + 1]; ++k) {
    const int i = problem.by_column.index[k];
    locks += static_cast<int>((problem.by_column.value[k] > 0.0) == up ? problem.row_upper[i] < kInf
                                                                       : problem.row_lower[i] > -kInf);
  }
  return locks;
}

bool round_within_slacks(NodeSolver& solver, std::span<const int> fractional) {
  const Problem& problem = solver.problem();
  const SparseMatrix& a = problem.by_column;
  const double tolerance = 0.1 * solver.domain().tolerance();
  std::span<const double> values = solver.relaxation().values();
  std::vector<double> moved;  // copied at the first move: most calls fail before it
  const auto fits = [&](int j, double move) {
    solver.charge(4);
    for (int k = a.start[j]; k < a.start[j + 1]; ++k) {
      const double activity = values[problem.columns() + a.index[k]] + move * a.value[k];
      if (activity > problem.row_upper[a.index[k]] + tolerance ||
          activity < problem.row_lower[a.index[k]] - tolerance)
        return false;
    }
    return true;
  };
  for (const int j : fractional) {
    const double down = std::floor(values[j]) - values[j];
    const bool prefers_up =
        problem.cost[j] != 0.0 && !problem.in_hessian(j) ? problem.cost[j] < 0.0 : down < -0.5;
    double move = prefers_up ? down + 1.0 : down;
    if (!fits(j, move)) move = prefers_up ? down : down + 1.0;
    if (!fits(j, move)) return false;
    if (moved.empty()) moved.assign(values.begin(), values.end());
    values = moved;
    moved[j] += move;
    for (int k = a.start[j]; k < a.start[j + 1]; ++k)
      moved[problem.columns() + a.index[k]] += move * a.value[k];
    solver.charge(a.length(j));
  }
  solver.charge(2 * problem.columns() + problem.hessian.nonzeros());
  return problem.objective_at(values) <= solver.stage().cutoff() && !breaks_logic(solver, values) &&
         solver.stage().submit(values, "rounding").improves;
}

bool fix_toward(NodeSolver& solver, std::span<const double> target, qp::Random& random) {
  Domain& domain = solver.domain();
  // Whole values off their lower bounds decide most, then the largest fractions. Zeros mostly follow.
  std::vector<std::pair<double, int>> order;
  std::vector<int> at_lower;
  for (const int j : solver.stage().integer_columns()) {
    if (domain.is_fixed(j)) continue;
    if (!(target[j] > domain.lower(j) + kWholeEnough)) {
      at_lower.push_back(j);
    } else {
      order.emplace_back(std::ceil(target[j] - kWholeEnough) - target[j] + 0.1 * random.uniform(), j);
    }
  }
  std::sort(order.begin(), order.end());
  std::stable_sort(at_lower.begin(), at_lower.end(),
                   [&](int a, int b) { return solver.problem().cost[a] > solver.problem().cost[b]; });
  for (const int j : at_lower) order.emplace_back(0.0, j);
  solver.charge(30 * std::ssize(order));
  for (const std::pair<double, int>& entry : order) {
    const int j = entry.second;
    const double wanted = std::isnan(target[j]) ? 0.0 : target[j];
    for (int attempt = 0; !domain.is_fixed(j); ++attempt) {
      const double value = std::clamp(std::round(wanted), domain.lower(j), domain.upper(j));
      const int mark = domain.mark();
      if (domain.fix(j, value) && domain.propagate()) break;
      domain.backtrack(mark);
      const bool goes_up = value == domain.lower(j) || (value < domain.upper(j) && wanted >= value);
      domain.tighten(goes_up ? at_least(j, value + 1.0) : at_most(j, value - 1.0));
      if (!domain.propagate() || attempt == 2) return false;
    }
  }
  return true;
}

bool complete_and_submit(NodeSolver& solver, std::int64_t work, std::string_view source) {
  const Domain& domain = solver.domain();
  const bool is_decided = std::equal(domain.lower().begin(), domain.lower().end(), domain.upper().begin());
  if (is_decided && solver.scope().settings.use.propagation)
    return solver.stage().submit(domain.lower(), source).improves;
  if (solver.solve(qp::kUnlimited, work) != qp::Outcome::optimal) return false;
  std::vector<int> fractional;
  solver.find_fractional(fractional, solver.scope().settings.integrality_tolerance);
  return fractional.empty() && !breaks_logic(solver, solver.point()) &&
         solver.stage().submit(solver.point(), source).improves;
}

bool fix_and_propagate(const HeuristicSite& site, std::span<const double> target, std::int64_t work) {
  const int mark = site.solver.domain().mark();
  const bool improves = fix_toward(site.solver, target, site.random) &&
                        complete_and_submit(site.solver, work, "fix and propagate");
  site.solver.domain().backtrack(mark);
  return improves;
}

}  // namespace bough::engine
