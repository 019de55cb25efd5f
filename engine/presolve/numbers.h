// presolve/numbers.h: the thresholds and the careful arithmetic that the reductions share.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "problem/precise_sum.h"

namespace bough::engine::presolving {

// An absolute difference that no solver tolerance can see.
inline constexpr double kNegligible = 1e-9;
// The most that rounding may have moved a value which presolve then treats as exact.
inline constexpr double kLargestError = 1e-7;
// Two numbers that differ relatively by no more than this differ only by rounding.
inline constexpr double kRounding = 1e-12;
// The relative error assumed of a sum, against the sizes of its terms.
inline constexpr double kNoise = 1e-14;
// A few units in the last place.
inline constexpr double kCancellation = 1e-15;
// Moving a term larger than this into a row's sides would cost the row its accuracy.
inline constexpr double kLargeTerm = 1e9;
// A term this large counts as infinite in an activity.
inline constexpr double kHugeTerm = 1e15;
// Nothing is deduced by dividing by a coefficient smaller than this.
inline constexpr double kTinyCoefficient = 1e-7;
// A row vouches for a bound only through a coefficient this large, since it may be violated a little itself.
inline constexpr double kFirmCoefficient = 1e-4;

// A direction is +1 (up) or -1 (down). Multiplying by it turns every bound into an upper bound, a "limit".
inline constexpr std::array<int, 2> kDirections{1, -1};

// A number for each pair of a line and a direction. Flipping the lowest bit flips the direction.
[[nodiscard]] inline int code_of(int line, int direction) {
  return 2 * line + static_cast<int>(direction < 0);
}
[[nodiscard]] inline int line_of(int code) { return code >> 1; }
[[nodiscard]] inline int direction_of(int code) { return (code & 1) == 0 ? 1 : -1; }

// One of 64 bits, for a quick test that one set of indices cannot be within another.
[[nodiscard]] inline std::uint64_t signature_bit(int index) {
  return 1ULL << ((static_cast<std::uint64_t>(index) * 0x9e3779b97f4a7c15ULL) >> 58U);
}

[[nodiscard]] inline int sign_of(double value) { return value > 0.0 ? 1 : -1; }

[[nodiscard]] inline bool nearly_equal(double a, double b) {
  return std::abs(a - b) <= kRounding * std::max(std::abs(a), std::abs(b));
}

[[nodiscard]] inline bool is_integral(double value) {
  return std::abs(value - std::rint(value)) <=
         std::min(kNegligible, kRounding * std::max(1.0, std::abs(value)));
}

// The nearest whole number if only rounding parts the two, otherwise the value itself.
[[nodiscard]] inline double tidied(double value) { return is_integral(value) ? std::rint(value) : value; }

// Whether `value` is a nonzero whole multiple of `unit`.
[[nodiscard]] inline bool is_multiple(double value, double unit) {
  const double ratio = value / unit;
  return std::abs(ratio) > 0.5 && is_integral(ratio);
}

// a + b, but zero where the two cancel.
[[nodiscard]] inline double cancelling_sum(double a, double b, double tolerance) {
  const double sum = a + b;
  return std::abs(sum) <= tolerance * std::abs(b) ? 0.0 : sum;
}

}  // namespace bough::engine::presolving
