#include "simplex/certificates.h"

namespace bough::qp {
namespace {

constexpr double kCancellation = 1e-10;  // a sum this much smaller than its terms is taken for zero
constexpr double kWeightNoise = 1e-12;   // relative to the largest weight
constexpr double kSumRounding = 1e-14;

}  // namespace

double proved_bound(Basis& basis) {
  const ScaledProgram& program = basis.program;
  double sum = 0.0;
  for (int k = 0; k < program.variables(); ++k) {
    if (program.lower[k] == 0.0 && program.upper[k] == 0.0) continue;
    const double d = program.cost[k] - program.dot(k, basis.row_dual.data());
    basis.other_work += k < program.columns() ? program.by_column.length(k) + 2 : 2;
    const double bound = d > 0.0 ? program.lower[k] : program.upper[k];
    if (std::abs(bound) < kInf) {
      sum += d * bound;
    } else if (std::abs(d) <= basis.dual_tolerance) {
      sum += d * basis.value_of(k);
    } else {
      return -kInf;
    }
  }
  return sum;
}

bool proves_infeasible(Basis& basis, const WorkVector& weights, double sign, double margin) {
  const ScaledProgram& program = basis.program;
  const SparseMatrix& a = program.by_column;
  double largest_weight = 0.0;
  for (const int i : weights.nonzeros())
    largest_weight = std::max(largest_weight, std::abs(weights.value[i]));
  double least = 0.0;
  double magnitude = 0.0;
  const auto add_term = [&](int variable, double coefficient, double term_size) {
    const double bound = coefficient > 0.0 ? basis.lower[variable] : basis.upper[variable];
    const double term = coefficient * bound;
    const bool is_noise =
        std::abs(coefficient) <= std::max(kCancellation * term_size, kWeightNoise * largest_weight);
    if (is_noise && std::abs(bound) == kInf) return;
    least += term;
    magnitude += std::abs(term);
  };
  for (int j = 0; j < program.columns(); ++j) {
    if (basis.lower[j] == 0.0 && basis.upper[j] == 0.0) continue;
    double coefficient = 0.0;
    double term_size = 0.0;
    for (int k = a.start[j]; k < a.start[j + 1]; ++k) {
      const double term = a.value[k] * weights.value[a.index[k]];
      coefficient += term;
      term_size += std::abs(term);
    }
    basis.other_work += a.length(j) + 2;
    // Under huge weights, the last digits of the data could otherwise decide the proof.
    if (term_size > 0.0) magnitude += term_size * std::abs(basis.value_of(j));
    if (coefficient != 0.0) add_term(j, sign * coefficient, term_size);
  }
  for (const int i : weights.nonzeros()) add_term(program.columns() + i, sign * weights.value[i], 0.0);
  return least > margin + kSumRounding * magnitude;
}

}  // namespace bough::qp
