#include "presolve/postsolve.h"

#include <algorithm>
#include <cmath>
#include <variant>

#include "presolve/numbers.h"

namespace bough::engine {
namespace presolving {
namespace {

using qp::State;

State side_state(bool at_upper) { return at_upper ? State::at_upper : State::at_lower; }
bool is_at_bound(State state) { return state == State::at_lower || state == State::at_upper; }
double end_of(Interval interval, bool upper) { return upper ? interval.upper : interval.lower; }

// The values of x for which base + factor * x lies within `target`.
Interval preimage(Interval target, double base, double factor) {
  const double first = (target.lower - base) / factor;
  const double second = (target.upper - base) / factor;
  return {std::min(first, second), std::max(first, second)};
}

// The value nearest zero that lies within `bounds` and, as far as they allow, within `wanted`.
double smallest_value(Interval wanted, Interval bounds, bool integer, double slack) {
  if (integer) wanted = {std::ceil(wanted.lower - slack), std::floor(wanted.upper + slack)};
  return std::clamp(std::min(std::max(0.0, wanted.lower), wanted.upper), bounds.lower, bounds.upper);
}

// Undoes steps on a point and, if one was given, on a basis with its multipliers.
class Undo {
 public:
  Undo(const History& history, std::span<const double> reduced) : history_(history) {
    x_.assign(history.columns, 0.0);
    for (std::size_t k = 0; k < history.original_column.size(); ++k) {
      x_[history.original_column[k]] = reduced[k];
    }
  }

  void load_basis(std::span<const double> multipliers, std::span<const State> states) {
    has_basis_ = true;
    multiplier_.assign(history_.columns + history_.rows, 0.0);
    state_.assign(history_.columns + history_.rows, State::basic);
    std::size_t k = 0;
    const auto load = [&](int variable) {
      multiplier_[variable] = multipliers[k];
      state_[variable] = states[k++];
    };
    for (const int j : history_.original_column) load(j);
    for (const int i : history_.original_row) load(row_variable(i));
  }

  BasicSolution run() && {
    for (std::size_t k = history_.steps.size(); k > 0; --k) std::visit(*this, history_.steps[k - 1]);
    return {std::move(x_), std::move(multiplier_), std::move(state_)};
  }

  void operator()(const FixedColumn& step) {
    x_[step.column] = step.value;
    if (!has_basis_) return;
    multiplier_[step.column] = step.cost - priced(step.rows);
    state_[step.column] = step.state;
    if (step.either_bound) settle_side(step.column);
    pushing_row_ = -1;
  }

  void operator()(const RowAsBounds& step) {
    if (!has_basis_ || !rests_on(step.kept, step.inherited)) return;
    const int removed = row_variable(step.removed);
    multiplier_[removed] = multiplier_[step.kept] / step.ratio;
    state_[removed] = side_state((state_[step.kept] == State::at_upper) == (step.ratio > 0.0));
    make_basic(step.kept);
  }

  // The row gets the smallest multiplier that gives every column's the right sign.
  void operator()(const ForcingRow& step) {
    if (!has_basis_) return;
    const double sign = step.at_upper ? -1.0 : 1.0;
    double size = 0.0;
    int entering = -1;
    for (const Coefficient& term : read(step.columns)) {
      const double needed = sign * multiplier_[term.index] / term.value;
      if (needed > size) {
        size = needed;
        entering = term.index;
      }
    }
    if (entering < 0) return;
    for (const Coefficient& term : read(step.columns)) multiplier_[term.index] -= sign * size * term.value;
    multiplier_[row_variable(step.row)] = sign * size;
    state_[row_variable(step.row)] = side_state(step.at_upper);
    make_basic(entering);
  }

  void operator()(const TightRow& step) {
    const int row = row_variable(step.row);
    if (has_basis_ && state_[row] != State::basic) state_[row] = side_state(step.at_upper);
  }

  void operator()(const BoundTransfer& step) {
    if (!has_basis_ || !rests_on(step.kept, step.inherited)) return;
    const double shift = multiplier_[step.kept] / step.kept_coefficient;
    const bool together = (step.kept_coefficient > 0.0) != (step.removed_coefficient > 0.0);
    multiplier_[row_variable(step.row)] += shift;
    multiplier_[step.removed] = -shift * step.removed_coefficient;
    state_[step.removed] = side_state((state_[step.kept] == State::at_upper) == together);
    make_basic(step.kept);
  }

  void operator()(const Substitution& step) {
    const double value = -activity(step.others).plus(-step.side) / step.pivot;
    x_[step.column] = step.integer ? std::rint(value) : value;
    if (!has_basis_ || step.row < 0) return;
    const int row = row_variable(step.row);
    multiplier_[row] = (step.cost - priced(step.rows)) / step.pivot;
    state_[row] = side_state(multiplier_[row] < 0.0);
    make_basic(step.column);
  }

  void operator()(const SlackColumn& step) {
    const Interval wanted = preimage(step.sides, activity(step.others).value(), step.coefficient);
    if (!has_basis_) {
      x_[step.column] = smallest_value(wanted, step.bounds, step.integer, kWholeSlack);
      return;
    }
    const int row = row_variable(step.row);
    multiplier_[step.column] = -step.coefficient * multiplier_[row];
    multiplier_[row] += step.cost / step.coefficient;
    if (step.sides.lower == step.sides.upper && state_[row] == State::basic) {
      x_[step.column] = wanted.lower;
      state_[step.column] = State::basic;
      settle_side(row);
    } else {
      split_basis(step.column, step.bounds, wanted, row, step.coefficient > 0.0);
    }
  }

  void operator()(const AbsorbedRow& step) {
    double needed = -activity(step.others).plus(-step.side) / step.coefficient;
    const double direction = step.at_upper == (step.coefficient > 0.0) ? -1.0 : 1.0;
    if (step.integer) {
      needed =
          direction * std::ceil(direction * needed - kNegligible / std::max(1.0, std::abs(step.coefficient)));
    }
    if (direction * needed <= direction * x_[step.column]) return;
    x_[step.column] = needed;
    if (!has_basis_) return;
    if (pushing_row_ >= 0) make_basic(pushing_row_);
    pushing_row_ = row_variable(step.row);
    state_[pushing_row_] = side_state(step.at_upper);
    make_basic(step.column);
  }

  void operator()(const MergedColumns& step) {
    const double sum = x_[step.kept];
    const Interval wanted = preimage(step.kept_bounds, sum, -step.ratio);
    if (has_basis_) {
      multiplier_[step.removed] = step.ratio * multiplier_[step.kept];
      split_basis(step.removed, step.removed_bounds, wanted, step.kept, step.ratio < 0.0);
    } else {
      const double slack = kNegligible / std::max(1.0, std::abs(step.ratio));
      x_[step.removed] = smallest_value(wanted, step.removed_bounds, step.removed_integer, slack);
    }
    x_[step.kept] = sum - step.ratio * x_[step.removed];
  }

 private:
  // For a number that is whole but for rounding.
  static constexpr double kWholeSlack = 0.25;

  [[nodiscard]] int row_variable(int i) const { return history_.columns + i; }
  [[nodiscard]] std::span<const Coefficient> read(Slice slice) const {
    return {history_.coefficients.data() + slice.begin, slice.end - slice.begin};
  }
  [[nodiscard]] PreciseSum activity(Slice columns) const {
    PreciseSum sum;
    for (const Coefficient& term : read(columns)) sum.add_product(term.value, x_[term.index]);
    return sum;
  }
  [[nodiscard]] double priced(Slice rows) const {
    double sum = 0.0;
    for (const Coefficient& term : read(rows)) sum += term.value * multiplier_[row_variable(term.index)];
    return sum;
  }

  void make_basic(int variable) {
    state_[variable] = State::basic;
    multiplier_[variable] = 0.0;
  }
  // For a nonbasic variable with equal bounds.
  void settle_side(int variable) { state_[variable] = side_state(multiplier_[variable] < 0.0); }
  // Whether the variable is nonbasic at a bound that is not its own.
  bool rests_on(int variable, Inherited inherited) {
    if (!is_at_bound(state_[variable])) return false;
    if (inherited.now_fixed) settle_side(variable);
    return state_[variable] == State::at_upper ? inherited.upper : inherited.lower;
  }

  // `host` had absorbed `column`, and meets its own bounds while the column is within `wanted`; it rises with
  // the column if `together`. Gives the column a value and both a state, with no more basic than before.
  void split_basis(int column, Interval bounds, Interval wanted, int host, bool together) {
    const auto rest_at_bound = [&](bool upper) {
      x_[column] = end_of(bounds, upper);
      state_[column] = side_state(upper);
    };
    if (is_at_bound(state_[host])) {
      rest_at_bound((state_[host] == State::at_upper) != together);
      return;
    }
    for (const bool upper : {false, true}) {
      const double bound = end_of(bounds, upper);
      if (std::isfinite(bound) && bound >= wanted.lower && bound <= wanted.upper) {
        rest_at_bound(upper);
        return;
      }
    }
    const bool upper = std::abs(wanted.upper) < std::abs(wanted.lower);
    const auto inside = [&](bool end) {
      return std::isfinite(end_of(wanted, end)) && end_of(wanted, end) >= bounds.lower &&
             end_of(wanted, end) <= bounds.upper;
    };
    if (inside(upper) || inside(!upper)) {
      const bool end = inside(upper) ? upper : !upper;
      x_[column] = end_of(wanted, end);
      state_[column] = state_[host];
      state_[host] = side_state(end == together);
    } else if (wanted.upper < bounds.lower || wanted.lower > bounds.upper) {
      rest_at_bound(wanted.lower > bounds.upper);  // the host was infeasible within the tolerance
    } else {
      x_[column] = 0.0;  // both are free
      state_[column] = State::held;
    }
  }

  const History& history_;
  bool has_basis_ = false;
  std::vector<double> x_;
  std::vector<double> multiplier_;
  std::vector<State> state_;
  int pushing_row_ = -1;  // the absorbed row that now holds the latest fixed column away from its start
};

}  // namespace
}  // namespace presolving

std::vector<double> Postsolve::point(std::span<const double> reduced) const {
  return presolving::Undo(history_, reduced).run().point;
}

std::vector<double> Postsolve::reduced_point(std::span<const double> original) const {
  std::vector<double> x(original.begin(), original.end());
  for (const presolving::Step& step : history_.steps) {
    if (const auto* merged = std::get_if<presolving::MergedColumns>(&step))
      x[merged->kept] += merged->ratio * x[merged->removed];
  }
  std::vector<double> reduced;
  reduced.reserve(history_.original_column.size());
  for (const int j : history_.original_column) reduced.push_back(x[j]);
  return reduced;
}

BasicSolution Postsolve::basis(std::span<const double> values, std::span<const double> multipliers,
                               std::span<const qp::State> states) const {
  presolving::Undo undo(history_, values);
  undo.load_basis(multipliers, states);
  return std::move(undo).run();
}

}  // namespace bough::engine
