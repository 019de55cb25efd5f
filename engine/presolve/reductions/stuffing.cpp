// The continuous singleton columns that compete for the room of an inequality form a fractional knapsack:
// they fill in the order of gain per unit of room. Those that fit whatever the other columns do, and those
// that are never reached, are fixed (Gamrath, Koch, Martin, Miltenberger and Weninger, Mathematical
// Programming Computation 7, 2015).
#include <algorithm>
#include <cmath>
#include <vector>

#include "presolve/reductions.h"

namespace bough::engine::presolving {

void stuff_singletons(Workspace& space, int i) {
  const Row& row = space.row(i);
  const int side = row.only_side();
  if (side == 0 || row.continuous == 0) return;
  struct Item {
    int column;
    int direction;
    double weight;
    double gain;
  };
  std::vector<Item> items;
  Extreme most = row.extreme(side);  // with every item empty
  for (const Element& element : space.scan_row(i)) {
    if (space.column_length(element.index) != 1) continue;
    const Column& column = space.column(element.index);
    const int direction = sign_of(element.value) * side;
    const double size = std::abs(element.value);
    if (column.integer || !column.is_plain() || !column.gains(direction)) continue;
    if (size * std::abs(column.limit(-direction)) > kLargeTerm) continue;
    most.add(size, column.limit(direction), -1);
    most.add(size, -column.limit(-direction), 1);
    items.push_back({element.index, direction, size * column.range(), std::abs(column.cost) / size});
  }
  std::sort(items.begin(), items.end(), [](const Item& a, const Item& b) {
    return a.gain != b.gain ? a.gain > b.gain : a.column < b.column;
  });

  const double sure_room = std::min(-most.plus(-row.limit(side)), kLargeTerm);
  const double most_room = row.room(side);
  double filled = 0.0;
  for (const Item& item : items) {
    if (filled + item.weight <= sure_room) {
      space.fix_at_limit(item.column, item.direction);
    } else if (filled >= most_room && most_room < kInf) {
      space.fix_at_limit(item.column, -item.direction);
    }
    if (!space.column(item.column).alive) ++space.counts().singleton_columns;
    filled += item.weight;
  }
}

}  // namespace bough::engine::presolving
