// lu/work_vector.h: a dense array with a list of where it may be nonzero.
//
// Invariant: value[i] is exactly zero unless i is among the first `count` indices, which are distinct.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace bough::qp {

// Results smaller than this are dropped as noise.
inline constexpr double kDropTolerance = 1e-14;
// Stands in for a listed element that has cancelled, so that "nonzero" keeps meaning "listed".
inline constexpr double kListedZero = 1e-100;

struct WorkVector {
  std::vector<double> value;
  std::vector<int> index;  // one longer than value, so that loops may store before they test
  int count = 0;

  void resize(int size) {
    value.assign(size, 0.0);
    index.resize(size + 1);
    count = 0;
  }
  [[nodiscard]] int size() const { return static_cast<int>(value.size()); }
  [[nodiscard]] std::span<const int> nonzeros() const {
    return {index.data(), static_cast<std::size_t>(count)};
  }

  void clear() {
    if (count > size() / 4) {
      std::fill(value.begin(), value.end(), 0.0);
    } else {
      for (const int i : nonzeros()) value[i] = 0.0;
    }
    count = 0;
  }
  // Needs element i to be unlisted.
  void insert(int i, double v) {
    value[i] = v;
    index[count++] = i;
  }
  void add(int i, double v) {
    const double old = value[i];
    index[count] = i;
    count += static_cast<int>(old == 0.0);
    const double sum = old + v;
    value[i] = sum == 0.0 ? kListedZero : sum;
  }
  // Restores the invariant after `value` was written directly.
  void relist() {
    int listed = 0;
    for (int i = 0; i < size(); ++i) {
      index[listed] = i;
      listed += static_cast<int>(value[i] != 0.0);
    }
    count = listed;
  }
  void copy_from(const WorkVector& other) {
    clear();
    for (const int i : other.nonzeros()) insert(i, other.value[i]);
  }
  [[nodiscard]] double squared_norm() const {
    double sum = 0.0;
    for (const int i : nonzeros()) sum += value[i] * value[i];
    return sum;
  }
};

}  // namespace bough::qp
