// dense/cholesky.h: the factor R'R of a symmetric matrix, row by row on the vector kernels.
#pragma once

#include <vector>

#include "dense/kernels.h"

namespace bough::qp::dense {

class Cholesky {
 public:
  explicit Cholesky(const Kernels& kernels) : kernels_(kernels) {}

  // Returns false if a pivot is not above this share of its diagonal element.
  [[nodiscard]] bool factor(const Matrix& symmetric, int size, double least_pivot_share);
  [[nodiscard]] double log_determinant() const;
  // rows := inverse(R') rows.
  void solve_transposed(Matrix& rows);
  // v := inverse(R'R) v.
  void solve(std::vector<double>& v) const;
  void invert(Matrix& inverse);

 private:
  // Row j less the earlier rows, each times R's element in column j.
  void eliminate(Matrix& rows, int j);

  Kernels kernels_;
  int size_ = 0;
  Matrix factor_;
  std::vector<double> weights_;
};

}  // namespace bough::qp::dense
