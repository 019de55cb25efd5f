// The triangular part of the elimination, which needs no arithmetic. The nucleus is in markowitz.cpp.
#include "lu/elimination.h"

#include <cmath>

namespace bough::qp {
namespace {

constexpr std::int64_t kWorkBetweenLooks = 300'000;

void clear(SparseMatrix& matrix) {
  matrix.start.assign(1, 0);
  matrix.index.clear();
  matrix.value.clear();
}

}  // namespace

int Elimination::run(const SparseMatrix& columns, std::span<int> basic, double threshold,
                     const std::function<bool()>& should_stop, Triangles& out) {
  columns_ = &columns;
  basic_ = basic;
  out_ = &out;
  should_stop_ = &should_stop;
  next_poll_ = kWorkBetweenLooks;
  threshold_ = threshold;
  size_ = static_cast<int>(basic.size());
  work_ = std::int64_t{10} * size_;
  out.slot_of_row.assign(size_, -1);
  out.row_of_slot.clear();
  out.position_of_slot.clear();
  out.diagonal.clear();
  clear(out.lower);
  clear(out.upper);
  pivoted_.assign(size_, 0);

  pivot_on_units();
  index_rows();
  pivot_on_column_singletons();
  pivot_on_row_singletons();
  if (static_cast<int>(out.diagonal.size()) < size_ && !is_stopped()) {
    load_nucleus();
    eliminate_nucleus();
  }
  const int replaced = replace_dependent_columns();
  for (int& row : out.lower.index) row = out.slot_of_row[row];
  return replaced;
}

bool Elimination::is_stopped() {
  if (work_ < next_poll_) return false;
  next_poll_ = work_ + kWorkBetweenLooks;
  return *should_stop_ && (*should_stop_)();
}

void Elimination::record_pivot(int row, int position, double value) {
  out_->slot_of_row[row] = static_cast<int>(out_->diagonal.size());
  out_->row_of_slot.push_back(row);
  out_->position_of_slot.push_back(position);
  out_->diagonal.push_back(value);
  out_->lower.end_line();
  out_->upper.end_line();
  pivoted_[position] = 1;
}

void Elimination::pivot_on_units() {
  open_.clear();
  for (int position = 0; position < size_; ++position) {
    const int row = basic_[position] - columns_->lines();
    if (row >= 0) {
      if (out_->slot_of_row[row] < 0) record_pivot(row, position, 1.0);
    } else if (basic_[position] >= 0) {
      open_.push_back(position);
    }
  }
  out_->unit_slots = static_cast<int>(out_->diagonal.size());
}

void Elimination::index_rows() {
  const int* slot_of_row = out_->slot_of_row.data();
  column_count_.resize(size_);
  row_count_.assign(size_, 0);
  for (const int position : open_) {
    int count = 0;
    for (const int row : columns_->indices(basic_[position])) {
      const int active = static_cast<int>(slot_of_row[row] < 0);
      row_count_[row] += active;
      count += active;
    }
    column_count_[position] = count;
    work_ += std::int64_t{5} * columns_->length(basic_[position]);
  }
  row_start_.resize(size_ + 1);
  int total = 0;
  for (int row = 0; row < size_; ++row) row_start_[row] = total += row_count_[row];
  row_start_[size_] = total;
  row_positions_.resize(total);
  for (const int position : open_) {
    for (const int row : columns_->indices(basic_[position])) {
      if (slot_of_row[row] < 0) row_positions_[--row_start_[row]] = position;
    }
  }
}

// Either the column has one active element or the row has, so no other element changes.
void Elimination::pivot_on_singleton(int row, int position) {
  const auto rows = columns_->indices(basic_[position]);
  const auto values = columns_->values(basic_[position]);
  std::size_t at = 0;
  while (rows[at] != row) ++at;
  const double pivot = values[at];
  if (std::abs(pivot) < kSingularPivot) return;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const int slot = out_->slot_of_row[rows[k]];
    if (slot >= 0) {
      out_->upper.push(slot, values[k]);
    } else if (k != at) {
      out_->lower.push(rows[k], values[k] / pivot);
    }
  }
  record_pivot(row, position, pivot);
}

void Elimination::pivot_on_column_singletons() {
  stack_.clear();
  for (const int position : open_) {
    if (column_count_[position] == 1) stack_.push_back(position);
  }
  for (std::size_t next = 0; next < stack_.size(); ++next) {
    const int position = stack_[next];
    if (column_count_[position] != 1) continue;
    const int* row = columns_->indices(basic_[position]).data();
    while (out_->slot_of_row[*row] >= 0) ++row;
    pivot_on_singleton(*row, position);
    if (pivoted_[position] == 0) continue;
    for (int k = row_start_[*row]; k < row_start_[*row + 1]; ++k) {
      if (--column_count_[row_positions_[k]] == 1) stack_.push_back(row_positions_[k]);
    }
  }
}

void Elimination::pivot_on_row_singletons() {
  stack_.clear();
  for (int row = 0; row < size_; ++row) {
    if (row_count_[row] == 1 && out_->slot_of_row[row] < 0) stack_.push_back(row);
  }
  for (std::size_t next = 0; next < stack_.size(); ++next) {
    const int row = stack_[next];
    if (row_count_[row] != 1) continue;
    const int* position = &row_positions_[row_start_[row]];
    while (pivoted_[*position] != 0) ++position;
    pivot_on_singleton(row, *position);
    if (pivoted_[*position] == 0) continue;
    for (const int other : out_->lower.indices(out_->lower.lines() - 1)) {
      if (--row_count_[other] == 1) stack_.push_back(other);
    }
  }
}

int Elimination::replace_dependent_columns() {
  const int missing = size_ - static_cast<int>(out_->diagonal.size());
  int row = 0;
  int position = 0;
  for (int k = 0; k < missing; ++k) {
    while (out_->slot_of_row[row] >= 0) ++row;
    while (pivoted_[position] != 0) ++position;
    basic_[position] = columns_->lines() + row;
    record_pivot(row, position, 1.0);
  }
  return missing;
}

}  // namespace bough::qp
