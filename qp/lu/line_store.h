// lu/line_store.h: sparse lines that grow and shrink in one pool.
//
// Invariant: a line owns [begin, limit) of the pool and uses [begin, end), in no order. A line that outgrows
// its room moves to the pool's end, which invalidates pointers into the pool.
#pragma once

#include <algorithm>
#include <vector>

namespace bough::qp {

class LineStore {
 public:
  struct Line {
    int begin;
    int end;
    int limit;
    [[nodiscard]] int length() const { return end - begin; }
  };

  void reset(int lines) {
    lines_.resize(lines);
    used_ = 0;
  }
  // Makes the line empty, with this much room.
  void open(int line, int room) {
    if (line >= static_cast<int>(lines_.size())) lines_.resize(line + 1);
    const int begin = take(room);
    lines_[line] = {begin, begin, begin + room};
  }
  // Gives the line's room back if it is the last in the pool.
  void release(int line) {
    if (lines_[line].limit == used_) used_ = lines_[line].begin;
  }

  [[nodiscard]] const Line& operator[](int line) const { return lines_[line]; }
  [[nodiscard]] const int* index() const { return index_.data(); }
  [[nodiscard]] const double* value() const { return value_.data(); }
  [[nodiscard]] double* value() { return value_.data(); }

  // Needs the line to hold index i.
  [[nodiscard]] int find(int line, int i) const {
    int k = lines_[line].begin;
    while (index_[k] != i) ++k;
    return k;
  }
  void append(int line, int i, double v) {
    if (lines_[line].end == lines_[line].limit) grow(line);
    const int k = lines_[line].end++;
    index_[k] = i;
    value_[k] = v;
  }
  void erase_at(int line, int k) {
    const int last = --lines_[line].end;
    index_[k] = index_[last];
    value_[k] = value_[last];
  }
  void erase(int line, int i) { erase_at(line, find(line, i)); }

 private:
  int take(int room) {
    const int begin = used_;
    used_ += room;
    if (used_ > static_cast<int>(index_.size())) {
      index_.resize(used_ + used_ / 2);
      value_.resize(index_.size());
    }
    return begin;
  }
  void grow(int line) {
    const Line old = lines_[line];
    open(line, 2 * old.length() + 4);
    std::copy_n(index_.begin() + old.begin, old.length(), index_.begin() + lines_[line].begin);
    std::copy_n(value_.begin() + old.begin, old.length(), value_.begin() + lines_[line].begin);
    lines_[line].end += old.length();
  }

  std::vector<Line> lines_;
  std::vector<int> index_;
  std::vector<double> value_;
  int used_ = 0;
};

}  // namespace bough::qp
