// An equation with two columns eliminates one of them, and the other takes over its bounds.
#include <cmath>
#include <utility>

#include "presolve/cancellation.h"
#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

// Limits on how fast the eliminated column may move with the one kept. The kept column's error grows by that
// ratio, unless it is an integer and so has none.
constexpr double kLargestRatio = 1e3;
constexpr double kLargestIntegerRatio = 1e6;
constexpr double kSmallestRatio = 1e-6;
// Within this ratio, sparsity rather than stability picks the column.
constexpr double kHarmlessRatio = 10.0;

bool can_eliminate(Workspace& space, const Element& removed, const Element& kept, double side) {
  const Column& column = space.column(removed.index);
  const bool kept_integer = space.column(kept.index).integer;
  const double ratio = std::abs(kept.value / removed.value);
  if (!column.is_plain() || ratio < kSmallestRatio || std::abs(removed.value) < kFirmCoefficient)
    return false;
  if (ratio > (kept_integer ? kLargestIntegerRatio : kLargestRatio)) return false;
  if (column.integer && !(kept_integer && is_multiple(ratio, 1.0) && is_integral(side / removed.value))) {
    return false;
  }
  return std::abs(side / removed.value) <= kLargeTerm;
}

bool is_better_to_eliminate(const Workspace& space, const Element& first, const Element& second) {
  const double ratio = std::abs(first.value / second.value);
  if (ratio > kHarmlessRatio || ratio * kHarmlessRatio < 1.0) return ratio > 1.0;
  return space.column_length(first.index) <= space.column_length(second.index);
}

Inherited transfer_bounds(Workspace& space, const Row& row, const Element& removed, const Element& kept) {
  Inherited inherited;
  for (const int direction : kDirections) {
    const int side = sign_of(kept.value) * direction;
    const double bound = space.column(removed.index).limit(-sign_of(removed.value) * side);
    if (bound == kInf) continue;
    const double term = std::abs(removed.value) * bound;
    double limit = cancelling_sum(row.limit(side), term, kCancellation) / std::abs(kept.value);
    if (space.column(kept.index).integer) {
      const double error = row.error(side) + kNoise * std::abs(term);
      limit = space.round_limit(limit, kept.value / removed.value, error / std::abs(removed.value));
    }
    (direction > 0 ? inherited.upper : inherited.lower) = space.tighten_limit(kept.index, direction, limit);
  }
  if (inherited.lower || inherited.upper) space.spread_noise(kept.index, row.noise / std::abs(kept.value));
  inherited.now_fixed = space.column(kept.index).range() <= kNegligible;
  return inherited;
}

}  // namespace

void eliminate_doubleton(Workspace& space, int i) {
  const Row& row = space.row(i);
  if (space.row_length(i) != 2 || !row.is_equation() || row.room(1) < 0.0 || row.room(-1) < 0.0) return;
  Element removed = space.matrix().row(i)[0];
  Element kept = space.matrix().row(i)[1];
  const double side = row.lower;
  if (!is_better_to_eliminate(space, removed, kept)) std::swap(removed, kept);
  if (!can_eliminate(space, removed, kept, side)) {
    std::swap(removed, kept);
    if (!can_eliminate(space, removed, kept, side)) return;
  }
  if (!row.can_determine(removed.value) || !row.can_determine(kept.value)) return;
  if (!space.is_safe_value(removed.index, side / removed.value)) return;
  const Coefficient other{kept.index, kept.value};
  if (nearly_cancels(space, i, removed.index, removed.value, {&other, 1})) return;

  const Inherited inherited = transfer_bounds(space, row, removed, kept);
  if (!space.is_discrete()) {
    space.record(BoundTransfer{i, removed.index, kept.index, removed.value, kept.value, inherited});
  }
  space.substitute(removed.index, removed.value, {&other, 1}, side, i);
  ++space.counts().doubleton_equations;
}

}  // namespace bough::engine::presolving
