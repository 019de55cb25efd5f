#include "search/prepare.h"

#include <utility>

#include "bough/qp/convexity.h"
#include "quadratic/reformulate.h"

namespace bough::engine {
namespace {

constexpr std::int64_t kPresolveWork = 200'000'000;
constexpr std::int64_t kReformulationWork = 6'000'000'000;

}  // namespace

// Presolve comes first: it turns integers into binaries, bounds factors, and may remove what was not convex.
Prepared prepare(Scope& scope, const Stage& outermost) {
  Prepared prepared{.is_convex = scope.settings.convex};
  if (!scope.settings.use.reformulation || !outermost.problem().is_quadratic()) return prepared;
  WorkBudget presolve_budget(kPresolveWork, scope.stop_check());
  Presolved presolved = presolve(outermost.problem(), scope.settings.use.reductions, presolve_budget);
  scope.charge(presolve_budget.spent());
  if (presolved.outcome != PresolveOutcome::reduced) return prepared;
  const Stage& stage = prepared.stages.emplace_back(outermost, std::move(presolved));
  const Problem& problem = stage.problem();
  prepared.is_convex = prepared.is_convex || qp::is_semidefinite_as_computed(problem.hessian);
  if (!problem.is_quadratic()) return prepared;

  WorkBudget budget(kReformulationWork, scope.stop_check());
  if (std::optional<Problem> reformulated = reformulate(problem, prepared.is_convex, budget)) {
    prepared.stages.emplace_back(stage, std::move(*reformulated));
    prepared.is_convex = true;
  }
  return prepared;
}

}  // namespace bough::engine
