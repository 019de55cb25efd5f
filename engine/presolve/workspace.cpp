#include "presolve/workspace.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace bough::engine::presolving {
namespace {

// Rounding a bound may break a row by this share of the tolerance, and move the bound by this much at most.
constexpr double kToleranceShare = 0.9;
constexpr double kLargestRoundingSlack = 1e-5;
// Limits on deduced bounds, which could otherwise creep for ever or spoil the scale of the problem.
constexpr double kLargestNewBound = 1e6;
constexpr double kNarrowestRange = 1e-3;
constexpr double kLeastGain = 0.02;
constexpr int kMostTightenings = 50;
// A coefficient that shrinks to this share of itself has lost digits that matter.
constexpr double kHeavyCancellation = 1e-2;
constexpr double kTypicalValue = 1e3;  // assumed of a column with wider bounds, to judge a dropped term
// A row is searched for each new term, rather than indexed first, if it is this many times longer.
constexpr std::size_t kSearchRatio = 8;

}  // namespace

std::span<const Coefficient> Workspace::row_without(int i, int j) {
  row_buffer_.clear();
  for (const Element& element : scan_row(i)) {
    if (element.index != j) row_buffer_.push_back({element.index, element.value});
  }
  return row_buffer_;
}

double Workspace::round_limit(double limit, double coefficient, double noise) const {
  const double size = std::abs(coefficient);
  const double slack = std::min(kToleranceShare * tolerance() / size, kLargestRoundingSlack) + noise / size;
  return std::floor(limit + slack);
}

bool Workspace::is_limit_implied(int j, int direction) {
  const Column& column = columns_[j];
  const double limit = column.limit(direction);
  if (limit == kInf) return true;
  const auto elements = scan_column(j);
  return std::any_of(elements.begin(), elements.end(), [&](const Element& element) {
    return std::abs(element.value) >= kFirmCoefficient &&
           rows_[element.index].reach(column, element.value, direction) <= limit + kNegligible;
  });
}

bool Workspace::is_unit_of_row(int i, int j, double coefficient) {
  const Row& row = rows_[i];
  if (row.continuous > (columns_[j].integer ? 0 : 1)) return false;
  for (const int side : kDirections) {
    if (row.has(side) && !is_integral(row.limit(side) / coefficient)) return false;
  }
  for (const Element& element : matrix_.row(i)) {
    budget_.charge(1);
    if (!is_multiple(element.value, coefficient)) return false;
  }
  return true;
}

const Element* Workspace::only_lock(int j, int direction) {
  const Element* lock = nullptr;
  for (const Element& element : scan_column(j)) {
    if (!rows_[element.index].locks(element.value, direction)) continue;
    if (lock != nullptr) return nullptr;
    lock = &element;
  }
  return lock;
}

bool Workspace::is_safe_value(int j, double value) {
  if (value == 0.0) return true;
  const auto elements = scan_column(j);
  return std::all_of(elements.begin(), elements.end(),
                     [&](const Element& element) { return std::abs(element.value * value) <= kLargeTerm; });
}

void Workspace::count_element(int i, int j, double value, int count) {
  Row& row = rows_[i];
  const Column& column = columns_[j];
  const double size = std::abs(value);
  row.up.add(size, column.limit(sign_of(value)), count);
  row.down.add(size, column.limit(-sign_of(value)), count);
  row.largest = std::max(row.largest, size);
  if (!column.integer) row.continuous += count;
}

void Workspace::add_cost(int j, double amount) {
  Column& column = columns_[j];
  column.cost_scale = std::max(column.cost_scale, std::abs(amount));
  column.cost += amount;
  if (std::abs(column.cost) <= kNoise * column.cost_scale) column.cost = 0.0;
  touch_column(j);
}

void Workspace::price_equation(double price, std::span<const Coefficient> terms, double side) {
  if (price == 0.0) return;
  offset_.add_product(price, side);
  for (const Coefficient& term : terms) add_cost(term.index, -price * term.value);
}

void Workspace::set_limit(int j, int direction, double limit) {
  Column& column = columns_[j];
  const double old_limit = column.limit(direction);
  (direction > 0 ? column.upper : column.lower) = direction * limit + 0.0;  // never a negative zero
  for (const Element& element : scan_column(j)) {
    Row& row = rows_[element.index];
    Extreme& extreme = sign_of(element.value) == direction ? row.up : row.down;
    extreme.add(std::abs(element.value), old_limit, -1);
    extreme.add(std::abs(element.value), limit, 1);
    touch_row(element.index);
  }
  touch_column(j);
}

bool Workspace::tighten_limit(int j, int direction, double limit) {
  const Column& column = columns_[j];
  const double opposite = -column.limit(-direction);
  // Rounding must not decide whether a column can be zero.
  if (column.in_logic && limit < 0.0 && limit > -kNegligible) limit = 0.0;
  if (limit < opposite && column.integer) conclude(PresolveOutcome::infeasible);
  limit = std::max(limit, opposite);
  if (limit >= column.limit(direction)) return false;
  set_limit(j, direction, limit);
  return true;
}

bool Workspace::offer_limit(int j, int direction, double limit) {
  Column& column = columns_[j];
  const double gain = column.limit(direction) - limit;
  if (!(gain > 0.0)) return false;
  const double range = limit + column.limit(-direction);
  if (!column.integer || range > 1.0) {
    if (std::abs(limit) > kLargestNewBound && column.limit(direction) == kInf) return false;
    if (std::abs(limit) > kLargeTerm || column.tightenings >= kMostTightenings) return false;
  }
  if (!column.integer) {
    if (!tightens_continuous_ || range < kNarrowestRange) return false;
    if (gain < kLeastGain * std::min(range, std::max(1.0, std::abs(limit)))) return false;
  }
  ++column.tightenings;
  return tighten_limit(j, direction, limit);
}

void Workspace::spread_noise(int j, double noise) {
  if (noise == 0.0 || columns_[j].integer) return;
  for (const Element& element : scan_column(j)) inherit_noise(element.index, std::abs(element.value) * noise);
}

void Workspace::make_integer(int j) {
  Column& column = columns_[j];
  double largest = 1.0;
  for (const Element& element : scan_column(j)) {
    --rows_[element.index].continuous;
    touch_row(element.index);
    largest = std::max(largest, std::abs(element.value));
  }
  column.integer = true;
  column.implied_integer = true;
  for (const int direction : kDirections) {
    const double limit = column.limit(direction);
    if (limit < kInf)
      set_limit(j, direction, round_limit(limit, largest, kRounding * std::abs(limit) * largest));
  }
  if (column.lower > column.upper) conclude(PresolveOutcome::infeasible);
}

void Workspace::fix(int j, double value) {
  Column& column = columns_[j];
  value += 0.0;
  qp::State state = qp::State::held;
  if (value == column.upper) state = qp::State::at_upper;
  if (value == column.lower) state = qp::State::at_lower;
  record(FixedColumn{j, state, column.range() <= kNegligible, value, column.cost, store_column(j)});
  offset_.add_product(column.cost, value);
  if (column.hessian_elements > 0) fold_hessian(j, value);
  if (value != 0.0) {
    for (const Element& element : matrix_.column(j)) shift_sides(element.index, -element.value * value);
  }
  remove_column(j);
  column.lower = column.upper = value;
  ++counts_.fixed_columns;
}

void Workspace::remove_column(int j) {
  while (column_length(j) > 0) {
    const Element element = matrix_.column(j).back();
    set_coefficient(element.index, element.twin, 0.0);
  }
  columns_[j].alive = false;
  columns_[j].cost = 0.0;
  --live_columns_;
}

void Workspace::substitute(int j, double pivot, std::span<const Coefficient> others, double side, int i) {
  if (i >= 0) remove_row(i);
  const double cost = columns_[j].cost;
  record(Substitution{i, j, columns_[j].integer, pivot, side, cost, store(others), store_column(j)});
  price_equation(cost / pivot, others, side);
  if (columns_[j].integer && !columns_[j].implied_integer) {
    // The others now answer for its integrality.
    for (const Coefficient& other : others) columns_[other.index].implied_integer = false;
  }
  while (column_length(j) > 0) {
    const Element element = matrix_.column(j).back();
    set_coefficient(element.index, element.twin, 0.0);
    add_equation(element.index, -element.value / pivot, others, side);
    if (i >= 0) inherit_noise(element.index, std::abs(element.value / pivot) * rows_[i].noise);
  }
  remove_column(j);
}

void Workspace::tie_to_binary(int j, int binary, double at_zero, double at_one) {
  const Column& column = columns_[j];
  const auto violation = [&](double value) { return std::max(column.lower - value, value - column.upper); };
  if (violation(at_zero) > tolerance()) {
    tighten_limit(binary, -1, -1.0);
  } else if (violation(at_one) > tolerance()) {
    tighten_limit(binary, 1, 0.0);
  } else if (violation(at_zero) <= kNegligible && violation(at_one) <= kNegligible) {
    const Coefficient other{binary, at_zero - at_one};
    if (at_zero == at_one) {
      fix(j, at_zero);
    } else {
      substitute(j, 1.0, {&other, 1}, at_zero, -1);
    }
  }
}

void Workspace::set_sides(int i, double lower, double upper) {
  Row& row = rows_[i];
  const bool unlocks = (lower == -kInf && row.has(-1)) || (upper == kInf && row.has(1));
  row.lower = lower + 0.0;
  row.upper = upper + 0.0;
  touch_row(i);
  if (unlocks) {
    for (const Element& element : scan_row(i)) touch_column(element.index);
  }
}

void Workspace::set_side(int i, int side, double limit) {
  set_sides(i, side > 0 ? rows_[i].lower : -limit, side > 0 ? limit : rows_[i].upper);
}

void Workspace::shift_sides(int i, double amount) {
  Row& row = rows_[i];
  row.lower = cancelling_sum(row.lower, amount, kCancellation);
  row.upper = cancelling_sum(row.upper, amount, kCancellation);
  // Whole numbers add exactly.
  if (amount != std::rint(amount) || std::abs(amount) >= kHugeTerm)
    row.noise += kCancellation * std::abs(amount);
  touch_row(i);
}

void Workspace::make_equation(int i, int side) {
  const double value = side * rows_[i].limit(side);
  if (!discrete_) record(TightRow{i, side > 0});
  set_sides(i, value, value);
}

void Workspace::set_coefficient(int i, int position, double value) {
  const Element element = matrix_.row(i)[position];
  budget_.charge(2);
  count_element(i, element.index, element.value, -1);
  if (value == 0.0) {
    matrix_.erase(i, position);
  } else {
    matrix_.set(i, position, value);
    count_element(i, element.index, value, 1);
  }
  touch_row(i);
  touch_column(element.index);
}

void Workspace::insert_coefficient(int i, int j, double value) {
  budget_.charge(2);
  matrix_.insert(i, j, value);
  count_element(i, j, value, 1);
  touch_row(i);
  touch_column(j);
}

void Workspace::add_equation(int i, double factor, std::span<const Coefficient> terms, double side) {
  const bool indexed = terms.size() > 2 && matrix_.row(i).size() < kSearchRatio * terms.size();
  if (indexed) {
    int position = 0;
    for (const Element& element : scan_row(i)) position_[element.index] = position++;
  }
  cancelled_.clear();
  for (const Coefficient& term : terms) {
    const int position = indexed ? position_[term.index] : find(i, term.index);
    if (position < 0) {
      insert_coefficient(i, term.index, factor * term.value);
      continue;
    }
    const double value = cancelling_sum(matrix_.row(i)[position].value, factor * term.value, kRounding);
    if (value == 0.0) {
      cancelled_.push_back(position);
      const Column& column = columns_[term.index];
      const double dropped = std::abs(matrix_.row(i)[position].value + factor * term.value);
      inherit_noise(i, dropped * std::min(kTypicalValue, std::max(column.upper, -column.lower)));
    } else {
      const double added = std::abs(factor * term.value);
      if (std::abs(value) < kHeavyCancellation * added) inherit_noise(i, kNoise * added);
      set_coefficient(i, position, value);
    }
  }
  if (indexed) {
    for (const Element& element : matrix_.row(i)) position_[element.index] = -1;
  }
  // From the back, so that no position still to be erased has moved.
  std::sort(cancelled_.begin(), cancelled_.end(), std::greater<>());
  for (const int position : cancelled_) set_coefficient(i, position, 0.0);
  if (side != 0.0) shift_sides(i, factor * side);
}

void Workspace::remove_row(int i) {
  budget_.charge(row_length(i) + 1);
  for (int position = row_length(i) - 1; position >= 0; --position) {
    const int j = matrix_.row(i)[position].index;
    matrix_.erase(i, position);
    touch_column(j);
  }
  rows_[i].alive = false;
  --live_rows_;
}

Slice Workspace::store(std::span<const Coefficient> coefficients) {
  std::vector<Coefficient>& pool = history_.coefficients;
  pool.insert(pool.end(), coefficients.begin(), coefficients.end());
  return {pool.size() - coefficients.size(), pool.size()};
}

Slice Workspace::store_column(int j) {
  if (discrete_) return {};
  std::vector<Coefficient>& pool = history_.coefficients;
  const std::size_t begin = pool.size();
  for (const Element& element : scan_column(j)) pool.push_back({element.index, element.value});
  return {begin, pool.size()};
}

}  // namespace bough::engine::presolving
