#include "search/prepare.h"

#include <utility>

#include "bough/qp/convexity.h"
#include "quadratic/dense_search.h"
#include "quadratic/reformulate.h"
#include "quadratic/secants.h"
#include "quadratic/support_search.h"
#include "search/witness.h"

namespace bough::engine {
namespace {

constexpr std::int64_t kPresolveWork = 200'000'000;
constexpr std::int64_t kReformulationWork = 6'000'000'000;
// For the dense search on the problem as given, and on its best form. The ordinary tree has dearer nodes, but
// more threads and stronger deductions.
constexpr std::int64_t kFirstDenseWork = 15'000'000;
constexpr std::int64_t kLastDenseWork = 150'000'000;

}  // namespace

// Presolve comes first: it turns integers into binaries, bounds factors, and may remove what was not convex.
Prepared prepare(Scope& scope, const Stage& outermost) {
  Prepared prepared{.is_convex = scope.settings.convex};
  if (!outermost.problem().is_quadratic()) return prepared;
  if (prepared.is_convex) prepared.finished = search_densely(scope, outermost, kFirstDenseWork);
  if (prepared.is_convex && !prepared.finished) prepared.finished = search_supports(scope, outermost);
  if (prepared.finished || !scope.settings.use.reformulation) return prepared;
  WorkBudget presolve_budget(kPresolveWork, scope.stop_check());
  Presolved presolved = presolve(outermost.problem(), scope.settings.use.reductions, presolve_budget);
  scope.charge(presolve_budget.spent());
  if (presolved.outcome != PresolveOutcome::reduced) return prepared;
  const Stage& stage = prepared.stages.emplace_back(outermost, std::move(presolved));
  Witness* const witness = scope.settings.witness;
  if (witness != nullptr) witness->follow_presolve(scope, stage);
  const auto adopt = [&](Problem convex, std::string_view step) {
    const Stage& next = prepared.stages.emplace_back(stage, std::move(convex));
    prepared.is_convex = true;
    if (witness != nullptr) witness->follow(scope, next, step);
  };
  const Problem& problem = stage.problem();
  prepared.is_convex = prepared.is_convex || qp::is_semidefinite_as_computed(problem.hessian);
  if (!problem.is_quadratic()) return prepared;

  std::optional<Problem> linear;
  if (scope.settings.use.outer_approximation) linear = replace_squares_by_secants(problem);
  if (linear) {
    adopt(std::move(*linear), "outer_approximation");
    return prepared;
  }

  const auto try_densely = [&](const Stage& form) {
    prepared.finished = search_densely(scope, form, kLastDenseWork);
    if (!prepared.finished) return false;
    prepared.finished->is_polished = false;
    prepared.is_convex = true;
    return true;
  };
  bool was_tried = false;
  const TryForm try_form = [&](const Problem& form) {
    was_tried = true;
    return try_densely(Stage(stage, form));
  };
  WorkBudget budget(kReformulationWork, scope.stop_check());
  if (std::optional<Problem> reformulated = reformulate(problem, prepared.is_convex, budget, try_form))
    adopt(std::move(*reformulated), "reformulation");
  if (prepared.is_convex && !was_tried) try_densely(prepared.stages.back());
  return prepared;
}

}  // namespace bough::engine
