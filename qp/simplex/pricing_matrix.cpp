#include "simplex/pricing_matrix.h"

#include <cmath>
#include <utility>

namespace bough::qp {
namespace {

constexpr double kNegligibleElement = 1e-13;

}  // namespace

void PricingMatrix::assign(const SparseMatrix& by_column, int rows) {
  const int nonzeros = by_column.nonzeros();
  by_row_.start.assign(rows + 1, 0);
  for (const int row : by_column.index) ++by_row_.start[row + 1];
  for (int i = 0; i < rows; ++i) by_row_.start[i + 1] += by_row_.start[i];
  by_row_.index.resize(nonzeros);
  by_row_.value.resize(nonzeros);
  place_in_row_.resize(nonzeros);
  place_in_column_.resize(nonzeros);
  active_end_ = by_row_.start;
  for (int j = 0; j < by_column.lines(); ++j) {
    for (int k = by_column.start[j]; k < by_column.start[j + 1]; ++k) {
      const int at = active_end_[by_column.index[k]]++;
      by_row_.index[at] = j;
      by_row_.value[at] = by_column.value[k];
      place_in_row_[k] = at;
      place_in_column_[at] = k;
    }
  }
  active_end_ = by_row_.start;
  active_.assign(by_column.lines() + rows, 0);
  active_columns_.clear();
  place_in_list_.resize(by_column.lines());
  sum_.resize(by_column.lines());
  work_ += 3 * std::int64_t{nonzeros};
}

void PricingMatrix::toggle(const SparseMatrix& by_column, int variable) {
  const bool active = !is_active(variable);
  active_[variable] = static_cast<std::uint8_t>(active);
  if (variable >= by_column.lines()) return;
  if (active) {
    place_in_list_[variable] = static_cast<int>(active_columns_.size());
    active_columns_.push_back(variable);
  } else {
    place_in_list_[active_columns_.back()] = place_in_list_[variable];
    active_columns_[place_in_list_[variable]] = active_columns_.back();
    active_columns_.pop_back();
  }
  for (int k = by_column.start[variable], end = by_column.start[variable + 1]; k < end; ++k) {
    int& border = active_end_[by_column.index[k]];
    const int to = active ? border++ : --border;
    const int from = place_in_row_[k];
    const int other = place_in_column_[to];
    std::swap(by_row_.index[from], by_row_.index[to]);
    std::swap(by_row_.value[from], by_row_.value[to]);
    place_in_column_[from] = other;
    place_in_row_[other] = from;
    place_in_column_[to] = k;
    place_in_row_[k] = to;
  }
  work_ += 3 * by_column.length(variable);
}

void PricingMatrix::price(const WorkVector& weights, PivotRow& row) {
  const int columns = sum_.size();
  if (row.variable.size() <= active_.size()) {
    row.variable.resize(active_.size() + 1);
    row.value.resize(active_.size() + 1);
  }
  int* out_variable = row.variable.data();
  double* out_value = row.value.data();
  const int* start = by_row_.start.data();
  const int* active_end = active_end_.data();
  int count = 0;
  int elements = 0;
  for (const int i : weights.nonzeros()) {
    elements += active_end[i] - start[i];
    out_variable[count] = columns + i;
    out_value[count] = weights.value[i];
    count += active_[columns + i];
  }

  const int* index = by_row_.index.data();
  const double* value = by_row_.value.data();
  double* sum = sum_.value.data();
  std::span<const int> touched = active_columns_;
  if (2 * elements < static_cast<int>(active_columns_.size())) {
    for (const int i : weights.nonzeros()) {
      const double weight = weights.value[i];
      for (int k = start[i], end = active_end[i]; k < end; ++k) sum_.add(index[k], weight * value[k]);
    }
    touched = sum_.nonzeros();
    sum_.count = 0;
  } else {
    for (const int i : weights.nonzeros()) {
      const double weight = weights.value[i];
#pragma GCC unroll 4
      for (int k = start[i], end = active_end[i]; k < end; ++k) sum[index[k]] += weight * value[k];
    }
  }
  for (const int j : touched) {
    out_variable[count] = j;
    out_value[count] = sum[j];
    count += static_cast<int>(std::abs(sum[j]) > kNegligibleElement);
    sum[j] = 0.0;
  }
  row.count = count;
  work_ += elements + 3 * weights.count + static_cast<std::int64_t>(touched.size());
}

}  // namespace bough::qp
