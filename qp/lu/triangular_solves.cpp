// The solves of BasisFactor. Each comes in two forms: the sparse one marks the slots it fills and visits only
// those; the dense one sweeps every slot. Recent results of the same kind of solve choose between them.
#include <bit>
#include <cmath>

#include "lu/basis_factor.h"

namespace bough::qp {
namespace {

constexpr double kSparseDensity = 0.3;
constexpr double kDensityMemory = 0.9;

void mark(std::uint64_t* marks, int slot) { marks[slot >> 6] |= std::uint64_t{1} << (slot & 63); }

// x[index[k]] -= factor * value[k] over [begin, end).
template <bool kSparse>
void subtract(double factor, const int* index, const double* value, int begin, int end, double* x,
              std::uint64_t* marks) {
  for (int k = begin; k < end; ++k) {
    x[index[k]] -= factor * value[k];
    if constexpr (kSparse) mark(marks, index[k]);
  }
}

// Visits the marked slots in [first, end) upwards, including those that `visit` marks ahead. Marks stay.
template <class Visit>
void ascend(const std::uint64_t* marks, int first, int end, Visit visit) {
  for (int word = first >> 6; word <= (end - 1) >> 6; ++word) {
    for (std::uint64_t bits = marks[word]; bits != 0;) {
      const int bit = std::countr_zero(bits);
      visit(word * 64 + bit);
      bits = marks[word] & (~std::uint64_t{1} << bit);
    }
  }
}

// Visits the marked slots below `end` downwards, including those that `visit` marks ahead, and clears the
// marks.
template <class Visit>
void drain_descending(std::uint64_t* marks, int end, Visit visit) {
  for (int word = (end - 1) >> 6; word >= 0; --word) {
    while (marks[word] != 0) {
      const int bit = 63 - std::countl_zero(marks[word]);
      marks[word] ^= std::uint64_t{1} << bit;
      visit(word * 64 + bit);
    }
  }
}

}  // namespace

template <bool kSparse>
void BasisFactor::apply_etas() {
  double* x = scratch_.data();
  for (int t = 0; t < updates(); ++t) {
    const double sum = x[retired_[t]] + etas_.dot(t, x);
    x[retired_[t]] = 0.0;
    x[size_ + t] = sum;
    if constexpr (kSparse)
      marks_[(size_ + t) >> 6] |= static_cast<std::uint64_t>(sum != 0.0) << ((size_ + t) & 63);
  }
  work_ += etas_.nonzeros() + 2 * updates();
}

template <bool kSparse>
void BasisFactor::solve_upper(WorkVector& v) {
  double* x = scratch_.data();
  std::uint64_t* marks = marks_.data();
  const int* index = upper_columns_.index();
  const double* value = upper_columns_.value();
  const int* position_of_slot = factors_.position_of_slot.data();
  int* out_index = v.index.data();
  double* out_value = v.value.data();
  int count = 0;
  int work = 0;
  const auto visit = [&](int slot) {
    const double numerator = x[slot];
    x[slot] = 0.0;
    if (std::abs(numerator) <= kDropTolerance) return;
    const double solved = numerator * inverse_diagonal_[slot];
    out_index[count++] = position_of_slot[slot];
    out_value[position_of_slot[slot]] = solved;
    const auto line = upper_columns_[slot];
    subtract<kSparse>(solved, index, value, line.begin, line.end, x, marks);
    work += line.length();
  };
  if constexpr (kSparse) {
    drain_descending(marks, slots(), visit);
  } else {
    for (int slot = slots() - 1; slot >= factors_.unit_slots; --slot) visit(slot);
    // Adding leaves alone a position that a later slot has taken over, since its retired slot holds zero.
    for (int slot = 0; slot < factors_.unit_slots; ++slot) {
      const bool kept = std::abs(x[slot]) > kDropTolerance;
      out_index[count] = position_of_slot[slot];
      out_value[position_of_slot[slot]] += x[slot] * static_cast<double>(kept);
      count += static_cast<int>(kept);
      x[slot] = 0.0;
    }
  }
  v.count = count;
  work_ += work;
}

template <bool kSparse>
void BasisFactor::forward(WorkVector& v, bool keep_spike) {
  double* x = scratch_.data();
  std::uint64_t* marks = marks_.data();
  for (const int row : v.nonzeros()) {
    const int slot = factors_.slot_of_row[row];
    x[slot] = v.value[row];
    v.value[row] = 0.0;
    if constexpr (kSparse) mark(marks, slot);
  }
  const int* start = factors_.lower.start.data();
  const int* index = factors_.lower.index.data();
  const double* value = factors_.lower.value.data();
  int work = 0;
  const auto eliminate = [&](int slot) {
    if (std::abs(x[slot]) <= kDropTolerance) return;
    subtract<kSparse>(x[slot], index, value, start[slot], start[slot + 1], x, marks);
    work += start[slot + 1] - start[slot];
  };
  if constexpr (kSparse) {
    if (!lower_slots_.empty()) ascend(marks, lower_slots_.front(), lower_slots_.back() + 1, eliminate);
  } else {
    for (const int slot : lower_slots_) eliminate(slot);
  }
  work_ += work;
  apply_etas<kSparse>();
  if (keep_spike) {
    int count = 0;
    const auto keep = [&](int slot) {
      spike_.slot[count] = slot;
      spike_.value[count] = x[slot];
      count += static_cast<int>(std::abs(x[slot]) > kDropTolerance);
    };
    if constexpr (kSparse) {
      ascend(marks, 0, slots(), keep);
    } else {
      for (int slot = 0, end = slots(); slot < end; ++slot) keep(slot);
    }
    spike_.count = count;
  }
  solve_upper<kSparse>(v);
}

// Moves the solution from the scratch space into inverse_row_.
template <bool kSparse>
void BasisFactor::solve_upper_transposed(int first_slot) {
  double* x = scratch_.data();
  std::uint64_t* marks = marks_.data();
  const int* index = upper_rows_.index();
  const double* value = upper_rows_.value();
  int count = 0;
  int work = 0;
  const auto visit = [&](int slot) {
    const double numerator = x[slot];
    x[slot] = 0.0;
    if (std::abs(numerator) <= kDropTolerance) return;
    const double solved = numerator * inverse_diagonal_[slot];
    inverse_row_.slot[count] = slot;
    inverse_row_.value[count++] = solved;
    const auto line = upper_rows_[slot];
    subtract<kSparse>(solved, index, value, line.begin, line.end, x, marks);
    work += line.length();
  };
  if constexpr (kSparse) {
    ascend(marks, first_slot, slots(), visit);
    std::fill(marks + (first_slot >> 6), marks + (slots() >> 6) + 1, 0);
  } else {
    for (int slot = first_slot, end = slots(); slot < end; ++slot) visit(slot);
  }
  inverse_row_.count = count;
  work_ += work + 2 * count;
}
template void BasisFactor::solve_upper_transposed<true>(int first_slot);

// Applies the etas and L, both transposed, to inverse_row_.
template <bool kSparse>
void BasisFactor::finish_backward(WorkVector& v) {
  double* x = scratch_.data();
  std::uint64_t* marks = marks_.data();
  for (int k = 0; k < inverse_row_.count; ++k) {
    x[inverse_row_.slot[k]] = inverse_row_.value[k];
    if constexpr (kSparse) mark(marks, inverse_row_.slot[k]);
  }
  int work = updates();
  for (int t = updates() - 1; t >= 0; --t) {
    const double moved = x[size_ + t];
    x[size_ + t] = 0.0;
    if (std::abs(moved) <= kDropTolerance) continue;
    x[retired_[t]] = moved;
    if constexpr (kSparse) mark(marks, retired_[t]);
    subtract<kSparse>(-moved, etas_.index.data(), etas_.value.data(), etas_.start[t], etas_.start[t + 1], x,
                      marks);
    work += etas_.length(t);
  }
  const int* start = lower_by_row_.start.data();
  const int* index = lower_by_row_.index.data();
  const double* value = lower_by_row_.value.data();
  const int* row_of_slot = factors_.row_of_slot.data();
  int count = 0;
  const auto visit = [&](int slot) {
    const double solved = x[slot];
    x[slot] = 0.0;
    if (std::abs(solved) <= kDropTolerance) return;
    v.index[count++] = row_of_slot[slot];
    v.value[row_of_slot[slot]] = solved;
    subtract<kSparse>(solved, index, value, start[slot], start[slot + 1], x, marks);
    work += start[slot + 1] - start[slot];
  };
  if constexpr (kSparse) {
    drain_descending(marks, slots(), visit);
  } else {
    for (int slot = size_ - 1; slot >= 0; --slot) visit(slot);
  }
  v.count = count;
  work_ += work;
}

void BasisFactor::note_solve(const WorkVector& v, double& density) {
  work_ += 10 + 4 * v.count + (density < kSparseDensity ? size_ / 32 : size_);
  density = kDensityMemory * density + (1.0 - kDensityMemory) * v.count / (size_ + 1.0);
  update_overhead_ += update_nonzeros_;
}

void BasisFactor::run_forward(WorkVector& v, bool keep_spike, double& density) {
  if (density < kSparseDensity && v.count < kSparseDensity * size_) {
    forward<true>(v, keep_spike);
  } else {
    forward<false>(v, keep_spike);
  }
  note_solve(v, density);
}

void BasisFactor::ftran(WorkVector& v) { run_forward(v, false, ftran_density_); }

void BasisFactor::ftran_for_update(WorkVector& v) { run_forward(v, true, spike_density_); }

void BasisFactor::btran(WorkVector& v) {
  const bool sparse = btran_density_ < kSparseDensity && v.count < kSparseDensity * size_;
  for (const int position : v.nonzeros()) {
    scratch_[slot_of_position_[position]] = v.value[position];
    v.value[position] = 0.0;
    if (sparse) mark(marks_.data(), slot_of_position_[position]);
  }
  if (sparse) {
    solve_upper_transposed<true>(0);
    finish_backward<true>(v);
  } else {
    solve_upper_transposed<false>(0);
    finish_backward<false>(v);
  }
  inverse_row_slot_ = -1;
  note_solve(v, btran_density_);
}

void BasisFactor::btran_unit(int position, WorkVector& v) {
  v.clear();
  const int slot = slot_of_position_[position];
  scratch_[slot] = 1.0;
  if (unit_density_ < kSparseDensity) {
    mark(marks_.data(), slot);
    solve_upper_transposed<true>(slot);
    finish_backward<true>(v);
  } else {
    solve_upper_transposed<false>(slot);
    finish_backward<false>(v);
  }
  inverse_row_slot_ = slot;
  note_solve(v, unit_density_);
}

}  // namespace bough::qp
