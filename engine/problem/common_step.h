// problem/common_step.h: the greatest common divisor of floating-point numbers.
//
// Method: continued fractions.
#pragma once

#include <span>

namespace bough::engine {

// The least multiplier that makes a positive ratio whole, up to a relative tolerance, or 0 if it is beyond
// the limit.
[[nodiscard]] double denominator_of(double ratio, double tolerance, double limit);

// The largest step of which every value is a whole multiple, up to a relative tolerance. Returns 0 if there
// is none such that the multiples stay within `largest_multiple`. No value may be zero.
[[nodiscard]] double common_step(std::span<const double> values, double tolerance, double largest_multiple);

}  // namespace bough::engine
