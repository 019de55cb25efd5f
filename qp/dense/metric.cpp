#include "dense/metric.h"

#include <algorithm>

#include "dense/cholesky.h"

namespace bough::qp::dense {
namespace {

// The most that a diagonal element of H times that of its inverse may be. It ignores the columns' scales.
constexpr double kWorstCondition = 1e7;

}  // namespace

bool Metric::build(const Program& program) {
  const int n = columns_ = program.columns();
  const int size = n + program.rows();
  data_.assign_zero(n, size);
  root_.assign_zero(n, size);
  weights_.resize(n);
  diagonal_.assign(size, 0.0);
  Matrix square;
  square.assign_zero(n, n);
  const SparseMatrix& hessian = program.hessian;
  const SparseMatrix& by_column = program.by_column;
  for (int j = 0; j < n; ++j) {
    for (int e = hessian.start[j]; e < hessian.start[j + 1]; ++e)
      data_[j][hessian.index[e]] = square[j][hessian.index[e]] = hessian.value[e];
    for (int e = by_column.start[j]; e < by_column.start[j + 1]; ++e)
      data_[j][n + by_column.index[e]] = root_[j][n + by_column.index[e]] = by_column.value[e];
    root_[j][j] = 1.0;
  }
  touched_ += std::int64_t{n} * (n / 2 + 20) * (n + size);
  Cholesky cholesky(kernels_);
  if (!cholesky.factor(square, n, 1.0 / kWorstCondition)) return false;
  cholesky.solve_transposed(root_);
  for (int t = 0; t < n; ++t) {
    for (int k = 0; k < size; ++k) diagonal_[k] += root_[t][k] * root_[t][k];
  }
  for (int j = 0; j < n; ++j) {
    if (!(diagonal_[j] * data_[j][j] < kWorstCondition)) return false;
  }
  gram_.allocate(size, size);
  is_computed_.assign(size, 0);
  return true;
}

const double* Metric::response(int variable) {
  double* row = gram_[variable];
  if (is_computed_[variable] == 0) {
    for (int t = 0; t < columns_; ++t) weights_[t] = root_[t][variable];
    // M is triangular in its first columns.
    const int first = variable < columns_ ? variable : 0;
    std::fill_n(row, root_.stride(), 0.0);
    kernels_.add_rows(row, row, root_[first], weights_.data() + first, columns_ - first, root_.stride());
    is_computed_[variable] = 1;
    touched_ += std::int64_t{columns_} * root_.stride();
  }
  return row;
}

void Metric::take_newton_step(const double* gradient, double* values) {
  for (int t = 0; t < columns_; ++t) {
    double sum = 0.0;
    for (int j = 0; j <= t; ++j) sum -= root_[t][j] * gradient[j];
    weights_[t] = sum;
  }
  kernels_.add_rows(values, values, root_[0], weights_.data(), columns_, root_.stride());
  touched_ += std::int64_t{columns_} * (root_.stride() + 4 * columns_);
}

void Metric::multiply(double* out, const double* start, const double* x) {
  kernels_.add_rows(out, start, data_[0], x, columns_, data_.stride());
  touched_ += std::int64_t{columns_} * data_.stride();
}

}  // namespace bough::qp::dense
