// io/input/repeat_finder.h: finds an index among the entries of the row or column that is being read.
//
// Invariant: the line's entries are the last of the matrix. While their indices ascend, as most writers have
// them, nothing is looked up, which spares a large model a cache miss for each entry.
#pragma once

#include <vector>

#include "bough/model.h"
#include "input/memory_hints.h"

namespace bough::io {

class RepeatFinder {
 public:
  RepeatFinder(const std::vector<Entry>& matrix, int Entry::*index) : matrix_(&matrix), index_(index) {}

  void start_line() {
    first_ = noted_ = static_cast<int>(matrix_->size());
    greatest_ = -1;
  }

  // The position of the line's entry with this index, or -1.
  [[nodiscard]] int find(int index) {
    if (index > greatest_) {
      greatest_ = index;
      return -1;
    }
    if (greatest_ >= std::ssize(position_)) position_.resize(greatest_ + 1, -1);
    for (; noted_ < std::ssize(*matrix_); ++noted_) position_[(*matrix_)[noted_].*index_] = noted_;
    const int position = position_[index];
    return first_ <= position && position < noted_ && (*matrix_)[position].*index_ == index ? position : -1;
  }

  void prefetch(int index) const {
    if (index >= 0 && index < std::ssize(position_)) prefetch_address(&position_[index]);
  }

 private:
  const std::vector<Entry>* matrix_;
  int Entry::*index_;
  std::vector<int> position_;  // by index; may be stale
  int first_ = 0, noted_ = 0, greatest_ = -1;
};

}  // namespace bough::io
