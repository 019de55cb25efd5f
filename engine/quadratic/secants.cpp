#include "quadratic/secants.h"

#include <algorithm>
#include <utility>

#include "quadratic/editing.h"

namespace bough::engine {
namespace {

constexpr double kFarthestValue = 1e4;  // beyond it, neighbouring slopes differ by too little
constexpr double kSecantsPerElement = 10.0;
constexpr double kMostSecants = 2e5;

bool is_suited(const Problem& problem) {
  double secants = 0.0;
  for (int j = 0; j < problem.columns(); ++j) {
    if (!problem.in_hessian(j)) continue;
    if (problem.is_integer[j] == 0 || problem.hessian.length(j) > 1 || problem.hessian.indices(j)[0] != j ||
        problem.hessian.values(j)[0] < 0.0 || std::max(-problem.lower[j], problem.upper[j]) > kFarthestValue)
      return false;
    secants += problem.upper[j] - problem.lower[j];
  }
  return secants <=
         std::min(kMostSecants, kSecantsPerElement * (problem.by_row.nonzeros() + problem.columns()));
}

}  // namespace

std::optional<Problem> replace_squares_by_secants(const Problem& problem) {
  if (!problem.is_quadratic() || !is_suited(problem)) return {};
  Problem linear = problem;
  linear.hessian = {};
  for (int j = 0; j < problem.columns(); ++j) {
    if (!problem.in_hessian(j)) continue;
    const double curvature = problem.hessian.values(j)[0];
    const double lower = problem.lower[j];
    linear.offset += 0.5 * curvature * lower * lower;
    std::vector<Coefficient> link{{j, 1.0}};
    for (int step = 0; lower + step < problem.upper[j]; ++step)
      link.push_back({append_column(linear, 0.0, 1.0, curvature * (lower + step + 0.5), false), -1.0});
    append_row(linear, std::move(link), lower, lower);
  }
  linear.fill_by_column();
  return linear;
}

}  // namespace bough::engine
