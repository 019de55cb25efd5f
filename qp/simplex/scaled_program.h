// simplex/scaled_program.h: a linear program in the form that the simplex method works on.
//
//   minimise cost'z   subject to   [-A I] z = 0,   lower <= z <= upper,
//
// where z is the columns followed by the row activities, so that a row's own column is a unit vector.
//
// Invariant: every scale is a power of two, so scaling and unscaling are exact.
//
// Method: geometric-mean passes, then equilibration (Tomlin, Mathematical Programming Study 4, 1975).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bough/qp/program.h"
#include "lu/work_vector.h"

namespace bough::qp {

struct ScaledProgram {
  explicit ScaledProgram(const Program& program);

  [[nodiscard]] int columns() const { return by_column.lines(); }
  [[nodiscard]] int variables() const { return static_cast<int>(scale.size()); }
  [[nodiscard]] int rows() const { return variables() - columns(); }

  void set_costs(std::span<const double> unscaled);
  void add_rows(const SparseMatrix& by_row, std::span<const double> row_lower,
                std::span<const double> row_upper);
  void drop_rows(std::span<const std::uint8_t> marks);

  // The product of a variable's column with a vector by row.
  [[nodiscard]] double dot(int variable, const double* by_row) const {
    return variable < columns() ? by_column.dot(variable, by_row) : by_row[variable - columns()];
  }
  void add_column_to(WorkVector& sum, int variable, double factor) const {
    if (variable >= columns()) return sum.add(variable - columns(), factor);
    for (int k = by_column.start[variable]; k < by_column.start[variable + 1]; ++k) {
      sum.add(by_column.index[k], factor * by_column.value[k]);
    }
  }

  SparseMatrix by_column;     // -A, scaled
  std::vector<double> scale;  // a variable's own value is its scaled value times this
  std::vector<double> cost, lower, upper;
  double cost_scale = 1.0;    // the scaled objective is the true one, less the offset, times this
  double typical_cost = 1.0;  // scaled, and at least 1
  double offset = 0.0;
};

}  // namespace bough::qp
