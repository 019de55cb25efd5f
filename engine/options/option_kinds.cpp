#include "options/option_kinds.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

namespace bough::option_kinds {
namespace {

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  const std::size_t first = text.find_first_not_of(kBlanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

// Independent of the locale, and only if the number is all of the text.
template <class Number>
std::optional<Number> parse(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

// Also takes a whole number written as 1e6 or 100.0, as long as a double holds it exactly.
std::optional<std::int64_t> parse_whole(std::string_view text) {
  if (const auto whole = parse<std::int64_t>(text)) return whole;
  constexpr double kLargestExact = 0x1p53;
  const auto real = parse<double>(text);
  if (!real || *real != std::trunc(*real) || std::abs(*real) > kLargestExact) return std::nullopt;
  return static_cast<std::int64_t>(*real);
}

std::string shortest_text(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

}  // namespace

std::string canonical_word(std::string_view text) {
  std::string word(trimmed(text));
  for (char& letter : word) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    if (letter == '-') letter = '_';
  }
  return word;
}

bool Switch::read(Options& options, std::string_view text) const {
  const std::string word = canonical_word(text);
  const bool on = word == "on" || word == "true" || word == "yes" || word == "1";
  const bool off = word == "off" || word == "false" || word == "no" || word == "0";
  if (on || off) options.*field = on;
  return on || off;
}

std::string Switch::write(const Options& options) const { return options.*field ? "on" : "off"; }

std::string Switch::allowed() { return "on or off"; }

bool Count::read(Options& options, std::string_view text) const {
  const std::string word = canonical_word(text);
  std::optional<std::int64_t> value = parse_whole(text);
  if (value && *value < 0) return false;  // so that -1 does not pass for kClassicLimit
  if (word == "none" && words != Words::no) value = kNoLimit;
  if (word == "classic" && words == Words::none_or_classic) value = kClassicLimit;
  if (value) options.*field = *value;
  return value.has_value();
}

std::string Count::write(const Options& options) const {
  const std::int64_t value = options.*field;
  if (value == kNoLimit && words != Words::no) return "none";
  if (value == kClassicLimit && words == Words::none_or_classic) return "classic";
  return std::to_string(value);
}

bool Count::holds(const Options& options) const {
  const std::int64_t value = options.*field;
  return (value >= least && value <= most) || (value == kClassicLimit && words == Words::none_or_classic);
}

std::string Count::allowed() const {
  std::string text = "a whole number from " + std::to_string(least);
  if (most != kNoLimit) text += " to " + std::to_string(most);
  if (words == Words::none) text += ", or none";
  if (words == Words::none_or_classic) text += ", none or classic";
  return text;
}

bool Real::read(Options& options, std::string_view text) const {
  const std::optional<double> value = canonical_word(text) == "none" ? kInfinity : parse<double>(text);
  if (value) options.*field = *value;
  return value.has_value();
}

std::string Real::write(const Options& options) const {
  return options.*field == kInfinity ? "none" : shortest_text(options.*field);
}

bool Real::holds(const Options& options) const {
  const double value = options.*field;
  return (lower.included ? value >= lower.value : value > lower.value) &&
         (upper.included ? value <= upper.value : value < upper.value);
}

std::string Real::allowed() const {
  std::string text = "a number";
  if (std::isfinite(lower.value))
    text += (lower.included ? " from " : " above ") + shortest_text(lower.value);
  if (std::isfinite(upper.value)) {
    return text + (upper.included ? " to " : " and below ") + shortest_text(upper.value);
  }
  return upper.included ? text + ", or none" : text;
}

bool Choice::read(Options& options, std::string_view text) const {
  const auto found = std::find(names.begin(), names.end(), canonical_word(text));
  if (found != names.end()) set(options, static_cast<std::size_t>(found - names.begin()));
  return found != names.end();
}

std::string Choice::write(const Options& options) const {
  return holds(options) ? std::string(names[get(options)]) : std::to_string(get(options));
}

std::string Choice::allowed() const {
  std::string text(names.front());
  for (std::size_t k = 1; k < names.size(); ++k)
    text.append(k + 1 < names.size() ? ", " : " or ").append(names[k]);
  return text;
}

bool Path::read(Options& options, std::string_view text) const {
  options.*field = text;
  return true;
}

bool Path::holds(const Options& options) const {
  return (options.*field).find_first_of(std::string_view("\n\r\0", 3)) == std::string::npos;
}

std::string Path::allowed() { return "a path on one line, or empty"; }

}  // namespace bough::option_kinds
