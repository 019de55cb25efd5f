#include "cuts/relaxation_view.h"

#include <algorithm>
#include <cmath>

#include "problem/common_step.h"

namespace bough::engine {
namespace {

// A row's activity has a step only if its coefficients are multiples of it to within the rounding of the
// data.
constexpr double kStepTolerance = 2e-15;
constexpr double kLargestMultiple = 1e5;
// Steeper variable bounds would swamp every other coefficient of a cut.
constexpr double kSteepestSlope = 1e8;

// How much a column's value says: a binary bounds a general integer, and either bounds a continuous column.
int discreteness(const Problem& problem, int j) {
  return problem.is_integer[j] == 0 ? 0 : problem.is_binary(j) ? 2 : 1;
}

}  // namespace

RelaxationView::RelaxationView(const Problem& problem, const CliqueTable& cliques)
    : problem_(problem), cliques_(cliques), columns_(problem.columns()), bounded_by_row_(problem.rows(), -1) {
  variables_.resize(columns_);
  for (int j = 0; j < columns_; ++j) variables_[j].step = problem.is_integer[j] != 0 ? 1.0 : 0.0;
  for (int i = 0; i < problem.rows(); ++i) {
    variables_.push_back(describe_row(i, problem.row_lower[i], problem.row_upper[i]));
    const std::span<const int> pair = problem.by_row.indices(i);
    if (pair.size() != 2) continue;
    const int difference = discreteness(problem, pair[0]) - discreteness(problem, pair[1]);
    if (difference != 0) bounded_by_row_[i] = difference < 0 ? 0 : 1;
  }
}

Variable RelaxationView::describe_row(int i, double lower, double upper) const {
  const RowView terms = row(i);
  Variable activity{.lower = lower, .upper = upper};
  double squares = 0.0;
  for (const double a : terms.value) squares += a * a;
  activity.norm = std::sqrt(squares);
  if (!std::all_of(terms.index.begin(), terms.index.end(), [&](int j) { return is_integer(j); }))
    return activity;

  const double step = common_step(terms.value, kStepTolerance, kLargestMultiple);
  if (step <= 10.0 * kRowTolerance) return activity;
  const double least = step * std::ceil((lower - kRowTolerance - kCancellation * std::abs(lower)) / step);
  const double most = step * std::floor((upper + kRowTolerance + kCancellation * std::abs(upper)) / step);
  if (least <= most) activity = {.lower = least, .upper = most, .step = step, .norm = activity.norm};
  return activity;
}

void RelaxationView::look_at(qp::Relaxation& relaxation, const SparseMatrix& cuts,
                             std::span<const double> cut_upper, std::span<const double> lower,
                             std::span<const double> upper, WorkBudget& budget) {
  relaxation_ = &relaxation;
  cuts_ = &cuts;
  variables_.resize(columns_ + problem_.rows());
  for (int cut = 0; cut < cuts.lines(); ++cut) {
    variables_.push_back(describe_row(problem_.rows() + cut, -kInf, cut_upper[cut]));
  }
  const std::span<const double> values = relaxation.values();
  for (int k = 0; k < variables(); ++k) variables_[k].value = values[k];
  point_.assign(values.begin(), values.begin() + columns_);
  const std::span<const double> multipliers = relaxation.multipliers();
  multipliers_.assign(multipliers.begin(), multipliers.end());
  fractional_.clear();
  for (int j = 0; j < columns_; ++j) {
    variables_[j].lower = lower[j];
    variables_[j].upper = upper[j];
    if (is_integer(j) && std::abs(values[j] - std::rint(values[j])) > kAtBound) fractional_.push_back(j);
  }
  budget.charge(2 * variables() + 2 * cuts.nonzeros());
  find_variable_bounds(budget);
}

void RelaxationView::find_variable_bounds(WorkBudget& budget) {
  variable_lower_.assign(columns_, {});
  variable_upper_.assign(columns_, {});
  for (int i = 0; i < problem_.rows(); ++i) {
    const int bounded = bounded_by_row_[i];
    if (bounded < 0) continue;
    const RowView terms = row(i);
    const double a = terms.value[bounded];
    for (const bool row_upper : {true, false}) {
      const double side = row_upper ? problem_.row_upper[i] : problem_.row_lower[i];
      if (std::isinf(side)) continue;
      offer_variable_bound(terms.index[bounded], row_upper == (a > 0.0),
                           {terms.index[1 - bounded], -terms.value[1 - bounded] / a, side / a});
    }
  }
  for (int code = 0; code < 2 * columns_; ++code) {
    const Literal literal{code};
    if (!is_binary(literal.column())) continue;
    budget.charge(2 * std::ssize(cliques_.implications(literal)));
    for (const Implication& implied : cliques_.implications(literal)) {
      const Variable& target = variables_[implied.column];
      const double otherwise = implied.is_upper ? target.upper : target.lower;
      if (implied.is_upper ? implied.bound >= otherwise : implied.bound <= otherwise) continue;
      const double at_zero = literal.value() ? otherwise : implied.bound;
      const double at_one = literal.value() ? implied.bound : otherwise;
      offer_variable_bound(implied.column, implied.is_upper, {literal.column(), at_one - at_zero, at_zero});
    }
  }
}

void RelaxationView::offer_variable_bound(int column, bool is_upper, VariableBound bound) {
  if (std::abs(bound.slope) > kSteepestSlope || variables_[bound.integer].is_fixed() || is_binary(column))
    return;
  const double level = bound.slope * point_[bound.integer] + bound.constant;
  bound.distance = std::max(0.0, is_upper ? level - point_[column] : point_[column] - level);
  VariableBound& best = is_upper ? variable_upper_[column] : variable_lower_[column];
  if (bound.distance > best.distance + kAtBound) return;
  if (bound.distance >= best.distance - kAtBound) {
    // Between equally near bounds, the one that is tighter at an end of a binary's range says more.
    const auto tightest = [&](const VariableBound& b) {
      return is_upper ? b.constant + std::min(b.slope, 0.0) : -b.constant - std::max(b.slope, 0.0);
    };
    const double gain = tightest(best) - tightest(bound);
    if (gain < -kAtBound || (gain <= kAtBound && std::abs(bound.slope) >= std::abs(best.slope))) return;
  }
  best = bound;
}

}  // namespace bough::engine
