// The primal and dual solution of a Basis: computed, updated, refined and tested.
#include "simplex/basis.h"

namespace bough::qp {
namespace {

// A residual is negligible below this share of the tolerance that it could use up.
constexpr double kPrimalResidualShare = 0.1;
constexpr double kDualResidualShare = 0.01;
// A smaller primal residual is still taken out, since an ill-conditioned basis magnifies it.
constexpr double kRoundingResidual = 1e-12;

}  // namespace

void Basis::refresh() {
  if (!factored_) {
    refactor();
    primals_current_ = duals_current_ = false;
  }
  if (!duals_current_) compute_duals();
  if (primals_current_) return apply_moves();
  for (BasicVariable& variable : basic) variable.value = 0.0;
  compute_primal_residual();
  factor.ftran(moves_);
  squared_violation.clear();
  for (int p = 0; p < program.rows(); ++p) {
    basic[p].value = -moves_.value[p];
    load_basic(p);
  }
  moves_.clear();
  primals_current_ = true;
}

void Basis::compute_primal_residual() {
  moves_.clear();
  const SparseMatrix& a = program.by_column;
  const int columns = program.columns();
  double* residual = moves_.value.data();
  std::copy(value.begin() + columns, value.end(), residual);
  std::int64_t elements = 0;
  const auto add = [&](int j, double x) {
    for (int k = a.start[j], end = a.start[j + 1]; k < end; ++k) residual[a.index[k]] += x * a.value[k];
    elements += a.length(j);
  };
  for (int j = 0; j < columns; ++j) {
    if (value[j] != 0.0) add(j, value[j]);
  }
  for (int p = 0; p < program.rows(); ++p) {
    if (variable_at[p] >= columns) {
      residual[variable_at[p] - columns] += basic[p].value;
    } else if (basic[p].value != 0.0) {
      add(variable_at[p], basic[p].value);
    }
  }
  moves_.relist();
  other_work += elements + columns + 4 * program.rows();
}

void Basis::compute_duals() {
  // The scratch vector may hold moves, so those are applied first.
  if (primals_current_) apply_moves();
  moves_.clear();
  for (int p = 0; p < program.rows(); ++p) moves_.value[p] = cost[variable_at[p]];
  moves_.relist();
  factor.btran(moves_);
  row_dual = moves_.value;
  moves_.clear();
  compute_reduced_costs();
  duals_current_ = true;
}

void Basis::compute_reduced_costs() {
  std::int64_t elements = 0;
  const int columns = program.columns();
  for (int j = 0; j < columns; ++j) {
    if (!pricing.is_active(j)) continue;
    reduced_cost[j] = cost[j] - program.by_column.dot(j, row_dual.data());
    elements += program.by_column.length(j) + 2;
  }
  for (int k = columns; k < program.variables(); ++k) {
    reduced_cost[k] = pricing.is_active(k) ? cost[k] - row_dual[k - columns] : 0.0;
  }
  other_work += elements + program.variables();
}

bool Basis::refine() {
  const int columns = program.columns();
  compute_primal_residual();
  bool primal_drift = false;
  bool has_residual = false;
  for (const int i : moves_.nonzeros()) {
    primal_drift |= std::abs(moves_.value[i]) > kPrimalResidualShare * tolerance[columns + i];
    has_residual |= std::abs(moves_.value[i]) > kRoundingResidual;
  }
  if (primal_drift || has_residual) {
    apply_moves();
    primal_drift |= !is_primal_feasible();
  }
  moves_.clear();

  bool dual_drift = false;
  for (int p = 0; p < program.rows(); ++p) {
    const int k = variable_at[p];
    moves_.value[p] = cost[k] - program.dot(k, row_dual.data());
    dual_drift |= std::abs(moves_.value[p]) > kDualResidualShare * dual_tolerance * (1.0 + std::abs(cost[k]));
    other_work += k < columns ? program.by_column.length(k) : 1;
  }
  if (dual_drift) {
    moves_.relist();
    factor.btran(moves_);
    for (const int i : moves_.nonzeros()) row_dual[i] += moves_.value[i];
    compute_reduced_costs();
  }
  std::fill(moves_.value.begin(), moves_.value.end(), 0.0);
  moves_.count = 0;
  return primal_drift || dual_drift;
}

void Basis::load_basic(int position) {
  const int k = variable_at[position];
  basic[position] = {basic[position].value, lower[k], upper[k], tolerance[k]};
  note_violation(position);
}

void Basis::note_violation(int position) {
  const double violation = basic[position].violation();
  double& squared = squared_violation.value[position];
  const bool violated = violation > basic[position].tolerance;
  squared_violation.index[squared_violation.count] = position;
  squared_violation.count += static_cast<int>(violated && squared == 0.0);
  squared = violated ? violation * violation : std::min(squared, kListedZero);
}

void Basis::apply_moves() {
  if (moves_.count == 0) return;
  factor.ftran(moves_);
  step_primal(moves_, 1.0);
  moves_.clear();
}

void Basis::step_primal(const WorkVector& column, double step) {
  BasicVariable* variables = basic.data();
  double* squared = squared_violation.value.data();
  int* listed = squared_violation.index.data();
  int count = squared_violation.count;
  const double* change = column.value.data();
  for (const int p : column.nonzeros()) {
    BasicVariable& variable = variables[p];
    variable.value -= step * change[p];
    const double violation = variable.violation();
    const int violated = static_cast<int>(violation > variable.tolerance);
    listed[count] = p;
    count += violated & static_cast<int>(squared[p] == 0.0);
    // Finite for a free variable. A maximum with a constant would compile to a branch, often mispredicted.
    const double size = std::max(violation, -variable.tolerance);
    squared[p] = std::max(size * violated * size, std::min(squared[p], kListedZero));
  }
  squared_violation.count = count;
  other_work += 3 * column.count;
}

void Basis::step_dual(const WorkVector& weights, const PivotRow& row, double step) {
  double* d = reduced_cost.data();
  for (int k = 0; k < row.count; ++k) d[row.variable[k]] -= step * row.value[k];
  for (const int i : weights.nonzeros()) row_dual[i] += step * weights.value[i];
  other_work += row.count + weights.count;
}

bool Basis::is_primal_feasible() const {
  const auto listed = squared_violation.nonzeros();
  return std::none_of(listed.begin(), listed.end(),
                      [&](int p) { return squared_violation.value[p] > kListedZero; });
}

bool Basis::is_dual_feasible() const {
  for (int k = 0, end = program.variables(); k < end; ++k) {
    if (dual_violation(k) > dual_tolerance) return false;
  }
  return true;
}

double Basis::objective() const {
  double sum = 0.0;
  for (int p = 0; p < program.rows(); ++p) sum += cost[variable_at[p]] * basic[p].value;
  const int end = costs_changed ? program.variables() : program.columns();
  for (int k = 0; k < end; ++k) sum += cost[k] * value[k];
  return sum;
}

}  // namespace bough::qp
