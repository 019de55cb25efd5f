#include "input/number.h"

#include <array>
#include <charconv>
#include <limits>
#include <string>

#include "input/text.h"

namespace bough::io {
namespace {

constexpr std::array<double, 23> kPowersOfTen{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                              1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                              1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
constexpr std::int64_t kHugeExponent = std::int64_t{1} << 40;

// `text` is a well-formed number, whose exponent, if any, starts at `mantissa_size` and is `exponent`.
Number convert_slowly(std::string_view text, std::size_t mantissa_size, std::int64_t exponent) {
  std::string respelled;
  if (mantissa_size < text.size() && to_lower(text[mantissa_size]) == 'd') {
    respelled = text;
    respelled[mantissa_size] = 'e';
    text = respelled;
  }
  Number number{.length = text.size()};
  if (std::from_chars(text.data(), text.data() + text.size(), number.value).ec == std::errc{}) return number;

  const std::string_view mantissa = text.substr(0, mantissa_size);
  const auto point = static_cast<std::int64_t>(std::min(mantissa.find('.'), mantissa.size()));
  const std::int64_t magnitude =
      point - static_cast<std::int64_t>(mantissa.find_first_not_of("0.")) + exponent;
  if (magnitude > 0) {
    number.value = std::numeric_limits<double>::infinity();
    // Programs that print the largest double with too few digits round it up, and mean infinity by it.
    number.overflow = exponent != 308 || !mantissa.starts_with("1.79769");
  }
  return number;
}

}  // namespace

Number scan_number(std::string_view text, Exponent letters) {
  std::size_t at = 0;
  std::uint64_t digits = 0;  // wraps around beyond 19 of them, and is then not used
  const auto take_digits = [&] {
    const std::size_t begin = at;
    for (; at < text.size() && is_digit(text[at]); ++at) digits = 10 * digits + (text[at] - '0');
    return static_cast<std::int64_t>(at - begin);
  };
  const std::int64_t whole = take_digits();
  std::int64_t fraction = 0;
  if (at < text.size() && text[at] == '.') {
    ++at;
    fraction = take_digits();
  }
  if (whole + fraction == 0) return {};

  const std::size_t mantissa_size = at;
  std::int64_t exponent = 0;
  if (at + 1 < text.size() &&
      (to_lower(text[at]) == 'e' || (letters == Exponent::e_or_d && to_lower(text[at]) == 'd'))) {
    const bool negative = text[at + 1] == '-';
    std::size_t end = at + (negative || text[at + 1] == '+' ? 2 : 1);
    for (; end < text.size() && is_digit(text[end]); at = ++end) {
      exponent = std::min(10 * exponent + (text[end] - '0'), kHugeExponent);
    }
    if (negative) exponent = -exponent;
  }

  const std::int64_t power = exponent - fraction;
  if (whole + fraction > 19 || digits > std::uint64_t{1} << 53U || power < -22 || power > 22) {
    return convert_slowly(text.substr(0, at), mantissa_size, exponent);
  }
  const auto exact = static_cast<double>(digits);
  return {.value = power < 0 ? exact / kPowersOfTen[-power] : exact * kPowersOfTen[power], .length = at};
}

std::optional<Number> parse_number(std::string_view field) {
  if (field.empty()) return std::nullopt;
  const bool negative = field.front() == '-';
  const std::string_view digits = field.substr(negative || field.front() == '+' ? 1 : 0);
  Number number = scan_number(digits, Exponent::e_or_d);
  if (number.length == 0 || number.length != digits.size()) {
    if (!spells_any(digits, "inf", "infinity")) return std::nullopt;
    number = {.value = std::numeric_limits<double>::infinity()};
  }
  number.value = negative ? 0.0 - number.value : number.value;  // never a negative zero
  number.length = field.size();
  return number;
}

}  // namespace bough::io
