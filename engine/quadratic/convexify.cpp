#include "quadratic/convexify.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bough/qp/convexity.h"
#include "bough/qp/diagonal_shift.h"
#include "quadratic/editing.h"

namespace bough::engine {
namespace {

// A residual's weight, for a row of unit norm, relative to the largest norm of a line of the Hessian.
constexpr double kHeaviestWeight = 1000.0;
constexpr double kWeightBesideShift = 10.0;
constexpr double kMostFill = 4e6;
// A squared residual is expanded into terms that cancel. Beyond this, that loses too many digits.
constexpr double kFarthestEquation = 100.0;
constexpr int kMostShiftedColumns = 400;

double largest_line_norm(const SparseMatrix& hessian) {
  double largest = 0.0;
  for (int j = 0; j < hessian.lines(); ++j) {
    double squares = 0.0;
    for (const double value : hessian.values(j)) squares += value * value;
    largest = std::max(largest, std::sqrt(squares));
  }
  return largest;
}

// Uses the equations that hold a column of the Hessian. Returns false if there is none.
bool add_squared_residuals(Problem& problem, double relative_weight, bool only_binaries, WorkBudget& budget) {
  const double weight = relative_weight * largest_line_norm(problem.hessian);
  const SparseMatrix& by_row = problem.by_row;
  std::vector<Element> elements = elements_of(problem.hessian);
  double fill = 0.0;
  for (int i = 0; i < problem.rows(); ++i) {
    const auto columns = by_row.indices(i);
    const double side = problem.row_upper[i];
    const double elements_added = static_cast<double>(columns.size() * columns.size());
    if (problem.row_lower[i] != side || fill + elements_added > kMostFill ||
        std::none_of(columns.begin(), columns.end(), [&](int j) { return problem.in_hessian(j); }))
      continue;
    if (only_binaries &&
        !std::all_of(columns.begin(), columns.end(), [&](int j) { return problem.is_binary(j); }))
      continue;
    double squares = 0.0;
    for (const double a : by_row.values(i)) squares += a * a;
    if (std::abs(side) > kFarthestEquation * std::sqrt(squares)) continue;
    // A power of two keeps whole numbers exact.
    const double factor = std::exp2(std::ceil(std::log2(weight / squares)));
    fill += elements_added;
    problem.offset += 0.5 * factor * side * side;
    for (int e = by_row.start[i]; e < by_row.start[i + 1]; ++e) {
      problem.cost[by_row.index[e]] -= factor * side * by_row.value[e];
      for (int f = by_row.start[i]; f < by_row.start[i + 1]; ++f)
        elements.push_back({by_row.index[e], by_row.index[f], factor * (by_row.value[e] * by_row.value[f])});
    }
  }
  budget.charge(50 * std::ssize(elements));
  problem.hessian = matrix_of(std::move(elements), problem.columns());
  return fill > 0.0;
}

}  // namespace

std::optional<Problem> convexify_by_equations(const Problem& problem, WorkBudget& budget) {
  std::optional<Problem> convex;
  for (double weight = kHeaviestWeight; weight >= 1.0 && !budget.exhausted(); weight /= 10.0) {
    Problem candidate = problem;
    if (!add_squared_residuals(candidate, weight, false, budget) ||
        !qp::is_semidefinite_as_computed(candidate.hessian))
      break;
    convex = std::move(candidate);
  }
  return convex;
}

std::optional<Shifted> shift_binaries(const Problem& problem, WorkBudget& budget) {
  const auto columns_in_hessian = [](const Problem& candidate) {
    int count = 0;
    for (int j = 0; j < candidate.columns(); ++j) count += static_cast<int>(candidate.in_hessian(j));
    return count;
  };
  if (columns_in_hessian(problem) > kMostShiftedColumns) return {};
  Problem result = problem;
  add_squared_residuals(result, kWeightBesideShift, true, budget);
  if (columns_in_hessian(result) > kMostShiftedColumns) result = problem;
  std::vector<int> binaries;
  for (int j = 0; j < result.columns(); ++j) {
    if (result.is_binary(j) && result.in_hessian(j)) binaries.push_back(j);
  }
  const std::optional<double> bound = qp::shift_diagonal(result, binaries, [&budget](std::int64_t work) {
    budget.charge(work);
    return budget.exhausted();
  });
  if (!bound) return {};
  return Shifted{std::move(result), *bound};
}

}  // namespace bough::engine
