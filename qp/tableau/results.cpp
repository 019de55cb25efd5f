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

DualMethod::Check DualMethod::check_optimum() {
  if (std::exchange(costs_are_shifted_, false)) tableau_.price(program);
  read_point();
  read_duals();
  const SparseMatrix& a = program.by_column;
  const int columns = program.columns();
  std::copy(value_.begin() + columns, value_.end(), residual_.begin());
  std::int64_t elements = 0;
  objective_ = 0.0;
  for (int j = 0; j < columns; ++j) {
    const double x = value_[j];
    if (x == 0.0) continue;
    for (int k = a.start[j], end = a.start[j + 1]; k < end; ++k) residual_[a.index[k]] += x * a.value[k];
    objective_ += x * program.cost[j];
    elements += a.length(j);
  }
  bool is_accurate = true;
  for (int p = 0; p < program.rows(); ++p) {
    is_accurate &= std::abs(residual_[p]) <= kPrimalResidualShare * tolerance_[columns + p];
    const int j = tableau_.basic[p];
    if (j >= columns) continue;
    is_accurate &= std::abs(program.cost[j] - a.dot(j, row_dual.data())) <=
                   kDualResidualShare * dual_tolerance * (1.0 + std::abs(program.cost[j]));
    elements += a.length(j);
  }
  if (!is_accurate) return Check::has_drifted;
  bool is_dual_feasible = true;
  double* costs = tableau_.costs();
  for (int q = 0; q < columns; ++q) {
    const int j = tableau_.nonbasic[q];
    if (direction_[q] == 0.0) continue;
    if (j < columns) {
      const double cost = program.cost[j] - a.dot(j, row_dual.data());
      is_accurate &= std::abs(cost - costs[q]) <= dual_tolerance * (1.0 + std::abs(cost));
      costs[q] = cost;
      elements += a.length(j);
    }
    is_dual_feasible &= costs[q] * direction_[q] >= -dual_tolerance;
  }
  other_work += elements + 3 * std::int64_t{program.variables()};
  if (!is_accurate) return Check::has_drifted;
  return is_dual_feasible ? Check::holds : Check::needs_pivots;
}

}  // namespace bough::qp::tableau
