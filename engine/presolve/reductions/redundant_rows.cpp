// A side that no point within the bounds can violate is dropped, and a row with no side left is removed. A
// side that every such point violates proves the problem infeasible.
#include "presolve/reductions.h"

namespace bough::engine::presolving {

void remove_redundant_sides(Workspace& space, int i) {
  const Row& row = space.row(i);
  int needed = 0;
  for (const int side : kDirections) {
    if (!row.has(side)) continue;
    if (row.room(side) < -(space.tolerance() + row.error(side))) {
      space.conclude(PresolveOutcome::infeasible);
      return;
    }
    if (row.excess(side) > kNegligible) ++needed;
  }
  if (needed == 0 || space.row_length(i) == 0) {
    space.remove_row(i);
    ++space.counts().redundant_rows;
    return;
  }
  if (row.is_equation()) return;
  for (const int side : kDirections) {
    if (row.has(side) && row.excess(side) <= kNegligible) space.set_side(i, side, kInf);
  }
}

}  // namespace bough::engine::presolving
