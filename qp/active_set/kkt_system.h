// active_set/kkt_system.h: the linear part of a scaled program's optimality conditions,
//
//   d + A'y - Hx = cost   (an equation for each column)      r - Ax = 0   (an equation for each row).
//
// Each variable k has two unknowns: its value (x or r), numbered k, and its multiplier (d or y), numbered
// size() + k. One of the two has the unit column of equation k, and the other has line k of `lines`.
//
// Invariant: every scale factor is a power of two, so scaling rounds nothing.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bough/qp/program.h"

namespace bough::qp {

struct KktSystem {
  explicit KktSystem(const Program& program);

  [[nodiscard]] int columns() const { return hessian.lines(); }
  [[nodiscard]] int rows() const { return by_row.lines(); }
  [[nodiscard]] int size() const { return lines.lines(); }
  [[nodiscard]] int variable_of(int unknown) const { return unknown < size() ? unknown : unknown - size(); }
  [[nodiscard]] int complement(int unknown) const {
    return unknown < size() ? unknown + size() : unknown - size();
  }
  [[nodiscard]] int unit_unknown(int variable) const {
    return variable < columns() ? size() + variable : variable;
  }
  [[nodiscard]] bool is_unit(int unknown) const {
    return unknown >= columns() && unknown < size() + columns();
  }

  void set_costs(std::span<const double> unscaled);
  void add_rows(const SparseMatrix& unscaled);
  void drop_rows(std::span<const std::uint8_t> marks);
  // The same rows, with half the squared distance from this scaled point as the objective.
  [[nodiscard]] KktSystem nearest_point_system(std::span<const double> point) const;

  SparseMatrix hessian;  // a line for each column
  SparseMatrix by_row;
  SparseMatrix lines;  // a column's line holds its Hessian elements first
  std::vector<double> cost;
  std::vector<double> diagonal;  // the magnitudes of the Hessian's
  std::vector<double> scale;     // a variable's unscaled value is this times its scaled value
  double objective_scale = 1.0;  // the scaled objective is this times the unscaled one, less the offset
  double offset = 0.0;
  double typical_curvature = 0.0;
  double typical_cost = 1.0;

 private:
  void choose_scales(const Program& program);
  void assemble();
};

}  // namespace bough::qp
