#include "dense/cholesky.h"

#include <cmath>

namespace bough::qp::dense {

void Cholesky::eliminate(Matrix& rows, int j) {
  for (int t = 0; t < j; ++t) weights_[t] = -factor_[t][j];
  kernels_.add_rows(rows[j], rows[j], rows[0], weights_.data(), j, rows.stride());
}

bool Cholesky::factor(const Matrix& symmetric, int size, double least_pivot_share) {
  size_ = size;
  factor_ = symmetric;
  weights_.resize(size);
  for (int j = 0; j < size; ++j) {
    eliminate(factor_, j);
    if (!(factor_[j][j] > least_pivot_share * std::abs(symmetric[j][j]))) return false;
    const double inverse = 1.0 / std::sqrt(factor_[j][j]);
    for (int k = j; k < size; ++k) factor_[j][k] *= inverse;
    for (int k = 0; k < j; ++k) factor_[j][k] = 0.0;
  }
  return true;
}

double Cholesky::log_determinant() const {
  double sum = 0.0;
  for (int j = 0; j < size_; ++j) sum += 2.0 * std::log(factor_[j][j]);
  return sum;
}

void Cholesky::solve_transposed(Matrix& rows) {
  for (int j = 0; j < size_; ++j) {
    eliminate(rows, j);
    const double inverse = 1.0 / factor_[j][j];
    for (int k = 0, length = rows.stride(); k < length; ++k) rows[j][k] *= inverse;
  }
}

void Cholesky::solve(std::vector<double>& v) const {
  for (int j = 0; j < size_; ++j) {
    v[j] /= factor_[j][j];
    for (int k = j + 1; k < size_; ++k) v[k] -= v[j] * factor_[j][k];
  }
  for (int j = size_ - 1; j >= 0; --j) {
    for (int k = j + 1; k < size_; ++k) v[j] -= v[k] * factor_[j][k];
    v[j] /= factor_[j][j];
  }
}

void Cholesky::invert(Matrix& inverse) {
  Matrix root;
  root.assign_zero(size_, size_);
  for (int j = 0; j < size_; ++j) root[j][j] = 1.0;
  solve_transposed(root);
  inverse.assign_zero(size_, size_);
  for (int j = 0; j < size_; ++j) {
    for (int t = j; t < size_; ++t) weights_[t - j] = root[t][j];
    kernels_.add_rows(inverse[j], inverse[j], root[j], weights_.data(), size_ - j, root.stride());
  }
}

}  // namespace bough::qp::dense
