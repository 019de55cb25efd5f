// Which variables are basic and where the others rest. The two solutions are kept in basis_solution.cpp.
#include "simplex/basis.h"

namespace bough::qp {
namespace {

constexpr double kLeastTolerance = 1e-11;
constexpr std::int64_t kPollInterval = 500'000;
constexpr int kMostSingularBases = 30;
constexpr double kStrictestThreshold = 0.9;

std::int64_t saturating_sum(std::int64_t a, std::int64_t b) {
  return b > kUnlimited - a ? kUnlimited : a + b;
}

}  // namespace

Basis::Basis(const Program& unscaled, const Settings& settings)
    : program(unscaled),
      feasibility_tolerance(settings.feasibility_tolerance),
      dual_tolerance(settings.optimality_tolerance),
      random(settings.seed),
      should_stop_(settings.should_stop) {
  factor.set_stop(should_stop_);
  std::vector<State> states(program.variables(), State::basic);
  std::fill_n(states.begin(), program.columns(), State::at_lower);
  reshape(states, std::vector<double>(states.size(), 1.0));
}

void Basis::reshape(std::span<const State> states, std::span<const double> weight_of_variable) {
  const int variables = program.variables();
  const int rows = program.rows();
  cost = program.cost;
  lower = program.lower;
  upper = program.upper;
  costs_changed = bounds_changed = false;
  tolerance.resize(variables);
  for (int k = 0; k < variables; ++k) {
    tolerance[k] = std::max(feasibility_tolerance / std::max(1.0, program.scale[k]), kLeastTolerance);
  }
  state.assign(variables, State::at_lower);
  direction.assign(variables, 0);
  value.assign(variables, 0.0);
  reduced_cost.assign(variables, 0.0);
  position_of.assign(variables, 0);
  variable_at.assign(rows, -1);
  basic.resize(rows);
  edge_weight.assign(rows, 1.0);
  squared_violation.resize(rows);
  row_dual.assign(rows, 0.0);
  moves_.resize(rows);
  pricing.assign(program.by_column, rows);
  factored_ = false;
  adopt(states);
  for (int p = 0; p < rows; ++p) {
    if (variable_at[p] >= 0) edge_weight[p] = weight_of_variable[variable_at[p]];
  }
}

// Undoes recent updates of the factors if that leads to exactly the wanted basis.
void Basis::rewind_toward(std::span<const State> states) {
  const auto unwanted = [&](int variable) { return static_cast<int>(states[variable] != State::basic); };
  int mismatches = 0;
  for (const int variable : variable_at) mismatches += unwanted(variable);
  std::size_t kept = pivots_.size();
  while (mismatches > 0 && static_cast<std::size_t>(mismatches) <= kept) {
    --kept;
    mismatches += unwanted(pivots_[kept].leaving) - unwanted(pivots_[kept].entering);
  }
  if (mismatches > 0) return;
  for (; pivots_.size() > kept; pivots_.pop_back()) {
    const Pivot& pivot = pivots_.back();
    factor.undo_update();
    variable_at[pivot.position] = pivot.leaving;
    position_of[pivot.leaving] = pivot.position;
    state[pivot.entering] = State::at_lower;
    state[pivot.leaving] = State::basic;
    duals_current_ = false;
  }
}

void Basis::adopt(std::span<const State> states) {
  if (factored_) rewind_toward(states);
  spare_positions_.clear();
  for (int p = program.rows() - 1; p >= 0; --p) {
    if (variable_at[p] >= 0 && states[variable_at[p]] == State::basic) continue;
    spare_positions_.push_back(p);
    variable_at[p] = -1;
    edge_weight[p] = 1.0;
    factored_ = false;
  }
  duals_current_ = duals_current_ && factored_;
  primals_current_ = false;
  for (int k = 0; k < program.variables(); ++k) {
    if (states[k] == State::basic && state[k] != State::basic && !spare_positions_.empty()) {
      position_of[k] = spare_positions_.back();
      variable_at[position_of[k]] = k;
      spare_positions_.pop_back();
      state[k] = State::basic;
    }
    place(k, states[k] == State::basic && state[k] != State::basic ? State::at_lower : states[k]);
  }
  other_work += 4 * program.variables();
}

State Basis::nearest_valid(int variable, State wanted) const {
  if (wanted == State::at_upper && upper[variable] < kInf) return wanted;
  if (lower[variable] > -kInf) return State::at_lower;
  return upper[variable] < kInf ? State::at_upper : State::held;
}

// Sets all that follows from a variable's state, except that it leaves the basic values alone.
void Basis::place(int variable, State wanted) {
  const State now = wanted == State::basic ? wanted : nearest_valid(variable, wanted);
  const bool active = now != State::basic && lower[variable] < upper[variable];
  state[variable] = now;
  value[variable] = now == State::at_lower ? lower[variable] : now == State::at_upper ? upper[variable] : 0.0;
  direction[variable] = static_cast<std::int8_t>(!active || now == State::held ? 0
                                                 : now == State::at_lower      ? 1
                                                                               : -1);
  if (!active) reduced_cost[variable] = 0.0;
  pricing.set_active(program.by_column, variable, active);
}

void Basis::move_to(int variable, State bound) {
  const double before = value[variable];
  place(variable, bound);
  if (!primals_current_ || value[variable] == before) return;
  program.add_column_to(moves_, variable, value[variable] - before);
  other_work += variable < program.columns() ? program.by_column.length(variable) : 1;
}

void Basis::take_bounds(int variable) {
  lower[variable] = program.lower[variable];
  upper[variable] = program.upper[variable];
  if (state[variable] == State::basic) {
    if (primals_current_) load_basic(position_of[variable]);
    return;
  }
  State side = state[variable];
  if (value[variable] == lower[variable]) {
    side = State::at_lower;
  } else if (value[variable] == upper[variable]) {
    side = State::at_upper;
  }
  if (duals_current_ && lower[variable] < upper[variable]) {
    double& d = reduced_cost[variable];
    if (!pricing.is_active(variable)) d = cost[variable] - program.dot(variable, row_dual.data());
    if (std::abs(d) > dual_tolerance) side = d > 0.0 ? State::at_lower : State::at_upper;
  }
  move_to(variable, side);
}

void Basis::restore_costs() {
  if (!costs_changed) return;
  cost = program.cost;
  costs_changed = duals_current_ = false;
}

void Basis::restore_bounds() {
  if (!bounds_changed) return;
  lower = program.lower;
  upper = program.upper;
  bounds_were_replaced();
  bounds_changed = false;
}

void Basis::bounds_were_replaced() {
  for (int k = 0; k < program.variables(); ++k) place(k, state[k]);
  primals_current_ = duals_current_ = false;
  bounds_changed = true;
}

bool Basis::refactor() {
  const bool complete = std::find(variable_at.begin(), variable_at.end(), -1) == variable_at.end();
  const int replaced = factor.factor(program.by_column, variable_at);
  pivots_.clear();
  factored_ = true;
  if (replaced == 0 && complete) return true;
  for (int p = 0; p < program.rows(); ++p) {
    if (state[variable_at[p]] != State::basic) edge_weight[p] = 1.0;
    position_of[variable_at[p]] = p;
    place(variable_at[p], State::basic);
  }
  for (int k = 0; k < program.variables(); ++k) {
    if (state[k] != State::basic || variable_at[position_of[k]] == k) continue;
    const double was = basic[position_of[k]].value;
    place(k, was - lower[k] <= upper[k] - was ? State::at_lower : State::at_upper);
  }
  if (complete && ++singular_bases_ > 1)
    factor.set_threshold(std::min(2 * factor.threshold(), kStrictestThreshold));
  primals_current_ = duals_current_ = false;
  return false;
}

void Basis::exchange(int position, int entering, double entering_value, State leaving_bound,
                     double leaving_reduced_cost) {
  const int leaving = variable_at[position];
  pivots_.push_back({position, entering, leaving});
  reduced_cost[leaving] = leaving_reduced_cost;
  place(leaving, leaving_bound);
  place(entering, State::basic);
  variable_at[position] = entering;
  position_of[entering] = position;
  basic[position].value = entering_value;
  load_basic(position);
  ++iterations;
}

void Basis::rewind(int kept, const Iterate& earlier) {
  static_cast<Iterate&>(*this) = earlier;
  for (; static_cast<int>(pivots_.size()) > kept; pivots_.pop_back()) {
    const Pivot& pivot = pivots_.back();
    factor.undo_update();
    position_of[pivot.leaving] = pivot.position;
    for (const int k : {pivot.entering, pivot.leaving}) {
      pricing.set_active(program.by_column, k, state[k] != State::basic && lower[k] < upper[k]);
    }
  }
  moves_.clear();
  if (costs_changed) cost = program.cost;
  costs_changed = false;
  other_work += program.variables() / 2 + program.rows();
}

void Basis::set_limits(const Limits& limits) {
  iteration_end_ = saturating_sum(iterations, limits.iterations);
  work_end_ = saturating_sum(work(), limits.work);
  singular_bases_ = 0;
}

std::optional<Outcome> Basis::reason_to_stop() {
  const std::int64_t done = work();
  if (iterations >= iteration_end_ || done >= work_end_) return Outcome::limit;
  if (singular_bases_ > kMostSingularBases) return Outcome::failed;
  if (done >= next_poll_) {
    if (should_stop_ && should_stop_()) return Outcome::interrupted;
    next_poll_ = done + kPollInterval;
  }
  return std::nullopt;
}

}  // namespace bough::qp
