// Reads the results of DualMethod off the tableau, and checks them on the program's own data.
#include <algorithm>
#include <cmath>
#include <utility>

#include "simplex/certificates.h"
#include "tableau/dual_method.h"

namespace bough::qp::tableau {
namespace {

// A residual is negligible below this share of the tolerance that it could use up.
constexpr double kPrimalResidualShare = 0.1;
constexpr double kDualResidualShare = 0.01;
constexpr double kRoundingShare = 1e-14;

}  // namespace

void DualMethod::read_point() {
  for (int q = 0, end = program.columns(); q < end; ++q) value_[tableau_.nonbasic[q]] = nonbasic_value_[q];
  for (int p = 0, end = program.rows(); p < end; ++p) value_[tableau_.basic[p]] = basic_value_[p];
  other_work += program.variables();
}

void DualMethod::read_duals() {
  std::fill(row_dual.begin(), row_dual.end(), 0.0);
  const double* costs = tableau_.costs();
  for (int q = 0, columns = program.columns(); q < columns; ++q) {
    if (tableau_.nonbasic[q] >= columns) row_dual[tableau_.nonbasic[q] - columns] = -costs[q];
  }
  other_work += program.columns();
}

bool DualMethod::proves_row_infeasible(int p, double excess) {
  read_point();
  read_duals();
  const int columns = program.columns();
  const double* row = tableau_.row(p);
  inverse_row_.clear();
  if (tableau_.basic[p] >= columns) inverse_row_.insert(tableau_.basic[p] - columns, 1.0);
  for (int q = 0; q < columns; ++q) {
    // A noise weight on a row with one side would spoil the proof.
    if (tableau_.nonbasic[q] >= columns && std::abs(row[q]) > 1e-11)
      inverse_row_.insert(tableau_.nonbasic[q] - columns, -row[q]);
  }
  ray_sign_ = excess > 0.0 ? -1.0 : 1.0;
  return proves_infeasible(*this, program, inverse_row_, ray_sign_, 0.5 * tolerance_[tableau_.basic[p]]);
}

void DualMethod::write_reduced_costs(std::vector<double>& costs) {
  costs.assign(program.variables(), 0.0);
  const double* by_column = tableau_.costs();
  for (int q = 0, end = program.columns(); q < end; ++q) costs[tableau_.nonbasic[q]] = by_column[q];
}

void DualMethod::write_ray(std::vector<double>& ray) const {
  ray.assign(inverse_row_.size(), 0.0);
  for (const int i : inverse_row_.nonzeros()) ray[i] = ray_sign_ * inverse_row_.value[i];
}

// Of the rows, and of the reduced costs of the columns that are not fixed.
void DualMethod::compute_residuals() {
  const SparseMatrix& a = program.by_column;
  const int columns = program.columns();
  std::copy_n(program.cost.begin(), columns, true_cost_.begin());
  if (const int length = dense_rows_.stride(); length > 0) {
    tableau_.kernels.multiply(dense_rows_[0], program.rows(), value_.data(), residual_.data(), length);
    const int only_row = 0;
    for (int i = 0; i < program.rows(); ++i) {
      residual_[i] += value_[columns + i];
      const double factor = -row_dual[i];
      if (factor != 0.0)
        tableau_.kernels.add_to_rows(true_cost_.data(), &only_row, &factor, 1, dense_rows_[i], length);
    }
    other_work += program.rows() * (5 + length / 4);
    return;
  }
  std::copy_n(value_.begin() + columns, program.rows(), residual_.begin());
  for (int j = 0; j < columns; ++j) {
    if (const double x = value_[j]; x != 0.0) {
      for (int k = a.start[j], end = a.start[j + 1]; k < end; ++k) residual_[a.index[k]] += x * a.value[k];
    }
    if (program.lower[j] < program.upper[j] || tableau_.state[j] == State::basic)
      true_cost_[j] -= a.dot(j, row_dual.data());
  }
  other_work += a.nonzeros();
}

DualMethod::Check DualMethod::check_optimum() {
  if (std::exchange(costs_are_shifted_, false)) tableau_.price(program);
  read_point();
  read_duals();
  compute_residuals();
  const int columns = program.columns();
  other_work += 3 * std::int64_t{program.variables()};
  double rounding = 0.0;  // in a reduced cost
  for (const double dual : row_dual) rounding = std::max(rounding, kRoundingShare * std::abs(dual));
  bool is_accurate = true;
  for (int p = 0; p < program.rows(); ++p) {
    is_accurate &= std::abs(residual_[p]) <= kPrimalResidualShare * tolerance_[columns + p];
    const int j = tableau_.basic[p];
    if (j >= columns) continue;
    is_accurate &= std::abs(true_cost_[j]) <=
                   kDualResidualShare * dual_tolerance * (1.0 + std::abs(program.cost[j])) + rounding;
  }
  bool is_dual_feasible = true;
  double* costs = tableau_.costs();
  double objective = 0.0;
  for (int q = 0; q < columns; ++q) {
    objective += program.cost[q] * value_[q];
    const int j = tableau_.nonbasic[q];
    const double cost = j < columns && direction_[q] != 0.0 ? true_cost_[j] : costs[q];
    is_accurate &= std::abs(cost - costs[q]) <= dual_tolerance * (1.0 + std::abs(cost)) + rounding;
    is_dual_feasible &= cost * direction_[q] >= -dual_tolerance;
    costs[q] = cost;
  }
  objective_ = objective;
  if (!is_accurate) return Check::has_drifted;
  return is_dual_feasible ? Check::holds : Check::needs_pivots;
}

}  // namespace bough::qp::tableau
