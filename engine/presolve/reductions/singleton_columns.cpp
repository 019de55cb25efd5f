// A column with one element is a slack of its row. Without a cost, it is absorbed into the sides. With one,
// if the row stops it before its own bound does, the row is tight at an optimum and so can price the column
// out.
#include <cmath>

#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

// Pricing multiplies the column's cost by up to this ratio of the row's coefficients.
constexpr double kLargestPriceRatio = 1e8;
// Postsolve keeps a copy of the row for each column, so a long row absorbs only a few.
constexpr int kLongRow = 30;
constexpr int kMostInLongRow = 4;

}  // namespace

void absorb_singleton_column(Workspace& space, int j) {
  if (space.column_length(j) != 1) return;
  const Column& column = space.column(j);
  const int i = space.matrix().column(j)[0].index;
  const double coefficient = space.matrix().column(j)[0].value;
  const double size = std::abs(coefficient);
  const Row& row = space.row(i);
  if (size < kFirmCoefficient || (space.row_length(i) > kLongRow && row.absorbed >= kMostInLongRow)) return;

  const int favoured = column.cost == 0.0 ? 0 : -sign_of(column.cost);
  const int tight_side = favoured * sign_of(coefficient);
  if (favoured != 0) {
    if (!row.has(tight_side) || row.largest > kLargestPriceRatio * size) return;
    if (row.reach(column, coefficient, favoured) > column.limit(favoured) + kNegligible) return;
    if (std::abs(row.limit(tight_side)) > kLargeTerm) return;
  }
  // How far the column can relieve a side. The favoured bound is implied, and so left out.
  const auto relief = [&](int side) {
    const int direction = -sign_of(coefficient) * side;
    return direction == favoured ? kInf : size * column.limit(direction);
  };
  for (const int side : kDirections) {
    if (relief(side) < kInf && std::abs(relief(side)) > kLargeTerm) return;
  }
  if (column.integer && !space.is_unit_of_row(i, j, coefficient)) return;

  if (favoured != 0 && !row.is_equation()) space.make_equation(i, tight_side);
  const auto others = space.row_without(i, j);
  space.record(SlackColumn{i,
                           j,
                           column.integer,
                           coefficient,
                           column.cost,
                           {column.lower, column.upper},
                           {row.lower, row.upper},
                           space.store(others)});
  space.price_equation(column.cost / coefficient, others, row.lower);
  const auto widened = [&](int side) {
    return relief(side) == kInf ? kInf : cancelling_sum(row.limit(side), relief(side), kCancellation);
  };
  space.set_sides(i, -widened(-1), widened(1));
  space.count_absorbed(i);
  space.remove_column(j);
  ++space.counts().singleton_columns;
}

}  // namespace bough::engine::presolving
