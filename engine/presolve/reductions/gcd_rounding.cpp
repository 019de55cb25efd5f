// Integer columns whose coefficients share a divisor have an activity that is a multiple of it. So the sides
// of such a row round inwards, and further terms that are too small to change which multiples fit can go.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <vector>

#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

// A row is not scaled up to whole numbers larger than this.
constexpr double kLargestScaled = 1e3;

bool is_whole(double value) { return std::abs(value) <= kLargeTerm && is_multiple(value, 1.0); }
std::int64_t whole_size(double value) { return std::llrint(std::abs(value)); }

// The greatest common divisor of the coefficients, or zero if `scale` does not make them all whole.
double common_unit(std::span<const Element> elements, double scale) {
  std::int64_t divisor = 0;
  for (const Element& element : elements) {
    if (!is_whole(element.value * scale)) return 0.0;
    if (divisor != 1) divisor = std::gcd(divisor, whole_size(element.value * scale));
  }
  return static_cast<double>(divisor) / scale;
}

}  // namespace

void round_by_gcd(Workspace& space, int i) {
  const Row& row = space.row(i);
  if (row.continuous > 0 || !row.can_round()) return;
  const auto elements = space.scan_row(i);
  double smallest = kInf;
  double largest = 0.0;
  for (const Element& element : elements) {
    smallest = std::min(smallest, std::abs(element.value));
    largest = std::max(largest, std::abs(element.value));
  }
  double unit = smallest == largest ? smallest : 0.0;
  // Whole numbers, decimals, and fractions of the smallest coefficient with small denominators.
  for (const double scale : {1.0, 1e4, 2520.0 / smallest}) {
    if (unit == 0.0) unit = common_unit(elements, scale);
  }
  if (unit < kFirmCoefficient) return;

  const auto multiples = [&](int side) {
    return row.has(side) ? space.round_limit(row.limit(side) / unit, unit, row.error(side)) : kInf;
  };
  const double upper = multiples(1);
  const double lower = -multiples(-1);
  if (lower > upper) {
    space.conclude(PresolveOutcome::infeasible);
    return;
  }
  const bool tightens = upper * unit < row.upper - row.error(1) - kNegligible ||
                        lower * unit > row.lower + row.error(-1) + kNegligible;
  // A side that just misses a multiple shows how far off the row's numbers are.
  if (row.is_equation()) space.inherit_noise(i, std::abs(upper * unit - row.upper));
  // Coefficients that are whole but for rounding are made whole along with the sides.
  if (unit == 1.0 ? tightens : unit > 1.0 || largest <= kLargestScaled * unit) {
    for (int position = 0; position < space.row_length(i); ++position) {
      space.set_coefficient(i, position, std::rint(elements[position].value / unit));
    }
    space.set_largest(i, std::rint(largest / unit));
    space.set_sides(i, lower, upper);
  } else if (tightens) {
    space.set_sides(i, lower * unit, upper * unit);
  } else {
    return;
  }
  ++space.counts().gcd_rounding;
}

void drop_idle_terms(Workspace& space, int i) {
  const Row& row = space.row(i);
  const int side = row.only_side();
  if (side == 0 || row.largest < 2.0 || row.continuous == space.row_length(i) || !row.can_round()) return;
  const auto terms = space.row_without(i, -1);
  std::vector<Coefficient> sorted(terms.begin(), terms.end());
  std::sort(sorted.begin(), sorted.end(), [](const Coefficient& a, const Coefficient& b) {
    return std::abs(a.value) != std::abs(b.value) ? std::abs(a.value) > std::abs(b.value) : a.index < b.index;
  });
  // The extremes of side times the terms after the leading ones.
  Extreme most = row.extreme(side);
  Extreme least = row.extreme(-side);
  std::int64_t divisor = 0;
  for (std::size_t leading = 1; leading < sorted.size(); ++leading) {
    const Coefficient& term = sorted[leading - 1];
    const Column& column = space.column(term.index);
    if (!column.integer || !is_whole(term.value)) return;
    divisor = std::gcd(divisor, whole_size(term.value));
    if (divisor == 1) return;
    const int direction = sign_of(term.value) * side;
    most.add(std::abs(term.value), column.limit(direction), -1);
    least.add(std::abs(term.value), column.limit(-direction), -1);
    if (most.infinite > 0 || least.infinite > 0) continue;
    const auto unit = static_cast<double>(divisor);
    const double fitting = space.round_limit(least.plus(row.limit(side)) / unit, unit, row.error(side));
    if (most.plus(fitting * unit - row.limit(side)) > kNegligible) continue;
    for (std::size_t k = leading; k < sorted.size(); ++k) {
      space.set_coefficient(i, space.find(i, sorted[k].index), 0.0);
    }
    space.set_side(i, side, fitting * unit);
    ++space.counts().gcd_rounding;
    return;
  }
}

}  // namespace bough::engine::presolving
