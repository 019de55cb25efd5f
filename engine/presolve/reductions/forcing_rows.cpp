// A side that is met only with every column at a bound fixes them all there.
#include <algorithm>
#include <cmath>

#include "presolve/reductions.h"

namespace bough::engine::presolving {

void fix_forcing_row(Workspace& space, int i) {
  const Row& row = space.row(i);
  for (const int side : kDirections) {
    if (!row.has(side) || row.room(side) > kNegligible) continue;
    const auto terms = space.row_without(i, -1);
    // Even a negligible room lets a column with a tiny coefficient move far.
    const auto can_move = [&](const Coefficient& term) {
      return row.room(side) > kNegligible * std::abs(term.value) || !row.can_determine(term.value);
    };
    if (std::any_of(terms.begin(), terms.end(), can_move)) continue;
    if (!space.is_discrete()) space.record(ForcingRow{i, side > 0, space.store(terms)});
    space.remove_row(i);
    for (const Coefficient& term : terms) space.fix_at_limit(term.index, -sign_of(term.value) * side);
    ++space.counts().forcing_rows;
    return;
  }
}

}  // namespace bough::engine::presolving
