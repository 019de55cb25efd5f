#include "quadratic/factors.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "quadratic/editing.h"

namespace bough::engine {
namespace {

constexpr double kLargestFactor = 2e7;
constexpr double kWideRange = 1e4;
constexpr double kLongestExpansion = 4095.0;
constexpr double kBoundMargin = 1e-6;  // relative, for the tolerances of the linear program

bool is_bounded(const Problem& problem, int j) {
  return problem.lower[j] >= -kLargestFactor && problem.upper[j] <= kLargestFactor;
}

}  // namespace

void bound_factors(Problem& problem, WorkBudget& budget) {
  std::unique_ptr<qp::Relaxation> relaxation;
  std::vector<double> cost(problem.columns(), 0.0);
  for (int j = 0; j < problem.columns() && !budget.exhausted(); ++j) {
    if (!problem.in_hessian(j) || problem.upper[j] - problem.lower[j] <= kWideRange) continue;
    if (relaxation == nullptr) {
      Problem linear = problem;
      linear.hessian = {};
      linear.offset = 0.0;
      relaxation = qp::make_relaxation(linear, {.should_stop = stop_check(budget)});
    }
    for (const double sign : {1.0, -1.0}) {
      cost[j] = sign;
      relaxation->set_costs(cost);
      budget.charge(problem.columns());
      if (solve_within(*relaxation, budget) != qp::Outcome::optimal) continue;
      double least = relaxation->objective() - kBoundMargin * (1.0 + std::abs(relaxation->objective()));
      // Whole numbers make better coefficients than a margin does.
      least = problem.is_integer[j] != 0 ? std::ceil(least) : std::floor(least);
      double& bound = sign > 0.0 ? problem.lower[j] : problem.upper[j];
      bound = std::clamp(sign * least, problem.lower[j], problem.upper[j]);
    }
    cost[j] = 0.0;
  }
}

bool expand_integer_factors(Problem& problem) {
  const int n = problem.columns();
  const auto range = [&](int j) {
    const bool expands = problem.is_integer[j] != 0 && is_bounded(problem, j) &&
                         problem.upper[j] - problem.lower[j] <= kLongestExpansion;
    return expands ? problem.upper[j] - problem.lower[j] : kInf;
  };
  std::vector<std::vector<Coefficient>> digits(n);
  const auto digits_of = [&](int j) -> const std::vector<Coefficient>& {
    if (!digits[j].empty() || range(j) == 0.0) return digits[j];
    for (int place = 1; place <= range(j); place *= 2)
      digits[j].push_back({append_column(problem, 0.0, 1.0, 0.0, true), static_cast<double>(place)});
    std::vector<Coefficient> link = digits[j];
    link.push_back({j, -1.0});
    append_row(problem, std::move(link), -problem.lower[j], -problem.lower[j]);
    return digits[j];
  };
  bool expanded = false;
  std::vector<Element> elements;
  for (const auto& [j, k, value] : elements_of(problem.hessian)) {
    if (problem.is_binary(j) || problem.is_binary(k) || std::min(range(j), range(k)) == kInf ||
        !is_bounded(problem, j) || !is_bounded(problem, k)) {
      elements.push_back({j, k, value});
    } else if (std::pair(range(j), j) <= std::pair(range(k), k)) {
      const double weight = j == k ? 0.5 * value : value;
      problem.cost[k] += weight * problem.lower[j];
      for (const Coefficient& digit : digits_of(j)) {
        elements.push_back({digit.column, k, weight * digit.value});
        elements.push_back({k, digit.column, weight * digit.value});
      }
      expanded = true;
    }
  }
  problem.hessian = matrix_of(std::move(elements), problem.columns());
  problem.fill_by_column();
  return expanded;
}

bool has_bounded_factors(const Problem& problem) {
  const std::vector<Element> elements = elements_of(problem.hessian);
  return std::all_of(elements.begin(), elements.end(), [&](const Element& element) {
    return !problem.is_binary(element.line) || is_bounded(problem, element.index);
  });
}

bool is_convex_without_binaries(const Problem& problem) {
  std::vector<Element> elements = elements_of(problem.hessian);
  std::erase_if(elements, [&](const Element& element) {
    return problem.is_binary(element.line) || problem.is_binary(element.index);
  });
  return qp::is_positive_semidefinite(matrix_of(std::move(elements), problem.columns()));
}

}  // namespace bough::engine
