// Settles the switches and ordered sets that the bounds have decided, which frees their columns for the other
// reductions.
#include <algorithm>
#include <cstdlib>
#include <vector>

#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

bool is_zero(const Column& column) { return column.lower == 0.0 && column.upper == 0.0; }
bool is_nonzero(const Workspace& space, int j) {
  return space.column(j).lower > space.tolerance() || space.column(j).upper < -space.tolerance();
}

// A bound that misses the value within the tolerance wins.
void force(Workspace& space, int j, double value) {
  const Column& column = space.column(j);
  if (value < column.lower - space.tolerance() || value > column.upper + space.tolerance()) {
    space.conclude(PresolveOutcome::infeasible);
  } else if (column.alive) {
    space.fix(j, std::clamp(value, column.lower, column.upper));
  }
}

// Both return whether nothing is left to enforce.
bool settle(Workspace& space, const Switch& rule) {
  const Column& binary = space.column(rule.binary);
  if (is_nonzero(space, rule.target)) force(space, rule.binary, rule.value ? 0.0 : 1.0);
  if (binary.lower < binary.upper) return is_zero(space.column(rule.target));
  if ((binary.lower != 0.0) == rule.value) force(space, rule.target, 0.0);
  return true;
}

bool settle(Workspace& space, OrderedSet& set) {
  std::vector<int>& members = set.members;
  const auto nonzero =
      std::find_if(members.begin(), members.end(), [&](int j) { return is_nonzero(space, j); });
  if (nonzero != members.end()) {
    std::vector<int> near;
    for (auto member = members.begin(); member != members.end(); ++member) {
      if (std::abs(member - nonzero) < set.width) {
        near.push_back(*member);
      } else {
        force(space, *member, 0.0);
      }
    }
    members = near;
  }
  const auto idle = [&](int j) { return is_zero(space.column(j)); };
  if (set.width == 1) std::erase_if(members, idle);
  // In a wider set, a zero between other members keeps them apart.
  while (!members.empty() && idle(members.back())) members.pop_back();
  members.erase(members.begin(), std::find_if_not(members.begin(), members.end(), idle));
  return static_cast<int>(members.size()) <= set.width;
}

}  // namespace

void simplify_logic(Workspace& space) {
  if (space.switches().empty() && space.ordered_sets().empty()) return;
  space.budget().charge(space.columns());
  std::erase_if(space.switches(), [&](const Switch& rule) { return settle(space, rule); });
  for (OrderedSet& set : space.ordered_sets()) {
    if (settle(space, set)) set.members.clear();
  }
  std::erase_if(space.ordered_sets(), [](const OrderedSet& set) { return set.members.empty(); });
  space.mark_logic();
}

}  // namespace bough::engine::presolving
