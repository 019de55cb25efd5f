// simplex/pricing_matrix.h: computes rows of the tableau for the variables that may enter the basis.
//
// Invariant: each row lists its elements in active columns first, so basic and fixed columns, which are most
// of them deep in a tree, cost nothing. Switching a column takes constant time for each of its elements.
#pragma once

#include <cstdint>
#include <vector>

#include "bough/qp/sparse_matrix.h"
#include "lu/work_vector.h"

namespace bough::qp {

// The nonzero elements of a tableau row, packed.
struct PivotRow {
  std::vector<int> variable;
  std::vector<double> value;
  int count = 0;
};

class PricingMatrix {
 public:
  // Every variable starts inactive.
  void assign(const SparseMatrix& by_column, int rows);

  [[nodiscard]] bool is_active(int variable) const { return active_[variable] != 0; }
  // `by_column` is the matrix that was assigned.
  void set_active(const SparseMatrix& by_column, int variable, bool active) {
    if (is_active(variable) != active) toggle(by_column, variable);
  }

  // row := weights' [-A I], for the active variables.
  void price(const WorkVector& weights, PivotRow& row);

  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  void toggle(const SparseMatrix& by_column, int variable);

  SparseMatrix by_row_;
  std::vector<int> active_end_;       // of each row
  std::vector<int> place_in_row_;     // of each element of by_column
  std::vector<int> place_in_column_;  // of each element of by_row_
  std::vector<std::uint8_t> active_;
  std::vector<int> active_columns_, place_in_list_;
  WorkVector sum_;
  std::int64_t work_ = 0;
};

}  // namespace bough::qp
