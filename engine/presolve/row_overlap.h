// presolve/row_overlap.h: finds the rows that hold all, or all but one, of the columns of a given row.
//
// Invariant: no row is reported wrongly; one that gained elements since construction may be overlooked.
// Method: the rows of the shortest columns, filtered by a 64-bit signature of each row's columns.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "presolve/workspace.h"

namespace bough::engine::presolving {

class RowOverlap {
 public:
  explicit RowOverlap(Workspace& space);

  // Makes row i, of at least two elements, the base, and lists the other rows that may lack no more than
  // `misses` (0 or 1) of its columns.
  [[nodiscard]] std::span<const int> candidates(int i, int misses);
  [[nodiscard]] std::span<const Coefficient> base() const { return base_; }
  // The coefficients of row k in the order of base(), or nothing if it lacks too many.
  [[nodiscard]] std::span<const double> aligned(int k);

 private:
  Workspace& space_;
  std::vector<std::uint64_t> signature_;
  std::vector<int> listed_for_;  // by row: the base that last listed it
  std::vector<int> position_;    // by column: its place in the base, or -1
  std::vector<Coefficient> base_;
  std::vector<int> candidates_;
  std::vector<double> values_;
  int misses_ = 0;
};

}  // namespace bough::engine::presolving
