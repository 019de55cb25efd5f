// io/mps/card.h: one line of an MPS file, split at blanks (free layout) or by position (fixed layout).
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "input/diagnostics.h"
#include "input/text.h"

namespace bough::io::mps {

enum class Section : std::uint8_t {
  none,
  name,
  sense,
  objective_name,
  rows,
  columns,
  rhs,
  ranges,
  bounds,
  quadratic,
  sets,
  indicators,
  ignored,
  end,
};

// Where a card's sequence number starts, counted from 0.
inline constexpr std::size_t kSequenceColumn = 71;

struct Card {
  static constexpr int kMaxWords = 8;  // more than any valid line has; further words are not kept

  // Splits at blanks. A comment line has no words.
  void split() {
    count = 0;
    std::string_view rest = line.text;
    if (rest.starts_with('*')) return;
    while (count < kMaxWords) {
      const std::string_view word = take_word(rest);
      if (word.empty()) return;
      // Field by field: GCC builds a whole Word on the stack, and its copy stalls on those stores.
      words[count].text = word;
      words[count++].hash = hash_text(word);
    }
  }
  [[nodiscard]] std::string_view operator[](int k) const { return words[k].text; }
  [[nodiscard]] std::size_t column_of(int k) const { return words[k].text.data() - line.text.data(); }
  // Beyond the last word, the end of that word.
  [[nodiscard]] Place place(int k) const {
    if (k < count) return {line, words[k].text};
    const std::string_view last = count > 0 ? words[count - 1].text : line.text;
    return {line, last.substr(last.size())};
  }

  Line line{};
  std::array<Word, kMaxWords> words{};
  int count = 0;
};

// The six fields of a fixed card, blanks included, without its comment and sequence number.
struct FixedFields {
  enum Field : std::uint8_t { code, name1, name2, value1, name3, value2 };

  [[nodiscard]] bool has(int field) const { return !trim(text[field]).empty(); }
  // The fields that are not blank, as words.
  [[nodiscard]] Card card(const Line& line) const;

  std::array<std::string_view, 6> text{};
  std::string_view stray{};  // the first character outside the fields, if any
};

// Unless `exact`, a number may spill into the blank columns beside its field.
[[nodiscard]] FixedFields split_fixed(std::string_view line, bool exact);

enum class Alignment : std::uint8_t {
  free,     // some word is outside the fixed fields
  either,   // both layouts give the same words
  differs,  // two words share a field, or there is a sequence number
};
[[nodiscard]] Alignment alignment(const Card& card);

// Whether the word starts in the fixed field 3, as it does after a blank field 2.
[[nodiscard]] inline bool follows_blank_name(const Card& card, int k) { return card.column_of(k) == 14; }

}  // namespace bough::io::mps
