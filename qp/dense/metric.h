// dense/metric.h: how the variables of a strictly convex program respond to each other's multipliers.
//
// With C = [I; A] the variables are v = Cx, and stationarity reads v = v0 + Gz, where z holds the
// multipliers, v0 is the unconstrained minimum and G = C inverse(H) C'.
//
// Invariant: G = M'M for M = inverse(R') C' and the Cholesky factor R'R = H. A row of G is computed when it
// is first asked for.
#pragma once

#include <cstdint>
#include <vector>

#include "bough/qp/program.h"
#include "dense/kernels.h"

namespace bough::qp::dense {

inline constexpr int kMostColumns = 500;

class Metric {
 public:
  explicit Metric(const Kernels& kernels) : kernels_(kernels) {}

  // Returns false unless the Hessian is positive definite by a clear margin.
  [[nodiscard]] bool build(const Program& program);

  [[nodiscard]] const double* response(int variable);  // a row of G
  [[nodiscard]] double self_response(int variable) const { return diagonal_[variable]; }
  // values -= C inverse(H) gradient.
  void take_newton_step(const double* gradient, double* values);
  // out = start + [Hx; Ax], from the data alone.
  void multiply(double* out, const double* start, const double* x);

  [[nodiscard]] std::int64_t elements_touched() const { return touched_; }

 private:
  Kernels kernels_;
  int columns_ = 0;
  Matrix data_;  // [H A']
  Matrix root_;  // M
  Matrix gram_;
  std::vector<std::uint8_t> is_computed_;
  std::vector<double> diagonal_, weights_;
  std::int64_t touched_ = 0;
};

}  // namespace bough::qp::dense
