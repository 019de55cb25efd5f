#include "plain_text.h"

#include <array>
#include <charconv>
#include <cmath>

namespace bough::cli {
namespace {

// The length of the character that `bytes` starts with; 0 if it is a control character or not valid UTF-8.
std::size_t printable_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  if (lead < 0x80) return lead >= ' ' && lead != 0x7f ? 1 : 0;
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc0 || lead > 0xf4 || bytes.size() < length) return 0;
  std::uint32_t code = lead & (0x7fU >> length);
  for (const char next : bytes.substr(1, length - 1)) {
    if ((next & 0xc0) != 0x80) return 0;
    code = code << 6U | (next & 0x3fU);
  }
  constexpr std::array<std::uint32_t, 5> kLeastOfLength{0, 0, 0xa0, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
  return code >= kLeastOfLength[length] && code <= 0x10ffff && !is_surrogate ? length : 0;
}

std::string two_hex_digits(char byte) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  return {kDigits[(byte >> 4) & 15], kDigits[byte & 15]};
}

std::string with_escapes(std::string_view bytes, bool escape_backslash) {
  std::string text;
  while (!bytes.empty()) {
    const std::size_t length = escape_backslash && bytes.starts_with("\\x") ? 0 : printable_length(bytes);
    if (length == 0) text += "\\x" + two_hex_digits(bytes.front());
    text += bytes.substr(0, length);
    bytes.remove_prefix(length == 0 ? 1 : length);
  }
  return text;
}

}  // namespace

std::string escaped(std::string_view bytes) { return with_escapes(bytes, true); }

std::string printable(std::string_view bytes) { return with_escapes(bytes, false); }

std::string exact_text(std::optional<double> value) {
  if (!value || !std::isfinite(*value)) return "";
  std::array<char, 32> digits{};
  // Adding zero turns -0 into 0.
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), *value + 0.0).ptr};
}

std::string csv_field(std::string_view bytes) {
  const std::string text = printable(bytes);
  if (text.empty()) return "";
  const bool is_formula = text.find_first_of("=+-@") == text.find_first_not_of(' ');
  std::string field = is_formula ? "\"'" : "\"";
  for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

JsonValue::JsonValue(std::string_view bytes) : text_(1, '"') {
  for (const char letter : printable(bytes)) {
    if (letter == '<' || letter == '>' || letter == '&') {
      text_ += "\\u00" + two_hex_digits(letter);
      continue;
    }
    if (letter == '"' || letter == '\\') text_ += '\\';
    text_ += letter;
  }
  text_ += '"';
}

JsonValue::JsonValue(std::optional<double> value)
    : text_(value && std::isfinite(*value) ? exact_text(value) : "null") {}

JsonValue::JsonValue(const JsonArray& array) : text_(array.text()) {}

JsonValue::JsonValue(const JsonObject& object) : text_(object.text()) {}

JsonArray& JsonArray::add(const JsonValue& value) {
  if (!items_.empty()) items_ += ',';
  items_ += value.text();
  return *this;
}

JsonObject::JsonObject(std::string_view json) : members_(json.substr(1, json.rfind('}') - 1)) {}

JsonObject& JsonObject::add(std::string_view key, const JsonValue& value) {
  if (!members_.empty()) members_ += ',';
  members_.append(JsonValue(key).text()).append(1, ':').append(value.text());
  return *this;
}

}  // namespace bough::cli
