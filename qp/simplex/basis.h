// simplex/basis.h: a basis with its factors and its primal and dual solution; what both simplex methods
// share.
//
// Invariant: after refresh(), and between pivots, the basic values solve the rows, and the row duals and
// reduced costs are those of the working costs. The working costs and bounds are the program's, except where
// a method has shifted or perturbed them. Only a nonbasic variable that is not fixed is "active": the others
// have a zero direction and a zero reduced cost here, and theirs follows from the row duals when needed.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "bough/qp/random.h"
#include "bough/qp/relaxation.h"
#include "lu/basis_factor.h"
#include "simplex/pricing_matrix.h"
#include "simplex/scaled_program.h"

namespace bough::qp {

struct BasicVariable {
  double value = 0.0;
  double lower = 0.0;
  double upper = 0.0;
  double tolerance = 0.0;
  [[nodiscard]] double violation() const { return std::max(lower - value, value - upper); }
};

// Everything that a pivot changes apart from the factors, so that a copy can take pivots back.
struct Iterate {
  // By variable.
  std::vector<State> state;
  std::vector<std::int8_t> direction;  // the way an active variable can move: 1, -1, or 0 for either
  std::vector<double> value;           // zero for a basic variable
  std::vector<double> reduced_cost;
  // By position in the basis.
  std::vector<int> variable_at;
  std::vector<BasicVariable> basic;
  std::vector<double> edge_weight;  // the squared norm of that row of the inverse, or an estimate
  WorkVector squared_violation;     // zero or kListedZero where the bounds hold
  // By row.
  std::vector<double> row_dual;
};

struct Pivot {
  int position = 0;
  int entering = 0;
  int leaving = 0;
};

class Basis : public Iterate {
 public:
  Basis(const Program& unscaled, const Settings& settings);

  // Takes these states, repairing their count. Needed after the program's rows have changed.
  void reshape(std::span<const State> states, std::span<const double> weight_of_variable);
  // The same for unchanged rows. Keeps the factors if the basis is the present one or a recent one.
  void adopt(std::span<const State> states);
  // Gives a variable the program's bounds, keeping its reduced cost's sign right where they allow it.
  void take_bounds(int variable);
  // Undo all shifts and perturbations.
  void restore_costs();
  void restore_bounds();
  // After `lower` and `upper` were written directly.
  void bounds_were_replaced();

  void discard_factors() { factored_ = false; }
  // Brings the factors and both solutions up to date.
  void refresh();
  // Factors anew without touching the solutions, unless the basis turns out singular: then returns false.
  bool refactor();
  // One step of iterative refinement on each solution that has a residual. True if it was not a negligible
  // one.
  bool refine();
  [[nodiscard]] bool has_stale_factors() const {
    return factor.is_stale(program.by_column.nonzeros() + 8 * std::int64_t{program.variables()});
  }
  [[nodiscard]] bool has_current_duals() const { return duals_current_; }

  // Moves a nonbasic variable to the given bound. The basic values follow at the next apply_moves().
  void move_to(int variable, State bound);
  void apply_moves();
  // basic values -= step * column
  void step_primal(const WorkVector& column, double step);
  // Subtracts step * row from the reduced costs; `row` was priced from `weights`.
  void step_dual(const WorkVector& weights, const PivotRow& row, double step);
  // Records an exchange that factor.replace_column() has accepted, or else needs discard_factors().
  void exchange(int position, int entering, double entering_value, State leaving_bound,
                double leaving_reduced_cost);
  // Takes back the pivots after the first `kept` since the last factorisation; `earlier` is the iterate then.
  void rewind(int kept, const Iterate& earlier);
  void note_violation(int position);
  void shift_cost(int variable, double amount) {
    cost[variable] += amount;
    reduced_cost[variable] += amount;
    costs_changed = true;
  }

  [[nodiscard]] double value_of(int variable) const {
    return state[variable] == State::basic ? basic[position_of[variable]].value : value[variable];
  }
  [[nodiscard]] double dual_violation(int variable) const {
    const double d = reduced_cost[variable];
    const double way = direction[variable];
    return std::abs(d) * (1 - way * way) - d * way;
  }
  [[nodiscard]] bool is_primal_feasible() const;
  [[nodiscard]] bool is_dual_feasible() const;
  [[nodiscard]] double objective() const;  // of the working costs

  [[nodiscard]] std::int64_t work() const { return other_work + factor.work() + pricing.work(); }
  void set_limits(const Limits& limits);
  // Why the solve must end now, if it must.
  [[nodiscard]] std::optional<Outcome> reason_to_stop();

  ScaledProgram program;
  BasisFactor factor;
  PricingMatrix pricing;
  std::vector<double> cost, lower, upper;  // the working ones
  std::vector<double> tolerance;           // on each variable's bounds
  std::vector<int> position_of;            // meaningful for basic variables
  double feasibility_tolerance;
  double dual_tolerance;
  bool costs_changed = false;
  bool bounds_changed = false;
  Random random;
  std::int64_t iterations = 0;
  std::int64_t other_work = 0;

 private:
  [[nodiscard]] State nearest_valid(int variable, State wanted) const;
  void place(int variable, State wanted);
  void load_basic(int position);
  void rewind_toward(std::span<const State> states);
  void compute_primal_residual();
  void compute_duals();
  void compute_reduced_costs();

  bool factored_ = false;
  bool primals_current_ = false;
  bool duals_current_ = false;
  std::vector<Pivot> pivots_;  // since the last factorisation
  std::vector<int> spare_positions_;
  WorkVector moves_;  // the change in the rows' residual that the basic values have yet to absorb
  std::function<bool()> should_stop_;
  std::int64_t iteration_end_ = 0, work_end_ = 0, next_poll_ = 0;
  int singular_bases_ = 0;  // in this solve
};

}  // namespace bough::qp
