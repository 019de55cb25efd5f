// checkpoint/archive.h: plain data as bytes, and back.
//
// Invariant: Decoder reads exactly what Encoder wrote, and throws InputError where the bytes end early.
// Numbers are little-endian with their own width; a vector or a text is its length and then its elements; a
// variant is its index and then its value; a plain structure is its fields in order.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "bough/error.h"

namespace bough::engine {

static_assert(std::endian::native == std::endian::little);

// Changes whenever one aligned word of the bytes does, and almost surely with any other damage.
[[nodiscard]] inline std::uint64_t checksum(std::string_view bytes) {
  std::uint64_t sum = bytes.size();
  for (std::size_t at = 0; at < bytes.size(); at += sizeof sum) {
    std::uint64_t word = 0;
    bytes.copy(reinterpret_cast<char*>(&word), sizeof word, at);
    sum = (sum ^ word) * 0x9e3779b97f4a7c15U;
    sum ^= sum >> 29U;
  }
  return sum;
}

struct AnyField {
  template <class Field>
  operator Field() const;
};

template <class Structure, class... Fields>
constexpr int count_fields() {
  if constexpr (requires { Structure{Fields{}..., AnyField{}}; }) {
    return count_fields<Structure, Fields..., AnyField>();
  } else {
    return sizeof...(Fields);
  }
}

// Passes all fields of a plain structure, so that a field added later cannot be forgotten.
template <class Structure, class Archive>
void visit_fields(Structure& object, Archive& archive) {
  constexpr int kCount = count_fields<std::remove_const_t<Structure>>();
  // clang-format off
  if constexpr (kCount == 1) { auto& [a] = object; archive(a); }
  else if constexpr (kCount == 2) { auto& [a, b] = object; archive(a, b); }
  else if constexpr (kCount == 3) { auto& [a, b, c] = object; archive(a, b, c); }
  else if constexpr (kCount == 4) { auto& [a, b, c, d] = object; archive(a, b, c, d); }
  else if constexpr (kCount == 5) { auto& [a, b, c, d, e] = object; archive(a, b, c, d, e); }
  else if constexpr (kCount == 6) { auto& [a, b, c, d, e, f] = object; archive(a, b, c, d, e, f); }
  else if constexpr (kCount == 7) { auto& [a, b, c, d, e, f, g] = object; archive(a, b, c, d, e, f, g); }
  else if constexpr (kCount == 8) { auto& [a, b, c, d, e, f, g, h] = object; archive(a, b, c, d, e, f, g, h); }
  else if constexpr (kCount == 9) { auto& [a, b, c, d, e, f, g, h, i] = object; archive(a, b, c, d, e, f, g, h, i); }
  else { auto& [a, b, c, d, e, f, g, h, i, j] = object; archive(a, b, c, d, e, f, g, h, i, j); }
  // clang-format on
}

template <class Value>
concept Scalar = std::is_arithmetic_v<Value> || std::is_enum_v<Value>;

class Encoder {
 public:
  template <class... Values>
  void operator()(const Values&... values) {
    (write(values), ...);
  }

  std::string bytes;

 private:
  template <class Value>
  void write(const Value& value) {
    if constexpr (Scalar<Value>) {
      bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else {
      visit_fields(value, *this);
    }
  }
  void write(const std::string& text) {
    write(std::uint64_t{text.size()});
    bytes += text;
  }
  template <class Element>
  void write(const std::vector<Element>& elements) {
    write(std::uint64_t{elements.size()});
    if constexpr (Scalar<Element>) {
      bytes.append(reinterpret_cast<const char*>(elements.data()), elements.size() * sizeof(Element));
    } else {
      for (const Element& element : elements) write(element);
    }
  }
  template <class... Kinds>
  void write(const std::variant<Kinds...>& choice) {
    write(static_cast<std::uint8_t>(choice.index()));
    std::visit([this](const auto& value) { this->write(value); }, choice);
  }
};

class Decoder {
 public:
  explicit Decoder(std::string_view bytes) : rest_(bytes) {}

  template <class... Values>
  void operator()(Values&... values) {
    (read(values), ...);
  }
  [[nodiscard]] bool is_at_end() const { return rest_.empty(); }

  static void require(bool holds) {
    if (!holds) throw InputError("the checkpoint is damaged: its contents do not fit together");
  }

 private:
  std::string_view take(std::size_t count) {
    require(count <= rest_.size());
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }
  std::size_t read_length() {
    std::uint64_t length = 0;
    read(length);
    require(length <= rest_.size());
    return length;
  }

  template <class Value>
  void read(Value& value) {
    if constexpr (Scalar<Value>) {
      std::memcpy(&value, take(sizeof value).data(), sizeof value);
    } else {
      visit_fields(value, *this);
    }
  }
  void read(bool& value) { value = take(1)[0] != 0; }
  void read(std::string& text) { text = take(read_length()); }
  template <class Element>
  void read(std::vector<Element>& elements) {
    elements.resize(read_length());
    for (Element& element : elements) read(element);
  }
  template <class... Kinds>
  void read(std::variant<Kinds...>& choice) {
    std::uint8_t index = 0;
    read(index);
    require(index < sizeof...(Kinds));
    ((index-- == 0 ? read(choice.template emplace<Kinds>()) : void()), ...);
  }

  std::string_view rest_;
};

}  // namespace bough::engine
