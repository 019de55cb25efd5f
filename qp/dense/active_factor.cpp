#include "dense/active_factor.h"

#include <algorithm>
#include <cmath>

namespace bough::qp::dense {

void ActiveFactor::resize(int rank, int size) {
  count_ = 0;
  members_.resize(rank);
  saved_rows_.clear();
  rows_.allocate(rank + 1, size);
  triangle_.assign_zero(rank, rank);
  inverse_diagonal_.resize(rank);
  weights_.assign(padded(rank), 0.0);
}

void ActiveFactor::clear() {
  protect_from(0);
  count_ = 0;
}

const double* ActiveFactor::project(int variable, const double* response) {
  for (int t = 0; t < count_; ++t) weights_[t] = -rows_[t][variable];
  double* row = rows_[count_];
  kernels_.add_rows(row, response, rows_[0], weights_.data(), count_, rows_.stride());
  for (const int member : members()) row[member] = 0.0;
  touched_ += std::int64_t{count_ + 1} * (rows_.stride() + 16);
  return row;
}

const double* ActiveFactor::projected_multipliers() {
  kernels_.back_substitute(weights_.data(), triangle_[0], triangle_.stride(), inverse_diagonal_.data(),
                           count_);
  touched_ += std::int64_t{count_} * (count_ / 2 + 32);
  return weights_.data();
}

void ActiveFactor::append(int variable) {
  double* row = rows_[count_];
  const double inverse = 1.0 / std::sqrt(row[variable]);
  for (int k = 0, length = rows_.stride(); k < length; ++k) row[k] *= inverse;
  for (int t = 0; t < count_; ++t) triangle_[count_][t] = rows_[t][variable];
  inverse_diagonal_[count_] = inverse;
  members_[count_++] = variable;
  touched_ += 4 * rows_.stride() + 8 * count_;
}

void ActiveFactor::remove(int position) {
  protect_from(position);
  --count_;
  for (int t = position; t < count_; ++t) {
    const int member = members_[t] = members_[t + 1];
    const double kept = rows_[t][member];
    const double cleared = rows_[t + 1][member];
    const double inverse = 1.0 / std::sqrt(kept * kept + cleared * cleared);
    kernels_.rotate(rows_[t], rows_[t + 1], kept * inverse, cleared * inverse, rows_.stride());
    rows_[t + 1][member] = 0.0;
  }
  gather_triangle(position);
  touched_ += std::int64_t{count_ - position} * (3 * rows_.stride() + 100);
}

void ActiveFactor::gather_triangle(int first) {
  const std::ptrdiff_t stride = rows_.stride();
  for (int s = first; s < count_; ++s) {
    const double* column = rows_[0] + members_[s];
    double* row = triangle_[s];
    for (int t = 0; t < s; ++t) row[t] = column[t * stride];
    inverse_diagonal_[s] = 1.0 / column[s * stride];
    touched_ += std::int64_t{4} * s;
  }
}

void ActiveFactor::move_members(const double* target, double* values, double* multipliers) {
  bool moved = false;
  for (int t = 0; t < count_; ++t) {
    const double step = weights_[t] = (target[t] - values[members_[t]]) * inverse_diagonal_[t];
    if (step == 0.0) continue;
    kernels_.add_rows(values, values, rows_[t], &step, 1, rows_.stride());
    touched_ += 2 * rows_.stride() + 50;
    moved = true;
  }
  if (!moved) return;
  const double* change = projected_multipliers();
  for (int t = 0; t < count_; ++t) {
    values[members_[t]] = target[t];
    multipliers[members_[t]] += change[t];
  }
}

void ActiveFactor::mark() { marks_.push_back({count_, count_}); }

double* ActiveFactor::saved_row(std::size_t index) {
  constexpr int kRowsPerBlock = 32;
  if (index / kRowsPerBlock == saved_rows_.size())
    saved_rows_.emplace_back().allocate(kRowsPerBlock, rows_.stride());
  return saved_rows_[index / kRowsPerBlock][static_cast<int>(index % kRowsPerBlock)];
}

void ActiveFactor::protect_from(int position) {
  if (marks_.empty()) return;
  for (int& unchanged = marks_.back().unchanged; unchanged > position; --unchanged) {
    std::copy_n(rows_[unchanged - 1], rows_.stride(), saved_row(saved_members_.size()));
    saved_members_.push_back(members_[unchanged - 1]);
    touched_ += std::int64_t{2} * rows_.stride();
  }
}

void ActiveFactor::rewind() {
  const Mark mark = marks_.back();
  marks_.pop_back();
  count_ = mark.count;
  for (int t = mark.unchanged; t < count_; ++t) {
    members_[t] = saved_members_.back();
    saved_members_.pop_back();
    std::copy_n(saved_row(saved_members_.size()), rows_.stride(), rows_[t]);
  }
  gather_triangle(mark.unchanged);
}

}  // namespace bough::qp::dense
