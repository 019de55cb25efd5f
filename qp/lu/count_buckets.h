// lu/count_buckets.h: rows or columns grouped by their number of nonzeros.
//
// Invariant: an item is in at most one doubly linked list, and a list's head links back to -1 - count.
#pragma once

#include <vector>

namespace bough::qp {

class CountBuckets {
 public:
  void reset(int items, int max_count) {
    first_.assign(max_count + 1, -1);
    next_.resize(items);
    previous_.resize(items);
  }
  // Both return -1 at the end.
  [[nodiscard]] int first(int count) const { return first_[count]; }
  [[nodiscard]] int next(int item) const { return next_[item]; }

  void insert(int item, int count) {
    const int head = first_[count];
    next_[item] = head;
    previous_[item] = -1 - count;
    if (head >= 0) previous_[head] = item;
    first_[count] = item;
  }
  void remove(int item) {
    const int before = previous_[item];
    const int after = next_[item];
    (before >= 0 ? next_[before] : first_[-1 - before]) = after;
    if (after >= 0) previous_[after] = before;
  }
  void move(int item, int count) {
    remove(item);
    insert(item, count);
  }

 private:
  std::vector<int> first_, next_, previous_;
};

}  // namespace bough::qp
