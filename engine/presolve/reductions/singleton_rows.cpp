// A row with one element becomes bounds on its column.
#include <cmath>

#include "presolve/reductions.h"

namespace bough::engine::presolving {

namespace {

constexpr int kLongColumn = 50;

void convert(Workspace& space, int i) {
  const Row& row = space.row(i);
  const Element element = space.matrix().row(i)[0];
  const Column& column = space.column(element.index);
  const double size = std::abs(element.value);
  if (!(column.integer ? row.can_round() : row.can_determine(size))) return;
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
  if (inherited.lower || inherited.upper) space.spread_noise(element.index, row.noise / size);
  inherited.now_fixed = column.range() <= kNegligible;
  if (!space.is_discrete()) space.record(RowAsBounds{i, element.index, element.value, inherited});
  space.remove_row(i);
  ++space.counts().singleton_rows;
}

// Each new bound costs a pass over the column, so a long one takes its tightest first.
void convert_tightest(Workspace& space, int j, int direction) {
  int tightest = -1;
  double least = space.column(j).limit(direction);
  for (const Element& element : space.scan_column(j)) {
    if (space.row_length(element.index) != 1) continue;
    const double limit =
        space.row(element.index).limit(sign_of(element.value) * direction) / std::abs(element.value);
    if (limit >= least) continue;
    tightest = element.index;
    least = limit;
  }
  if (tightest < 0) return;
  remove_redundant_sides(space, tightest);
  if (space.row(tightest).alive && !space.finished()) convert(space, tightest);
}

}  // namespace

void convert_singleton_row(Workspace& space, int i) {
  if (space.row_length(i) != 1) return;
  const int j = space.matrix().row(i)[0].index;
  if (space.column_length(j) > kLongColumn) {
    for (const int direction : kDirections) convert_tightest(space, j, direction);
    if (space.row(i).alive) remove_redundant_sides(space, i);
  }
  if (space.row(i).alive && !space.finished()) convert(space, i);
}

}  // namespace bough::engine::presolving
