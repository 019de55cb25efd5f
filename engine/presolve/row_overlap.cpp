#include "presolve/row_overlap.h"

#include <algorithm>

namespace bough::engine::presolving {
namespace {

// A row this many times longer than the base is searched for each column instead of being read.
constexpr std::size_t kSearchRatio = 16;

}  // namespace

RowOverlap::RowOverlap(Workspace& space)
    : space_(space),
      signature_(space.rows(), 0),
      listed_for_(space.rows(), -1),
      position_(space.columns(), -1) {
  for (int i = 0; i < space.rows(); ++i) {
    for (const Element& element : space.scan_row(i)) signature_[i] |= signature_bit(element.index);
  }
}

std::span<const int> RowOverlap::candidates(int i, int misses) {
  for (const Coefficient& term : base_) position_[term.index] = -1;
  const auto terms = space_.row_without(i, -1);
  base_.assign(terms.begin(), terms.end());
  misses_ = misses;
  std::partial_sort(base_.begin(), base_.begin() + misses + 1, base_.end(),
                    [&](const Coefficient& a, const Coefficient& b) {
                      return space_.column_length(a.index) < space_.column_length(b.index);
                    });
  const int length = static_cast<int>(base_.size());
  for (int position = 0; position < length; ++position) position_[base_[position].index] = position;

  candidates_.clear();
  for (int position = 0; position <= misses; ++position) {
    for (const Element& element : space_.scan_column(base_[position].index)) {
      const int k = element.index;
      std::uint64_t lacking = signature_[i] & ~signature_[k];
      if (misses > 0) lacking &= lacking - 1;
      if (lacking != 0 || k == i || listed_for_[k] == i || space_.row_length(k) < length - misses) continue;
      listed_for_[k] = i;
      candidates_.push_back(k);
    }
  }
  return candidates_;
}

std::span<const double> RowOverlap::aligned(int k) {
  values_.assign(base_.size(), 0.0);
  int missing = 0;
  if (space_.matrix().row(k).size() > kSearchRatio * base_.size()) {
    for (std::size_t position = 0; position < base_.size() && missing <= misses_; ++position) {
      const int found = space_.find(k, base_[position].index);
      if (found < 0) {
        ++missing;
      } else {
        values_[position] = space_.matrix().row(k)[found].value;
      }
    }
  } else {
    missing = static_cast<int>(base_.size());
    for (const Element& element : space_.scan_row(k)) {
      if (position_[element.index] < 0) continue;
      values_[position_[element.index]] = element.value;
      --missing;
    }
  }
  if (missing > misses_) return {};
  return values_;
}

}  // namespace bough::engine::presolving
