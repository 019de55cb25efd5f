#include "simplex/crash.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bough::qp {
namespace {

constexpr int kLongestCrashColumn = 4;    // longer ones slow the pivots by more than they save
constexpr double kCrashPivotShare = 0.1;  // of the column's largest element
constexpr double kLargestCrashWeight = 1e6;

struct CrashPivot {
  int column = 0;
  int element = 0;
};

// Those with fewer bounds come first, as they are likelier to stay basic, and then the shorter.
std::vector<int> crash_candidates(const ScaledProgram& program) {
  std::vector<int> columns;
  for (int j = 0; j < program.columns(); ++j) {
    if (program.cost[j] == 0.0 && program.lower[j] < program.upper[j] &&
        program.by_column.length(j) <= kLongestCrashColumn)
      columns.push_back(j);
  }
  const auto rank = [&](int j) {
    const int bounds = static_cast<int>(program.lower[j] > -kInf) + static_cast<int>(program.upper[j] < kInf);
    return std::pair(bounds, program.by_column.length(j));
  };
  std::stable_sort(columns.begin(), columns.end(), [&](int a, int b) { return rank(a) < rank(b); });
  return columns;
}

// Each column takes the shortest equation that no earlier one has an element in.
std::vector<CrashPivot> triangular_pivots(const ScaledProgram& program) {
  const SparseMatrix& a = program.by_column;
  std::vector<int> length(program.rows(), 0);
  for (const int i : a.index) ++length[i];
  std::vector<bool> is_open(program.rows());
  for (int i = 0, k = program.columns(); i < program.rows(); ++i, ++k)
    is_open[i] = program.lower[k] == program.upper[k];
  std::vector<CrashPivot> pivots;
  for (const int j : crash_candidates(program)) {
    double largest = 0.0;
    for (int k = a.start[j]; k < a.start[j + 1]; ++k) largest = std::max(largest, std::abs(a.value[k]));
    int best = -1;
    for (int k = a.start[j]; k < a.start[j + 1]; ++k) {
      if (!is_open[a.index[k]] || std::abs(a.value[k]) < kCrashPivotShare * largest) continue;
      if (best < 0 || length[a.index[k]] < length[a.index[best]]) best = k;
    }
    if (best < 0) continue;
    pivots.push_back({j, best});
    for (int k = a.start[j]; k < a.start[j + 1]; ++k) is_open[a.index[k]] = false;
  }
  return pivots;
}

}  // namespace

// The weights follow by back substitution. A column that would make the inverse too large is left out.
CrashBasis crash(const ScaledProgram& program) {
  const SparseMatrix& a = program.by_column;
  const int columns = program.columns();
  CrashBasis basis{std::vector(program.variables(), State::basic), std::vector(program.variables(), 1.0)};
  std::fill_n(basis.states.begin(), columns, State::at_lower);
  std::vector<CrashPivot> pivots = triangular_pivots(program);
  std::reverse(pivots.begin(), pivots.end());
  for (const auto [j, element] : pivots) {
    const int logical = columns + a.index[element];
    const double weight = basis.edge_weight[logical] / (a.value[element] * a.value[element]);
    if (!(weight <= kLargestCrashWeight)) continue;
    basis.states[j] = State::basic;
    basis.states[logical] = State::at_lower;
    basis.edge_weight[j] = weight;
    for (int k = a.start[j]; k < a.start[j + 1]; ++k)
      basis.edge_weight[columns + a.index[k]] += a.value[k] * a.value[k] * weight;
  }
  return basis;
}

}  // namespace bough::qp
