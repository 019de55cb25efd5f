// cuts/mixed_integer_rounding.h: the complemented mixed-integer rounding cut of a combination of rows.
//
// Take a base row sum a z = b and a divisor d, and let r(v) be the remainder of v on division by d. Then
//   sum g(a) z <= g(b),  with  g(a) = (d - r(b)) floor(a / d) + max(0, r(a) - r(b))  for an integer z
//                        and   g(a) = min(a, 0)                                      for a continuous z.
// In this scaling g is continuous with slopes 0 and 1, so an error in the base row is never magnified.
//
// Method: Marchand and Wolsey (Operations Research 49, 2001) for the choice of divisor and complements.
#pragma once

#include <vector>

#include "cuts/base_row.h"
#include "cuts/cut_builder.h"

namespace bough::engine {

class MixedIntegerRounding {
 public:
  // Appends the best cuts found from an identity on the variables; returns whether there were any. A positive
  // `divisor` is tried before those that the coefficients suggest.
  bool separate(const RelaxationView& lp, const SparseSum& identity, double divisor, std::vector<Cut>& cuts,
                WorkBudget& budget);

 private:
  void summarise_continuous();
  [[nodiscard]] double best_divisor(double suggested);
  [[nodiscard]] double efficacy(double divisor);
  [[nodiscard]] double sparsest_multiple(const RelaxationView& lp, double divisor) const;
  [[nodiscard]] bool emit(const RelaxationView& lp, double divisor, std::vector<Cut>& cuts,
                          WorkBudget& budget);

  BaseRow base_;
  CutBuilder builder_;
  std::vector<double> divisors_;
  // What does not depend on the divisor.
  double negative_activity_ = 0.0;
  double positive_activity_ = 0.0;
  double negative_squares_ = 0.0;
  double positive_squares_ = 0.0;
  std::int64_t work_ = 0;
};

}  // namespace bough::engine
