#include "cuts/base_row.h"

#include <algorithm>
#include <cmath>

namespace bough::engine {
namespace {

// An integer farther than this from both of its bounds is treated as free.
constexpr double kFarthestBound = 1e7;
// How far a variable is taken to move when the remains of a cancellation are charged to the error.
constexpr double kTypicalReach = 1e3;

double variable_bound_distance(const RelaxationView& lp, int column) {
  return std::min(lp.variable_lower(column).distance, lp.variable_upper(column).distance);
}

// A general integer that rests on a variable bound, as an integral flow does, is best treated as continuous.
bool acts_as_integer(const RelaxationView& lp, int k) {
  const Variable& variable = lp[k];
  if (variable.step == 0.0) return false;
  return k >= lp.columns() || variable.upper - variable.lower <= 1.0 ||
         variable_bound_distance(lp, k) > kAtBound;
}

}  // namespace

double substitution_distance(const RelaxationView& lp, int variable) {
  const double simple = lp[variable].bound_distance();
  return variable < lp.columns() ? std::min(simple, variable_bound_distance(lp, variable)) : simple;
}

bool BaseRow::substitute(const RelaxationView& lp, const SparseSum& identity, double sign) {
  lp_ = &lp;
  integers_.clear();
  continuous_.clear();
  on_integers_.reset(lp.variables());
  side_ = {};
  tolerance_ = 0.0;
  moving_ = 0;
  had_ties_ = false;
  for (const int k : identity.listed()) {
    const double a = sign * identity[k];
    if (k >= lp.columns()) tolerance_ = std::max(tolerance_, kRowTolerance * std::abs(a));
    if (lp[k].is_fixed()) {
      side_.add(-a * lp[k].lower);
    } else if (identity.has_cancelled(k)) {
      neglect(k, a);
    } else if (acts_as_integer(lp, k)) {
      on_integers_.add(k, a);
    } else if (!add_continuous(k, a)) {
      return false;
    }
  }
  for (const int k : on_integers_.listed()) {
    if (on_integers_.has_cancelled(k)) {
      neglect(k, on_integers_[k]);
    } else {
      add_integer(k, on_integers_[k]);
    }
  }
  return true;
}

void BaseRow::neglect(int k, double a) {
  if (a == 0.0) return;
  const Variable& variable = (*lp_)[k];
  const double reach = std::max(std::abs(variable.lower), std::abs(variable.upper));
  side_.allow(std::abs(a) * std::min(reach, 2.0 * std::abs(variable.value) + kTypicalReach));
}

bool BaseRow::add_continuous(int k, double a) {
  const Variable& variable = (*lp_)[k];
  double below = variable.value - variable.lower;
  double above = variable.upper - variable.value;
  bool varying_lower = false;
  bool varying_upper = false;
  if (k < lp_->columns()) {
    const VariableBound& lower = lp_->variable_lower(k);
    const VariableBound& upper = lp_->variable_upper(k);
    varying_lower = lower.exists() && lower.distance <= below + kAtBound;
    varying_upper = upper.exists() && upper.distance <= above + kAtBound;
    if (varying_lower) below = lower.distance;
    if (varying_upper) above = upper.distance;
  }
  if (std::min(below, above) == kInf) return false;
  const bool tied = std::abs(below - above) <= kAtBound;
  had_ties_ = had_ties_ || tied;
  const bool from_upper = tied ? a < 0.0 : above < below;
  if (from_upper ? varying_upper : varying_lower) {
    add_variable_bound(k, a, from_upper);
    return true;
  }
  side_.add(-a * (from_upper ? variable.upper : variable.lower));
  continuous_.push_back({from_upper ? -a : a, from_upper ? above : below, variable.upper - variable.lower,
                         variable.norm * variable.norm, k, from_upper ? Origin::upper : Origin::lower});
  return true;
}

void BaseRow::add_variable_bound(int column, double a, bool is_upper) {
  const VariableBound& bound = is_upper ? lp_->variable_upper(column) : lp_->variable_lower(column);
  side_.add(-a * bound.constant);
  on_integers_.add(bound.integer, a * bound.slope);
  continuous_.push_back({is_upper ? -a : a, bound.distance, kInf, 1.0, column,
                         is_upper ? Origin::variable_upper : Origin::variable_lower});
}

void BaseRow::add_integer(int k, double a) {
  const Variable& variable = (*lp_)[k];
  const double below = variable.value - variable.lower;
  const double above = variable.upper - variable.value;
  const double norm = variable.norm / variable.step;
  Term term{a * variable.step, variable.value / variable.step, kInf, norm * norm, k, Origin::free};
  if (std::min(below, above) <= kFarthestBound * variable.step) {
    const bool from_upper = above < below;
    side_.add(-a * (from_upper ? variable.upper : variable.lower));
    if (from_upper) term.coefficient = -term.coefficient;
    term.distance = std::min(below, above) / variable.step;
    term.range = std::rint((variable.upper - variable.lower) / variable.step);
    term.origin = from_upper ? Origin::upper : Origin::lower;
  }
  integers_.push_back(term);
  if (term.origin == Origin::free || std::abs(term.distance) > kAtBound) {
    std::swap(integers_[moving_++], integers_.back());
  }
}

void BaseRow::complement(int integer) {
  Term& term = integers_[integer];
  side_.add(-term.coefficient * term.range);
  term.coefficient = -term.coefficient;
  term.distance = term.range - term.distance;
  term.origin = term.origin == Origin::lower ? Origin::upper : Origin::lower;
}

void BaseRow::add_to(CutBuilder& cut, const Term& term, double coefficient) const {
  const Variable& variable = (*lp_)[term.variable];
  const bool from_upper = term.origin == Origin::upper || term.origin == Origin::variable_upper;
  const double c = (from_upper ? -coefficient : coefficient) / (variable.step == 0.0 ? 1.0 : variable.step);
  cut.add(term.variable, c);
  if (term.origin == Origin::lower || term.origin == Origin::upper) {
    cut.add_constant(-c * (from_upper ? variable.upper : variable.lower));
  } else if (term.origin != Origin::free) {
    const VariableBound& bound =
        from_upper ? lp_->variable_upper(term.variable) : lp_->variable_lower(term.variable);
    cut.add(bound.integer, -c * bound.slope);
    cut.add_constant(-c * bound.constant);
  }
}

}  // namespace bough::engine
