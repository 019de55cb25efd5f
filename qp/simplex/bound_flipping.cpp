#include "simplex/bound_flipping.h"

#include <utility>

namespace bough::qp {
namespace {

constexpr double kHarrisShare = 0.5;     // of the dual tolerance
constexpr double kStepGrowth = 4.0;      // between coarse passes
constexpr double kGoodPivotShare = 0.1;  // of the largest element passed
constexpr double kRoundingRoom = 1.0 + 1e-12;

}  // namespace

int BoundFlipping::collect(const Basis& basis, const PivotRow& row, double sign, double least_pivot,
                           double& first_step) {
  if (points_.size() < row.variable.size()) points_.resize(row.variable.size());
  Breakpoint* points = points_.data();
  const std::int8_t* direction = basis.direction.data();
  const double* reduced_cost = basis.reduced_cost.data();
  int count = 0;
  for (int k = 0; k < row.count; ++k) {
    const int variable = row.variable[k];
    const double element = sign * row.value[k];
    double way = direction[variable];
    if (direction[variable] == 0) [[unlikely]] {
      way = std::copysign(1.0, element);
    }
    points[count] = {element * way, reduced_cost[variable] * way, variable, k};
    count += static_cast<int>(element * way > least_pivot);
  }
  const double harris = kHarrisShare * basis.dual_tolerance;
  double step = kInf;
  for (int k = 0; k < count; ++k)
    step = std::min(step, (std::max(points[k].slack, 0.0) + harris) / points[k].size);
  first_step = step;
  return count;
}

// Moves to the front a set of the earliest breakpoints that uses up the slope, and returns its size.
int BoundFlipping::keep_reachable(Basis& basis, int count, double slope, double first_step) {
  Breakpoint* points = points_.data();
  int kept = 0;
  for (double step = first_step * kRoundingRoom;;) {
    basis.other_work += count - kept;
    double next = kInf;
    for (int k = kept; k < count; ++k) {
      if (points[k].slack <= step * points[k].size) {
        slope -= points[k].size * (basis.upper[points[k].variable] - basis.lower[points[k].variable]);
        std::swap(points[k], points[kept++]);
      } else if (points[k].slack < next * points[k].size) {
        next = points[k].slack / points[k].size;
      }
    }
    if (slope <= 0.0 || kept == count || !(next < kInf)) return kept;
    step = kStepGrowth * next;
  }
}

int BoundFlipping::choose(Basis& basis, const PivotRow& row, double excess, double tolerance,
                          double least_pivot) {
  double slope = std::abs(excess) - tolerance;
  double step = kInf;
  int count = collect(basis, row, excess > 0.0 ? 1.0 : -1.0, least_pivot, step);
  basis.other_work += 2 * row.count + 2 * count;
  count = keep_reachable(basis, count, slope, step);

  Breakpoint* points = points_.data();
  const double harris = kHarrisShare * basis.dual_tolerance;
  double largest = 0.0;
  group_ends_.assign(1, 0);
  for (int grouped = 0; slope > 0.0;) {
    const double reach = step * kRoundingRoom;
    step = kInf;
    basis.other_work += 2 * (count - grouped);
    for (int k = grouped; k < count; ++k) {
      if (points[k].slack <= reach * points[k].size) {
        slope -= points[k].size * (basis.upper[points[k].variable] - basis.lower[points[k].variable]);
        largest = std::max(largest, points[k].size);
        std::swap(points[k], points[grouped++]);
      } else {
        step = std::min(step, (points[k].slack + harris) / points[k].size);
      }
    }
    if (grouped == group_ends_.back()) break;
    group_ends_.push_back(grouped);
  }
  // Sums in another order may leave a rounding error of the slope; the tolerance covers it.
  if (group_ends_.size() == 1 || slope > 1e-3 * tolerance + 1e-12 * std::abs(excess)) return -1;

  const double good_pivot = std::min(kGoodPivotShare * largest, 1.0);
  for (std::size_t group = group_ends_.size() - 1;; --group) {
    passed_ = group_ends_[group - 1];
    const Breakpoint* best =
        std::max_element(points + passed_, points + group_ends_[group],
                         [](const Breakpoint& a, const Breakpoint& b) { return a.size < b.size; });
    if (best->size >= good_pivot || group == 1) return best->place;
  }
}

}  // namespace bough::qp
