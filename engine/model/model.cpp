#include "bough/model.h"

#include <string>
#include <utility>

#include "bough/error.h"

namespace bough {
namespace {

// A dense block of `rows` by `columns` must lie within the `available` values.
void require_block(const char* what, std::size_t available, int rows, int columns, int stride) {
  if (rows < 0) throw InputError(std::string(what) + " has " + std::to_string(rows) + " rows");
  if (rows == 0 || columns == 0) return;
  if (stride < columns) {
    throw InputError(std::string(what) + " has stride " + std::to_string(stride) + ", less than its " +
                     std::to_string(columns) + " columns");
  }
  const std::size_t needed = static_cast<std::size_t>(rows - 1) * stride + columns;
  if (available < needed) {
    throw InputError(std::string(what) + " needs " + std::to_string(needed) + " values but has " +
                     std::to_string(available));
  }
}

}  // namespace

bool HessianProduct::operator()(std::span<const double> x, int unit_column, std::span<double> product) const {
  if (thread_safe || turn == nullptr) return multiply(x, unit_column, product);
  const std::lock_guard lock(*turn);
  return multiply(x, unit_column, product);
}

int Model::add_column(Column column, const std::vector<Term>& coefficients) {
  const int index = static_cast<int>(columns.size());
  columns.push_back(std::move(column));
  for (const Term& term : coefficients) matrix.push_back({term.index, index, term.value});
  return index;
}

int Model::add_row(Row row, const std::vector<Term>& coefficients) {
  const int index = static_cast<int>(rows.size());
  rows.push_back(std::move(row));
  for (const Term& term : coefficients) matrix.push_back({index, term.index, term.value});
  return index;
}

void Model::set_dense_hessian(std::span<const double> values, int size, int stride) {
  require_block("the Hessian", values.size(), size, size, stride);
  hessian.clear();
  for (int i = 0; i < size; ++i) {
    const double* row = values.data() + static_cast<std::size_t>(i) * stride;
    for (int j = i; j < size; ++j) {
      if (row[j] != 0.0) hessian.push_back({i, j, row[j]});
    }
  }
}

void Model::set_hessian_factor(std::span<const double> values, int factor_rows, int stride) {
  const int size = static_cast<int>(columns.size());
  require_block("the Hessian's factor", values.size(), factor_rows, size, stride);
  hessian.clear();
  std::vector<double> sums;
  for (int i = 0; i < size; ++i) {
    sums.assign(size, 0.0);
    for (int k = 0; k <= i && k < factor_rows; ++k) {
      const double* row = values.data() + static_cast<std::size_t>(k) * stride;
      for (int j = i; j < size; ++j) sums[j] += row[i] * row[j];
    }
    for (int j = i; j < size; ++j) {
      if (sums[j] != 0.0) hessian.push_back({i, j, sums[j]});
    }
  }
}

}  // namespace bough
