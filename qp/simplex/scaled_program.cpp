#include "simplex/scaled_program.h"

#include <algorithm>
#include <cmath>

namespace bough::qp {
namespace {

constexpr double kLargestScale = 0x1.0p20;
constexpr double kWellScaled = 8.0;  // a matrix with every element within this factor of 1 is left alone
constexpr int kGeometricPasses = 4;
constexpr double kLargestTypicalCost = 1024.0;

double nearest_power_of_two(double x) {
  int exponent = 0;
  const double mantissa = std::frexp(x, &exponent);
  return std::ldexp(1.0, mantissa < M_SQRT1_2 ? exponent - 1 : exponent);
}

double usable_scale(double x) {
  return nearest_power_of_two(std::clamp(x, 1.0 / kLargestScale, kLargestScale));
}

struct Spread {
  double least = kInf;
  double most = 0.0;
  void add(double x) {
    least = std::min(least, x);
    most = std::max(most, x);
  }
  [[nodiscard]] double centring_factor() const { return most > 0.0 ? 1.0 / std::sqrt(least * most) : 1.0; }
};

// Finds factors that bring each row_factor[i] * |a_ij| * column_factor[j] near 1.
void find_factors(const SparseMatrix& a, std::vector<double>& row_factor,
                  std::vector<double>& column_factor) {
  Spread whole;
  for (const double value : a.value) whole.add(std::abs(value));
  if (whole.least >= 1.0 / kWellScaled && whole.most <= kWellScaled) return;
  std::vector<Spread> rows;
  for (int pass = 0; pass < kGeometricPasses; ++pass) {
    const bool last = pass + 1 == kGeometricPasses;
    rows.assign(row_factor.size(), {});
    for (int j = 0; j < a.lines(); ++j) {
      for (int k = a.start[j]; k < a.start[j + 1]; ++k)
        rows[a.index[k]].add(std::abs(a.value[k]) * column_factor[j]);
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
      row_factor[i] = last ? usable_scale(rows[i].centring_factor()) : rows[i].centring_factor();
    }
    for (int j = 0; j < a.lines(); ++j) {
      Spread column;
      for (int k = a.start[j]; k < a.start[j + 1]; ++k)
        column.add(std::abs(a.value[k]) * row_factor[a.index[k]]);
      column_factor[j] =
          last && column.most > 0.0 ? usable_scale(1.0 / column.most) : column.centring_factor();
    }
  }
}

}  // namespace

ScaledProgram::ScaledProgram(const Program& program)
    : by_column(program.by_column), scale(program.columns(), 1.0), offset(program.offset) {
  std::vector<double> row_factor(program.rows(), 1.0);
  find_factors(by_column, row_factor, scale);
  for (int j = 0; j < columns(); ++j) {
    for (int k = by_column.start[j]; k < by_column.start[j + 1]; ++k) {
      by_column.value[k] *= -row_factor[by_column.index[k]] * scale[j];
    }
    lower.push_back(program.lower[j] / scale[j]);
    upper.push_back(program.upper[j] / scale[j]);
  }
  for (int i = 0; i < program.rows(); ++i) {
    scale.push_back(1.0 / row_factor[i]);
    lower.push_back(program.row_lower[i] * row_factor[i]);
    upper.push_back(program.row_upper[i] * row_factor[i]);
  }
  set_costs(program.cost);
}

void ScaledProgram::set_costs(std::span<const double> unscaled) {
  cost.assign(variables(), 0.0);
  double exponents = 0.0;
  int nonzeros = 0;
  for (int j = 0; j < columns(); ++j) {
    cost[j] = unscaled[j] * scale[j];
    if (cost[j] == 0.0) continue;
    exponents += std::ilogb(cost[j]);
    ++nonzeros;
  }
  const double typical = nonzeros == 0 ? 1.0 : std::exp2(std::max(-900.0, std::round(exponents / nonzeros)));
  typical_cost = std::clamp(typical, 1.0, kLargestTypicalCost);
  cost_scale = typical_cost / typical;
  for (double& c : cost) c *= cost_scale;
}

void ScaledProgram::add_rows(const SparseMatrix& by_row, std::span<const double> row_lower,
                             std::span<const double> row_upper) {
  const int first_row = rows();
  for (int i = 0; i < by_row.lines(); ++i) {
    Spread row;
    for (int k = by_row.start[i]; k < by_row.start[i + 1]; ++k)
      row.add(std::abs(by_row.value[k]) * scale[by_row.index[k]]);
    scale.push_back(row.most > 0.0 ? usable_scale(row.most) : 1.0);
    cost.push_back(0.0);
    lower.push_back(row_lower[i] / scale.back());
    upper.push_back(row_upper[i] / scale.back());
  }
  const SparseMatrix added = by_row.transposed(columns());
  SparseMatrix merged;
  merged.index.reserve(by_column.nonzeros() + added.nonzeros());
  merged.value.reserve(by_column.nonzeros() + added.nonzeros());
  for (int j = 0; j < columns(); ++j) {
    for (int k = by_column.start[j]; k < by_column.start[j + 1]; ++k)
      merged.push(by_column.index[k], by_column.value[k]);
    for (int k = added.start[j]; k < added.start[j + 1]; ++k) {
      const int row = first_row + added.index[k];
      merged.push(row, -added.value[k] * scale[j] / scale[columns() + row]);
    }
    merged.end_line();
  }
  by_column = std::move(merged);
}

void ScaledProgram::drop_rows(std::span<const std::uint8_t> marks) {
  const int n = columns();
  std::vector<int> new_row(rows(), -1);
  int kept = 0;
  for (std::size_t i = 0; i < new_row.size(); ++i) {
    if (marks[i] != 0) continue;
    for (std::vector<double>* values : {&scale, &lower, &upper}) (*values)[n + kept] = (*values)[n + i];
    new_row[i] = kept++;
  }
  for (std::vector<double>* values : {&scale, &cost, &lower, &upper}) values->resize(n + kept);
  int to = 0;
  for (int j = 0, k = 0; j < n; ++j) {
    for (; k < by_column.start[j + 1]; ++k) {
      if (new_row[by_column.index[k]] < 0) continue;
      by_column.index[to] = new_row[by_column.index[k]];
      by_column.value[to++] = by_column.value[k];
    }
    by_column.start[j + 1] = to;
  }
  by_column.index.resize(to);
  by_column.value.resize(to);
}

}  // namespace bough::qp
