#include "cuts/cut_builder.h"

#include <algorithm>
#include <cmath>

#include "problem/common_step.h"

namespace bough::engine {
namespace {

// The least coefficient of a cut, relative to its greatest.
constexpr double kLeastCoefficient = 1e-6;
// Relative to the greatest coefficient, and then to the right side.
constexpr double kLeastViolation = 1e-5;
constexpr double kLeastRelativeViolation = 1e-9;
// Coefficients this near to small multiples of a common step are moved onto them.
constexpr double kStepTolerance = 1e-9;
constexpr double kLargestMultiple = 1000.0;
// How far a right side is moved up before it is rounded down.
constexpr double kRoundingMargin = 1e-4;
constexpr int kPassesOverCut = 8;

}  // namespace

void CutBuilder::start(const RelaxationView& lp, double upper) {
  lp_ = &lp;
  sum_.reset(lp.columns());
  upper_ = CarefulSum(upper);
  work_ = 0;
}

void CutBuilder::add(int variable, double coefficient) {
  if (variable < lp_->columns()) {
    sum_.add(variable, coefficient);
    return;
  }
  const RowView row = lp_->row(variable - lp_->columns());
  for (int k = 0; k < row.length(); ++k) sum_.add(row.index[k], coefficient * row.value[k]);
  work_ += row.length();
}

void CutBuilder::add(Literal literal, double coefficient) {
  sum_.add(literal.column(), literal.value() ? coefficient : -coefficient);
  if (!literal.value()) add_constant(coefficient);
}

bool CutBuilder::finish(std::vector<Cut>& cuts, WorkBudget& budget) {
  budget.charge(work_ + kPassesOverCut * std::ssize(sum_.listed()));
  collect();
  if (elements_.empty() || !tighten_coefficients() || !limit_dynamism()) return false;
  if (!scale_to_integers()) scale(std::ldexp(1.0, -std::ilogb(largest())));
  if (!is_clearly_violated()) return false;

  std::sort(elements_.begin(), elements_.end(),
            [](const Element& a, const Element& b) { return a.column < b.column; });
  Cut& cut = cuts.emplace_back();
  cut.index.reserve(elements_.size());
  cut.value.reserve(elements_.size());
  for (const Element& element : elements_) {
    cut.index.push_back(element.column);
    cut.value.push_back(element.value);
  }
  cut.upper = upper_.value();
  return true;
}

void CutBuilder::collect() {
  elements_.clear();
  for (const int j : sum_.listed()) {
    const Variable& column = (*lp_)[j];
    Element element{j, sum_[j]};
    if (column.is_fixed()) {
      upper_.add(-element.value * column.lower);
    } else if (!sum_.has_cancelled(j)) {
      elements_.push_back(element);
    } else if (!change_coefficient(element, 0.0)) {
      upper_.allow(std::abs(element.value * column.value));
    }
  }
}

// Returns false, and changes nothing, if the bound that must pay for the change is missing.
bool CutBuilder::change_coefficient(Element& element, double value) {
  if (value == element.value) return true;
  const Variable& column = (*lp_)[element.column];
  const double bound = value > element.value ? column.upper : column.lower;
  if (std::isinf(bound)) return false;
  upper_.add((value - element.value) * bound);
  element.value = value;
  return true;
}

// One step of an integer column away from its worst bound need do no more than make the cut redundant.
// Returns false if the cut is redundant already.
bool CutBuilder::tighten_coefficients() {
  CarefulSum overshoot(-upper_.value());
  for (const Element& element : elements_) {
    const Variable& column = (*lp_)[element.column];
    const double bound = element.value > 0.0 ? column.upper : column.lower;
    if (std::isinf(bound)) return true;
    overshoot.add(element.value * bound);
  }
  if (overshoot.value() <= overshoot.error() + upper_.error()) return false;
  const double most = overshoot.value();
  for (Element& element : elements_) {
    if (std::abs(element.value) <= most * (1.0 + kStepTolerance) || !lp_->is_integer(element.column))
      continue;
    const Variable& column = (*lp_)[element.column];
    const double tightened = std::copysign(most, element.value);
    const double bound = element.value > 0.0 ? column.upper : column.lower;
    upper_.add(tightened * bound);
    upper_.add(-element.value * bound);
    element.value = tightened;
  }
  upper_.allow(overshoot.error());
  return true;
}

bool CutBuilder::limit_dynamism() {
  const double least = kLeastCoefficient * largest();
  for (Element& element : elements_) {
    if (std::abs(element.value) >= least) continue;
    // Towards zero or away from it, whichever way gives up less of the violation.
    const Variable& column = (*lp_)[element.column];
    const double below = column.value - column.lower;
    const double above = column.upper - column.value;
    const double loss_to_zero = std::abs(element.value) * (element.value > 0.0 ? below : above);
    const double loss_away = least * (element.value > 0.0 ? above : below);
    const bool to_zero = loss_to_zero <= loss_away + least;
    if (!change_coefficient(element, to_zero ? 0.0 : std::copysign(least, element.value))) return false;
  }
  std::erase_if(elements_, [](const Element& element) { return element.value == 0.0; });
  return true;
}

// A cut with whole coefficients on integer columns is exact, its right side rounds down, and its slack is an
// integer that later cuts can use.
bool CutBuilder::scale_to_integers() {
  values_.clear();
  for (const Element& element : elements_) {
    if (!lp_->is_integer(element.column)) return false;
    values_.push_back(element.value);
  }
  const double step = common_step(values_, kStepTolerance, kLargestMultiple);
  if (step == 0.0) return false;
  scale(1.0 / step);
  for (Element& element : elements_) {
    const double whole = std::rint(element.value);
    if (change_coefficient(element, whole)) continue;
    if (std::abs(whole - element.value) > kCancellation * std::abs(whole)) return false;
    element.value = whole;
  }
  upper_ = CarefulSum(std::floor(upper_.value() + upper_.error() + kRoundingMargin));
  return true;
}

// Also moves the right side to the far end of its error.
void CutBuilder::scale(double factor) {
  for (Element& element : elements_) element.value *= factor;
  upper_ = CarefulSum((upper_.value() + upper_.error()) * factor);
}

double CutBuilder::largest() const {
  double most = 0.0;
  for (const Element& element : elements_) most = std::max(most, std::abs(element.value));
  return most;
}

bool CutBuilder::is_clearly_violated() const {
  double violation = -upper_.value();
  for (const Element& element : elements_) violation += element.value * lp_->point()[element.column];
  return violation > kLeastViolation * largest() + kLeastRelativeViolation * std::abs(upper_.value());
}

}  // namespace bough::engine
