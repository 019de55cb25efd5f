// A side is dropped when a multiple of one shorter row, together with the bounds, implies it.
#include <algorithm>
#include <cmath>

#include "presolve/reductions.h"
#include "presolve/row_overlap.h"

namespace bough::engine::presolving {
namespace {

// The shorter row's violation reaches the dropped one multiplied by this much at most.
constexpr double kLargestMultiple = 10.0;
constexpr std::int64_t kWorkPerNonzero = 10;

struct Pair {
  std::span<const Coefficient> base;
  std::span<const double> values;  // of the longer row, on the base's columns
  double base_limit;
  int base_side;
  int side;
};

// The most by which the longer row's side can be exceeded, less `multiple` times the base's.
double excess_beyond(const Workspace& space, const Row& row, const Pair& pair, double multiple) {
  Extreme most = row.extreme(pair.side);
  for (std::size_t k = 0; k < pair.base.size(); ++k) {
    const Column& column = space.column(pair.base[k].index);
    const double own = pair.side * pair.values[k];
    const double rest = cancelling_sum(own, -multiple * pair.base_side * pair.base[k].value, kNoise);
    most.add(std::abs(own), column.limit(sign_of(own)), -1);
    if (rest != 0.0) most.add(std::abs(rest), column.limit(sign_of(rest)), 1);
  }
  most.add(multiple, pair.base_limit, 1);
  return most.plus(-row.limit(pair.side));
}

bool is_implied(Workspace& space, const Row& row, const Pair& pair) {
  double smallest = kInf;
  double largest = 0.0;
  for (std::size_t k = 0; k < pair.base.size(); ++k) {
    const double ratio = pair.side * pair.base_side * pair.values[k] / pair.base[k].value;
    if (ratio <= 0.0 || ratio > kLargestMultiple) continue;
    smallest = std::min(smallest, ratio);
    largest = std::max(largest, ratio);
  }
  if (largest == 0.0) return false;
  space.budget().charge(4 * static_cast<std::int64_t>(pair.base.size()));
  return excess_beyond(space, row, pair, smallest) <= kNegligible ||
         (largest > smallest && excess_beyond(space, row, pair, largest) <= kNegligible);
}

}  // namespace

void remove_dominated_rows(Workspace& space) {
  RowOverlap overlap(space);
  Allowance allowance = space.allow(kWorkPerNonzero);
  for (int i = 0; i < space.rows() && !allowance.spent(); ++i) {
    if (space.row_length(i) < 2) continue;
    const Row& base = space.row(i);
    for (const int k : overlap.candidates(i, 0)) {
      const Row& row = space.row(k);
      if (row.is_equation()) continue;
      const std::span<const double> values = overlap.aligned(k);
      if (values.empty()) continue;
      for (const int side : kDirections) {
        for (const int base_side : kDirections) {
          if (!row.has(side) || !base.has(base_side)) continue;
          if (!is_implied(space, row, {overlap.base(), values, base.limit(base_side), base_side, side}))
            continue;
          space.set_side(k, side, kInf);
          allowance.extend(kWorkPerNonzero * space.row_length(k));
          ++space.counts().dominated_rows;
        }
      }
      if (!row.has(1) && !row.has(-1)) space.remove_row(k);
    }
  }
}

}  // namespace bough::engine::presolving
