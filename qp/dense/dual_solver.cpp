// The interface of DualSolver: changes to the problem, and trials.
#include "dense/dual_solver.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dense/held_factor.h"

namespace bough::qp::dense {
namespace {

constexpr int kElementsPerWorkUnit = 12;  // vector instructions make an element this much cheaper
constexpr int kRemovalsBetweenFactorisations = 2000;

}  // namespace

DualSolver::DualSolver(const Program& program, Settings settings, InstructionSet instructions)
    : program_(program),
      by_row_(program.by_column.transposed(program.rows())),
      settings_(std::move(settings)),
      kernels_(kernels_for(instructions)),
      metric_(kernels_),
      factor_(kernels_) {
  rebuild();
  if (usable_) reset(false);
}

std::unique_ptr<Relaxation> DualSolver::clone() const { return std::make_unique<DualSolver>(*this); }

// Follows a change of rows.
void DualSolver::rebuild() {
  usable_ = metric_.build(program_);
  if (!usable_) return;
  const int n = columns();
  size_ = n + rows();
  factor_.resize(n, size_);
  state_.resize(size_, State::basic);
  lower_.resize(size_);
  upper_.resize(size_);
  is_member_.resize(size_);
  target_.resize(n);
  for (Vector* vector :
       {&loose_lower_, &loose_upper_, &value_, &multiplier_, &weight_, &product_, &dependency_})
    vector->assign(padded(size_), 0.0);
  for (int j = 0; j < n; ++j) set_bounds(j, program_.lower[j], program_.upper[j]);
  for (int i = 0; i < rows(); ++i) set_bounds(n + i, program_.row_lower[i], program_.row_upper[i]);
  for (int k = 0; k < size_; ++k) {
    const double response = metric_.self_response(k);
    weight_[k] = response > 0.0 ? 1.0 / std::sqrt(response) : 1.0;
  }
  take_costs();
}

void DualSolver::take_costs() {
  const int n = columns();
  padded_cost_.assign(padded(size_), 0.0);
  std::copy_n(program_.cost.begin(), n, padded_cost_.begin());
  free_value_.assign(padded(size_), 0.0);
  metric_.take_newton_step(padded_cost_.data(), free_value_.data());
  free_objective_ = program_.offset;
  gradient_tolerance_.resize(n);
  for (int j = 0; j < n; ++j) {
    free_objective_ += 0.5 * program_.cost[j] * free_value_[j];
    double largest = std::abs(program_.cost[j]);
    for (const double element : program_.hessian.values(j)) largest = std::max(largest, std::abs(element));
    gradient_tolerance_[j] = 0.01 * settings_.optimality_tolerance * largest;
  }
  lag_ = Lag::everything;
  work_ += program_.hessian.nonzeros() + program_.by_column.nonzeros();
}

void DualSolver::set_bounds(int variable, double lower, double upper) {
  const int row = variable - columns();
  lower_[variable] = (row < 0 ? program_.lower[variable] : program_.row_lower[row]) = lower;
  upper_[variable] = (row < 0 ? program_.upper[variable] : program_.row_upper[row]) = upper;
  loose_lower_[variable] = lower - settings_.feasibility_tolerance;
  loose_upper_[variable] = upper + settings_.feasibility_tolerance;
  if (state_[variable] != State::basic && std::isinf(resting_value(variable)))
    lag_ = std::max(lag_, Lag::members);
}

void DualSolver::set_costs(std::span<const double> cost) {
  std::copy(cost.begin(), cost.end(), program_.cost.begin());
  take_costs();
}

void DualSolver::add_rows(const SparseMatrix& by_row, std::span<const double> lower,
                          std::span<const double> upper) {
  if (by_row.lines() == 0) return;
  for (int i = 0; i < by_row.lines(); ++i) {
    for (int e = by_row.start[i]; e < by_row.start[i + 1]; ++e)
      by_row_.push(by_row.index[e], by_row.value[e]);
    by_row_.end_line();
    program_.row_lower.push_back(lower[i]);
    program_.row_upper.push_back(upper[i]);
  }
  program_.by_column = by_row_.transposed(columns());
  rebuild();
}

void DualSolver::drop_rows(std::span<const std::uint8_t> marks) {
  SparseMatrix kept;
  for (int i = 0; i < rows(); ++i) {
    if (marks[i] != 0) continue;
    program_.row_lower[kept.lines()] = program_.row_lower[i];
    program_.row_upper[kept.lines()] = program_.row_upper[i];
    state_[columns() + kept.lines()] = state_[columns() + i];
    for (int e = by_row_.start[i]; e < by_row_.start[i + 1]; ++e)
      kept.push(by_row_.index[e], by_row_.value[e]);
    kept.end_line();
  }
  if (kept.lines() == rows()) return;
  program_.row_lower.resize(kept.lines());
  program_.row_upper.resize(kept.lines());
  by_row_ = std::move(kept);
  program_.by_column = by_row_.transposed(columns());
  rebuild();
}

void DualSolver::load_working_set(const WorkingSet& set) {
  for (int k = 0; k < size_; ++k) state_[k] = k < set.size() && set[k] != State::held ? set[k] : State::basic;
  lag_ = std::max(lag_, Lag::members);
}

// The minimum is unique, so the point can only suggest which bounds are active.
void DualSolver::start_from(std::span<const double> point) {
  reset(false);
  for (int j = 0; j < columns(); ++j) {
    if (point[j] <= lower_[j]) state_[j] = State::at_lower;
    if (point[j] >= upper_[j]) state_[j] = State::at_upper;
  }
}

void DualSolver::reset(bool /*careful*/) {
  for (int k = 0; k < size_; ++k) state_[k] = is_fixed(k) ? State::at_lower : State::basic;
  lag_ = Lag::everything;
}

Outcome DualSolver::solve(const Limits& limits) {
  if (removals_ > kRemovalsBetweenFactorisations) lag_ = Lag::everything;
  const Outcome outcome = run(limits);
  // Either side serves a fixed variable, but only one will once it is free again.
  for (const int k : factor_.members()) {
    if (is_fixed(k)) state_[k] = multiplier_[k] >= 0.0 ? State::at_lower : State::at_upper;
  }
  return outcome;
}

Trial DualSolver::trial(int column, double lower, double upper, const Limits& limits) {
  const double saved_lower = lower_[column];
  const double saved_upper = upper_[column];
  push();
  set_bounds(column, lower, upper);
  const Outcome outcome = run(limits);
  const Trial result{outcome, outcome == Outcome::infeasible ? kInf : objective_};
  set_bounds(column, saved_lower, saved_upper);
  pop();
  return result;
}

void DualSolver::push() {
  const std::size_t size = size_;
  const std::size_t used = levels_.size() * size;
  if (saved_state_.size() < used + size) {
    saved_state_.resize(2 * used + 4 * size);
    saved_numbers_.resize(2 * saved_state_.size());
  }
  std::copy_n(value_.data(), size, saved_numbers_.data() + 2 * used);
  std::copy_n(multiplier_.data(), size, saved_numbers_.data() + 2 * used + size);
  std::copy_n(state_.data(), size, saved_state_.data() + used);
  levels_.push_back({objective_, lag_, removals_});
  factor_.mark();
}

void DualSolver::pop() {
  factor_.rewind();
  objective_ = levels_.back().objective;
  lag_ = levels_.back().lag;
  removals_ = levels_.back().removals;
  levels_.pop_back();
  const std::size_t size = size_;
  const std::size_t used = levels_.size() * size;
  std::copy_n(saved_numbers_.data() + 2 * used, size, value_.data());
  std::copy_n(saved_numbers_.data() + 2 * used + size, size, multiplier_.data());
  std::copy_n(saved_state_.data() + used, size, state_.data());
  ray_.clear();
  work_ += 10 + size_ / 3;
}

std::unique_ptr<Curvature> DualSolver::curvature(std::span<const int> columns) {
  return curvature_in(metric_, program_, columns, kernels_);
}

bool DualSolver::tableau_row(int basic_variable, std::vector<int>& rows, std::vector<double>& weights) {
  rows.clear();
  weights.clear();
  const int n = columns();
  if (lag_ != Lag::none || factor_.count() < n || state_[basic_variable] != State::basic) return false;
  factor_.project(basic_variable, metric_.response(basic_variable));
  const double* rates = factor_.projected_multipliers();
  const auto emit = [&](int variable, double rate) {
    if (variable < n || rate == 0.0) return;
    rows.push_back(variable - n);
    weights.push_back(-rate);
  };
  emit(basic_variable, 1.0);
  for (int t = 0; t < n; ++t) emit(factor_.members()[t], rates[t]);
  return true;
}

std::int64_t DualSolver::work() const {
  return work_ + (metric_.elements_touched() + factor_.elements_touched()) / kElementsPerWorkUnit;
}

}  // namespace bough::qp::dense
