// presolve/workspace.h: the problem while it is being reduced, and the elementary changes to it.
//
// Invariant: indices are the original ones; a removed row or column has no elements; each row's activity
// bounds are current; integer columns have integral bounds; lower <= upper; and whatever changed waits in a
// queue.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "presolve/change_queue.h"
#include "presolve/dynamic_matrix.h"
#include "presolve/numbers.h"
#include "presolve/presolve.h"
#include "presolve/steps.h"

namespace bough::engine::presolving {

struct Column {
  double lower = 0.0;
  double upper = 0.0;
  double cost = 0.0;
  double cost_scale = 0.0;  // the largest term that went into the cost
  int hessian_elements = 0;
  int tightenings = 0;
  bool alive = true;
  bool integer = false;
  bool in_logic = false;  // in a switch or an ordered set
  bool implied_integer = false;
  bool merged = false;

  // direction * x <= limit(direction)
  [[nodiscard]] double limit(int direction) const { return direction > 0 ? upper : -lower; }
  [[nodiscard]] double range() const { return upper - lower; }
  [[nodiscard]] bool is_binary() const { return integer && lower == 0.0 && upper == 1.0; }
  // Whether the cost does not rise in this direction, and whether it surely falls.
  [[nodiscard]] bool favours(int direction) const { return direction * cost <= 0.0; }
  [[nodiscard]] bool gains(int direction) const { return direction * cost < -kNegligible * cost_scale; }
  // Whether its cost and its rows are all there is to know. Only such a column may be moved or eliminated.
  [[nodiscard]] bool is_plain() const { return alive && !in_logic && hessian_elements == 0; }
};

// The most that a sum of terms `size * limit` can be.
struct Extreme {
  PreciseSum finite{};
  int infinite = 0;

  // `count` is +1 to add the term and -1 to take it out.
  void add(double size, double limit, int count) {
    if (limit == 0.0) return;
    if (std::abs(size * limit) < kHugeTerm) {
      finite.add_product(count * size, limit);
    } else {
      infinite += count;
    }
  }
  [[nodiscard]] double plus(double term) const { return infinite > 0 ? kInf : finite.plus(term); }
  [[nodiscard]] Extreme without(double size, double limit) const {
    Extreme rest = *this;
    rest.add(size, limit, -1);
    return rest;
  }
};

struct Row {
  double lower = 0.0;
  double upper = 0.0;
  Extreme up{};          // of the activity
  Extreme down{};        // of minus the activity
  double largest = 0.0;  // no coefficient is larger in size
  double noise = 0.0;    // the error that the sides may have gathered
  int continuous = 0;    // how many of its columns are
  int absorbed = 0;      // singleton columns taken into its sides
  bool alive = true;

  // side * activity <= limit(side)
  [[nodiscard]] double limit(int side) const { return side > 0 ? upper : -lower; }
  [[nodiscard]] bool has(int side) const { return limit(side) < kInf; }
  [[nodiscard]] bool is_equation() const { return lower == upper; }
  // +1 or -1 for a row with just that side, otherwise 0.
  [[nodiscard]] int only_side() const { return static_cast<int>(has(1)) - static_cast<int>(has(-1)); }
  [[nodiscard]] const Extreme& extreme(int side) const { return side > 0 ? up : down; }
  [[nodiscard]] double error(int side) const { return noise + kNoise * std::abs(limit(side)); }
  // Whether the row is accurate enough to give a value to a column with this coefficient. Eliminating between
  // nearly parallel rows leaves ones that are not; they stay, for the solver to meet within its tolerance.
  [[nodiscard]] bool can_determine(double coefficient) const {
    return noise <= kLargestError * std::abs(coefficient);
  }
  // Whether its sides may be replaced by rounded ones.
  [[nodiscard]] bool can_round() const { return noise <= kLargestError; }
  // Whether moving a column with this coefficient in this direction can violate the row.
  [[nodiscard]] bool locks(double coefficient, int direction) const {
    return has(sign_of(coefficient) * direction);
  }
  // The most slack that a side can have, and the most it can be exceeded by. The side must be finite.
  [[nodiscard]] double room(int side) const { return extreme(-side).plus(limit(side)); }
  [[nodiscard]] double excess(int side) const { return extreme(side).plus(-limit(side)); }

  // The limit that this row implies for one of its columns, given the bounds of the others.
  [[nodiscard]] double reach(const Column& column, double coefficient, int direction) const {
    const int side = sign_of(coefficient) * direction;
    if (!has(side) || extreme(-side).infinite > 1) return kInf;
    const double size = std::abs(coefficient);
    return extreme(-side).without(size, column.limit(-direction)).plus(limit(side)) / size;
  }
  // The limit up to which this row never stops one of its columns, whatever the others are.
  [[nodiscard]] double free_reach(const Column& column, double coefficient, int direction) const {
    const int side = sign_of(coefficient) * direction;
    if (!has(side)) return kInf;
    const double size = std::abs(coefficient);
    return -extreme(side).without(size, column.limit(direction)).plus(-limit(side)) / size;
  }
};

// A share of the budget for one technique whose cost could grow faster than the matrix.
class Allowance {
 public:
  Allowance(WorkBudget& budget, std::int64_t work) : budget_(budget), end_(budget.spent() + work) {}
  [[nodiscard]] bool spent() const { return budget_.spent() >= end_ || budget_.exhausted(); }
  void extend(std::int64_t work) { end_ += work; }

 private:
  WorkBudget& budget_;
  std::int64_t end_;
};

// The surviving rows and columns as a problem of their own.
struct Snapshot {
  Problem problem{};
  std::vector<int> original_column{};
  std::vector<int> original_row{};
  std::vector<double> row_noise{};
  std::vector<Inference> inferences{};
};

class Workspace {
 public:
  Workspace(const Problem& problem, const PresolveSettings& settings, WorkBudget& budget);

  [[nodiscard]] int rows() const { return static_cast<int>(rows_.size()); }
  [[nodiscard]] int columns() const { return static_cast<int>(columns_.size()); }
  [[nodiscard]] const Row& row(int i) const { return rows_[i]; }
  [[nodiscard]] const Column& column(int j) const { return columns_[j]; }
  [[nodiscard]] const DynamicMatrix& matrix() const { return matrix_; }
  [[nodiscard]] int row_length(int i) const { return static_cast<int>(matrix_.row(i).size()); }
  [[nodiscard]] int column_length(int j) const { return static_cast<int>(matrix_.column(j).size()); }
  // Reading a line through these charges the budget for it.
  [[nodiscard]] std::span<const Element> scan_row(int i) {
    budget_.charge(row_length(i) + 1);
    return matrix_.row(i);
  }
  [[nodiscard]] std::span<const Element> scan_column(int j) {
    budget_.charge(column_length(j) + 1);
    return matrix_.column(j);
  }
  // The position of column j in row i, or -1.
  [[nodiscard]] int find(int i, int j) {
    budget_.charge(std::min(row_length(i), column_length(j)) + 1);
    return matrix_.find(i, j);
  }
  // The row without one of its columns, in a buffer that the next call reuses.
  [[nodiscard]] std::span<const Coefficient> row_without(int i, int j);

  [[nodiscard]] const PresolveSettings& settings() const { return settings_; }
  [[nodiscard]] double tolerance() const { return settings_.feasibility_tolerance; }
  [[nodiscard]] WorkBudget& budget() { return budget_; }
  [[nodiscard]] std::int64_t work_for(std::int64_t work_per_nonzero, std::int64_t most) const {
    return std::min(most, work_per_nonzero * (matrix_.nonzeros() + kSmallMatrix));
  }
  [[nodiscard]] Allowance allow(std::int64_t work_per_nonzero, std::int64_t most = qp::kUnlimited) {
    return {budget_, work_for(work_per_nonzero, most)};
  }
  [[nodiscard]] PresolveCounts& counts() { return counts_; }
  [[nodiscard]] ChangeQueue& changed_rows() { return changed_rows_; }
  [[nodiscard]] ChangeQueue& changed_columns() { return changed_columns_; }
  [[nodiscard]] int live_rows() const { return live_rows_; }
  [[nodiscard]] int live_columns() const { return live_columns_; }
  // Whether the original has anything discrete. If not, only reductions that can restore a basis are made.
  [[nodiscard]] bool is_discrete() const { return discrete_; }

  // Bounds on continuous columns that the rows imply hide free columns, so they are added only late.
  [[nodiscard]] bool tightens_continuous() const { return tightens_continuous_; }
  void start_tightening_continuous() { tightens_continuous_ = true; }

  [[nodiscard]] PresolveOutcome outcome() const { return outcome_; }
  void conclude(PresolveOutcome outcome) {
    if (outcome_ == PresolveOutcome::reduced) outcome_ = outcome;
  }
  [[nodiscard]] bool finished() { return outcome_ != PresolveOutcome::reduced || budget_.exhausted(); }

  // The largest integer within `limit`, a bound that a row with this coefficient and error puts on a column.
  [[nodiscard]] double round_limit(double limit, double coefficient, double noise) const;
  // Whether the rows keep the column within this limit of its own, or it has none.
  [[nodiscard]] bool is_limit_implied(int j, int direction);
  // Whether the row, in units of this coefficient, has integer columns, whole coefficients and whole sides.
  // Column j itself may be continuous.
  [[nodiscard]] bool is_unit_of_row(int i, int j, double coefficient);
  // The one row that locks the column in this direction, or null if there are none or several.
  [[nodiscard]] const Element* only_lock(int j, int direction);
  // Whether fixing the column at this value leaves its rows accurate.
  [[nodiscard]] bool is_safe_value(int j, double value);

  // Changes to columns.
  void set_limit(int j, int direction, double limit);
  // Never loosens. Crossing the other bound proves an integer column infeasible and fixes a continuous one.
  bool tighten_limit(int j, int direction, double limit);
  // Tightens to a limit that follows from the constraints, if that is worth its while.
  bool offer_limit(int j, int direction, double limit);
  // Tells the column's rows that one of its bounds is uncertain by this much.
  void spread_noise(int j, double noise);
  void make_integer(int j);
  // Subtracts price * (terms - side), which is zero at every feasible point, from the objective.
  void price_equation(double price, std::span<const Coefficient> terms, double side);
  void mark_merged(int j) { columns_[j].merged = true; }
  void fix(int j, double value);
  void fix_at_limit(int j, int direction) { fix(j, direction * columns_[j].limit(direction)); }
  // Takes the column out of its rows and leaves their sides alone.
  void remove_column(int j);
  // Eliminates a plain column by pivot * x_j + others = side, which is row i unless i is -1. The column's
  // bounds and integrality must follow from what remains.
  void substitute(int j, double pivot, std::span<const Coefficient> others, double side, int i);
  // Given that x_j is `at_zero` or `at_one` as the binary is 0 or 1: eliminates x_j, or fixes what follows.
  void tie_to_binary(int j, int binary, double at_zero, double at_one);

  // The Hessian. Its lines still hold the elements of removed columns.
  [[nodiscard]] const SparseMatrix& hessian() const { return hessian_; }
  // Replaces curvature * x_j^2 / 2, the column's only quadratic term, by its tangent at `value`.
  void linearise(int j, double curvature, double value);
  // Gives ascending columns that had no quadratic terms a dense symmetric block of them.
  void add_hessian_block(std::span<const int> columns, std::span<const double> block);

  // Changes to rows.
  void set_sides(int i, double lower, double upper);
  void set_side(int i, int side, double limit);
  void shift_sides(int i, double amount);
  void inherit_noise(int i, double noise) { rows_[i].noise = std::max(rows_[i].noise, noise); }
  void set_largest(int i, double largest) { rows_[i].largest = largest; }
  void count_absorbed(int i) { ++rows_[i].absorbed; }
  void make_equation(int i, int side);
  // A value of zero erases the element, and the row's last one takes its position.
  void set_coefficient(int i, int position, double value);
  void insert_coefficient(int i, int j, double value);
  // Adds factor * (terms - side), which is zero at every feasible point, to the row.
  void add_equation(int i, double factor, std::span<const Coefficient> terms, double side);
  void remove_row(int i);

  // Switches and ordered sets. Call mark_logic() after changing either.
  [[nodiscard]] std::vector<Switch>& switches() { return switches_; }
  [[nodiscard]] std::vector<OrderedSet>& ordered_sets() { return ordered_sets_; }
  void mark_logic();

  [[nodiscard]] std::vector<Inference>& inferences() { return inferences_; }

  // The record for postsolve.
  void record(const Step& step) { history_.steps.push_back(step); }
  [[nodiscard]] Slice store(std::span<const Coefficient> coefficients);

  [[nodiscard]] Snapshot snapshot();
  // Leaves the workspace unusable.
  [[nodiscard]] Presolved finish();

 private:
  static constexpr int kSmallMatrix = 2000;  // a small problem may spend as if it had this many more nonzeros

  void load_columns();
  void load_rows();
  void copy_logic(std::span<const int> new_column, Problem& to) const;
  [[nodiscard]] std::vector<Inference> surviving_inferences(std::span<const int> new_column) const;
  void count_element(int i, int j, double value, int count);
  void touch_row(int i) { changed_rows_.push(i, row_length(i)); }
  void touch_column(int j) { changed_columns_.push(j, column_length(j)); }
  void add_cost(int j, double amount);
  void fold_hessian(int j, double value);
  [[nodiscard]] Slice store_column(int j);

  const Problem& original_;
  const PresolveSettings& settings_;
  WorkBudget& budget_;
  DynamicMatrix matrix_;
  SparseMatrix hessian_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  std::vector<Switch> switches_;
  std::vector<OrderedSet> ordered_sets_;
  std::vector<Inference> inferences_;
  ChangeQueue changed_rows_;
  ChangeQueue changed_columns_;
  PreciseSum offset_;
  int live_rows_;
  int live_columns_;
  bool discrete_;
  bool tightens_continuous_ = false;
  PresolveOutcome outcome_ = PresolveOutcome::reduced;
  PresolveCounts counts_;
  History history_;
  std::vector<Coefficient> row_buffer_;
  std::vector<int> position_;  // by column; -1 between calls
  std::vector<int> cancelled_;
};

}  // namespace bough::engine::presolving
