// bough/qp/sparse_matrix.h: a compressed sparse matrix, stored by lines (its columns or its rows).
//
// Invariant: start has one more element than there are lines, and no line repeats an index.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace bough::qp {

struct SparseMatrix {
  std::vector<int> start{0};
  std::vector<int> index{};
  std::vector<double> value{};

  [[nodiscard]] int lines() const { return static_cast<int>(start.size()) - 1; }
  [[nodiscard]] int nonzeros() const { return start.back(); }
  [[nodiscard]] int length(int line) const { return start[line + 1] - start[line]; }
  [[nodiscard]] std::span<const int> indices(int line) const {
    return {index.data() + start[line], static_cast<std::size_t>(length(line))};
  }
  [[nodiscard]] std::span<const double> values(int line) const {
    return {value.data() + start[line], static_cast<std::size_t>(length(line))};
  }
  [[nodiscard]] double dot(int line, const double* dense) const {
    double sum = 0.0;
    for (int k = start[line]; k < start[line + 1]; ++k) sum += value[k] * dense[index[k]];
    return sum;
  }

  // A matrix is built by push() for each element of a line, then end_line().
  void push(int i, double v) {
    index.push_back(i);
    value.push_back(v);
  }
  void end_line() { start.push_back(static_cast<int>(index.size())); }

  // The same matrix stored the other way, with `width` lines, each sorted by index.
  [[nodiscard]] SparseMatrix transposed(int width) const;
};

}  // namespace bough::qp
