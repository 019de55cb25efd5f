// io/input/number.h: decimal text to the nearest double, whatever the locale.
//
// Method: where the digits and the power of ten are both exact doubles, one multiplication or division rounds
// correctly (Clinger, PLDI 1990); std::from_chars does the rest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace bough::io {

// In a file, a bound of this size or more is infinite, and a coefficient of this size is refused.
inline constexpr double kInfiniteBound = 1e20;

struct Number {
  double value = 0.0;
  std::size_t length = 0;  // of the text that was used; 0 if it does not open with a number
  bool overflow = false;
};

enum class Exponent : std::uint8_t { e_only, e_or_d };

// The longest unsigned decimal number that opens `text`.
[[nodiscard]] Number scan_number(std::string_view text, Exponent letters);

// A whole field: a sign, then a number with an E or D exponent, or a spelling of infinity. NaN is no number.
[[nodiscard]] std::optional<Number> parse_number(std::string_view field);

[[nodiscard]] inline bool is_number(std::string_view field) { return parse_number(field).has_value(); }

}  // namespace bough::io
