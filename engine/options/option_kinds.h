// engine/options/option_kinds.h: what a row of the options table can be, and how each kind reads and writes
// text.
//
// Invariant: for every kind, read() accepts what write() returns and restores the field exactly.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>

#include "bough/options.h"

namespace bough::option_kinds {

// Each kind offers the same four operations. read() returns false, changing nothing, on text that is not of
// the kind at all; whether a value is in range is holds()'s question.

struct Switch {
  static constexpr OptionInfo::Kind kKind = OptionInfo::Kind::boolean;
  bool Options::*field;

  [[nodiscard]] bool read(Options& options, std::string_view text) const;
  [[nodiscard]] std::string write(const Options& options) const;
  [[nodiscard]] static bool holds(const Options& /*options*/) { return true; }
  [[nodiscard]] static std::string allowed();
};

struct Count {
  static constexpr OptionInfo::Kind kKind = OptionInfo::Kind::integer;
  enum class Words : std::uint8_t { no, none, none_or_classic };  // which named values it takes
  std::int64_t Options::*field;
  std::int64_t least = 0;
  std::int64_t most = kNoLimit;
  Words words = Words::no;

  [[nodiscard]] bool read(Options& options, std::string_view text) const;
  [[nodiscard]] std::string write(const Options& options) const;
  [[nodiscard]] bool holds(const Options& options) const;
  [[nodiscard]] std::string allowed() const;
};

// One end of a range of real numbers.
struct End {
  double value = 0.0;
  bool included = true;
};
constexpr End above(double value) { return {value, false}; }
constexpr End below(double value) { return {value, false}; }

struct Real {
  static constexpr OptionInfo::Kind kKind = OptionInfo::Kind::real;
  double Options::*field;
  End lower{-kInfinity};
  End upper{kInfinity};

  [[nodiscard]] bool read(Options& options, std::string_view text) const;
  [[nodiscard]] std::string write(const Options& options) const;
  [[nodiscard]] bool holds(const Options& options) const;
  [[nodiscard]] std::string allowed() const;
};

struct Choice {
  static constexpr OptionInfo::Kind kKind = OptionInfo::Kind::choice;
  std::span<const std::string_view> names;  // in the order of the enumerators
  std::size_t (*get)(const Options&);
  void (*set)(Options&, std::size_t);

  [[nodiscard]] bool read(Options& options, std::string_view text) const;
  [[nodiscard]] std::string write(const Options& options) const;
  [[nodiscard]] bool holds(const Options& options) const { return get(options) < names.size(); }
  [[nodiscard]] std::string allowed() const;
};

template <auto Field>
constexpr Choice choice(std::span<const std::string_view> names) {
  return {names, [](const Options& options) { return static_cast<std::size_t>(options.*Field); },
          [](Options& options, std::size_t index) {
            options.*Field = static_cast<std::remove_reference_t<decltype(options.*Field)>>(index);
          }};
}

struct Path {
  static constexpr OptionInfo::Kind kKind = OptionInfo::Kind::text;
  std::string Options::*field;

  [[nodiscard]] bool read(Options& options, std::string_view text) const;
  [[nodiscard]] std::string write(const Options& options) const { return options.*field; }
  [[nodiscard]] bool holds(const Options& options) const;
  [[nodiscard]] static std::string allowed();
};

struct TechniqueList : Path {
  [[nodiscard]] static bool holds(const Options& options);
  [[nodiscard]] static std::string allowed();
};

using AnyKind = std::variant<Switch, Count, Real, Choice, Path, TechniqueList>;

// `text` in lower case, without surrounding blanks, and with underscores for hyphens.
[[nodiscard]] std::string canonical_word(std::string_view text);

}  // namespace bough::option_kinds
