// symmetry/permutation.h: sparse permutations, their orbits, and more members of the group they generate.
#pragma once

#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "problem/work_budget.h"

namespace bough::engine {

struct Move {
  int from = 0;
  int to = 0;
  bool operator<(const Move& other) const { return from != other.from ? from < other.from : to < other.to; }
};

// The points that move, ascending.
using Permutation = std::vector<Move>;

[[nodiscard]] int image_of(const Permutation& permutation, int point);

// Splits generators of permutations of `points` points into sets that move no point in common.
[[nodiscard]] std::vector<std::vector<Permutation>> independent_sets(std::vector<Permutation> generators,
                                                                     int points);

// The generators, followed by their inverses, conjugates and products until all of them together make about
// `moves` moves. A small group is listed whole, but for the identity.
[[nodiscard]] std::vector<Permutation> list_members(const std::vector<Permutation>& generators,
                                                    std::int64_t moves, WorkBudget& budget);

// Disjoint sets of points, which start as singletons.
class Orbits {
 public:
  explicit Orbits(int points) : parent_(points), size_(points, 1) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  [[nodiscard]] int root(int point) {
    while (parent_[point] != point) point = parent_[point] = parent_[parent_[point]];
    return point;
  }
  [[nodiscard]] int size_of(int point) { return size_[root(point)]; }
  void join(int a, int b) {
    a = root(a);
    b = root(b);
    if (a == b) return;
    if (size_[a] < size_[b]) std::swap(a, b);
    parent_[b] = a;
    size_[a] += size_[b];
    joined_.push_back(b);
  }
  // Every point that is not the root of its set.
  [[nodiscard]] const std::vector<int>& joined() const { return joined_; }
  void reset() {
    for (const int point : joined_) size_[root(point)] = 1;
    for (const int point : joined_) {
      parent_[point] = point;
      size_[point] = 1;
    }
    joined_.clear();
  }

 private:
  std::vector<int> parent_;
  std::vector<int> size_;
  std::vector<int> joined_;
};

}  // namespace bough::engine
