// The trail, and propagation of rows, cliques and logic. Learned constraints are kept in domain_learning.cpp.
#include "propagation/domain.h"

#include <algorithm>
#include <cmath>

namespace bough::engine {
namespace {

constexpr double kRoundingShare = 1e-14;  // of the sum of a constraint's terms' sizes
constexpr double kLargestDerivedBound = 1e9;
constexpr double kLeastShrink = 0.25;  // of a wide range, so that two rows cannot creep for long
constexpr double kWideIntegerRange = 500;
constexpr int kStepsPerColumn = 4;  // in one call of propagate()

SparseMatrix index_logic(const Problem& problem) {
  if (!problem.has_logic()) return {};
  SparseMatrix columns_of;
  for (const Switch& logic : problem.switches) {
    columns_of.push(logic.binary, 1.0);
    if (logic.target != logic.binary) columns_of.push(logic.target, 1.0);
    columns_of.end_line();
  }
  for (const OrderedSet& set : problem.ordered_sets) {
    for (const int j : set.members) columns_of.push(j, 1.0);
    columns_of.end_line();
  }
  return columns_of.transposed(problem.columns());
}

}  // namespace

Domain::Domain(const Problem& problem, double tolerance, bool propagates)
    : problem_(&problem),
      tolerance_(tolerance),
      propagates_(propagates),
      lower_(problem.lower),
      upper_(problem.upper),
      root_lower_(problem.lower),
      root_upper_(problem.upper),
      last_step_(2 * problem.lower.size(), -1),
      has_moved_(problem.lower.size(), 0),
      uses_(2 * problem.lower.size()) {
  if (!propagates) return;
  logic_of_column_ = index_logic(problem);
  for (int j = 0; j < problem.columns(); ++j) {
    std::size_t counts[2] = {0, 0};
    for (int k = problem.by_column.start[j]; k < problem.by_column.start[j + 1]; ++k) {
      const int i = problem.by_column.index[k];
      const bool is_negative = problem.by_column.value[k] < 0.0;
      counts[is_negative ? 1 : 0] += static_cast<std::size_t>(problem.row_upper[i] < kInf);
      counts[is_negative ? 0 : 1] += static_cast<std::size_t>(problem.row_lower[i] > -kInf);
    }
    for (const int bound : {0, 1}) uses_[2 * j + bound].reserve(counts[bound] + 1);
  }
  if (!problem.is_quadratic()) {
    Inequality objective;
    for (int j = 0; j < problem.columns(); ++j) {
      if (problem.cost[j] == 0.0) continue;
      objective.column.push_back(j);
      objective.value.push_back(problem.cost[j]);
    }
    objective_constraint_ = 0;
    add_constraint(objective.column, objective.value, 1.0, kInf);
  }
  lasting_constraints_ = static_cast<int>(constraints_.size());
  for (int i = 0; i < problem.rows(); ++i) {
    add_row(problem.by_row.indices(i), problem.by_row.values(i), problem.row_lower[i], problem.row_upper[i]);
  }
  for (int j = 0; j < logic_of_column_.lines(); ++j) {
    if (lower_[j] > 0.0 || upper_[j] < 0.0 || is_fixed(j)) propagate_logic(j);
  }
}

void Domain::add_row(std::span<const int> columns, std::span<const double> values, double lower,
                     double upper) {
  if (!propagates_) return;
  if (upper < kInf) add_constraint(columns, values, 1.0, upper);
  if (lower > -kInf) add_constraint(columns, values, -1.0, -lower);
  lasting_constraints_ = static_cast<int>(constraints_.size());
}

void Domain::add_constraint(std::span<const int> columns, std::span<const double> values, double sign,
                            double rhs) {
  const int begin = static_cast<int>(terms_.size());
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const int j = columns[k];
    terms_.push_back({sign * values[k], std::abs(values[k]) * (root_upper_[j] - root_lower_[j]), j});
  }
  const auto comes_first = [](const Term& a, const Term& b) {
    return a.reach != b.reach ? a.reach > b.reach : a.column < b.column;
  };
  if (!std::is_sorted(terms_.begin() + begin, terms_.end(), comes_first)) {
    std::sort(terms_.begin() + begin, terms_.end(), comes_first);
  }
  constraints_.push_back({begin, static_cast<int>(terms_.size()), rhs, clock_});
  loads_.push_back({0.0, 0.0, 0, false});
  index_constraint(static_cast<int>(constraints_.size()) - 1);
}

void Domain::index_constraint(int index) {
  for (const Term& term : terms(index)) {
    uses_[2 * term.column + static_cast<int>(term.value < 0.0)].push_back({index, term.value});
  }
  recompute(index);
  enqueue(index);
}

// Sums the load afresh, and returns the rounding error that the sum may have.
double Domain::recompute(int index) {
  const std::span<const Term> row = terms(index);
  double least = 0.0;
  double size = 0.0;
  int unbounded = 0;
  for (const Term& term : row) {
    const double part = term.value * (term.value > 0.0 ? lower_[term.column] : upper_[term.column]);
    if (part == -kInf) {
      ++unbounded;
    } else {
      least += part;
      size += std::abs(part);
    }
  }
  const double rhs = constraints_[index].rhs;
  const double reach = row.empty() ? 0.0 : row.front().reach;
  loads_[index] = {least, rhs == kInf ? kInf : rhs - reach + tolerance_, unbounded, loads_[index].queued};
  (index < lasting_constraints_ ? work_ : learned_work_) += 2 * static_cast<std::int64_t>(row.size());
  return kRoundingShare * size;
}

void Domain::enqueue(int index) {
  Load& load = loads_[index];
  if (load.queued || load.unbounded > 1 || !(load.least > load.trigger)) return;
  load.queued = true;
  queue_.push_back(index);
}

template <bool kTightens>
void Domain::shift_loads(int side, double from, double to) {
  const std::vector<Use>& uses = uses_[side];
  const int now_unbounded = static_cast<int>(std::isinf(to)) - static_cast<int>(std::isinf(from));
  const double distance = (std::isinf(to) ? 0.0 : to) - (std::isinf(from) ? 0.0 : from);
  int learned = 0;
  for (const Use& use : uses) {
    Load& load = loads_[use.constraint];
    load.least += use.value * distance;
    load.unbounded += now_unbounded;
    learned += static_cast<int>(use.constraint >= lasting_constraints_);
    if (kTightens && load.least > load.trigger) enqueue(use.constraint);
  }
  work_ += 6 + static_cast<std::int64_t>(uses.size()) - learned;
  learned_work_ += std::int64_t{2} * learned;
}

void Domain::note_moved(int column) {
  if (has_moved_[column] != 0) return;
  has_moved_[column] = 1;
  moved_.push_back(column);
}

void Domain::forget_moved() {
  for (const int j : moved_) has_moved_[j] = 0;
  moved_.clear();
}

bool Domain::fail(Reason reason) {
  is_empty_ = true;
  failure_ = reason;
  learned_refutations_ += static_cast<int>(is_learned(reason));
  return false;
}

bool Domain::tighten(const BoundChange& change, Reason reason) {
  if (is_empty_) return false;
  if (holds(change)) return true;
  const int j = change.column;
  const double opposite = change.is_upper ? lower_[j] : upper_[j];
  const double overshoot = change.is_upper ? opposite - change.value : change.value - opposite;
  if (overshoot > tolerance_ || (overshoot > 0.0 && problem_->is_integer[j] != 0)) return fail(kGiven);
  double& bound = change.is_upper ? upper_[j] : lower_[j];
  const double before = bound;
  bound = overshoot > 0.0 ? opposite : change.value;
  if (bound == before) return true;
  trail_.push_back({{j, change.is_upper, bound}, before, last_step_[change.side()], reason});
  last_step_[change.side()] = mark() - 1;
  learned_bounds_ += static_cast<int>(is_learned(reason));
  note_moved(j);
  shift_loads<true>(change.side(), before, bound);
  return true;
}

void Domain::backtrack(int mark) {
  for (; static_cast<int>(trail_.size()) > mark; trail_.pop_back()) {
    const Step& step = trail_.back();
    const BoundChange& change = step.change;
    (change.is_upper ? upper_ : lower_)[change.column] = step.before;
    last_step_[change.side()] = step.previous;
    note_moved(change.column);
    shift_loads<false>(change.side(), change.value, step.before);
  }
  visited_ = std::min(visited_, mark);
  is_empty_ = false;
  if (objective_constraint_ >= 0) enqueue(objective_constraint_);
}

void Domain::commit() {
  for (const Step& step : trail_) {
    (step.change.is_upper ? root_upper_ : root_lower_)[step.change.column] = step.change.value;
    last_step_[step.change.side()] = -1;
  }
  trail_.clear();
  visited_ = 0;
}

void Domain::set_cutoff(double cutoff) {
  if (objective_constraint_ < 0 || !(cutoff < cutoff_)) return;
  cutoff_ = cutoff;
  constraints_[objective_constraint_].rhs = cutoff - problem_->offset;
  recompute(objective_constraint_);
  enqueue(objective_constraint_);
}

bool Domain::propagate() {
  if (!propagates_) return !is_empty_;
  ++clock_;
  for (std::size_t k = 0; k < recent_conflicts_.size() && !is_empty_; ++k)
    propagate_conflict(recent_conflicts_[k]);
  const std::size_t most_steps = trail_.size() + kStepsPerColumn * lower_.size() + 100;
  std::size_t next = 0;
  while (!is_empty_ && trail_.size() < most_steps) {
    if (visited_ < mark()) {
      if (excluded_ != nullptr) propagate_cliques(visited_);
      const BoundChange change = trail_[visited_++].change;
      if (!watches_.empty()) visit_watches(change.side());
      if (logic_of_column_.lines() > 0) propagate_logic(change.column);
    } else if (next < queue_.size()) {
      const int index = queue_[next++];
      loads_[index].queued = false;
      propagate_constraint(index);
    } else {
      break;
    }
  }
  for (; next < queue_.size(); ++next) loads_[queue_[next]].queued = false;
  queue_.clear();
  return !is_empty_;
}

bool Domain::is_worth_deriving(const BoundChange& change) const {
  const int j = change.column;
  if (holds(change) || !(std::abs(change.value) < kLargestDerivedBound)) return false;
  const double range = upper_[j] - lower_[j];
  if (problem_->is_integer[j] != 0 && range <= kWideIntegerRange) return true;
  const double bound = change.is_upper ? upper_[j] : lower_[j];
  if (std::isinf(bound)) return true;
  const double gain = std::abs(bound - change.value);
  return gain > 1e3 * tolerance_ &&
         gain > kLeastShrink * std::min(range, std::max(1.0, std::abs(bound)) * 4.0);
}

void Domain::propagate_constraint(int index) {
  const Load& load = loads_[index];
  if (load.unbounded > 1) return;
  const Reason reason{Reason::Kind::constraint, index};
  const double rhs = constraints_[index].rhs;
  std::int64_t& work = index < lasting_constraints_ ? work_ : learned_work_;
  double rounding = -1.0;  // negative until the load is summed afresh
  work += 10;
  if (load.unbounded == 0 && load.least > rhs + tolerance_) {
    rounding = recompute(index);
    if (load.least > rhs + tolerance_ + rounding) {
      constraints_[index].last_use = clock_;
      fail(reason);
      return;
    }
  }
  const auto implied_by = [&](const Term& term) {
    const int j = term.column;
    const bool is_upper = term.value > 0.0;
    const bool is_integer = problem_->is_integer[j] != 0;
    const double from = is_upper ? lower_[j] : upper_[j];
    const double slack = rhs - load.least + std::max(rounding, 0.0) + (is_integer ? tolerance_ : 0.0);
    const double value = std::isinf(from) ? slack / term.value : from + std::max(slack, 0.0) / term.value;
    if (!is_integer) return BoundChange{j, is_upper, value};
    return BoundChange{j, is_upper, is_upper ? std::floor(value + 1e-9) : std::ceil(value - 1e-9)};
  };
  for (const Term& term : terms(index)) {
    const int j = term.column;
    work += 3;
    if (load.unbounded == 1) {
      if (!std::isinf(term.value > 0.0 ? lower_[j] : upper_[j])) continue;
    } else {
      const double slack = rhs - load.least + tolerance_;
      if (term.reach <= slack) return;
      if (std::abs(term.value) * (upper_[j] - lower_[j]) <= slack) continue;
    }
    work += 10;
    if (rounding < 0.0 && is_worth_deriving(implied_by(term))) rounding = recompute(index);
    if (rounding >= 0.0) {
      const BoundChange change = implied_by(term);
      if (is_worth_deriving(change)) {
        constraints_[index].last_use = clock_;
        if (!tighten(change, reason)) return;
      }
    }
    if (load.unbounded == 1) return;
  }
}

void Domain::add_cliques(const CliqueTable& table) {
  if (!propagates_ || table.first_deduced() == table.size()) return;
  SparseMatrix excluded;
  for (Literal literal; literal.code < 2 * problem_->columns(); ++literal.code) {
    for (const int number : table.cliques_of(literal)) {
      if (number < table.first_deduced()) continue;
      for (const Literal other : table.clique(number)) {
        if (other != literal && !is_fixed(other.column())) excluded.push(other.code, 1.0);
      }
    }
    excluded.end_line();
  }
  work_ += table.entries();
  excluded_ = std::make_shared<const SparseMatrix>(std::move(excluded));
}

// Two true literals of one clique are left to the rows, which can explain the failure.
void Domain::propagate_cliques(int step) {
  const BoundChange change = trail_[step].change;
  const std::span<const int> codes = excluded_->indices(Literal::of(change.column, !change.is_upper).code);
  work_ += std::ssize(codes);
  for (const int code : codes) {
    const Literal other{code};
    if (is_fixed(other.column())) continue;
    tighten({other.column(), other.value(), other.value() ? 0.0 : 1.0}, {Reason::Kind::clique, step});
  }
}

void Domain::propagate_logic(int column) {
  const auto excludes_zero = [&](int j) { return lower_[j] > tolerance_ || upper_[j] < -tolerance_; };
  const int switches = static_cast<int>(problem_->switches.size());
  for (const int index : logic_of_column_.indices(column)) {
    ++work_;
    if (index < switches) {
      const Switch& logic = problem_->switches[index];
      const double value = logic.value ? 1.0 : 0.0;
      if (is_fixed(logic.binary) && lower_[logic.binary] == value) fix(logic.target, 0.0);
      if (excludes_zero(logic.target)) fix(logic.binary, 1.0 - value);
    } else if (excludes_zero(column)) {
      const OrderedSet& set = problem_->ordered_sets[index - switches];
      const auto place = std::find(set.members.begin(), set.members.end(), column);
      for (auto member = set.members.begin(); member != set.members.end(); ++member) {
        if (std::abs(member - place) >= set.width) fix(*member, 0.0);
      }
      work_ += static_cast<std::int64_t>(set.members.size());
    }
  }
}

}  // namespace bough::engine
