// Two forward solves in one sweep over the factors. A pivot of the dual simplex method needs two, and when
// both are dense the second then comes almost free.
#include <cmath>

#include "lu/basis_factor.h"

namespace bough::qp {

void BasisFactor::ftran_for_update(WorkVector& v, WorkVector& other) {
  if (spike_density_ < kPairedDensity || ftran_density_ < kPairedDensity) {
    ftran_for_update(v);
    ftran(other);
    return;
  }
  paired_scratch_.resize(scratch_.size(), Pair{0.0, 0.0});
  for (const int lane : {0, 1}) {
    WorkVector& given = lane == 0 ? v : other;
    for (const int row : given.nonzeros()) {
      paired_scratch_[factors_.slot_of_row[row]][lane] = given.value[row];
      given.value[row] = 0.0;
    }
  }
  apply_lower_and_etas_paired();
  solve_upper_paired(v, other);
  note_solve(v, spike_density_);
  note_solve(other, ftran_density_);
}

// Keeps the first lane as the spike.
void BasisFactor::apply_lower_and_etas_paired() {
  Pair* x = paired_scratch_.data();
  const SparseMatrix& lower = factors_.lower;
  int work = 0;
  for (const int slot : lower_slots_) {
    const Pair factor = x[slot];
    if (std::abs(factor[0]) + std::abs(factor[1]) <= kDropTolerance) continue;
    const int* index = lower.index.data();
    const double* value = lower.value.data();
    for (int k = lower.start[slot], end = lower.start[slot + 1]; k < end; ++k)
      x[index[k]] -= factor * value[k];
    work += lower.length(slot);
  }
  const int* index = etas_.index.data();
  const double* value = etas_.value.data();
  for (int t = 0, count = updates(); t < count; ++t) {
    Pair sum = x[retired_[t]];
    x[retired_[t]] = Pair{0.0, 0.0};
    for (int k = etas_.start[t], end = etas_.start[t + 1]; k < end; ++k) sum += x[index[k]] * value[k];
    x[size_ + t] = sum;
  }
  int count = 0;
  for (int slot = 0, end = slots(); slot < end; ++slot) {
    spike_.slot[count] = slot;
    spike_.value[count] = x[slot][0];
    count += static_cast<int>(std::abs(x[slot][0]) > kDropTolerance);
  }
  spike_.count = count;
  work_ += work + etas_.nonzeros() + 2 * updates();
}

void BasisFactor::solve_upper_paired(WorkVector& first, WorkVector& second) {
  Pair* x = paired_scratch_.data();
  const int* index = upper_columns_.index();
  const double* value = upper_columns_.value();
  const int* position_of_slot = factors_.position_of_slot.data();
  int first_count = 0;
  int second_count = 0;
  // Adding leaves alone a position that a later slot has taken over, since its retired slot holds zero.
  const auto emit = [](WorkVector& out, int& count, int position, double numerator, double solved) {
    const bool kept = std::abs(numerator) > kDropTolerance;
    out.index[count] = position;
    out.value[position] += solved * static_cast<double>(kept);
    count += static_cast<int>(kept);
  };
  int work = 0;
  for (int slot = slots() - 1; slot >= factors_.unit_slots; --slot) {
    const Pair numerator = x[slot];
    x[slot] = Pair{0.0, 0.0};
    if (std::abs(numerator[0]) + std::abs(numerator[1]) <= kDropTolerance) continue;
    const Pair solved = numerator * inverse_diagonal_[slot];
    emit(first, first_count, position_of_slot[slot], numerator[0], solved[0]);
    emit(second, second_count, position_of_slot[slot], numerator[1], solved[1]);
    const auto line = upper_columns_[slot];
    for (int k = line.begin; k < line.end; ++k) x[index[k]] -= solved * value[k];
    work += line.length();
  }
  for (int slot = 0, end = factors_.unit_slots; slot < end; ++slot) {
    const Pair solved = x[slot];
    x[slot] = Pair{0.0, 0.0};
    emit(first, first_count, position_of_slot[slot], solved[0], solved[0]);
    emit(second, second_count, position_of_slot[slot], solved[1], solved[1]);
  }
  first.count = first_count;
  second.count = second_count;
  work_ += work;
}

}  // namespace bough::qp
