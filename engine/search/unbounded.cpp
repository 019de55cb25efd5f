#include "search/unbounded.h"

#include <algorithm>
#include <cmath>

#include "search/search.h"

namespace bough::engine {
namespace {

// Under an indefinite Hessian the slope along a ray depends on where it starts.
bool descends_forever(const Problem& problem, std::span<const double> from, std::span<const double> ray) {
  double slope = 0.0;
  double curvature = 0.0;
  double size = 0.0;
  for (int j = 0; j < problem.columns(); ++j) {
    slope += ray[j] * (problem.cost[j] + problem.hessian.dot(j, from.data()));
    for (int k = problem.hessian.start[j]; k < problem.hessian.start[j + 1]; ++k) {
      const double term = ray[j] * problem.hessian.value[k] * ray[problem.hessian.index[k]];
      curvature += term;
      size += std::abs(term);
    }
  }
  return curvature < -1e-10 * size || (curvature <= 1e-14 * size && slope < 0.0);
}

}  // namespace

Status settle_unbounded_node(NodeSolver& solver) {
  Scope& outer = solver.scope();
  if (!outer.is_main()) return Status::numerical_trouble;
  Problem problem = solver.problem();
  problem.lower.assign(solver.domain().lower().begin(), solver.domain().lower().end());
  problem.upper.assign(solver.domain().upper().begin(), solver.domain().upper().end());
  std::fill(problem.cost.begin(), problem.cost.end(), 0.0);
  problem.hessian = {};
  problem.offset = 0.0;

  SearchSettings settings = nested_settings(outer.settings);
  settings.use = {};
  settings.convex = true;
  settings.node_limit = outer.settings.node_limit;
  Scope scope(outer.control, settings, &outer);
  Incumbent any_point(problem, {}, [&](std::vector<double>& x) {
    return solver.stage().submit(x, "feasibility search").is_feasible;
  });
  const Status status = run_search(scope, Stage(problem, any_point, false)).status;
  if (!any_point.exists()) {
    if (status == Status::optimal) return Status::infeasible;
    return outer.is_stopped() ? Status::interrupted : status;
  }
  const bool is_proved = outer.settings.convex ||
                         descends_forever(solver.problem(), any_point.point(), solver.relaxation().ray());
  return is_proved ? Status::unbounded : Status::numerical_trouble;
}

}  // namespace bough::engine
