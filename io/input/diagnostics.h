// io/input/diagnostics.h: the errors and warnings about one file.
//
// Invariant: the handler gets at most kShownPerKind warnings of a kind, and one count of the rest.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "bough/file_error.h"
#include "input/text.h"

namespace bough::io {

// Where a fault is. The pointer is drawn if `field` lies within the line's text.
struct Place {
  Line line{};
  std::string_view field{};
};

[[nodiscard]] inline Place at_line(std::int64_t number) { return {.line = {.number = number}}; }

// The text in quotes, shortened if long, with control characters made visible.
[[nodiscard]] std::string quote(std::string_view text);

// Names a character in `text` that word processors and spreadsheets put in, and that looks like the one
// meant. Empty if there is none.
[[nodiscard]] std::string_view lookalike_hint(std::string_view text);

// Follows the candidate that is fewest edits away from a mistyped name (Damerau, CACM 7, 1964).
class NearestName {
 public:
  explicit NearestName(std::string_view name);
  void offer(std::string_view candidate);
  template <class Item>
  NearestName& among(const std::vector<Item>& items) {
    for (const Item& item : items) offer(item.name);
    return *this;
  }
  // "; did you mean 'NAME'?", or nothing if no candidate is near.
  [[nodiscard]] std::string suggestion() const;

 private:
  std::string_view name_;
  std::string nearest_;
  int distance_;                      // only a candidate nearer than this is of interest
  std::int64_t effort_ = 50'000'000;  // table cells left, so that an error in a huge file stays quick
  std::vector<int> table_;
};

class Diagnostics {
 public:
  static constexpr std::int64_t kShownPerKind = 5;

  Diagnostics(std::string file, WarningHandler on_warning);

  [[noreturn]] void fail(FileFault fault, const Place& place, const std::string& message) const;
  // `what` completes "more than LIMIT ...".
  [[noreturn]] void fail_limit(const Place& place, std::string_view what, std::int64_t limit,
                               std::string_view flag) const;
  // Refuses a field that should have been a number, naming the likely cause.
  [[noreturn]] void fail_number(const Place& place) const;

  // `kind` is a string literal that completes "N more about ...". `describe` returns the message, and
  // is called only if that is shown.
  template <class Describe>
  void warn(std::string_view kind, std::int64_t line, const Describe& describe) {
    if (count(kind) <= kShownPerKind && on_warning_) show(line, describe());
  }
  // Reports how many warnings were held back.
  void finish() const;

 private:
  struct Tally {
    std::string_view kind;
    std::int64_t count = 0;
  };

  std::int64_t count(std::string_view kind);
  void show(std::int64_t line, const std::string& message) const;

  std::string file_;
  WarningHandler on_warning_;
  std::vector<Tally> tallies_;
};

}  // namespace bough::io
