// The nucleus of the elimination: what is left when the singletons are gone.
#include <algorithm>
#include <cmath>
#include <limits>

#include "lu/elimination.h"
#include "lu/work_vector.h"

namespace bough::qp {
namespace {

constexpr int kLinesSearched = 4;
constexpr int kSpareRoom = 4;
constexpr double kDenseFraction = 0.6;
constexpr int kLongLine = 200;
constexpr int kLongColumnInMeans = 10;
constexpr std::int64_t kOffsetsPerElement = 4;

}  // namespace

void Elimination::load_nucleus() {
  first_nucleus_slot_ = static_cast<int>(out_->diagonal.size());
  const int remaining = size_ - first_nucleus_slot_;
  nucleus_columns_.reset(size_);
  nucleus_rows_.reset(size_);
  column_buckets_.reset(size_, remaining);
  row_buckets_.reset(size_, remaining);
  column_max_.resize(size_);
  first_parked_.resize(size_);
  multiplier_.assign(size_, 0.0);
  seen_in_.resize(size_);
  parked_.clear();
  for (int row = 0; row < size_; ++row) {
    if (out_->slot_of_row[row] >= 0) continue;
    nucleus_rows_.open(row, row_count_[row] + kSpareRoom);
    row_buckets_.insert(row, row_count_[row]);
  }
  std::erase_if(open_, [this](int position) { return pivoted_[position] != 0; });
  active_columns_ = static_cast<int>(open_.size());
  active_nonzeros_ = 0;
  for (const int position : open_) {
    nucleus_columns_.open(position, column_count_[position] + kSpareRoom);
    const int id = basic_[position];
    for (int k = columns_->start[id]; k < columns_->start[id + 1]; ++k) {
      const int row = columns_->index[k];
      if (out_->slot_of_row[row] >= 0) continue;
      nucleus_columns_.append(position, row, columns_->value[k]);
      nucleus_rows_.append(row, position, 0.0);
    }
    column_buckets_.insert(position, column_count_[position]);
    column_max_[position] = -1.0;
    first_parked_[position] = -1;
    active_nonzeros_ += column_count_[position];
  }
  work_ += 4 * active_nonzeros_;
  index_long_columns();
}

// Without an index, every pivot would scan the few dense columns from end to end.
void Elimination::index_long_columns() {
  first_offset_.assign(size_, -1);
  offsets_.clear();
  stale_in_row_.assign(size_, 0);
  for (const int position : open_) {
    const auto line = nucleus_columns_[position];
    const int first = static_cast<int>(offsets_.size());
    if (line.length() < kLongLine ||
        line.length() < kLongColumnInMeans * active_nonzeros_ / active_columns_ ||
        first > kOffsetsPerElement * active_nonzeros_)
      continue;
    first_offset_[position] = first;
    offsets_.resize(first + size_, -1);
    for (int k = line.begin; k < line.end; ++k)
      offsets_[first + nucleus_columns_.index()[k]] = k - line.begin;
    column_max(position);
  }
}

int Elimination::find(int position, int row) const {
  const int first = first_offset_[position];
  return first < 0 ? nucleus_columns_.find(position, row)
                   : nucleus_columns_[position].begin + offsets_[first + row];
}

void Elimination::eliminate_nucleus() {
  while (active_columns_ > 0 && !is_stopped()) {
    const double active_rows = size_ - static_cast<double>(out_->diagonal.size());
    if (static_cast<double>(active_nonzeros_) > kDenseFraction * active_rows * active_columns_) {
      eliminate_dense();
      return;
    }
    const Pivot pivot = search();
    if (pivot.position < 0) return;
    if (pivot.row < 0) {
      discard_column(pivot.position);
    } else {
      eliminate(pivot);
    }
  }
}

double Elimination::column_max(int position) {
  if (column_max_[position] < 0.0) {
    const auto line = nucleus_columns_[position];
    double largest = 0.0;
    for (int k = line.begin; k < line.end; ++k)
      largest = std::max(largest, std::abs(nucleus_columns_.value()[k]));
    column_max_[position] = largest;
    work_ += line.length();
  }
  return column_max_[position];
}

// A result with a position but no row names a column that has become numerically zero.
Elimination::Pivot Elimination::search() {
  const int* rows = nucleus_columns_.index();
  const double* values = nucleus_columns_.value();
  Pivot best;
  std::int64_t best_fill = std::numeric_limits<std::int64_t>::max();
  int searched = 0;
  const int max_count = size_ - first_nucleus_slot_;
  for (int count = 1; count <= max_count; ++count) {
    const std::int64_t others = count - 1;
    for (int position = column_buckets_.first(count); position >= 0;
         position = column_buckets_.next(position)) {
      if (first_offset_[position] >= 0) column_max_[position] = -1.0;
      if (column_max(position) < kSingularPivot) return {-1, position};
      const double acceptable = threshold_ * column_max(position);
      const auto line = nucleus_columns_[position];
      for (int k = line.begin; k < line.end; ++k) {
        const std::int64_t fill = others * (nucleus_rows_[rows[k]].length() - 1);
        if (fill < best_fill && std::abs(values[k]) >= acceptable) {
          best_fill = fill;
          best = {rows[k], position};
        }
      }
      work_ += count;
      if (++searched >= kLinesSearched || best_fill <= others * others) return best;
    }
    for (int row = row_buckets_.first(count); row >= 0; row = row_buckets_.next(row)) {
      purge_row(row);
      const auto line = nucleus_rows_[row];
      for (int k = line.begin; k < line.end; ++k) {
        const int position = nucleus_rows_.index()[k];
        const std::int64_t fill = others * (nucleus_columns_[position].length() - 1);
        if (fill >= best_fill) continue;
        const double magnitude = std::abs(values[find(position, row)]);
        work_ += first_offset_[position] < 0 ? nucleus_columns_[position].length() : 1;
        if (magnitude >= std::max(threshold_ * column_max(position), kSingularPivot)) {
          best_fill = fill;
          best = {row, position};
        }
      }
      if (best.row >= 0 && (++searched >= kLinesSearched || best_fill <= others * count)) return best;
    }
  }
  return best;
}

void Elimination::discard_column(int position) {
  while (nucleus_columns_[position].length() > 0) {
    const int last = nucleus_columns_[position].end - 1;
    const int row = nucleus_columns_.index()[last];
    nucleus_columns_.erase_at(position, last);
    nucleus_rows_.erase(row, position);
    row_buckets_.move(row, nucleus_rows_[row].length());
    --active_nonzeros_;
  }
  column_buckets_.remove(position);
  --active_columns_;
}

void Elimination::park(int position, double value) {
  parked_.push_back({first_parked_[position], static_cast<int>(out_->diagonal.size()) - 1, value});
  first_parked_[position] = static_cast<int>(parked_.size()) - 1;
}

void Elimination::emit_upper_column(int position) {
  const int id = basic_[position];
  for (int k = columns_->start[id]; k < columns_->start[id + 1]; ++k) {
    const int slot = out_->slot_of_row[columns_->index[k]];
    if (slot >= 0 && slot < first_nucleus_slot_) out_->upper.push(slot, columns_->value[k]);
  }
  for (int k = first_parked_[position]; k >= 0; k = parked_[k].next) {
    out_->upper.push(parked_[k].slot, parked_[k].value);
  }
}

void Elimination::purge_row(int row) {
  for (int k = nucleus_rows_[row].end - 1; stale_in_row_[row] > 0; --k) {
    if (pivoted_[nucleus_rows_.index()[k]] == 0) continue;
    nucleus_rows_.erase_at(row, k);
    --stale_in_row_[row];
  }
}

// The column is about to be pivoted on.
void Elimination::leave_row(int row, int position) {
  if (4 * stale_in_row_[row] > nucleus_rows_[row].length()) purge_row(row);
  if (nucleus_rows_[row].length() < kLongLine) {
    nucleus_rows_.erase(row, position);
  } else {
    ++stale_in_row_[row];
  }
}

void Elimination::eliminate(Pivot pivot) {
  const auto column = nucleus_columns_[pivot.position];
  const double value = nucleus_columns_.value()[nucleus_columns_.find(pivot.position, pivot.row)];
  for (int k = column.begin; k < column.end; ++k) {
    const int row = nucleus_columns_.index()[k];
    if (row == pivot.row) {
      purge_row(row);
      nucleus_rows_.erase(row, pivot.position);
      continue;
    }
    leave_row(row, pivot.position);
    multiplier_[row] = nucleus_columns_.value()[k] / value;
    seen_in_[row] = -1;
    out_->lower.push(row, multiplier_[row]);
  }
  emit_upper_column(pivot.position);
  record_pivot(pivot.row, pivot.position, value);
  column_buckets_.remove(pivot.position);
  row_buckets_.remove(pivot.row);
  --active_columns_;
  active_nonzeros_ -= column.length();

  const auto row = nucleus_rows_[pivot.row];
  for (int k = row.begin; k < row.end; ++k) update_column(nucleus_rows_.index()[k], pivot.row);
  for (const int other : out_->lower.indices(out_->lower.lines() - 1)) {
    multiplier_[other] = 0.0;
    row_buckets_.move(other, nucleus_rows_[other].length());
  }
  work_ += 30 + 10 * (column.length() + row.length());
}

// Subtracts the multiple of the newest column of L that clears this column's element in the pivot row.
void Elimination::update_column(int position, int pivot_row) {
  if (first_offset_[position] >= 0) return update_long_column(position, pivot_row);
  const int old_length = nucleus_columns_[position].length();
  const int at = nucleus_columns_.find(position, pivot_row);
  const double factor = nucleus_columns_.value()[at];
  nucleus_columns_.erase_at(position, at);
  park(position, factor);

  const auto touched = out_->lower.indices(out_->lower.lines() - 1);
  if (!touched.empty()) {
    const int* rows = nucleus_columns_.index();
    double* values = nucleus_columns_.value();
    const int begin = nucleus_columns_[position].begin;
    for (int k = nucleus_columns_[position].end - 1; k >= begin; --k) {
      const int row = rows[k];
      seen_in_[row] = position;
      values[k] -= factor * multiplier_[row];
      if (std::abs(values[k]) < kDropTolerance) {
        nucleus_columns_.erase_at(position, k);
        nucleus_rows_.erase(row, position);
        row_buckets_.move(row, nucleus_rows_[row].length());
      }
    }
    for (const int row : touched) {
      if (seen_in_[row] == position) continue;
      nucleus_columns_.append(position, row, -factor * multiplier_[row]);
      nucleus_rows_.append(row, position, 0.0);
    }
  }
  column_max_[position] = -1.0;
  column_buckets_.move(position, nucleus_columns_[position].length());
  active_nonzeros_ += nucleus_columns_[position].length() - old_length;
  work_ += 2 * (old_length + static_cast<std::int64_t>(touched.size()));
}

void Elimination::update_long_column(int position, int pivot_row) {
  int* offset = &offsets_[first_offset_[position]];
  const auto erase = [&](int row) {
    offset[nucleus_columns_.index()[nucleus_columns_[position].end - 1]] = offset[row];
    nucleus_columns_.erase_at(position, find(position, row));
    offset[row] = -1;
    --active_nonzeros_;
  };
  const double factor = nucleus_columns_.value()[find(position, pivot_row)];
  erase(pivot_row);
  park(position, factor);
  const auto touched = out_->lower.indices(out_->lower.lines() - 1);
  for (const int row : touched) {
    if (offset[row] < 0) {
      offset[row] = nucleus_columns_[position].length();
      nucleus_columns_.append(position, row, 0.0);
      nucleus_rows_.append(row, position, 0.0);
      ++active_nonzeros_;
    }
    double& value = nucleus_columns_.value()[find(position, row)];
    value -= factor * multiplier_[row];
    column_max_[position] = std::max(column_max_[position], std::abs(value));
    if (std::abs(value) >= kDropTolerance) continue;
    erase(row);
    nucleus_rows_.erase(row, position);
  }
  column_buckets_.move(position, nucleus_columns_[position].length());
  work_ += 10 + 4 * static_cast<std::int64_t>(touched.size());
}

// Partial pivoting on a column-major copy, shortest columns first. Rows are swapped so that the active ones
// lead.
void Elimination::eliminate_dense() {
  std::vector<int>& rows = stack_;
  std::vector<int>& dense_row = seen_in_;
  rows.clear();
  for (int row = 0; row < size_; ++row) {
    if (out_->slot_of_row[row] >= 0) continue;
    dense_row[row] = static_cast<int>(rows.size());
    rows.push_back(row);
  }
  const std::size_t height = rows.size();
  open_.clear();
  for (int count = 1; count <= static_cast<int>(height); ++count) {
    for (int p = column_buckets_.first(count); p >= 0; p = column_buckets_.next(p)) open_.push_back(p);
  }
  dense_.assign(height * open_.size(), 0.0);
  for (std::size_t c = 0; c < open_.size(); ++c) {
    const auto line = nucleus_columns_[open_[c]];
    for (int k = line.begin; k < line.end; ++k) {
      dense_[c * height + dense_row[nucleus_columns_.index()[k]]] = nucleus_columns_.value()[k];
    }
  }

  std::size_t active = height;
  for (std::size_t c = 0; c < open_.size() && active > 0 && !is_stopped(); ++c) {
    double* column = &dense_[c * height];
    const std::size_t at = std::max_element(column, column + active,
                                            [](double a, double b) { return std::abs(a) < std::abs(b); }) -
                           column;
    const double pivot = column[at];
    if (std::abs(pivot) < kSingularPivot) continue;
    --active;
    std::swap(rows[at], rows[active]);
    column[at] = column[active];
    for (std::size_t i = 0; i < active; ++i) {
      column[i] /= pivot;
      if (std::abs(column[i]) > kDropTolerance) out_->lower.push(rows[i], column[i]);
    }
    emit_upper_column(open_[c]);
    record_pivot(rows[active], open_[c], pivot);
    for (std::size_t later = c + 1; later < open_.size(); ++later) {
      double* target = &dense_[later * height];
      const double factor = target[at];
      target[at] = target[active];
      if (std::abs(factor) <= kDropTolerance) continue;
      park(open_[later], factor);
      for (std::size_t i = 0; i < active; ++i) target[i] -= factor * column[i];
      work_ += 4 + static_cast<std::int64_t>(active / 3);
    }
  }
}

}  // namespace bough::qp
