// cli/plain_text.h: writes any bytes as JSON, as CSV or on a terminal, so that they stay text there.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bough::cli {

// Valid UTF-8 without control characters: each other byte becomes \xNN. So does a backslash before an x,
// which keeps different inputs different.
[[nodiscard]] std::string escaped(std::string_view bytes);
// The same, but it leaves backslashes alone, and so does not change text that is already escaped.
[[nodiscard]] std::string printable(std::string_view bytes);

// The shortest text that reads back exactly; empty unless there is a finite value.
[[nodiscard]] std::string exact_text(std::optional<double> value);

// In quotes, and after an apostrophe if a spreadsheet would take it for a formula.
[[nodiscard]] std::string csv_field(std::string_view bytes);

class JsonArray;
class JsonObject;

// One value as JSON. A string holds no <, > or &, so it is safe inside a page. A number that is not finite is
// null.
class JsonValue {
 public:
  JsonValue(std::string_view bytes);
  JsonValue(const std::string& bytes) : JsonValue(std::string_view(bytes)) {}
  JsonValue(const char* bytes) : JsonValue(std::string_view(bytes)) {}
  JsonValue(std::optional<double> value);
  JsonValue(double value) : JsonValue(std::optional(value)) {}
  template <std::integral Whole>
  JsonValue(Whole value) : text_(std::to_string(value)) {}
  JsonValue(const JsonArray& array);
  JsonValue(const JsonObject& object);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

class JsonArray {
 public:
  JsonArray& add(const JsonValue& value);
  [[nodiscard]] std::string text() const { return '[' + items_ + ']'; }

 private:
  std::string items_;
};

class JsonObject {
 public:
  JsonObject() = default;
  explicit JsonObject(std::string_view json);  // carries on the text of an object
  JsonObject& add(std::string_view key, const JsonValue& value);
  [[nodiscard]] std::string text() const { return '{' + members_ + '}'; }

 private:
  std::string members_;
};

}  // namespace bough::cli
