// symmetry/symmetry.h: the permutations of the columns that leave a problem as it is.
//
// Invariant: each member, and each swap of two blocks of an orbitope, is the part on the branchable columns
// of a permutation that keeps rows, bounds, costs, Hessian, switches and ordered sets.
//
// Threads: it never changes once found, so workers share it.
#pragma once

#include <cstdint>
#include <vector>

#include "problem/problem.h"
#include "problem/work_budget.h"
#include "symmetry/orbitope.h"
#include "symmetry/permutation.h"

namespace bough::engine {

struct Symmetry {
  enum class Role : std::uint8_t {
    unmoved,
    split,      // an integer column outside the ordered sets
    logic,      // another column of a switch or an ordered set
    untracked,  // moved by the group, but left out of the members and orbitopes
  };

  int generators = 0;
  std::vector<Role> roles{};  // of each column
  std::vector<Permutation> members{};
  std::vector<Orbitope> orbitopes{};

  [[nodiscard]] bool empty() const { return members.empty() && orbitopes.empty(); }
};

// Limits its own effort to a multiple of the problem's size, so the budget may be generous. A budget that
// runs out leaves a subgroup.
[[nodiscard]] Symmetry find_symmetry(const Problem& problem, WorkBudget& budget);

}  // namespace bough::engine
