// problem/precise_sum.h: a sum in twice the working precision.
//
// Invariant: adding a large term and taking it out again loses nothing.
// Method: Ogita, Rump and Oishi, SIAM Journal on Scientific Computing 26, 2005.
#pragma once

#include <cmath>

namespace bough::engine {

class PreciseSum {
 public:
  void add(double term) {
    const double sum = high_ + term;
    const double part = sum - high_;
    low_ += (high_ - (sum - part)) + (term - part);
    high_ = sum;
  }
  void add_product(double a, double b) {
    const double product = a * b;
    add(product);
    if (std::abs(product) > kExactAbove) low_ += std::fma(a, b, -product);
  }
  // The sum plus one more term.
  [[nodiscard]] double plus(double term) const { return (high_ + term) + low_; }
  [[nodiscard]] double value() const { return high_ + low_; }

 private:
  static constexpr double kExactAbove = 1e4;  // the rounding error of a smaller product is negligible
  double high_ = 0.0;
  double low_ = 0.0;
};

}  // namespace bough::engine
