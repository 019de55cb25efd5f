// If an inequality can be exceeded by at most e, it is slack once any integer column with a coefficient
// larger than e leaves its worst bound. That coefficient shrinks to e, with the side moved so that the row is
// the same at that bound: the integer points stay and the relaxation tightens (Savelsbergh, ORSA Journal on
// Computing 6, 1994).
#include <algorithm>
#include <cmath>

#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

constexpr double kLeastShrinkage = 1e-6;  // relative

}  // namespace

void tighten_coefficients(Workspace& space, int i) {
  const Row& row = space.row(i);
  const int side = row.only_side();
  if (side == 0 || row.continuous == space.row_length(i)) return;
  const double excess = tidied(row.excess(side));
  const double threshold = excess * (1.0 + kLeastShrinkage);
  if (excess < kFirmCoefficient || threshold >= row.largest) return;

  PreciseSum limit;
  limit.add(row.limit(side));
  double largest = 0.0;
  const auto elements = space.scan_row(i);
  for (int position = 0; position < space.row_length(i); ++position) {
    const Element element = elements[position];
    const Column& column = space.column(element.index);
    double size = std::abs(element.value);
    if (column.integer && size > threshold) {
      const double worst = column.limit(sign_of(element.value) * side);
      limit.add_product(-size, worst);
      limit.add_product(excess, worst);
      size = excess;
      space.set_coefficient(i, position, sign_of(element.value) * size);
      ++space.counts().coefficient_tightening;
    }
    largest = std::max(largest, size);
  }
  if (limit.value() != row.limit(side)) space.set_side(i, side, tidied(limit.value()));
  space.set_largest(i, largest);
}

}  // namespace bough::engine::presolving
