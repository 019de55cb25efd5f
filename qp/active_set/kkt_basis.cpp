#include "active_set/kkt_basis.h"

#include <cmath>

namespace bough::qp {
namespace {

constexpr double kCarefulThreshold = 0.6;
constexpr double kLeastInstallPivot = 1e-5;
constexpr int kMostInstallExchanges = 60;

int basic_unknown(std::span<const State> states, int variable) {
  return states[variable] == State::basic ? variable : static_cast<int>(states.size()) + variable;
}

int line_of(const KktSystem& system, int unknown) {
  return system.variable_of(unknown) + (system.is_unit(unknown) ? system.size() : 0);
}

}  // namespace

void KktBasis::set_careful(bool careful) {
  factor_.set_threshold(careful ? kCarefulThreshold : BasisFactor::kDefaultThreshold);
}

bool KktBasis::install(const KktSystem& system, std::span<State> states) {
  if (factored_ && reach_by_exchanges(system, states)) return true;
  const int size = system.size();
  if (scratch_.size() != size) scratch_.resize(size);
  unknown_at_.resize(size);
  // A symmetric matrix stays regular on any largest independent set of its columns, so one repair is enough
  // but for rounding.
  for (bool regular = true;; regular = false) {
    position_of_.assign(2 * static_cast<std::size_t>(size), -1);
    for (int k = 0; k < size; ++k) {
      unknown_at_[k] = basic_unknown(states, k);
      position_of_[unknown_at_[k]] = k;
    }
    if (refactor(system)) return regular;
    for (int k = 0; k < size; ++k) {
      if (line_at_[k] != line_of(system, unknown_at_[k]))
        states[k] = k < system.columns() ? State::held : State::basic;
    }
  }
}

bool KktBasis::reach_by_exchanges(const KktSystem& system, std::span<const State> states) {
  wanted_.clear();
  unwanted_.clear();
  for (int k = 0; k < system.size(); ++k) {
    if ((states[k] == State::basic) == (position_of_[k] >= 0) &&
        (position_of_[k] ^ position_of_[system.size() + k]) < 0)
      continue;
    const int unknown = basic_unknown(states, k);
    if (position_of_[unknown] < 0) wanted_.push_back(unknown);
    if (position_of_[system.complement(unknown)] >= 0) unwanted_.push_back(system.complement(unknown));
  }
  work_ += system.size();
  if (wanted_.empty()) return true;
  if (wanted_.size() > kMostInstallExchanges || is_stale() ||
      2.0 * exchange_work_ * static_cast<double>(wanted_.size()) > static_cast<double>(factor_work_))
    return false;
  for (const int entering : wanted_) {
    solve_for_entering(system, entering, scratch_);
    const auto pivot = [&](int unknown) { return std::abs(scratch_.value[position_of_[unknown]]); };
    int& leaving = *std::max_element(unwanted_.begin(), unwanted_.end(),
                                     [&](int a, int b) { return pivot(a) < pivot(b); });
    if (pivot(leaving) < kLeastInstallPivot || !exchange(entering, leaving, scratch_)) return false;
    leaving = unwanted_.back();
    unwanted_.pop_back();
  }
  return true;
}

bool KktBasis::refactor(const KktSystem& system) {
  line_at_.resize(system.size());
  for (int position = 0; position < system.size(); ++position)
    line_at_[position] = line_of(system, unknown_at_[position]);
  const std::int64_t before = factor_.work();
  factored_ = factor_.factor(system.lines, line_at_) == 0;
  factor_work_ = factor_.work() - before;
  other_work_ = system.size();
  work_ += other_work_;
  history_.clear();
  mark_ = -1;
  return factored_;
}

void KktBasis::solve_for_entering(const KktSystem& system, int unknown, WorkVector& v) {
  v.clear();
  const int variable = system.variable_of(unknown);
  if (system.is_unit(unknown)) {
    v.insert(variable, 1.0);
  } else {
    const SparseMatrix& lines = system.lines;
    for (int e = lines.start[variable]; e < lines.start[variable + 1]; ++e)
      v.insert(lines.index[e], lines.value[e]);
  }
  const std::int64_t before = factor_.work();
  factor_.ftran_for_update(v);
  exchange_work_ += 0.05 * (static_cast<double>(factor_.work() - before) - exchange_work_);
}

bool KktBasis::exchange(int entering, int leaving, const WorkVector& column) {
  const int position = position_of_[leaving];
  if (!factor_.replace_column(position, column.value[position])) return false;
  swap_unknowns(entering, leaving);
  history_.push_back({entering, leaving});
  return true;
}

bool KktBasis::force_exchange(const KktSystem& system, int entering, int leaving) {
  swap_unknowns(entering, leaving);
  return refactor(system);
}

void KktBasis::swap_unknowns(int entering, int leaving) {
  unknown_at_[position_of_[leaving]] = entering;
  position_of_[entering] = position_of_[leaving];
  position_of_[leaving] = -1;
}

void KktBasis::mark() { mark_ = static_cast<int>(history_.size()); }

bool KktBasis::rewind() {
  if (mark_ < 0 || !factored_) return false;
  for (; static_cast<int>(history_.size()) > mark_; history_.pop_back()) {
    factor_.undo_update();
    swap_unknowns(history_.back().left, history_.back().entered);
  }
  return true;
}

}  // namespace bough::qp
