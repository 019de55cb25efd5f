// Of rows that are multiples of one another, the one with the largest coefficients stays and takes the
// tightest sides. A point that meets it within the tolerance then meets the others too.
#include <algorithm>
#include <cmath>

#include "presolve/parallel_lines.h"
#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

// Row `removed` is `ratio` times row `kept`.
void merge(Workspace& space, int kept, int removed, double ratio) {
  const Row& row = space.row(kept);
  const Row& other = space.row(removed);
  const double size = std::abs(ratio);
  Inherited inherited;
  for (const int side : kDirections) {
    const int other_side = sign_of(ratio) * side;
    double limit = other.limit(other_side) / size;
    if (limit >= row.limit(side)) continue;
    const double range = limit + row.limit(-side);
    if (range < kInf) {
      const double error = row.error(-side) + other.error(other_side) / size;
      if (range < -(space.tolerance() / size + error)) space.conclude(PresolveOutcome::infeasible);
      if (range <= std::min(error, kNegligible)) limit = -row.limit(-side);
    }
    (side > 0 ? inherited.upper : inherited.lower) = true;
    space.set_side(kept, side, limit);
    space.inherit_noise(kept, other.noise / size);
  }
  inherited.now_fixed = row.is_equation();
  if (!space.is_discrete()) space.record(RowAsBounds{removed, space.columns() + kept, ratio, inherited});
  space.remove_row(removed);
  ++space.counts().parallel_rows;
}

}  // namespace

void merge_parallel_rows(Workspace& space) {
  for (const ParallelClass& rows : parallel_rows(space)) {
    const ScaledLine kept = *std::max_element(rows.begin(), rows.end(), [](ScaledLine a, ScaledLine b) {
      return std::abs(a.scale) < std::abs(b.scale);
    });
    for (const ScaledLine& row : rows) {
      if (row.line != kept.line) merge(space, kept.line, row.line, row.scale / kept.scale);
    }
  }
}

}  // namespace bough::engine::presolving
