#include "search/continuous.h"

#include <algorithm>

#include "search/details.h"

namespace bough::engine {
namespace {

// Gives the relaxation the basis at which the presolved problem is optimal, if there is one.
std::int64_t start_from_presolved(const Problem& problem, const ContinuousRequest& request,
                                  qp::Relaxation& relaxation, std::int64_t& work) {
  WorkBudget budget(request.limits.work / 2, request.settings.should_stop);
  const Presolved presolved = presolve(problem, *request.presolve, budget);
  work += budget.spent();
  if (presolved.outcome != PresolveOutcome::reduced) return 0;
  BasicSolution basis;
  std::int64_t iterations = 0;
  if (presolved.problem.columns() + presolved.problem.rows() == 0) {
    basis = presolved.postsolve.basis({}, {}, {});
  } else {
    const std::unique_ptr<qp::Relaxation> reduced = qp::make_relaxation(presolved.problem, request.settings);
    const qp::Outcome outcome = reduced->solve(request.limits);
    iterations = reduced->iterations();
    work += reduced->work();
    if (outcome != qp::Outcome::optimal) return iterations;
    basis = presolved.postsolve.basis(reduced->values(), reduced->multipliers(), reduced->states());
  }
  qp::WorkingSet set;
  set.assign(basis.states);
  relaxation.load_working_set(set);
  return iterations;
}

}  // namespace

std::vector<double> ContinuousSolution::point() const {
  std::vector<double> x;
  x.reserve(details.columns.size());
  for (const Activity& column : details.columns) x.push_back(column.value);
  return x;
}

ContinuousSolution solve_continuous(Problem problem, const ContinuousRequest& request) {
  std::fill(problem.is_integer.begin(), problem.is_integer.end(), 0);
  problem.switches.clear();
  problem.ordered_sets.clear();
  const std::unique_ptr<qp::Relaxation> relaxation = qp::make_relaxation(problem, request.settings);
  ContinuousSolution solution;
  if (request.working_set != nullptr && request.working_set->size() > 0) {
    relaxation->load_working_set(*request.working_set);
  } else if (request.presolve != nullptr && !problem.is_quadratic()) {
    solution.iterations = start_from_presolved(problem, request, *relaxation, solution.work);
  } else if (!request.start.empty()) {
    relaxation->start_from(request.start);
  }
  qp::Limits limits = request.limits;
  limits.iterations -= std::min(limits.iterations, solution.iterations);
  limits.work -= std::min(limits.work, solution.work);
  solution.outcome = relaxation->solve(limits);
  if (solution.outcome == qp::Outcome::failed) {
    relaxation->reset(true);
    solution.outcome = relaxation->solve(limits);
  }
  solution.iterations += relaxation->iterations();
  solution.work += relaxation->work();
  if (request.working_set != nullptr) relaxation->save_working_set(*request.working_set);
  if (solution.outcome != qp::Outcome::failed && solution.outcome != qp::Outcome::interrupted) {
    solution.details = describe(problem, *relaxation, problem.lower, problem.upper,
                                2.0 * request.settings.feasibility_tolerance);
  }
  return solution;
}

}  // namespace bough::engine
