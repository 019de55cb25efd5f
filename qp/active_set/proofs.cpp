// Checks of the iterate and of directions against the data. Nothing is claimed on the word of the factors.
#include <algorithm>
#include <cmath>

#include "active_set/solver.h"

namespace bough::qp {
namespace {

constexpr double kRounding = 2e-15;  // the error of a sum, relative to the magnitudes of its terms
constexpr double kRayNoise = 1e-9;   // relative to a ray's largest element
constexpr double kClearCurvature = 1e-5;
constexpr int kMostCorrections = 4;

}  // namespace

// Sets residual_.value, without listing it, to what each equation lacks, and objective_ to the objective.
void ActiveSetSolver::compute_residual() {
  const int n = columns();
  const SparseMatrix& lines = system_.lines;
  const int* index = lines.index.data();
  const double* element = lines.value.data();
  const double* value = value_.data();
  const double* multiplier = value + size_;
  double* residual = residual_.value.data();
  for (int j = 0; j < n; ++j) residual[j] = system_.cost[j];
  for (int k = n; k < size_; ++k) residual[k] = -value[k];
  std::int64_t work = 2 * size_;
  const auto subtract_lines = [&](int begin, int end, const double* factor) {
    int count = 0;
    for (int k = begin; k < end; ++k) {
      candidates_[count] = k;
      count += static_cast<int>(factor[k] != 0.0);
    }
    for (const int k : std::span(candidates_).first(count)) {
      const double times = factor[k];
      for (int e = lines.start[k], last = lines.start[k + 1]; e < last; ++e)
        residual[index[e]] -= times * element[e];
      work += lines.length(k);
    }
  };
  subtract_lines(0, n, value);
  double twice_objective = 0.0;
  for (int j = 0; j < n; ++j) {
    twice_objective += value[j] * (system_.cost[j] + residual[j]);
    residual[j] -= multiplier[j];
  }
  subtract_lines(n, size_, multiplier);
  objective_ = 0.5 * twice_objective;
  work_ += work;
}

// Whether each residual is within this share of its tolerance, or is no more than rounding explains.
bool ActiveSetSolver::is_residual_within(double share) {
  const int n = columns();
  const SparseMatrix& lines = system_.lines;
  const auto explained = [&](int k, double allowed) {
    // The system is symmetric but for signs, so line k also lists the terms of equation k.
    double terms = k < n ? std::abs(system_.cost[k]) : 0.0;
    for (int e = lines.start[k]; e < lines.start[k + 1]; ++e) {
      const int other = lines.index[e];
      terms += std::abs(lines.value[e] * value_[other < n ? other : size_ + other]);
    }
    work_ += lines.length(k);
    return std::abs(residual_.value[k]) <= allowed + kRounding * terms;
  };
  for (int k = 0; k < size_; ++k) {
    const double allowed = share * tolerance_[k < n ? size_ + k : k];
    if (!(std::abs(residual_.value[k]) <= allowed) && !explained(k, allowed)) return false;
  }
  return true;
}

// One step of iterative refinement, from the residual last computed.
void ActiveSetSolver::correct_values() {
  residual_.relist();
  basis_.solve(residual_);
  for (const int position : residual_.nonzeros()) {
    const int unknown = basis_.unknown_at()[position];
    value_[unknown] += residual_.value[position];
    if (unknown < size_) note_if_violated(unknown);
  }
  work_ += size_ + 2 * residual_.count;
}

// Returns false if the equations cannot be made to hold.
bool ActiveSetSolver::make_accurate(bool& changed) {
  for (int attempt = 0;; ++attempt) {
    compute_residual();
    if (is_residual_within(attempt < 2 ? 0.01 : 0.5)) return std::isfinite(objective_);
    if (attempt == kMostCorrections) return false;
    changed = true;
    if (attempt > 0 && !basis_.is_fresh()) {
      basis_installed_ = basis_.refactor(system_);
      if (!basis_installed_) return true;
    }
    correct_values();
  }
}

// The objective that the equations imply. It bounds the optimum while no variable is displaced or loaded and
// no multiplier has the wrong sign.
double ActiveSetSolver::estimate_bound() {
  double linear = 0.0;
  double paired = 0.0;
  for (int j = 0; j < columns(); ++j) linear += system_.cost[j] * value_[j];
  for (int k = 0; k < size_; ++k) paired += value_[k] * value_[size_ + k];
  work_ += size_;
  return 0.5 * (linear + paired);
}

// The least value, within the bounds, of the Lagrangian's tangent at the present point.
double ActiveSetSolver::proved_bound() {
  compute_residual();
  const int n = columns();
  double bound = objective_;
  for (int k = 0; k < size_; ++k) {
    const double slope = value_[size_ + k] + (k < n ? residual_.value[k] : 0.0);
    const double value = value_[k] + (k < n ? 0.0 : residual_.value[k]);
    const double distance = (slope > 0.0 ? true_lower_[k] : true_upper_[k]) - value;
    if (std::abs(distance) < kInf || std::abs(slope) > tolerance_[size_ + k]) bound += slope * distance;
  }
  work_ += 2 * size_;
  return bound;
}

// Whether the curvature that the factors claim for the present direction is real. Noise in the direction
// enters the claim in the first order but the product with the Hessian only in the second.
bool ActiveSetSolver::is_curved(int entering, double claimed) {
  const int n = columns();
  const auto for_each_column = [&](auto visit) {
    if (entering < n) visit(entering, 1.0);
    for (int t = 0; t < value_rates_.count; ++t) {
      if (value_rates_.unknown[t] < n) visit(value_rates_.unknown[t], value_rates_.rate[t]);
    }
    work_ += value_rates_.count;
  };
  double uncancelled = 0.0;
  for_each_column([&](int j, double rate) { uncancelled += system_.diagonal[j] * rate * rate; });
  if (uncancelled == 0.0 || std::abs(claimed) <= settings_.rank_tolerance * uncancelled) return false;
  if (std::abs(claimed) > kClearCurvature * std::max(1.0, uncancelled) && uncancelled > 1e-9) return true;
  double curvature = 0.0;
  for_each_column([&](int j, double rate) { dense_[j] = rate; });
  for_each_column([&](int j, double rate) {
    curvature += rate * system_.hessian.dot(j, dense_.data());
    work_ += system_.hessian.length(j);
  });
  for_each_column([&](int j, double /*rate*/) { dense_[j] = 0.0; });
  return std::abs(curvature - claimed) <= 0.01 * std::abs(claimed);
}

// Whether the direction's row multipliers are a Farkas certificate. If so they become ray_.
bool ActiveSetSolver::proves_infeasible(int entering, double sign) {
  const int n = columns();
  const SparseMatrix& by_row = system_.by_row;
  double largest = 1.0;
  for (int t = 0; t < multiplier_rates_.count; ++t)
    largest = std::max(largest, std::abs(multiplier_rates_.rate[t]));
  double margin = 0.0;
  double terms = 0.0;
  // Adds the least that weight * variable can be, unless that is infinite and the weight is noise.
  const auto add_least = [&](int k, double weight) {
    const double bound = weight > 0.0 ? true_lower_[k] : true_upper_[k];
    if (std::abs(bound) == kInf && std::abs(weight) <= kRayNoise * std::min(largest, 100.0)) return false;
    margin += weight * bound;
    terms += std::abs(weight * bound);
    return true;
  };
  ray_.assign(rows(), 0.0);
  column_weights_.clear();
  const auto add_row = [&](int k, double weight) {
    if (k < n || !add_least(k, weight)) return;
    ray_[k - n] = weight / system_.scale[k];
    for (int e = by_row.start[k - n]; e < by_row.start[k - n + 1]; ++e)
      column_weights_.add(by_row.index[e], -weight * by_row.value[e]);
    work_ += 2 * by_row.length(k - n);
  };
  add_row(entering - size_, sign);
  for (int t = 0; t < multiplier_rates_.count; ++t)
    add_row(multiplier_rates_.unknown[t] - size_, sign * multiplier_rates_.rate[t]);
  for (const int j : column_weights_.nonzeros()) add_least(j, column_weights_.value[j]);
  if (margin > 0.1 * tolerance_[entering - size_] + 10.0 * kRounding * terms) return true;
  ray_.clear();
  return false;
}

// Whether the objective falls without end along the direction and no bound is met. If so it becomes ray_.
bool ActiveSetSolver::proves_descent_ray(int entering, double sign) {
  const int n = columns();
  ray_.assign(n, 0.0);
  if (entering < n) ray_[entering] = sign;
  for (int t = 0; t < value_rates_.count; ++t) {
    if (value_rates_.unknown[t] < n) ray_[value_rates_.unknown[t]] = sign * value_rates_.rate[t];
  }
  double largest = 0.0;
  for (const double rate : ray_) largest = std::max(largest, std::abs(rate));
  const auto meets_bound = [this](int k, double rate) {
    return rate > 0.0 ? true_upper_[k] < kInf : true_lower_[k] > -kInf;
  };
  bool proved = true;
  for (int j = 0; j < n; ++j) {
    if (std::abs(ray_[j]) <= 1e-13 * largest ||
        (meets_bound(j, ray_[j]) && std::abs(ray_[j]) <= 1e-11 * largest))
      ray_[j] = 0.0;
    proved = proved && (ray_[j] == 0.0 || !meets_bound(j, ray_[j]));
  }
  for (int i = 0; i < rows(); ++i) {
    const double rate = system_.by_row.dot(i, ray_.data());
    proved = proved && (std::abs(rate) <= 1e-11 * largest || !meets_bound(n + i, rate));
  }
  double slope = 0.0;
  double curvature = 0.0;
  double uncancelled = 0.0;
  for (int j = 0; j < n; ++j) {
    const double product = system_.hessian.dot(j, ray_.data());
    slope += system_.cost[j] * ray_[j] + (convex_ ? 0.0 : product * value_[j]);
    curvature += product * ray_[j];
    uncancelled += system_.diagonal[j] * ray_[j] * ray_[j];
  }
  work_ += system_.lines.nonzeros() + 4 * size_;
  const double flat = std::max(settings_.rank_tolerance, kRounding) * uncancelled + 1e-22 * largest * largest;
  const bool descends = curvature <= flat && slope < -1e-3 * tolerance_[size_] * largest;
  if (!proved || !(descends || (!convex_ && curvature < -flat))) {
    ray_.clear();
    return false;
  }
  for (int j = 0; j < n; ++j) ray_[j] *= system_.scale[j];
  return true;
}

}  // namespace bough::qp
