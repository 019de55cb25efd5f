// Products with binaries are linearised when they are few, or when the linear bound soon beats that of the
// best diagonal shift, whose nodes are far cheaper. On/off columns of what stays quadratic get their
// perspective.
#include "quadratic/reformulate.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "quadratic/convexify.h"
#include "quadratic/factors.h"
#include "quadratic/perspective.h"
#include "quadratic/products.h"

namespace bough::engine {
namespace {

constexpr int kFewProductsPerBinary = 8;
constexpr std::int64_t kMostProducts = 500'000;
constexpr std::int64_t kTrialCutWork = 100'000'000;
constexpr std::int64_t kCutWork = 1'000'000'000;
// By how much the linear bound must lead, as a share of the summed magnitudes of the products.
constexpr double kLeastLead = 1e-3;

struct Census {
  int binaries = 0;  // of the Hessian's columns
  int others = 0;
  std::int64_t products = 0;  // counted once for each binary factor
  double magnitude = 0.0;
};

Census census_of(const Problem& problem) {
  Census census;
  for (int j = 0; j < problem.columns(); ++j) {
    if (!problem.in_hessian(j)) continue;
    ++(problem.is_binary(j) ? census.binaries : census.others);
    for (int e = problem.hessian.start[j]; e < problem.hessian.start[j + 1]; ++e) {
      if (!problem.is_binary(j) || problem.hessian.index[e] == j) continue;
      ++census.products;
      census.magnitude += 0.5 * std::abs(problem.hessian.value[e]);
    }
  }
  return census;
}

// Gives up unless its bound soon exceeds `rival`.
std::optional<Problem> linearise_products(Problem problem, double rival, WorkBudget& budget) {
  bound_factors(problem, budget);
  if (!is_convex_without_binaries(problem) &&
      !(expand_integer_factors(problem) && is_convex_without_binaries(problem)))
    return {};
  if (!has_bounded_factors(problem) || census_of(problem).products > kMostProducts) return {};
  Linearised linearised = linearise(problem, budget);
  if (rival > -kInf) {
    WorkBudget trial(kTrialCutWork, stop_check(budget));
    if (add_product_cuts(linearised, trial).value_or(-kInf) <= rival) return {};
  }
  WorkBudget share(kCutWork, stop_check(budget));
  add_product_cuts(linearised, share);
  return std::move(linearised.problem);
}

std::optional<Problem> treat_products(const Problem& problem, bool is_convex, WorkBudget& budget,
                                      const TryForm& try_form) {
  const Census census = census_of(problem);
  const bool few = census.products <= std::int64_t{kFewProductsPerBinary} * census.binaries;
  if (census.binaries > 0 && (is_convex || !few)) {
    if (std::optional<Shifted> shifted = shift_binaries(problem, budget)) {
      std::optional<Problem> linear;
      if (!(try_form && try_form(shifted->problem)) && census.others == 0)
        linear = linearise_products(problem, shifted->bound + kLeastLead * census.magnitude, budget);
      return linear ? std::move(linear) : std::move(shifted->problem);
    }
  }
  if (is_convex) return {};
  if (census.others > 0 || !few) {
    if (std::optional<Problem> convex = convexify_by_equations(problem, budget)) return convex;
  }
  if (std::optional<Problem> linear = linearise_products(problem, -kInf, budget)) return linear;
  // A factor with no bound may still have curvature enough of its own.
  std::optional<Shifted> shifted =
      census.binaries > 0 && few ? shift_binaries(problem, budget) : std::nullopt;
  return shifted ? std::optional(std::move(shifted->problem)) : std::nullopt;
}

}  // namespace

std::optional<Problem> reformulate(const Problem& problem, bool is_convex, WorkBudget& budget,
                                   const TryForm& try_form) {
  std::optional<Problem> result = treat_products(problem, is_convex, budget, try_form);
  if (!result && !is_convex) return {};
  Problem candidate = result ? *result : problem;
  if (candidate.is_quadratic() && apply_perspective(candidate, budget)) return candidate;
  return result;
}

}  // namespace bough::engine
