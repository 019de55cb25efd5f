// Each column of a row is bounded by what the others leave of a side (Savelsbergh, ORSA Journal on Computing
// 6, 1994).
#include <cmath>

#include "presolve/reductions.h"

namespace bough::engine::presolving {

void tighten_bounds(Workspace& space, int i) {
  const Row& row = space.row(i);
  if (row.continuous == space.row_length(i) && !space.tightens_continuous()) return;
  for (const int side : kDirections) {
    if (!row.has(side) || row.extreme(-side).infinite > 1) continue;
    const bool bounded = row.extreme(-side).infinite == 0;
    const double room = row.room(side);
    for (const Element& element : space.scan_row(i)) {
      const Column& column = space.column(element.index);
      const double size = std::abs(element.value);
      if ((bounded && size * column.range() <= room) || size < kTinyCoefficient) continue;
      const int direction = sign_of(element.value) * side;
      double limit = row.reach(column, element.value, direction);
      if (limit == kInf) continue;
      const double error = row.error(side) + kNoise * size * std::abs(limit);
      limit = column.integer ? space.round_limit(limit, size, error) : tidied(limit + error / size);
      if (space.offer_limit(element.index, direction, limit)) ++space.counts().bound_tightening;
    }
  }
}

}  // namespace bough::engine::presolving
