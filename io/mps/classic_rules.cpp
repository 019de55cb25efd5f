#include "mps/classic_rules.h"

#include <string>

namespace bough::io::mps {
namespace {

bool is_one_of(std::string_view word, std::string_view list) {
  for (std::string_view item = take_word(list); !item.empty(); item = take_word(list)) {
    if (item == word) return true;
  }
  return false;
}

class Checker {
 public:
  Checker(const Line& line, const Diagnostics& diagnostics)
      : line_(line), fields_(split_fixed(line.text, /*exact=*/true)), diagnostics_(&diagnostics) {
    if (!fields_.stray.empty()) {
      diagnostics.fail(
          FileFault::syntax, {line, fields_.stray},
          "text outside the fixed fields, which are columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61");
    }
  }

  [[nodiscard]] Card card() const { return fields_.card(line_); }

  void row() const {
    if (!is_one_of(trim(fields_.text[Field::code]), "N G L E"))
      fail(FileFault::row_type, Field::code, "expected N, G, L or E");
    name(Field::name1, FileFault::row_name);
    for (int field = Field::name2; field <= Field::value2; ++field) blank(field);
  }

  void column() {
    if (trim(fields_.text[Field::name2]) == "'MARKER'") {
      if (!is_one_of(fields_.text[Field::name3], "'INTORG' 'INTEND'") || fields_.has(Field::code) ||
          fields_.has(Field::value1) || fields_.has(Field::value2)) {
        fail(FileFault::marker, Field::name3, "expected only 'INTORG' or 'INTEND', in columns 40-47");
      }
      return;
    }
    name(Field::name1, FileFault::column_name);
    values();
  }

  void set_values() {
    set_name();
    values();
  }

  void bound(MpsRules rules) {
    const std::string_view type = trim(fields_.text[Field::code]);
    if (!is_one_of(type, "LO UP FX FR MI PL BV UI")) {
      fail(FileFault::bound_type, Field::code, "expected LO, UP, FX, FR, MI, PL, BV or UI");
    }
    set_name();
    name(Field::name2, FileFault::column_name);
    const bool needs_value = is_one_of(type, "LO UP FX UI");
    if (needs_value && !fields_.has(Field::value1))
      fail(FileFault::bound_value, Field::value1, "expected the bound's value");
    if (!needs_value && fields_.has(Field::value1) && rules == MpsRules::classic_sparse) {
      fail(FileFault::bound_value, Field::value1, "expected no value for this type of bound");
    }
    fields_.text[Field::name3] = fields_.text[Field::value2] = {};
  }

 private:
  using Field = FixedFields::Field;

  [[noreturn]] void fail(FileFault fault, int field, std::string_view expected) const {
    const std::string_view text = fields_.text[field];
    diagnostics_->fail(
        fault, {line_, fields_.has(field) ? trim(text) : text},
        fmt::format("{}; field {} is {}", expected, field + 1, fields_.has(field) ? quote(text) : "blank"));
  }

  void blank(int field) const {
    if (fields_.has(field)) fail(FileFault::syntax, field, "expected a blank field");
  }

  void name(int field, FileFault fault) const {
    const std::string_view text = fields_.text[field];
    if (!fields_.has(field)) fail(FileFault::syntax, field, "expected a name");
    const auto allowed = [](char c) {
      return is_letter(c) || is_digit(c) || std::string_view("+-*:$. ").find(c) != std::string_view::npos;
    };
    if (text.front() == ' ' || !std::all_of(text.begin(), text.end(), allowed)) {
      fail(fault, field, "expected a name of letters, digits, blanks and + - * : $ . with no leading blank");
    }
  }

  void set_name() const {
    if (fields_.has(Field::name1)) name(Field::name1, FileFault::set_name);
  }

  void values() {
    fields_.text[Field::code] = {};
    for (const int field : {Field::name2, Field::name3}) {
      const bool rest_is_blank = !fields_.has(field) && !fields_.has(field + 1);
      const bool commented_out = slice(line_.text, 14).starts_with('$');
      if (rest_is_blank && (field == Field::name3 || commented_out)) return;
      name(field, FileFault::row_name);
      if (!fields_.has(field + 1)) fail(FileFault::number, field + 1, "expected a number");
    }
  }

  Line line_;
  FixedFields fields_;
  const Diagnostics* diagnostics_;
};

std::string_view headers_after(Section section) {
  switch (section) {
    case Section::none:
      return "NAME";
    case Section::name:
      return "ROWS";
    case Section::rows:
      return "COLUMNS";
    case Section::columns:
      return "RHS";
    case Section::rhs:
      return "RANGES BOUNDS ENDATA";
    case Section::ranges:
      return "BOUNDS ENDATA";
    default:
      return "ENDATA";
  }
}

}  // namespace

void check_classic_header(const Card& card, Section current, const Diagnostics& diagnostics) {
  const std::string_view expected = headers_after(current);
  if (!is_one_of(card[0], expected)) {
    diagnostics.fail(FileFault::section, card.place(0),
                     fmt::format("expected {}{}, found {}", expected.size() > 7 ? "one of " : "", expected,
                                 quote(card[0])));
  }
  const std::string_view text = card.line.text.substr(0, kSequenceColumn);
  const bool named = card[0] == "NAME";
  for (const std::string_view gap : {slice(text, card[0].size(), 14), slice(text, named ? 22 : 14)}) {
    if (!trim(gap).empty()) {
      diagnostics.fail(
          FileFault::syntax, {card.line, trim(gap)},
          named ? "the problem's name belongs in columns 15-22" : "expected nothing after the header");
    }
  }
}

Card classic_card(const Line& line, Section section, MpsRules rules, const Diagnostics& diagnostics) {
  Checker checker(line, diagnostics);
  if (section == Section::rows) checker.row();
  if (section == Section::columns) checker.column();
  if (section == Section::rhs || section == Section::ranges) checker.set_values();
  if (section == Section::bounds) checker.bound(rules);
  return checker.card();
}

}  // namespace bough::io::mps
