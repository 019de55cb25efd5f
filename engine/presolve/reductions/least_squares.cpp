// A residual is a free column that only an equation defines and only its own square charges for. Where many
// residuals depend on few columns, they are substituted into the objective, which leaves the normal
// equations: a small dense Hessian in place of a tall matrix.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

// The objective becomes a difference of sums of squares, which must be small enough to leave it accurate.
constexpr double kLargestSumOfSquares = 1e7;

struct Residual {
  int column = 0;
  int row = 0;
  double pivot = 0.0;
  double curvature = 0.0;
};

std::optional<Residual> as_residual(Workspace& space, int j) {
  const Column& column = space.column(j);
  if (column.hessian_elements != 1 || space.column_length(j) != 1 || column.integer || column.in_logic)
    return {};
  const Element own = space.matrix().column(j)[0];
  if (!space.row(own.index).is_equation() || std::abs(own.value) < kFirmCoefficient) return {};
  const auto partners = space.hessian().indices(j);
  const auto diagonal = std::find(partners.begin(), partners.end(), j);
  if (diagonal == partners.end()) return {};
  const double curvature = space.hessian().values(j)[diagonal - partners.begin()];
  if (curvature < 0.0 || !space.is_limit_implied(j, 1) || !space.is_limit_implied(j, -1)) return {};
  for (const Element& element : space.matrix().row(own.index)) {
    space.budget().charge(1);
    if (element.index != j && space.column(element.index).hessian_elements > 0) return {};
  }
  return Residual{j, own.index, own.value, curvature};
}

}  // namespace

void substitute_residuals(Workspace& space) {
  if (space.hessian().nonzeros() == 0) return;
  std::vector<Residual> residuals;
  std::vector<int> position(space.columns(), -1);
  std::vector<int> regressors;
  std::size_t removed = 0;
  double sum_of_squares = 0.0;
  for (int j = 0; j < space.columns(); ++j) {
    const std::optional<Residual> residual = as_residual(space, j);
    if (!residual) continue;
    residuals.push_back(*residual);
    removed += space.row_length(residual->row);
    const double at_zero = space.row(residual->row).lower / residual->pivot;
    sum_of_squares += residual->curvature * at_zero * at_zero;
    for (const Coefficient& term : space.row_without(residual->row, j)) {
      if (position[term.index] < 0) regressors.push_back(term.index);
      position[term.index] = 0;
    }
  }
  const std::size_t size = regressors.size();
  if (residuals.empty() || size * size > removed || sum_of_squares > kLargestSumOfSquares) return;

  std::sort(regressors.begin(), regressors.end());
  for (std::size_t k = 0; k < size; ++k) position[regressors[k]] = static_cast<int>(k);
  std::vector<double> block(size * size, 0.0);
  for (const auto& [j, i, pivot, curvature] : residuals) {
    const auto others = space.row_without(i, j);
    const double weight = curvature / (pivot * pivot);
    for (const Coefficient& a : others) {
      for (const Coefficient& b : others)
        block[position[a.index] * size + position[b.index]] += weight * (a.value * b.value);
    }
    space.budget().charge(static_cast<std::int64_t>(others.size() * others.size()));
    space.linearise(j, curvature, space.row(i).lower / pivot);
    space.substitute(j, pivot, others, space.row(i).lower, i);
    ++space.counts().substitution;
  }
  space.add_hessian_block(regressors, block);
}

}  // namespace bough::engine::presolving
