#include "problem/objective_step.h"

#include <algorithm>
#include <cmath>

#include "problem/common_step.h"

namespace bough::engine {
namespace {

constexpr double kRoundingShare = 2e-14;
constexpr double kLargestMultiple = 1e10;
constexpr double kLargestDenominator = 1e6;

// A continuous column such as a makespan improves until its bound or a row stops it. If those rows have only
// integer columns besides, its cost there is a whole combination of the numbers that are added here.
bool add_resting_costs(const Problem& problem, int j, std::vector<double>& coefficients) {
  const double cost = problem.cost[j];
  if (problem.in_hessian(j) || problem.has_logic()) return false;
  const auto add = [&](double value) {
    if (value != 0.0 && std::isfinite(value)) coefficients.push_back(std::abs(value * cost));
  };
  add(cost > 0.0 ? problem.lower[j] : problem.upper[j]);
  for (int k = problem.by_column.start[j]; k < problem.by_column.start[j + 1]; ++k) {
    const int i = problem.by_column.index[k];
    const double own = problem.by_column.value[k];
    const double side = own * cost > 0.0 ? problem.row_lower[i] : problem.row_upper[i];
    if (std::isinf(side)) continue;
    add(side / own);
    for (int t = problem.by_row.start[i]; t < problem.by_row.start[i + 1]; ++t) {
      const int other = problem.by_row.index[t];
      if (other == j) continue;
      if (problem.is_integer[other] == 0) return false;
      add(problem.by_row.value[t] / own);
    }
  }
  return true;
}

}  // namespace

double objective_step(const Problem& problem) {
  // With t = j(j - 1)/2, which is whole, cj + hj^2/2 = (c + h/2)j + ht; and t is zero for a binary.
  std::vector<double> coefficients;
  for (int j = 0; j < problem.columns(); ++j) {
    if (problem.cost[j] == 0.0 && !problem.in_hessian(j)) continue;
    if (problem.is_integer[j] == 0) {
      if (!add_resting_costs(problem, j, coefficients)) return 0.0;
      continue;
    }
    double linear = problem.cost[j];
    for (int k = 0; problem.in_hessian(j) && k < problem.hessian.length(j); ++k) {
      const bool is_diagonal = problem.hessian.indices(j)[k] == j;
      const double value = problem.hessian.values(j)[k];
      if (is_diagonal) linear += 0.5 * value;
      if (!is_diagonal || !problem.is_binary(j)) coefficients.push_back(std::abs(value));
    }
    if (linear != 0.0) coefficients.push_back(std::abs(linear));
  }
  if (coefficients.empty()) return 0.0;
  const double least = *std::min_element(coefficients.begin(), coefficients.end());
  double parts = 1.0;
  for (const double coefficient : coefficients) {
    const double multiple = coefficient / least * parts;
    if (multiple >= kLargestMultiple) return 0.0;
    parts *= denominator_of(multiple, kRoundingShare, kLargestDenominator / parts);
    if (parts == 0.0) return 0.0;
  }
  const double step = least / parts;
  return *std::max_element(coefficients.begin(), coefficients.end()) < kLargestMultiple * step ? step : 0.0;
}

}  // namespace bough::engine
