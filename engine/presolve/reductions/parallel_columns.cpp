// Columns that are multiples of one another supply the same thing. One that can supply any amount sends the
// dearer ones to a bound. Those of equal price merge into one, if every value of the sum can be split again.
#include <algorithm>
#include <cmath>

#include "presolve/parallel_lines.h"
#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

constexpr double kLargestRatio = 1e3;

double price(const Workspace& space, ScaledLine line) { return space.column(line.line).cost / line.scale; }

// `columns` is in the order of what they charge for moving the common vector in this direction.
void fix_dearer(Workspace& space, const ParallelClass& columns, int direction) {
  const ScaledLine* supplier = nullptr;
  for (const ScaledLine& line : columns) {
    const Column& column = space.column(line.line);
    if (!column.alive) continue;
    const int own = sign_of(line.scale) * direction;
    const bool replaceable =
        supplier != nullptr && (!space.column(supplier->line).integer ||
                                (column.integer && is_multiple(line.scale, supplier->scale)));
    if (replaceable && column.limit(-own) < kInf && space.is_safe_value(line.line, column.limit(-own))) {
      space.fix_at_limit(line.line, -own);
      ++space.counts().parallel_columns;
    } else if (!replaceable && space.is_limit_implied(line.line, own)) {
      supplier = &line;
    }
  }
}

bool has_modest_bounds(const Column& column, double factor) {
  return std::all_of(kDirections.begin(), kDirections.end(), [&](int direction) {
    return column.limit(direction) == kInf || std::abs(factor * column.limit(direction)) <= kLargeTerm;
  });
}

// Tries to let `kept` stand for kept + ratio * removed.
bool merge(Workspace& space, ScaledLine kept, ScaledLine removed) {
  const Column& column = space.column(kept.line);
  const Column& other = space.column(removed.line);
  const double ratio = tidied(removed.scale / kept.scale);
  const double size = std::abs(ratio);
  if (size > kLargestRatio || size * kLargestRatio < 1.0) return false;
  if (!has_modest_bounds(column, 1.0) || !has_modest_bounds(other, ratio)) return false;
  if (column.integer && !(other.integer && is_multiple(ratio, 1.0))) return false;
  // The kept column must bridge the steps of an integer one.
  if (other.integer && column.range() + (column.integer ? 1.0 : 0.0) < size) return false;

  space.record(MergedColumns{kept.line,
                             removed.line,
                             other.integer,
                             ratio,
                             {column.lower, column.upper},
                             {other.lower, other.upper}});
  for (const int direction : kDirections) {
    space.set_limit(kept.line, direction,
                    column.limit(direction) + size * other.limit(sign_of(ratio) * direction));
  }
  space.mark_merged(kept.line);
  space.remove_column(removed.line);
  ++space.counts().parallel_columns;
  return true;
}

void merge_equal_prices(Workspace& space, const ParallelClass& columns) {
  const ScaledLine* last = nullptr;
  for (const ScaledLine& line : columns) {
    if (!space.column(line.line).alive) continue;
    if (last != nullptr && nearly_equal(price(space, *last), price(space, line))) {
      if (merge(space, *last, line)) continue;
      merge(space, line, *last);
    }
    last = &line;
  }
}

}  // namespace

void merge_parallel_columns(Workspace& space) {
  for (ParallelClass& columns : parallel_columns(space)) {
    std::stable_sort(columns.begin(), columns.end(),
                     [&](ScaledLine a, ScaledLine b) { return price(space, a) < price(space, b); });
    for (const int direction : kDirections) {
      fix_dearer(space, columns, direction);
      std::reverse(columns.begin(), columns.end());
    }
    merge_equal_prices(space, columns);
  }
}

}  // namespace bough::engine::presolving
