// propagation/bound_change.h: a bound on one column, and the two kinds of constraint that a search learns.
#pragma once

#include <vector>

namespace bough::engine {

struct BoundChange {
  int column = 0;
  bool is_upper = false;
  double value = 0.0;

  // Numbers the two bounds of every column.
  [[nodiscard]] int side() const { return 2 * column + static_cast<int>(is_upper); }
};

[[nodiscard]] inline BoundChange at_least(int column, double value) { return {column, false, value}; }
[[nodiscard]] inline BoundChange at_most(int column, double value) { return {column, true, value}; }

// Bounds that no improving solution satisfies all at once.
using Conflict = std::vector<BoundChange>;

// The sum of value[k] * x[column[k]] is at most rhs.
struct Inequality {
  std::vector<int> column{};
  std::vector<double> value{};
  double rhs = 0.0;
};

}  // namespace bough::engine
