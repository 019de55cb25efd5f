// How a Workspace is made from a Problem, and a Problem from a Workspace.
#include <algorithm>
#include <cmath>
#include <utility>

#include "presolve/workspace.h"

namespace bough::engine::presolving {
namespace {

// The part of the Hessian among the columns that are still free to move.
SparseMatrix surviving_hessian(const Workspace& space, const SparseMatrix& hessian,
                               std::span<const int> original_column, std::span<const int> new_column) {
  SparseMatrix result;
  for (const int j : original_column) {
    if (space.column(j).alive) {
      for (int k = hessian.start[j]; k < hessian.start[j + 1]; ++k) {
        if (space.column(hessian.index[k]).alive) result.push(new_column[hessian.index[k]], hessian.value[k]);
      }
    }
    result.end_line();
  }
  return result.nonzeros() > 0 ? result : SparseMatrix{};
}

}  // namespace

Workspace::Workspace(const Problem& problem, const PresolveSettings& settings, WorkBudget& budget)
    : original_(problem),
      settings_(settings),
      budget_(budget),
      matrix_(problem.by_row, problem.by_column),
      hessian_(problem.hessian),
      rows_(problem.rows()),
      columns_(problem.columns()),
      switches_(problem.switches),
      ordered_sets_(problem.ordered_sets),
      changed_rows_(problem.rows()),
      changed_columns_(problem.columns()),
      live_rows_(problem.rows()),
      live_columns_(problem.columns()),
      discrete_(!problem.is_continuous()),
      position_(problem.columns(), -1) {
  offset_.add(problem.offset);
  history_.columns = columns();
  history_.rows = rows();
  load_columns();
  load_rows();
}

void Workspace::load_columns() {
  for (int j = 0; j < columns(); ++j) {
    Column& column = columns_[j];
    column.lower = original_.lower[j];
    column.upper = original_.upper[j];
    column.cost = original_.cost[j];
    column.integer = original_.is_integer[j] != 0;
    column.hessian_elements = original_.is_quadratic() ? original_.hessian.length(j) : 0;
    column.cost_scale = std::abs(column.cost);
    if (column.lower == kInf || column.upper == -kInf || column.range() < -tolerance()) {
      conclude(PresolveOutcome::infeasible);
    }
    column.upper = std::max(column.lower, column.upper);
    touch_column(j);
  }
  mark_logic();
}

void Workspace::mark_logic() {
  for (Column& column : columns_) column.in_logic = false;
  for (const Switch& rule : switches_) {
    columns_[rule.binary].in_logic = true;
    columns_[rule.target].in_logic = true;
  }
  for (const OrderedSet& set : ordered_sets_) {
    for (const int member : set.members) columns_[member].in_logic = true;
  }
}

void Workspace::load_rows() {
  for (int i = 0; i < rows(); ++i) {
    Row& row = rows_[i];
    row.lower = original_.row_lower[i];
    row.upper = original_.row_upper[i];
    if (row.lower == kInf || row.upper == -kInf || row.lower - row.upper > tolerance()) {
      conclude(PresolveOutcome::infeasible);
    }
    row.upper = std::max(row.lower, row.upper);
    for (const double side : {row.lower, row.upper}) {
      if (side != std::rint(side)) inherit_noise(i, kCancellation * std::abs(side));
    }
    for (const Element& element : scan_row(i)) count_element(i, element.index, element.value, 1);
    touch_row(i);
  }
}

void Workspace::copy_logic(std::span<const int> new_column, Problem& to) const {
  to.switches = switches_;
  for (Switch& rule : to.switches) {
    rule.binary = new_column[rule.binary];
    rule.target = new_column[rule.target];
  }
  to.ordered_sets = ordered_sets_;
  for (OrderedSet& set : to.ordered_sets) {
    for (int& member : set.members) member = new_column[member];
  }
}

// A reduction only discards or projects feasible points, so an inference lasts while its columns keep their
// meaning.
std::vector<Inference> Workspace::surviving_inferences(std::span<const int> new_column) const {
  std::vector<Inference> result;
  for (const auto& [literal, implication] : inferences_) {
    const Column& binary = columns_[literal.column()];
    const Column& target = columns_[implication.column];
    if (!binary.alive || !binary.is_binary() || binary.merged || !target.alive || target.merged) continue;
    const int direction = implication.is_upper ? 1 : -1;
    double limit = direction * implication.bound;
    if (target.integer) limit = std::floor(limit + tolerance());
    if (limit >= target.limit(direction)) continue;
    result.push_back({Literal::of(new_column[literal.column()], literal.value()),
                      {new_column[implication.column], implication.is_upper, direction * limit}});
  }
  return result;
}

Snapshot Workspace::snapshot() {
  Snapshot result;
  Problem& problem = result.problem;
  std::vector<int> new_row(rows(), -1);
  for (int i = 0; i < rows(); ++i) {
    if (!rows_[i].alive) continue;
    new_row[i] = problem.rows();
    result.original_row.push_back(i);
    result.row_noise.push_back(rows_[i].noise);
    problem.row_lower.push_back(rows_[i].lower);
    problem.row_upper.push_back(rows_[i].upper);
  }
  std::vector<int> new_column(columns(), -1);
  SparseMatrix unsorted;
  unsorted.index.reserve(matrix_.nonzeros());
  unsorted.value.reserve(matrix_.nonzeros());
  for (int j = 0; j < columns(); ++j) {
    const Column& column = columns_[j];
    if (!column.alive && !column.in_logic) continue;
    new_column[j] = problem.columns();
    result.original_column.push_back(j);
    problem.cost.push_back(column.cost);
    problem.lower.push_back(column.lower);
    problem.upper.push_back(column.upper);
    problem.is_integer.push_back(column.integer ? 1 : 0);
    for (const Element& element : scan_column(j)) unsorted.push(new_row[element.index], element.value);
    unsorted.end_line();
  }
  problem.by_row = unsorted.transposed(problem.rows());
  problem.fill_by_column();
  problem.offset = offset_.value();
  if (original_.is_quadratic()) {
    problem.hessian = surviving_hessian(*this, hessian_, result.original_column, new_column);
  }
  copy_logic(new_column, problem);
  result.inferences = surviving_inferences(new_column);
  return result;
}

Presolved Workspace::finish() {
  Presolved result;
  result.outcome = outcome_;
  result.counts = counts_;
  if (outcome_ != PresolveOutcome::reduced) return result;
  Snapshot reduced = snapshot();
  for (const int j : reduced.original_column) {
    result.is_merged.push_back(columns_[j].merged ? 1 : 0);
    result.is_implied_integer.push_back(columns_[j].implied_integer ? 1 : 0);
  }
  history_.original_column = reduced.original_column;
  history_.original_row = reduced.original_row;
  result.problem = std::move(reduced.problem);
  result.original_column = std::move(reduced.original_column);
  result.original_row = std::move(reduced.original_row);
  result.inferences = std::move(reduced.inferences);
  result.postsolve = Postsolve(std::move(history_));
  return result;
}

}  // namespace bough::engine::presolving
