// symmetry/orbitope.h: blocks of points that a group can put in any order, as with identical machines or
// bins.
//
// Invariant: swapping any two blocks, point by point, is a member of the group.
//
// Method: the full orbitopes of Kaibel and Pfetsch (Mathematical Programming 114, 2008).
#pragma once

#include <cstdint>
#include <vector>

#include "problem/work_budget.h"
#include "symmetry/permutation.h"

namespace bough::engine {

struct Orbitope {
  std::vector<std::vector<int>> blocks{};  // disjoint and of equal length
};

struct OrbitopeSearch {
  std::vector<Orbitope> orbitopes{};
  bool explains_all = false;  // whether every generator is a swap of two blocks
};

[[nodiscard]] OrbitopeSearch find_orbitopes(const std::vector<Permutation>& generators, WorkBudget& budget);

}  // namespace bough::engine
