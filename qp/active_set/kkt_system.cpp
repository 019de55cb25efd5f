// Scaling: geometric means and then largest elements, with the root of a column's Hessian diagonal counted
// as one more of its elements. The objective is scaled so that this diagonal is typically 1.
#include "active_set/kkt_system.h"

#include <algorithm>
#include <cmath>

namespace bough::qp {
namespace {

constexpr int kGeometricPasses = 3;
constexpr double kWidestSpread = 1e-6;  // elements further below the largest of their line do not steer it
constexpr double kLargestScale = 0x1p20;
constexpr double kLargestTypicalCost = 1e3;

double power_of_two_near(double number) { return std::exp2(std::round(std::log2(number))); }

class Spread {
 public:
  void add(double element) {
    if (element == 0.0) return;
    least_ = std::min(least_, std::abs(element));
    most_ = std::max(most_, std::abs(element));
  }
  // The factor that brings the middle of the spread, or else its top, to about 1.
  [[nodiscard]] double factor(bool geometric) const {
    if (most_ == 0.0) return 1.0;
    const double size = geometric ? most_ * std::sqrt(std::max(least_ / most_, kWidestSpread)) : most_;
    return power_of_two_near(std::clamp(1.0 / size, 1.0 / kLargestScale, kLargestScale));
  }

 private:
  double least_ = kInf;
  double most_ = 0.0;
};

class GeometricMean {
 public:
  void add(double element) {
    if (element == 0.0) return;
    logarithms_ += std::log2(std::abs(element));
    ++count_;
  }
  [[nodiscard]] double value() const { return count_ == 0 ? 0.0 : std::exp2(logarithms_ / count_); }

 private:
  double logarithms_ = 0.0;
  int count_ = 0;
};

double row_factor(const SparseMatrix& by_row, int row, const std::vector<double>& scale, bool geometric) {
  Spread spread;
  for (int e = by_row.start[row]; e < by_row.start[row + 1]; ++e)
    spread.add(by_row.value[e] * scale[by_row.index[e]]);
  return spread.factor(geometric);
}

// A line's diagonal element, or its largest if an indefinite Hessian has none there.
double curvature_of(const SparseMatrix& hessian, int line) {
  double largest = 0.0;
  for (int e = hessian.start[line]; e < hessian.start[line + 1]; ++e) {
    if (hessian.index[e] == line) return std::abs(hessian.value[e]);
    largest = std::max(largest, std::abs(hessian.value[e]));
  }
  return largest;
}

}  // namespace

KktSystem::KktSystem(const Program& program) : hessian(program.hessian), offset(program.offset) {
  const int n = program.columns();
  while (hessian.lines() < n) hessian.end_line();
  const SparseMatrix unscaled_rows = program.by_column.transposed(program.rows());
  by_row = unscaled_rows;
  choose_scales(program);
  GeometricMean curvature;
  diagonal.resize(n);
  for (int j = 0; j < n; ++j) {
    for (int e = hessian.start[j]; e < hessian.start[j + 1]; ++e)
      hessian.value[e] *= objective_scale * scale[j] * scale[hessian.index[e]];
    diagonal[j] = curvature_of(hessian, j);
    curvature.add(diagonal[j]);
  }
  typical_curvature = curvature.value();
  set_costs(program.cost);
  by_row = {};
  add_rows(unscaled_rows);
}

void KktSystem::choose_scales(const Program& program) {
  const int n = columns();
  const SparseMatrix& by_column = program.by_column;
  scale.assign(n, 1.0);
  const auto scale_objective = [&] {
    GeometricMean curvature;
    GeometricMean costs;
    for (int j = 0; j < n; ++j) {
      curvature.add(curvature_of(hessian, j) * scale[j] * scale[j]);
      costs.add(program.cost[j] * scale[j]);
    }
    const double typical = std::max(curvature.value(), costs.value() / kLargestTypicalCost);
    objective_scale = typical > 0.0 ? power_of_two_near(1.0 / typical) : 1.0;
  };
  std::vector<double> row_factors(rows());
  for (int pass = 0; pass <= kGeometricPasses; ++pass) {
    const bool geometric = pass < kGeometricPasses;
    scale_objective();
    for (int i = 0; i < rows(); ++i) row_factors[i] = row_factor(by_row, i, scale, geometric);
    for (int j = 0; j < n; ++j) {
      Spread spread;
      for (int e = by_column.start[j]; e < by_column.start[j + 1]; ++e)
        spread.add(by_column.value[e] * row_factors[by_column.index[e]]);
      const double root = std::sqrt(objective_scale * curvature_of(hessian, j));
      if (geometric || by_column.length(j) == 0 || root > 1.0 / scale[j]) spread.add(root);
      scale[j] = spread.factor(geometric);
    }
  }
  scale_objective();
}

void KktSystem::set_costs(std::span<const double> unscaled) {
  cost.resize(columns());
  GeometricMean mean;
  for (int j = 0; j < columns(); ++j) {
    cost[j] = unscaled[j] * scale[j] * objective_scale;
    mean.add(cost[j]);
  }
  // The smaller of the objective's two parts sets the unit, unless it is negligible beside the other.
  const double larger = std::max(mean.value(), typical_curvature);
  const double smaller = std::min(mean.value(), typical_curvature);
  typical_cost = larger > 0.0 ? std::max(smaller, 1e-2 * larger) : 1.0;
}

void KktSystem::add_rows(const SparseMatrix& unscaled) {
  for (int i = 0; i < unscaled.lines(); ++i) {
    const double factor = row_factor(unscaled, i, scale, false);
    for (int e = unscaled.start[i]; e < unscaled.start[i + 1]; ++e)
      by_row.push(unscaled.index[e], unscaled.value[e] * scale[unscaled.index[e]] * factor);
    by_row.end_line();
    scale.push_back(1.0 / factor);
  }
  assemble();
}

void KktSystem::drop_rows(std::span<const std::uint8_t> marks) {
  SparseMatrix kept;
  for (int i = 0; i < rows(); ++i) {
    if (marks[i] != 0) continue;
    scale[columns() + kept.lines()] = scale[columns() + i];
    for (int e = by_row.start[i]; e < by_row.start[i + 1]; ++e) kept.push(by_row.index[e], by_row.value[e]);
    kept.end_line();
  }
  by_row = std::move(kept);
  scale.resize(columns() + rows());
  assemble();
}

KktSystem KktSystem::nearest_point_system(std::span<const double> point) const {
  KktSystem nearest = *this;
  nearest.hessian = {};
  for (int j = 0; j < columns(); ++j) {
    nearest.hessian.push(j, 1.0);
    nearest.hessian.end_line();
    nearest.diagonal[j] = 1.0;
    nearest.cost[j] = -point[j];
  }
  nearest.assemble();
  return nearest;
}

void KktSystem::assemble() {
  const int n = columns();
  const SparseMatrix by_column = by_row.transposed(n);
  lines.start.assign(1, 0);
  lines.index.clear();
  lines.value.clear();
  for (int j = 0; j < n; ++j) {
    for (int e = hessian.start[j]; e < hessian.start[j + 1]; ++e)
      lines.push(hessian.index[e], -hessian.value[e]);
    for (int e = by_column.start[j]; e < by_column.start[j + 1]; ++e)
      lines.push(n + by_column.index[e], -by_column.value[e]);
    lines.end_line();
  }
  for (int i = 0; i < rows(); ++i) {
    for (int e = by_row.start[i]; e < by_row.start[i + 1]; ++e) lines.push(by_row.index[e], by_row.value[e]);
    lines.end_line();
  }
}

}  // namespace bough::qp
