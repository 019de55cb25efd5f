// io/input/text.h: lines, words and the few operations on them that the readers share. None uses the locale.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace bough::io {

struct Line {
  std::string_view text{};  // without its end
  std::int64_t number = 0;
};

[[nodiscard]] constexpr bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }
[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
[[nodiscard]] constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
[[nodiscard]] constexpr bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }
[[nodiscard]] constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

[[nodiscard]] constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// Like substr(), but empty rather than an error beyond the end.
[[nodiscard]] constexpr std::string_view slice(std::string_view text, std::size_t begin,
                                               std::size_t end = std::string_view::npos) {
  begin = std::min(begin, text.size());
  return text.substr(begin, end - begin);
}

// Removes the first word from `text` and returns it; empty if there is none.
constexpr std::string_view take_word(std::string_view& text) {
  std::size_t begin = 0;
  while (begin < text.size() && is_blank(text[begin])) ++begin;
  std::size_t end = begin;
  while (end < text.size() && !is_blank(text[end])) ++end;
  const std::string_view word(text.data() + begin, end - begin);
  text.remove_prefix(end);
  return word;
}

// Whether `text` spells `keyword`, in any case.
[[nodiscard]] constexpr bool spells(std::string_view text, std::string_view keyword) {
  return text.size() == keyword.size() &&
         std::equal(text.begin(), text.end(), keyword.begin(),
                    [](char a, char b) { return to_lower(a) == to_lower(b); });
}
template <class... Keywords>
[[nodiscard]] constexpr bool spells_any(std::string_view text, Keywords... keywords) {
  return (spells(text, keywords) || ...);
}
[[nodiscard]] constexpr bool opens_with(std::string_view text, std::string_view keyword) {
  return spells(text.substr(0, keyword.size()), keyword);
}

template <class Unsigned>
[[nodiscard]] Unsigned bytes_at(std::string_view text, std::size_t at) {
  Unsigned bytes = 0;
  std::memcpy(&bytes, text.data() + at, sizeof bytes);
  return bytes;
}

// a == b, but reads nothing beyond either text. memcmp() loads whole vectors, and so waits for a cache line
// after the name that no reader has prefetched.
[[nodiscard]] inline bool same_text(std::string_view a, std::string_view b) {
  const std::size_t size = a.size();
  if (size != b.size()) return false;
  const auto agree = [&]<class Unsigned>(Unsigned /*width*/, std::size_t at) {
    return bytes_at<Unsigned>(a, at) == bytes_at<Unsigned>(b, at);
  };
  if (size > 8) {
    for (std::size_t at = 0; at + 8 < size; at += 8) {
      if (!agree(std::uint64_t{}, at)) return false;
    }
    return agree(std::uint64_t{}, size - 8);
  }
  if (size >= 4) return agree(std::uint32_t{}, 0) && agree(std::uint32_t{}, size - 4);
  return size == 0 || (a.front() == b.front() && a[size / 2] == b[size / 2] && a.back() == b.back());
}

// Eight bytes at a time, each step a multiplication and a shift.
[[nodiscard]] inline std::uint32_t hash_text(std::string_view text) {
  const auto mix = [](std::uint64_t state, std::uint64_t bytes) {
    state = (state ^ bytes) * 0x9e3779b97f4a7c15U;
    return state ^ (state >> 29U);
  };
  const auto load = [&text]<class Unsigned>(Unsigned /*width*/, std::size_t at) -> std::uint64_t {
    return bytes_at<Unsigned>(text, at);
  };
  const std::size_t size = text.size();
  std::uint64_t state = size * 0xbf58476d1ce4e5b9U;
  if (size > 8) {
    for (std::size_t at = 0; at + 8 < size; at += 8) state = mix(state, load(std::uint64_t{}, at));
    state = mix(state, load(std::uint64_t{}, size - 8));
  } else if (size >= 4) {
    state = mix(state, load(std::uint32_t{}, 0) << 32U | load(std::uint32_t{}, size - 4));
  } else if (size > 0) {
    state = mix(state, load(std::uint8_t{}, 0) << 16U | load(std::uint8_t{}, size / 2) << 8U |
                           load(std::uint8_t{}, size - 1));
  }
  return static_cast<std::uint32_t>((state * 0x94d049bb133111ebU) >> 32U);
}

// Text with its hash, so that the look-up of a name can be prepared ahead of its use.
struct Word {
  Word() = default;
  explicit Word(std::string_view word) : text(word), hash(hash_text(word)) {}

  std::string_view text{};
  std::uint32_t hash = 0;
};

}  // namespace bough::io
