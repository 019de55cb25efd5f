// random_qp.h: seeded quadratic programs, and checks of an answer that use nothing but the program's data.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "bough/qp/relaxation.h"
#include "dense_matrix.h"

namespace bough::qp::testing {

struct Shape {
  int most_columns = 12;
  int most_rows = 10;
  bool convex = true;
  bool boxed = false;     // every column has both bounds
  bool definite = false;  // the Hessian has full rank
};

// Bounds of every kind around `centre`, which often lies on one of them.
inline void draw_bounds(Random& random, double centre, bool boxed, double& lower, double& upper) {
  lower = centre - random.integer(0, 2);
  upper = centre + random.integer(0, 3);
  if (!boxed && random.chance(0.3)) lower = -kInf;
  if (!boxed && random.chance(0.4)) upper = kInf;
}

// Whole numbers make half of these degenerate. Most have a singular Hessian; some are infeasible or
// unbounded.
inline Program random_qp(Random& random, const Shape& shape) {
  const int n = random.integer(1, shape.most_columns);
  const int m = random.integer(0, shape.most_rows);
  const bool whole = random.chance(0.5);
  const double density = std::min(1.0, random.uniform(2.0, 7.0) / n);
  Dense factor = random_dense(random, n, random.integer(1, n), density, whole);
  for (auto& line : factor) {
    if (random.chance(0.2)) std::fill(line.begin(), line.end(), 0.0);
  }
  factor[0][0] = 1.0;
  Dense hessian = gram(factor);
  for (int j = 0; j < n; ++j) {
    if (shape.definite) hessian[j][j] += random.integer(1, 4) / 4.0;
    if (!shape.convex && random.chance(0.5)) hessian[j][j] -= random.integer(0, 12);
  }
  const Dense rows = random_dense(random, m, n, density, whole);
  Program program{.by_column = compress(rows).transposed(n), .hessian = compress(hessian), .offset = 1.5};
  std::vector<double> centre(n);
  for (int j = 0; j < n; ++j) {
    centre[j] = random.integer(-2, 2);
    program.cost.push_back(whole ? random.integer(-5, 5) : random.uniform(-9.0, 9.0));
    draw_bounds(random, centre[j], shape.boxed, program.lower.emplace_back(), program.upper.emplace_back());
  }
  const bool shifted = random.chance(0.15);
  for (const auto& row : rows) {
    double activity = shifted ? random.integer(-4, 4) : 0.0;
    for (int j = 0; j < n; ++j) activity += row[j] * centre[j];
    draw_bounds(random, activity, false, program.row_lower.emplace_back(), program.row_upper.emplace_back());
    if (random.chance(0.15)) program.row_lower.back() = program.row_upper.back() = activity;
  }
  return program;
}

inline double lower_of(const Program& p, int k) {
  return k < p.columns() ? p.lower[k] : p.row_lower[k - p.columns()];
}
inline double upper_of(const Program& p, int k) {
  return k < p.columns() ? p.upper[k] : p.row_upper[k - p.columns()];
}

// The columns followed by the row activities that they give.
inline std::vector<double> with_activities(const Program& p, std::span<const double> x) {
  std::vector<double> all(x.begin(), x.begin() + p.columns());
  const SparseMatrix by_row = p.by_column.transposed(p.rows());
  for (int i = 0; i < p.rows(); ++i) all.push_back(by_row.dot(i, x.data()));
  return all;
}

inline bool is_feasible(const Program& p, std::span<const double> x) {
  const std::vector<double> all = with_activities(p, x);
  for (int k = 0; k < static_cast<int>(all.size()); ++k) {
    if (!(all[k] >= lower_of(p, k) - 2e-7 && all[k] <= upper_of(p, k) + 2e-7)) return false;
  }
  return true;
}

inline bool is_close(double a, double b) { return std::abs(a - b) <= 1e-6 * (1.0 + std::abs(b)); }

// Each of the next three returns what is wrong with the claim, or nothing.
inline std::string fault_of_optimum(const Program& p, Relaxation& solver) {
  const auto x = solver.values();
  const auto z = solver.multipliers();
  if (!is_feasible(p, x)) return "infeasible point";
  if (!is_close(solver.objective(), p.objective_at(x))) return "wrong objective";
  const std::vector<double> all = with_activities(p, x);
  for (int k = 0; k < static_cast<int>(all.size()); ++k) {
    if (!is_close(x[k], all[k])) return "wrong activity";
    if (z[k] > 1e-5 && !is_close(all[k], lower_of(p, k))) return "positive multiplier off its lower bound";
    if (z[k] < -1e-5 && !is_close(all[k], upper_of(p, k))) return "negative multiplier off its upper bound";
  }
  for (int j = 0; j < p.columns(); ++j) {
    const double gradient = p.cost[j] + p.hessian.dot(j, x.data());
    if (!is_close(gradient - p.by_column.dot(j, z.data() + p.columns()), z[j])) return "not stationary";
  }
  return {};
}

inline std::string fault_of_farkas_proof(const Program& p, std::span<const double> y) {
  if (static_cast<int>(y.size()) != p.rows()) return "no certificate";
  double largest = 0.0;
  for (const double weight : y) largest = std::max(largest, std::abs(weight));
  double margin = 0.0;
  for (int k = 0; k < p.columns() + p.rows(); ++k) {
    const double weight = k < p.columns() ? -p.by_column.dot(k, y.data()) : y[k - p.columns()];
    if (std::abs(weight) > 1e-9 * largest)
      margin += weight * (weight > 0.0 ? lower_of(p, k) : upper_of(p, k));
  }
  return margin > 0.0 ? "" : "the certificate proves nothing";
}

inline std::string fault_of_descent_ray(const Program& p, Relaxation& solver) {
  const auto x = solver.values();
  const auto ray = solver.ray();
  if (!is_feasible(p, x)) return "infeasible point";
  if (static_cast<int>(ray.size()) != p.columns()) return "no ray";
  const std::vector<double> all = with_activities(p, ray);
  double largest = 0.0;
  for (const double rate : all) largest = std::max(largest, std::abs(rate));
  for (int k = 0; k < static_cast<int>(all.size()); ++k) {
    if (std::abs(all[k]) > 1e-9 * largest && std::isfinite(all[k] > 0.0 ? upper_of(p, k) : lower_of(p, k)))
      return "the ray meets a bound";
  }
  double slope = 0.0;
  double curvature = 0.0;
  for (int j = 0; j < p.columns(); ++j) {
    slope += ray[j] * (p.cost[j] + p.hessian.dot(j, x.data()));
    curvature += ray[j] * p.hessian.dot(j, ray.data());
  }
  const double flat = 1e-10 * largest * largest;
  return curvature < -flat || (curvature <= flat && slope < 0.0) ? "" : "the ray does not descend";
}

inline std::string fault_of(const Program& program, Relaxation& solver, Outcome outcome) {
  if (outcome == Outcome::optimal) return fault_of_optimum(program, solver);
  if (outcome == Outcome::infeasible) return fault_of_farkas_proof(program, solver.ray());
  if (outcome == Outcome::unbounded) return fault_of_descent_ray(program, solver);
  return "no answer: outcome " + std::to_string(static_cast<int>(outcome));
}

}  // namespace bough::qp::testing
