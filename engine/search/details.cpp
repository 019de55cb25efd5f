#include "search/details.h"

#include <algorithm>
#include <cmath>

#include "problem/from_model.h"

namespace bough::engine {
namespace {

constexpr double kZeroMultiplierShare = 1e-10;  // of the largest

BoundState state_of(const Activity& activity, qp::State state, double tolerance) {
  if (activity.value < activity.lower - tolerance) return BoundState::below_lower;
  if (activity.value > activity.upper + tolerance) return BoundState::above_upper;
  if (activity.lower == activity.upper) return BoundState::fixed;
  switch (state) {
    case qp::State::at_lower:
      return BoundState::at_lower;
    case qp::State::at_upper:
      return BoundState::at_upper;
    case qp::State::held:
      return BoundState::temporarily_fixed;
    case qp::State::basic:
      break;
  }
  return BoundState::free;
}

double residual_of(const Activity& activity) {
  return std::min(activity.value - activity.lower, activity.upper - activity.value);
}

// Whether the objective curves upward in this column, which no product ties to another.
bool has_own_curvature(const Problem& problem, int column) {
  return problem.in_hessian(column) && problem.hessian.length(column) == 1 &&
         problem.hessian.indices(column)[0] == column && problem.hessian.values(column)[0] > 0.0;
}

// Takes out what only the relaxation's path and rounding put there: an integer's last digits, and a bound
// at which the column would rest without it.
void tidy_column(const Problem& problem, int j, Activity& column) {
  constexpr double kRoundoff = 1e-14;
  const double whole = std::round(column.value) + 0.0;
  if (problem.is_integer[j] != 0 && std::abs(column.value - whole) <= kRoundoff * (1.0 + std::abs(whole))) {
    column.value = whole;
    column.residual = residual_of(column);
  }
  const bool at_bound = column.state == BoundState::at_lower || column.state == BoundState::at_upper;
  if (at_bound && has_own_curvature(problem, j) &&
      std::abs(column.multiplier) <= kRoundoff * problem.hessian.values(j)[0]) {
    column.state = BoundState::free;
    column.multiplier = 0.0;
  }
}

}  // namespace

NodeSolution describe(const Problem& problem, qp::Relaxation& relaxation, std::span<const double> lower,
                      std::span<const double> upper, double tolerance) {
  const std::span<const double> values = relaxation.values();
  const std::span<const double> multipliers = relaxation.multipliers();
  const std::span<const qp::State> states = relaxation.states();
  const auto activity_of = [&](int k, double least, double most) {
    Activity activity{.value = values[k] + 0.0, .lower = least, .upper = most};
    activity.state = state_of(activity, states[k], tolerance);
    activity.multiplier = states[k] == qp::State::basic ? 0.0 : multipliers[k];
    activity.residual = residual_of(activity);
    return activity;
  };
  NodeSolution details{.objective = problem.objective_at(values)};
  for (int j = 0; j < problem.columns(); ++j) {
    tidy_column(problem, j, details.columns.emplace_back(activity_of(j, lower[j], upper[j])));
  }
  for (int i = 0; i < problem.rows(); ++i) {
    details.rows.push_back(activity_of(problem.columns() + i, problem.row_lower[i], problem.row_upper[i]));
  }
  return details;
}

RootState root_state_of(qp::Outcome outcome, const NodeSolution& root, bool convex) {
  if (outcome == qp::Outcome::infeasible) return RootState::infeasible;
  if (outcome == qp::Outcome::unbounded) return RootState::unbounded;
  if (outcome == qp::Outcome::limit) return RootState::iteration_limit;
  if (outcome == qp::Outcome::hessian_limit) return RootState::hessian_limit;
  if (outcome != qp::Outcome::optimal) return RootState::unsolved;
  double largest = 0.0;
  double least = kInf;
  for (const std::vector<Activity>* activities : {&root.columns, &root.rows}) {
    for (const Activity& activity : *activities) {
      largest = std::max(largest, std::abs(activity.multiplier));
      if (activity.state == BoundState::temporarily_fixed) least = 0.0;
      if (activity.state == BoundState::at_lower || activity.state == BoundState::at_upper) {
        least = std::min(least, std::abs(activity.multiplier));
      }
    }
  }
  if (least > kZeroMultiplierShare * largest) return RootState::optimal;
  return convex ? RootState::weak_minimum : RootState::dead_point;
}

NodeSolution in_model_terms(NodeSolution details, const Model& model) {
  if (details.columns.size() < model.columns.size() || details.rows.size() < model.rows.size()) return {};
  const double sign = sign_of(model.sense);
  details.objective = sign * details.objective + 0.0;
  details.columns.resize(model.columns.size());
  details.rows.resize(model.rows.size());
  for (std::vector<Activity>* activities : {&details.columns, &details.rows}) {
    for (Activity& activity : *activities) activity.multiplier = sign * activity.multiplier + 0.0;
  }
  if (model.indicators.empty()) return details;

  // An indicator row's activity includes its slack, which is not the model's.
  std::vector<double> own_value(model.rows.size(), 0.0);
  for (const Entry& entry : model.matrix)
    own_value[entry.row] += entry.value * details.columns[entry.column].value;
  for (const Indicator& indicator : model.indicators) {
    Activity& row = details.rows[indicator.row];
    if (std::abs(row.value - own_value[indicator.row]) <= 1e-9 * (1.0 + std::abs(row.value))) continue;
    row = {own_value[indicator.row], -kInf, kInf, BoundState::free, 0.0, kInf};
  }
  return details;
}

}  // namespace bough::engine
