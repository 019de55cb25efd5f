// A row with one element becomes bounds on its column.
#include <cmath>

#include "presolve/reductions.h"

namespace bough::engine::presolving {

void convert_singleton_row(Workspace& space, int i) {
  if (space.row_length(i) != 1) return;
  const Row& row = space.row(i);
  const Element element = space.matrix().row(i)[0];
  const Column& column = space.column(element.index);
  const double size = std::abs(element.value);
  for (const int side : kDirections) {
    if (row.has(side) && std::abs(row.limit(side)) > kHugeTerm * size) return;
  }
  Inherited inherited;
  for (const int side : kDirections) {
    if (!row.has(side)) continue;
    const int direction = sign_of(element.value) * side;
    double limit = row.limit(side) / size;
    if (column.integer) limit = space.round_limit(limit, size, row.error(side));
    (direction > 0 ? inherited.upper : inherited.lower) =
        space.tighten_limit(element.index, direction, limit);
  }
  inherited.now_fixed = column.range() <= kNegligible;
  if (!space.is_discrete()) space.record(RowAsBounds{i, element.index, element.value, inherited});
  space.remove_row(i);
  ++space.counts().singleton_rows;
}

}  // namespace bough::engine::presolving
