// Checks of DualSolver's claims against the data.
#include <algorithm>
#include <cmath>

#include "dense/dual_solver.h"

namespace bough::qp::dense {
namespace {

constexpr double kRounding = 2e-14;  // the error of a sum, relative to the magnitudes of its terms
constexpr double kRayNoise = 1e-10;  // relative to the leading weight, in the Hessian's norm

}  // namespace

// Sets product_, and objective_ to the objective at the present point.
void DualSolver::compute_residual() {
  const int n = columns();
  metric_.multiply(product_.data(), padded_cost_.data(), value_.data());
  double twice_objective = 0.0;
  for (int j = 0; j < n; ++j) {
    twice_objective += value_[j] * (product_[j] + padded_cost_[j]);
    product_[j] -= multiplier_[j];
  }
  objective_ = program_.offset + 0.5 * twice_objective;
  for (const int k : factor_.members()) {
    if (k < n) continue;
    const double multiplier = multiplier_[k];
    for (int e = by_row_.start[k - n]; e < by_row_.start[k - n + 1]; ++e)
      product_[by_row_.index[e]] -= multiplier * by_row_.value[e];
    work_ += by_row_.length(k - n) / 2;
  }
  work_ += size_;
}

// Whether the point is stationary, the active rows are on their bounds and the multipliers have their signs.
bool DualSolver::is_accurate() const {
  const int n = columns();
  for (int j = 0; j < n; ++j) {
    if (!(std::abs(product_[j]) <= gradient_tolerance_[j] + kRounding * std::abs(multiplier_[j])))
      return false;
  }
  for (const int k : factor_.members()) {
    if (k >= n && !(std::abs(product_[k] - value_[k]) <= 0.01 * settings_.feasibility_tolerance))
      return false;
    if (!is_fixed(k) && signed_for(k, multiplier_[k]) < 0.0) return false;
  }
  return std::isfinite(objective_);
}

// The Lagrangian at the present point, less the most by which a better point could lower it.
double DualSolver::proved_bound() {
  compute_residual();
  const int n = columns();
  double bound = objective_;
  for (const int k : factor_.members()) {
    if (multiplier_[k] != 0.0)
      bound += multiplier_[k] *
               ((multiplier_[k] > 0.0 ? lower_[k] : upper_[k]) - (k < n ? value_[k] : product_[k]));
  }
  double distance = 0.0;
  for (int j = 0; j < n; ++j) distance += std::abs(product_[j]) / weight_[j];
  return bound - 0.5 * distance * distance;
}

// One step of iterative refinement towards C' dependency_ = 0. Overwrites value_.
void DualSolver::correct_dependency() {
  const int n = columns();
  for (int j = 0; j < n; ++j)
    product_[j] = -dependency_[j] - program_.by_column.dot(j, dependency_.data() + n);
  std::fill(value_.begin(), value_.end(), 0.0);
  std::fill(target_.begin(), target_.end(), 0.0);
  metric_.take_newton_step(product_.data(), value_.data());
  factor_.move_members(target_.data(), value_.data(), dependency_.data());
  work_ += by_row_.nonzeros() + size_;
}

// Whether the rows' weights in dependency_ are a Farkas certificate. If so they become ray_.
bool DualSolver::proves_infeasible(int variable) {
  const int n = columns();
  double margin = 0.0;
  double terms = 0.0;
  // Adds the least that weight * variable can be, unless that is infinite and the weight is noise.
  const auto add_least = [&](int k, double weight) {
    const double bound = weight > 0.0 ? lower_[k] : upper_[k];
    if (std::isinf(bound) && std::abs(weight) * weight_[variable] <= kRayNoise * weight_[k]) return false;
    margin += weight * bound;
    terms += std::abs(weight * bound);
    return true;
  };
  ray_.assign(rows(), 0.0);
  std::fill_n(product_.begin(), n, 0.0);
  const auto add_row = [&](int k, double weight) {
    if (k < n || !add_least(k, weight)) return;
    ray_[k - n] = weight;
    for (int e = by_row_.start[k - n]; e < by_row_.start[k - n + 1]; ++e)
      product_[by_row_.index[e]] -= weight * by_row_.value[e];
    work_ += by_row_.length(k - n);
  };
  add_row(variable, dependency_[variable]);
  for (const int k : factor_.members()) add_row(k, dependency_[k]);
  for (int j = 0; j < n; ++j) add_least(j, product_[j]);
  work_ += size_;
  if (margin > 0.1 * settings_.feasibility_tolerance + kRounding * terms) return true;
  ray_.clear();
  return false;
}

}  // namespace bough::qp::dense
