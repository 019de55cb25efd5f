// bough/qp/program.h: a continuous linear or quadratic program.
//
//   minimise offset + cost'x + x'Hx / 2   subject to   row_lower <= Ax <= row_upper,  lower <= x <= upper.
//
// Invariant: a missing bound is an IEEE infinity; every other number is finite; no stored element is zero.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "bough/qp/sparse_matrix.h"

namespace bough::qp {

inline constexpr double kInf = std::numeric_limits<double>::infinity();

struct Program {
  SparseMatrix by_column{};  // A
  SparseMatrix hessian{};    // both triangles, a line for each column; an LP's may have no lines at all
  double offset = 0.0;
  std::vector<double> cost{};
  std::vector<double> lower{};
  std::vector<double> upper{};
  std::vector<double> row_lower{};
  std::vector<double> row_upper{};

  [[nodiscard]] int columns() const { return static_cast<int>(cost.size()); }
  [[nodiscard]] int rows() const { return static_cast<int>(row_lower.size()); }
  [[nodiscard]] bool is_quadratic() const { return hessian.nonzeros() > 0; }
  [[nodiscard]] bool in_hessian(int column) const { return is_quadratic() && hessian.length(column) > 0; }

  [[nodiscard]] double objective_at(std::span<const double> x) const {
    double sum = offset;
    for (int j = 0; j < columns(); ++j) sum += cost[j] * x[j];
    for (int j = 0; j < hessian.lines(); ++j) sum += 0.5 * x[j] * hessian.dot(j, x.data());
    return sum;
  }
};

// Whether the symmetric matrix has no eigenvalue that is negative by more than rounding explains.
[[nodiscard]] bool is_positive_semidefinite(const SparseMatrix& symmetric);

}  // namespace bough::qp
