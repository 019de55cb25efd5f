#include "conflict/dual_proof.h"

#include <algorithm>
#include <cmath>

namespace bough::engine {
namespace {

constexpr double kCancellation = 1e-11;  // a sum this much smaller than its terms is rounding
constexpr double kSmallShare = 1e-7;     // of the largest coefficient

}  // namespace

bool DualProof::from_ray(NodeSolver& solver, Inequality& proof) {
  const std::span<const double> ray = solver.relaxation().ray();
  sum_.assign(solver.problem().columns(), 0.0);
  return !ray.empty() && add_rows_and_finish(solver, ray, 0.0, proof);
}

bool DualProof::from_multipliers(NodeSolver& solver, double cutoff, Inequality& proof) {
  const Problem& problem = solver.problem();
  sum_ = problem.cost;
  double rhs = cutoff - problem.offset;
  const std::span<const double> x = solver.point();
  for (int j = 0; j < problem.hessian.lines(); ++j) {
    const double slope = problem.hessian.dot(j, x.data());
    sum_[j] += slope;
    rhs += 0.5 * slope * x[j];
  }
  solver.charge(problem.hessian.nonzeros());
  return add_rows_and_finish(solver, solver.relaxation().multipliers().subspan(problem.columns()), rhs,
                             proof);
}

// Subtracts weight * (row >= its lower bound), or for a negative weight its upper.
bool DualProof::add_rows_and_finish(NodeSolver& solver, std::span<const double> weights, double rhs,
                                    Inequality& proof) {
  const Problem& problem = solver.problem();
  const Domain& domain = solver.domain();
  size_.assign(problem.columns(), 0.0);
  double rhs_size = std::abs(rhs);
  for (int i = 0; i < static_cast<int>(weights.size()); ++i) {
    const double weight = weights[i];
    if (weight == 0.0) continue;
    const bool is_cut = i >= problem.rows();
    const int line = is_cut ? i - problem.rows() : i;
    const double side = weight > 0.0 ? (is_cut ? -kInf : problem.row_lower[i])
                                     : (is_cut ? solver.cuts().upper[line] : problem.row_upper[i]);
    if (std::isinf(side)) continue;
    const SparseMatrix& rows = is_cut ? solver.cuts().by_row : problem.by_row;
    for (int k = rows.start[line]; k < rows.start[line + 1]; ++k) {
      sum_[rows.index[k]] -= weight * rows.value[k];
      size_[rows.index[k]] += std::abs(weight * rows.value[k]);
    }
    rhs -= weight * side;
    rhs_size += std::abs(weight * side);
    solver.charge(2 * std::int64_t{rows.length(line)});
  }
  solver.charge(5 * std::int64_t{problem.columns()});

  double largest = 0.0;
  for (int j = 0; j < problem.columns(); ++j) {
    if (domain.root_lower()[j] < domain.root_upper()[j]) largest = std::max(largest, std::abs(sum_[j]));
  }
  proof.column.clear();
  proof.value.clear();
  for (int j = 0; j < problem.columns(); ++j) {
    const double a = sum_[j];
    if (a == 0.0) continue;
    const double root = a > 0.0 ? domain.root_lower()[j] : domain.root_upper()[j];
    const double local = a > 0.0 ? domain.lower(j) : domain.upper(j);
    const bool is_small = std::abs(a) <= kSmallShare * largest;
    if (std::isinf(root)) {
      if (std::abs(a) <= kCancellation * size_[j]) continue;
      if (is_small) return false;
    } else if (is_small || domain.root_lower()[j] == domain.root_upper()[j] ||
               (local == root && problem.is_integer[j] == 0)) {
      rhs -= a * root;
      rhs_size += std::abs(a * root);
      continue;
    }
    proof.column.push_back(j);
    proof.value.push_back(a / largest);
  }
  proof.rhs = (rhs + kCancellation * rhs_size) / largest;
  return !proof.column.empty() && std::isfinite(proof.rhs);
}

}  // namespace bough::engine
