#include "cuts/trial_bounds.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cuts/relaxation_view.h"

namespace bough::engine {
namespace {

// A term beyond this would wash the others out of a running sum, so it counts as unbounded.
constexpr double kLargestTerm = 1e10;
constexpr double kLargestBound = 1e8;
constexpr double kRoundingError = 4e-16;
// A bound moves only if that takes this share off the column's range.
constexpr double kLeastShrinkage = 0.05;
constexpr double kLeastMove = 1e-3;
// Bounds this near each other, relatively, differ only by rounding.
constexpr double kSameBound = 1e-11;
// An error this small is left out of a bound, which then stays a round number.
constexpr double kHarmlessError = 1e-9;
// Rows that push each other's bounds could go on for ever.
constexpr int kMostWaves = 100;

bool is_unbounded(double term) { return std::abs(term) > kLargestTerm; }

}  // namespace

void TrialBounds::Extreme::include(double term, int sign) {
  if (is_unbounded(term)) {
    unbounded += sign;
  } else if (term != 0.0) {
    finite += sign * term;
    error += kRoundingError * (std::abs(term) + std::abs(finite));
  }
}

TrialBounds::TrialBounds(const Problem& problem)
    : problem_(problem),
      lower_(problem.lower),
      upper_(problem.upper),
      rows_(problem.rows()),
      has_changed_(problem.columns(), 0) {
  SparseMatrix columns_of_switch;
  for (const Switch& link : problem.switches) {
    columns_of_switch.push(link.binary, 1.0);
    if (link.target != link.binary) columns_of_switch.push(link.target, 1.0);
    columns_of_switch.end_line();
    switched_.push_back(link.binary);
  }
  switches_of_ = columns_of_switch.transposed(problem.columns());
  for (int i = 0; i < problem.rows(); ++i) {
    measure(i);
    review(i);
  }
}

void TrialBounds::measure(int row) {
  RowState& state = rows_[row];
  state.upper_side = {.finite = -problem_.row_upper[row]};
  state.lower_side = {.finite = problem_.row_lower[row]};
  state.widest = 0.0;
  const SparseMatrix& matrix = problem_.by_row;
  for (int k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
    const int j = matrix.index[k];
    const double a = matrix.value[k];
    state.upper_side.include(a * (a > 0.0 ? lower_[j] : upper_[j]), 1);
    state.lower_side.include(-a * (a > 0.0 ? upper_[j] : lower_[j]), 1);
    state.widest = std::max(state.widest, std::abs(a) * (upper_[j] - lower_[j]));
  }
  work_ += 2 * matrix.length(row);
}

void TrialBounds::restrict(int column, double lower, double upper) {
  if (lower > upper_[column] + kRowTolerance || upper < lower_[column] - kRowTolerance) {
    is_infeasible_ = true;
    return;
  }
  // Only a real move may count as one, or a switch would queue its column again for ever.
  lower = std::min(lower, upper_[column]);
  if (lower > lower_[column]) move_bound(column, false, lower);
  upper = std::max(upper, lower_[column]);
  if (upper < upper_[column]) move_bound(column, true, upper);
}

void TrialBounds::move_bound(int column, bool is_upper, double bound) {
  if (has_changed_[column] == 0) changes_.push_back({column, lower_[column], upper_[column], is_direct_});
  has_changed_[column] = 1;
  double& current = is_upper ? upper_[column] : lower_[column];
  const SparseMatrix& matrix = problem_.by_column;
  for (int k = matrix.start[column]; k < matrix.start[column + 1]; ++k) {
    RowState& state = rows_[matrix.index[k]];
    const bool upper_side = is_upper != (matrix.value[k] > 0.0);
    Extreme& extreme = upper_side ? state.upper_side : state.lower_side;
    if (extreme.finite == -kInf) continue;
    if (!state.is_saved) saved_rows_.push_back({matrix.index[k], state});
    state.is_saved = true;
    const double a = upper_side ? matrix.value[k] : -matrix.value[k];
    extreme.include(a * current, -1);
    extreme.include(a * bound, 1);
    review(matrix.index[k]);
  }
  current = bound;
  if (switches_of_.length(column) > 0) switched_.push_back(column);
  work_ += 4 + 3 * matrix.length(column);
}

// Queues the row if it could move a bound.
void TrialBounds::review(int row) {
  RowState& state = rows_[row];
  const auto is_tight = [&](const Extreme& side) {
    return side.finite > -kInf &&
           (side.unbounded == 1 || (side.unbounded == 0 && -side.finite < state.widest));
  };
  if (state.is_queued || !(is_tight(state.upper_side) || is_tight(state.lower_side))) return;
  state.is_queued = true;
  queue_.push_back(row);
}

bool TrialBounds::propagate(WorkBudget& budget) {
  std::size_t next = 0;
  for (int wave = 0; wave < kMostWaves && (next < queue_.size() || !switched_.empty()); ++wave) {
    const std::size_t end = queue_.size();
    for (; next < end && !is_infeasible_; ++next) {
      rows_[queue_[next]].is_queued = false;
      is_direct_ = wave == 0;
      propagate_side(queue_[next], 1.0);
      propagate_side(queue_[next], -1.0);
    }
    is_direct_ = false;
    while (!switched_.empty()) {
      const int column = switched_.back();
      switched_.pop_back();
      apply_switches(column);
    }
    budget.charge(std::exchange(work_, 0));
    if (is_infeasible_ || budget.exhausted()) break;
  }
  for (; next < queue_.size(); ++next) rows_[queue_[next]].is_queued = false;
  queue_.clear();
  is_direct_ = true;
  return !is_infeasible_;
}

void TrialBounds::propagate_side(int row, double sign) {
  const Extreme side = sign > 0.0 ? rows_[row].upper_side : rows_[row].lower_side;
  if (side.finite == -kInf || side.unbounded > 1 ||
      (side.unbounded == 0 && -side.finite >= rows_[row].widest))
    return;
  const double slack = -side.finite;
  if (side.unbounded == 0 && slack < -kRowTolerance - side.error) {
    is_infeasible_ = true;
    return;
  }
  const SparseMatrix& matrix = problem_.by_row;
  work_ += 2 + matrix.length(row);
  for (int k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
    const int j = matrix.index[k];
    const double a = sign * matrix.value[k];
    const double base = a > 0.0 ? lower_[j] : upper_[j];
    if (side.unbounded == 1) {
      if (is_unbounded(a * base)) deduce(j, a > 0.0, slack / a, std::abs(a), side.error);
    } else if (std::abs(a) * (upper_[j] - lower_[j]) > std::max(slack, 0.0)) {
      deduce(j, a > 0.0, base + std::max(slack, 0.0) / a, std::abs(a), side.error);
    }
  }
}

// The bound comes from a row in which the column has this weight, and whose sum has this error.
void TrialBounds::deduce(int column, bool is_upper, double bound, double weight, double error) {
  // Mirrored, so that it is always an upper bound that falls.
  const double sign = is_upper ? 1.0 : -1.0;
  const double current = is_upper ? upper_[column] : -lower_[column];
  const double opposite = is_upper ? lower_[column] : -upper_[column];
  double value = sign * bound;
  if (std::abs(value) > kLargestBound) return;
  if (problem_.is_integer[column] != 0) {
    value = std::floor(value + (kRowTolerance + error) / weight + kAtBound);
  } else if (error > kHarmlessError * weight) {
    value += error / weight;
  }
  if (value <= opposite + kSameBound * std::max(1.0, std::abs(value))) {
    value = opposite;
  } else if (current < kInf) {
    const double range = opposite > -kInf ? current - opposite : std::abs(current);
    if (current - value < std::max(kLeastShrinkage * range, kLeastMove)) return;
  }
  if (value < current) move_bound(column, is_upper, sign * value);
}

void TrialBounds::apply_switches(int column) {
  work_ += 2 * switches_of_.length(column);
  for (const int number : switches_of_.indices(column)) {
    const Switch& link = problem_.switches[number];
    const double closed = link.value ? 1.0 : 0.0;
    if (lower_[link.binary] == closed && upper_[link.binary] == closed) {
      restrict(link.target, 0.0, 0.0);
    } else if (lower_[link.target] > kRowTolerance || upper_[link.target] < -kRowTolerance) {
      restrict(link.binary, 1.0 - closed, 1.0 - closed);
    }
  }
}

void TrialBounds::keep() {
  for (const SavedRow& saved : saved_rows_) rows_[saved.row].is_saved = false;
  clear_trail();
}

void TrialBounds::undo() {
  for (const SavedRow& saved : saved_rows_) {
    rows_[saved.row] = saved.state;
    rows_[saved.row].is_queued = false;
  }
  for (const Change& change : changes_) {
    lower_[change.column] = change.lower;
    upper_[change.column] = change.upper;
  }
  is_infeasible_ = false;
  clear_trail();
}

void TrialBounds::clear_trail() {
  for (const Change& change : changes_) has_changed_[change.column] = 0;
  changes_.clear();
  saved_rows_.clear();
}

}  // namespace bough::engine
