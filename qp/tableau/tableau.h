// tableau/tableau.h: the basic variables of a small linear program, written out in terms of the others.
//
// Invariant: up to rounding, variable basic[p] is the sum over q of row(p)[q] times variable nonbasic[q] at
// every solution of the rows. One more row holds the reduced costs. Rounding is never corrected here: users
// check their results against the program, and build the tableau anew when it has drifted.
//
// Method: the condensed tableau and its exchange step (Tucker, 1960; Stiefel, Numerische Mathematik 2, 1960).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bough/qp/relaxation.h"
#include "simplex/scaled_program.h"
#include "tableau/row_kernels.h"

namespace bough::qp::tableau {

class Tableau {
 public:
  // Each gives the tableau these states: the first from the program's data, the second by exchanges from the
  // present basis. False if they are no basis, or too near a singular one; only build() may follow then.
  [[nodiscard]] bool build(const ScaledProgram& program, std::span<const State> states);
  [[nodiscard]] bool move_to(std::span<const State> states);

  // Lists the rows, that of the costs included, with an element in this column. exchange() uses the list.
  void gather_column(int q);
  [[nodiscard]] std::span<const int> column_rows() const { return std::span(listed_).first(count_); }
  [[nodiscard]] const double* column_values() const { return factors_.data(); }
  // The caller then sets the state of the variable that has left.
  void exchange(int p, int q);
  // Takes any shifts out of the reduced costs.
  void price(const ScaledProgram& program);

  [[nodiscard]] int rows() const { return static_cast<int>(basic.size()); }
  [[nodiscard]] int length() const { return elements_.stride(); }
  [[nodiscard]] double* row(int p) { return elements_[p]; }
  [[nodiscard]] double* costs() { return elements_[rows()]; }

  RowKernels kernels{};
  std::vector<int> basic, nonbasic;
  std::vector<State> state;
  std::int64_t exchanges = 0;  // since build()
  std::int64_t work = 0;

 private:
  dense::Matrix elements_;
  std::vector<int> listed_, wanted_;
  std::vector<double> factors_;
  int count_ = 0;
};

}  // namespace bough::qp::tableau
