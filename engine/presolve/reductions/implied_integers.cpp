// A continuous column is integer if an equation of whole multiples and integer columns determines it. It is
// also integer at some optimum if its bounds are whole and all its rows are of that kind, since it then
// ranges over an interval with whole ends.
#include <algorithm>
#include <cmath>
#include <vector>

#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

bool is_implied_integer(Workspace& space, int j) {
  const Column& column = space.column(j);
  const auto elements = space.scan_column(j);
  const auto is_unit = [&](const Element& element) {
    return std::abs(element.value) >= kFirmCoefficient &&
           space.is_unit_of_row(element.index, j, element.value);
  };
  for (const Element& element : elements) {
    if (space.row(element.index).is_equation() && is_unit(element)) return true;
  }
  if (!space.settings().dual_reductions || !column.is_plain()) return false;
  for (const int direction : kDirections) {
    if (column.limit(direction) < kInf && !is_integral(column.limit(direction))) return false;
  }
  return std::all_of(elements.begin(), elements.end(), is_unit);
}

}  // namespace

void find_implied_integers(Workspace& space) {
  std::vector<int> pending;
  const auto is_continuous = [&](int j) { return space.column(j).alive && !space.column(j).integer; };
  for (int j = space.columns() - 1; j >= 0; --j) {
    if (is_continuous(j)) pending.push_back(j);
  }
  while (!pending.empty() && !space.finished()) {
    const int j = pending.back();
    pending.pop_back();
    if (!is_continuous(j) || !is_implied_integer(space, j)) continue;
    space.make_integer(j);
    ++space.counts().implied_integers;
    for (const Element& own : space.matrix().column(j)) {
      if (space.row(own.index).continuous != 1) continue;
      for (const Element& element : space.scan_row(own.index)) {
        if (is_continuous(element.index)) pending.push_back(element.index);
      }
    }
  }
}

}  // namespace bough::engine::presolving
