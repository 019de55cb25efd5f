// A column can move in a direction that its cost favours until some row stops it. If no row can, it goes to
// its bound; if none can before a certain value, that value is a bound; and if the one row that can is
// switched off by a binary, the column follows that binary (Achterberg, Bixby, Gu, Rothberg and Weninger,
// INFORMS Journal on Computing 32, 2020).
#include <algorithm>
#include <cmath>

#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

constexpr double kModestBound = 1e6;
constexpr int kLongestSwitchedRow = 20;

// For a column whose value does not matter: a bound, as a basis wants, unless that is far from zero.
double resting_value(const Column& column) {
  const double nearer = std::abs(column.lower) <= std::abs(column.upper) ? column.lower : column.upper;
  return std::abs(nearer) <= kModestBound ? nearer : std::clamp(0.0, column.lower, column.upper);
}

// The column costs nothing and can go as far in this direction as its rows need.
void absorb_rows(Workspace& space, int j, int direction) {
  const Column& column = space.column(j);
  while (space.column_length(j) > 0) {
    const Element element = space.matrix().column(j).back();
    const Row& row = space.row(element.index);
    const int side = -sign_of(element.value) * direction;
    if (row.has(side)) {
      space.record(AbsorbedRow{element.index, j, column.integer, side > 0, element.value,
                               side * row.limit(side), space.store(space.row_without(element.index, j))});
    }
    space.remove_row(element.index);
  }
  space.fix(j, resting_value(column));
}

bool fix_unlocked(Workspace& space, int j, int direction) {
  const Column& column = space.column(j);
  if (column.cost == 0.0 && space.column_length(j) == 0) {
    space.fix(j, resting_value(column));
  } else if (column.limit(direction) < kInf) {
    if (!space.is_safe_value(j, column.limit(direction))) return false;
    space.fix_at_limit(j, direction);
  } else if (column.cost == 0.0) {
    absorb_rows(space, j, direction);
  } else if (column.gains(direction)) {
    space.conclude(PresolveOutcome::unbounded_or_infeasible);
  } else {
    return false;
  }
  return true;
}

// Looks for a binary that at one value makes the only locking row slack, and at the other holds the column at
// its far bound.
bool follow_binary(Workspace& space, int j, int direction, Element lock) {
  const Column& column = space.column(j);
  const Row& row = space.row(lock.index);
  const int side = sign_of(lock.value) * direction;
  if (space.row_length(lock.index) > kLongestSwitchedRow || row.excess(side) > row.largest + kNegligible) {
    return false;
  }
  const double size = std::abs(lock.value);
  const double immobile = column.integer ? size - space.tolerance() - row.error(side) : kNegligible * size;
  if (column.range() > kModestBound || !space.is_safe_value(j, column.lower)) return false;
  for (const Element& element : space.scan_row(lock.index)) {
    const double weight = std::abs(element.value);
    if (element.index == j || !space.column(element.index).is_binary()) continue;
    if (row.excess(side) > weight + kNegligible || row.room(side) - weight >= immobile) continue;
    const double released = direction * column.limit(direction);
    const double held = -direction * column.limit(-direction);
    const bool one_holds = sign_of(element.value) == side;
    space.tie_to_binary(j, element.index, one_holds ? released : held, one_holds ? held : released);
    return true;
  }
  return false;
}

bool move_towards(Workspace& space, int j, int direction) {
  const Column& column = space.column(j);
  const double start = -column.limit(-direction);
  double reach = kInf;
  int locks = 0;
  Element lock;
  for (const Element& element : space.matrix().column(j)) {
    space.budget().charge(1);
    const Row& row = space.row(element.index);
    if (!row.locks(element.value, direction)) continue;
    if (!space.is_discrete()) return false;
    lock = element;
    reach = std::min(reach, row.free_reach(column, element.value, direction));
    if (++locks > 1 && reach <= start) return false;
  }
  if (locks == 0) return fix_unlocked(space, j, direction);
  if (locks == 1 && follow_binary(space, j, direction, lock)) return true;
  if (reach == -kInf) return false;
  reach = column.integer ? std::floor(tidied(reach)) : tidied(reach);
  return space.offer_limit(j, -direction, -std::min(reach, column.limit(direction)));
}

}  // namespace

void fix_by_locks(Workspace& space, int j) {
  for (const int direction : {-1, 1}) {
    if (space.column(j).favours(direction) && move_towards(space, j, direction)) {
      ++space.counts().dual_fixing;
      return;
    }
  }
}

}  // namespace bough::engine::presolving
