// branching/split.h: how a node is divided in two.
//
// Invariant: every feasible point of the node satisfies all bounds of at least one side.
#pragma once

#include <array>
#include <vector>

#include "problem/problem.h"
#include "propagation/bound_change.h"

namespace bough::engine {

struct Split {
  std::array<std::vector<BoundChange>, 2> sides{};  // down, then up
  std::array<double, 2> bound{-kInf, -kInf};        // proved for each side
  int first_side = 0;
  int column = -1;     // the integer column, if the sides are its two roundings
  double value = 0.0;  // of that column at the node

  // Down means at most `floor`, up more than that.
  void on_column(int j, double at, double floor) {
    sides[0].assign(1, at_most(j, floor));
    sides[1].assign(1, at_least(j, floor + 1.0));
    bound = {-kInf, -kInf};
    column = j;
    value = at;
  }
};

}  // namespace bough::engine
