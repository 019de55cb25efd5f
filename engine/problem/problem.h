// problem/problem.h: the form in which the engine works on a model: a minimisation with compressed matrices.
//
// Invariant: by_row and by_column hold the same matrix, each line sorted by index; integer columns have
// integral bounds; and everything discrete is an integer column, a switch or an ordered set.
#pragma once

#include <cstdint>
#include <vector>

#include "bough/qp/program.h"

namespace bough::engine {

using qp::kInf;
using qp::SparseMatrix;

// While the binary column has this value, the target column is zero. Indicator rows (through a slack) and
// semi-continuous columns with no usable big-M take this form.
struct Switch {
  int binary = 0;
  bool value = true;
  int target = 0;
};

// The nonzero members are at most `width` (1 or 2) neighbours.
struct OrderedSet {
  int width = 1;
  std::vector<int> members;
};

struct Problem : qp::Program {
  SparseMatrix by_row{};
  std::vector<std::uint8_t> is_integer{};
  std::vector<Switch> switches{};
  std::vector<OrderedSet> ordered_sets{};

  [[nodiscard]] bool is_binary(int j) const {
    return is_integer[j] != 0 && lower[j] == 0.0 && upper[j] == 1.0;
  }
  // Whether there are constraints that the rows do not express.
  [[nodiscard]] bool has_logic() const { return !switches.empty() || !ordered_sets.empty(); }
  [[nodiscard]] bool is_continuous() const {
    for (const std::uint8_t integer : is_integer) {
      if (integer != 0) return false;
    }
    return !has_logic();
  }

  // Each rebuilds one storage of the matrix from the other.
  void fill_by_row() { by_row = by_column.transposed(rows()); }
  void fill_by_column() { by_column = by_row.transposed(columns()); }
};

}  // namespace bough::engine
