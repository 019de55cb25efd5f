// simplex/certificates.h: proofs that are computed from the program's own data, not from the factors.
//
// Invariant: each holds for any row weights at all, so drift in the basis can spoil a proof but not forge
// one. A Vertex is a Basis, or its counterpart on a dense tableau.
#pragma once

#include <algorithm>
#include <cmath>

#include "simplex/scaled_program.h"

namespace bough::qp {

// The Lagrangian bound of the row duals on the program's scaled objective. A reduced cost within the dual
// tolerance counts as zero toward a missing bound.
template <class Vertex>
[[nodiscard]] double proved_bound(Vertex& vertex) {
  const ScaledProgram& program = vertex.program;
  double sum = 0.0;
  for (int k = 0; k < program.variables(); ++k) {
    if (program.lower[k] == 0.0 && program.upper[k] == 0.0) continue;
    const double d = program.cost[k] - program.dot(k, vertex.row_dual.data());
    vertex.other_work += k < program.columns() ? program.by_column.length(k) + 2 : 2;
    const double bound = d > 0.0 ? program.lower[k] : program.upper[k];
    if (std::abs(bound) < kInf) {
      sum += d * bound;
    } else if (std::abs(d) <= vertex.dual_tolerance) {
      sum += d * vertex.value_of(k);
    } else {
      return -kInf;
    }
  }
  return sum;
}

// Whether sign * weights' [-A I] z is positive, by more than `margin` and rounding, for all z within
// bounds.lower and bounds.upper. It is zero wherever the rows hold.
template <class Vertex, class Bounds>
[[nodiscard]] bool proves_infeasible(Vertex& vertex, const Bounds& bounds, const WorkVector& weights,
                                     double sign, double margin) {
  constexpr double kCancellation = 1e-10;  // a sum this much smaller than its terms is taken for zero
  constexpr double kWeightNoise = 1e-12;   // relative to the largest weight
  constexpr double kSumRounding = 1e-14;
  const ScaledProgram& program = vertex.program;
  const SparseMatrix& a = program.by_column;
  double largest_weight = 0.0;
  for (const int i : weights.nonzeros())
    largest_weight = std::max(largest_weight, std::abs(weights.value[i]));
  double least = 0.0;
  double magnitude = 0.0;
  const auto add_term = [&](int variable, double coefficient, double term_size) {
    const double bound = coefficient > 0.0 ? bounds.lower[variable] : bounds.upper[variable];
    const double term = coefficient * bound;
    const bool is_noise =
        std::abs(coefficient) <= std::max(kCancellation * term_size, kWeightNoise * largest_weight);
    if (is_noise && std::abs(bound) == kInf) return;
    least += term;
    magnitude += std::abs(term);
  };
  for (int j = 0; j < program.columns(); ++j) {
    if (bounds.lower[j] == 0.0 && bounds.upper[j] == 0.0) continue;
    double coefficient = 0.0;
    double term_size = 0.0;
    for (int k = a.start[j]; k < a.start[j + 1]; ++k) {
      const double term = a.value[k] * weights.value[a.index[k]];
      coefficient += term;
      term_size += std::abs(term);
    }
    vertex.other_work += a.length(j) + 2;
    // Under huge weights, the last digits of the data could otherwise decide the proof.
    if (term_size > 0.0) magnitude += term_size * std::abs(vertex.value_of(j));
    if (coefficient != 0.0) add_term(j, sign * coefficient, term_size);
  }
  for (const int i : weights.nonzeros()) add_term(program.columns() + i, sign * weights.value[i], 0.0);
  return least > margin + kSumRounding * magnitude;
}

}  // namespace bough::qp
