// Factorisation and updates. The solves are in triangular_solves.cpp.
#include "lu/basis_factor.h"

#include <cmath>

namespace bough::qp {
namespace {

constexpr int kSpareRowRoom = 4;
constexpr int kMaxUpdates = 400;
constexpr double kPivotAgreement = 1e-8;
constexpr int kEtaOverhead = 4;  // the fixed cost of applying one eta, in work units

}  // namespace

int BasisFactor::factor(const SparseMatrix& columns, std::span<int> basic) {
  size_ = static_cast<int>(basic.size());
  const int replaced = elimination_.run(columns, basic, threshold_, should_stop_, factors_);
  index_factors();
  etas_.start.assign(1, 0);
  etas_.index.clear();
  etas_.value.clear();
  retired_.clear();
  inverse_row_slot_ = -1;
  update_nonzeros_ = update_overhead_ = 0;
  factor_work_ =
      elimination_.last_work() + std::int64_t{4} * (factors_.lower.nonzeros() + factors_.upper.nonzeros());
  work_ += factor_work_;
  return replaced;
}

void BasisFactor::index_factors() {
  const std::size_t room = size_ + kMaxUpdates + 1;
  if (scratch_.size() < room) {
    scratch_.resize(room, 0.0);
    marks_.resize(room / 64 + 1, 0);
    for (Packed* packed : {&spike_, &inverse_row_}) {
      packed->slot.resize(room);
      packed->value.resize(room);
    }
  }
  const SparseMatrix& lower = factors_.lower;
  const SparseMatrix& upper = factors_.upper;
  slot_of_position_.resize(size_);
  inverse_diagonal_.resize(size_);
  lower_slots_.clear();
  std::vector<int>& count = lower_by_row_.start;
  count.assign(size_ + 1, 0);
  for (const int slot : upper.index) ++count[slot];
  upper_rows_.reset(size_);
  upper_columns_.reset(size_);
  for (int slot = 0; slot < size_; ++slot) {
    slot_of_position_[factors_.position_of_slot[slot]] = slot;
    inverse_diagonal_[slot] = 1.0 / factors_.diagonal[slot];
    if (lower.length(slot) > 0) lower_slots_.push_back(slot);
    upper_rows_.open(slot, count[slot] + kSpareRowRoom);
    upper_columns_.open(slot, upper.length(slot));
    for (int k = upper.start[slot]; k < upper.start[slot + 1]; ++k) {
      upper_columns_.append(slot, upper.index[k], upper.value[k]);
      upper_rows_.append(upper.index[k], slot, upper.value[k]);
    }
  }

  count.assign(size_ + 1, 0);
  for (const int slot : lower.index) ++count[slot];
  for (int slot = 0; slot < size_; ++slot) count[slot + 1] += count[slot];
  lower_by_row_.index.resize(lower.nonzeros());
  lower_by_row_.value.resize(lower.nonzeros());
  for (const int slot : lower_slots_) {
    for (int k = lower.start[slot]; k < lower.start[slot + 1]; ++k) {
      const int at = --count[lower.index[k]];
      lower_by_row_.index[at] = slot;
      lower_by_row_.value[at] = lower.value[k];
    }
  }
}

bool BasisFactor::is_stale(std::int64_t other_work) const {
  return updates() >= kMaxUpdates / 2 || update_overhead_ > 2 * (factor_work_ + other_work);
}

bool BasisFactor::replace_column(int position, double pivot) {
  if (updates() >= kMaxUpdates) return false;
  const int old_slot = slot_of_position_[position];
  if (inverse_row_slot_ != old_slot) {
    scratch_[old_slot] = 1.0;
    marks_[old_slot >> 6] |= std::uint64_t{1} << (old_slot & 63);
    solve_upper_transposed<true>(old_slot);
    inverse_row_slot_ = old_slot;
  }
  for (int k = 0; k < spike_.count; ++k) scratch_[spike_.slot[k]] = spike_.value[k];
  double reproduced = 0.0;
  for (int k = 0; k < inverse_row_.count; ++k)
    reproduced += inverse_row_.value[k] * scratch_[inverse_row_.slot[k]];
  for (int k = 0; k < spike_.count; ++k) scratch_[spike_.slot[k]] = 0.0;
  const double old_diagonal = factors_.diagonal[old_slot];
  const double new_diagonal = old_diagonal * reproduced;
  const bool agrees = std::abs(reproduced - pivot) <= kPivotAgreement * std::abs(pivot);
  if (!agrees || std::abs(new_diagonal) < kDropTolerance) return false;

  // The retired row and column keep their own lines, which is all that undo_update() needs.
  const auto old_column = upper_columns_[old_slot];
  for (int k = old_column.begin; k < old_column.end; ++k)
    upper_rows_.erase(upper_columns_.index()[k], old_slot);
  const auto old_row = upper_rows_[old_slot];
  for (int k = old_row.begin; k < old_row.end; ++k) upper_columns_.erase(upper_rows_.index()[k], old_slot);

  const int new_slot = slots();
  upper_columns_.open(new_slot, spike_.count);
  upper_rows_.open(new_slot, kSpareRowRoom);
  for (int k = 0; k < spike_.count; ++k) {
    if (spike_.slot[k] == old_slot) continue;
    upper_columns_.append(new_slot, spike_.slot[k], spike_.value[k]);
    upper_rows_.append(spike_.slot[k], new_slot, spike_.value[k]);
  }
  for (int k = 0; k < inverse_row_.count; ++k) {
    if (inverse_row_.slot[k] != old_slot)
      etas_.push(inverse_row_.slot[k], inverse_row_.value[k] * old_diagonal);
  }
  etas_.end_line();
  retired_.push_back(old_slot);
  factors_.diagonal.push_back(new_diagonal);
  inverse_diagonal_.push_back(1.0 / new_diagonal);
  factors_.position_of_slot.push_back(position);
  slot_of_position_[position] = new_slot;
  inverse_row_slot_ = -1;
  update_nonzeros_ += kEtaOverhead + inverse_row_.count + spike_.count / 2;
  work_ += 20 + 4 * (spike_.count + inverse_row_.count + old_column.length() + old_row.length());
  return true;
}

void BasisFactor::undo_update() {
  const int new_slot = slots() - 1;
  const int old_slot = retired_.back();
  const auto spike = upper_columns_[new_slot];
  for (int k = spike.begin; k < spike.end; ++k) upper_rows_.erase(upper_columns_.index()[k], new_slot);
  const auto old_column = upper_columns_[old_slot];
  for (int k = old_column.begin; k < old_column.end; ++k) {
    upper_rows_.append(upper_columns_.index()[k], old_slot, upper_columns_.value()[k]);
  }
  const auto old_row = upper_rows_[old_slot];
  for (int k = old_row.begin; k < old_row.end; ++k) {
    upper_columns_.append(upper_rows_.index()[k], old_slot, upper_rows_.value()[k]);
  }
  upper_rows_.release(new_slot);
  upper_columns_.release(new_slot);
  update_nonzeros_ -= kEtaOverhead + etas_.length(updates() - 1) + 1 + spike.length() / 2;
  etas_.start.pop_back();
  etas_.index.resize(etas_.nonzeros());
  etas_.value.resize(etas_.nonzeros());
  retired_.pop_back();
  slot_of_position_[factors_.position_of_slot.back()] = old_slot;
  factors_.position_of_slot.pop_back();
  factors_.diagonal.pop_back();
  inverse_diagonal_.pop_back();
  inverse_row_slot_ = -1;
  // Charged as overhead so that the pool room which undone updates leave behind stays bounded.
  update_overhead_ += kEtaOverhead + spike.length();
  work_ += 20 + 4 * (spike.length() + old_column.length() + old_row.length());
}

}  // namespace bough::qp
