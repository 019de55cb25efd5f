// Adds a multiple of an equation to a row that shares nearly all its columns, where that cancels nonzeros
// (Achterberg, Bixby, Gu, Rothberg and Weninger, INFORMS Journal on Computing 32, 2020).
#include <algorithm>
#include <cmath>

#include "presolve/reductions.h"
#include "presolve/row_overlap.h"

namespace bough::engine::presolving {
namespace {

constexpr double kLargestFactor = 1e3;
constexpr int kLeastSaving = 2;
constexpr std::int64_t kWorkPerNonzero = 10;

// The multiple of the equation that cancels more than half of its columns in the row and saves enough, or
// zero.
double cancelling_factor(std::span<const Coefficient> equation, std::span<const double> values) {
  // The majority vote of Boyer and Moore.
  double factor = 0.0;
  int lead = 0;
  for (std::size_t k = 0; k < equation.size(); ++k) {
    const double ratio = -values[k] / equation[k].value;
    if (lead == 0) factor = ratio;
    lead += nearly_equal(ratio, factor) ? 1 : -1;
  }
  if (std::abs(factor) > kLargestFactor || std::abs(factor) * kLargestFactor < 1.0) return 0.0;
  int cancelled = 0;
  int filled = 0;
  for (std::size_t k = 0; k < equation.size(); ++k) {
    const double sum = cancelling_sum(values[k], factor * equation[k].value, kRounding);
    if (values[k] == 0.0) ++filled;
    if (sum == 0.0) ++cancelled;
    // What is left of a near cancellation is mostly error.
    if (sum != 0.0 && std::abs(sum) * kLargestFactor < std::abs(values[k])) return 0.0;
  }
  const bool majority = 2 * cancelled > static_cast<int>(equation.size());
  return majority && cancelled - filled >= kLeastSaving ? factor : 0.0;
}

}  // namespace

void sparsify(Workspace& space) {
  RowOverlap overlap(space);
  Allowance allowance = space.allow(kWorkPerNonzero);
  for (int i = 0; i < space.rows() && !allowance.spent(); ++i) {
    const Row& equation = space.row(i);
    if (!equation.is_equation() || space.row_length(i) < 2) continue;
    if (std::abs(equation.lower) * kLargestFactor > kLargeTerm) continue;
    for (const int k : overlap.candidates(i, space.row_length(i) > kLeastSaving + 1 ? 1 : 0)) {
      // A row of integers is worth more to the cuts than a shorter one with a continuous column.
      if (space.row(k).continuous == 0 && equation.continuous > 0) continue;
      const std::span<const double> values = overlap.aligned(k);
      const double factor = values.empty() ? 0.0 : cancelling_factor(overlap.base(), values);
      if (factor == 0.0) continue;
      space.add_equation(k, factor, overlap.base(), equation.lower);
      space.inherit_noise(k, std::abs(factor) * equation.noise);
      allowance.extend(kWorkPerNonzero * space.row_length(i));
      ++space.counts().sparsification;
    }
  }
}

}  // namespace bough::engine::presolving
