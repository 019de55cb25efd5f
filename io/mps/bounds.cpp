// The RHS, RANGES and BOUNDS sections.
#include <array>
#include <charconv>
#include <tuple>
#include <utility>

#include "mps/parser.h"

namespace bough::io::mps {
namespace {

constexpr std::size_t kRememberedSets = 16;

// A far end of a range may need a size finer than any double; the writer then gives more than 17 digits.
std::optional<long double> extended_value(std::string_view text) {
  const std::string_view mantissa = text.substr(0, text.find_first_of("eEdD"));
  const std::string_view significant = slice(mantissa, mantissa.find_first_not_of("+-0."));
  if (std::count_if(significant.begin(), significant.end(), is_digit) < 20) return std::nullopt;
  long double value = 0.0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

}  // namespace

std::optional<BoundType> bound_type(std::string_view code) {
  constexpr std::array<std::string_view, 11> kCodes{"lo", "up", "fx", "li", "ui", "sc",
                                                    "si", "fr", "mi", "pl", "bv"};
  for (std::size_t k = 0; k < kCodes.size(); ++k) {
    if (spells(code, kCodes[k])) return static_cast<BoundType>(k);
  }
  return std::nullopt;
}

bool Parser::is_chosen(SetChoice& sets, std::string_view name, const Line& line) {
  if (!name.empty() && name != sets.latest) {
    draft_.check_name({line, name});
    sets.latest = name;
  }
  if (!sets.chosen && (sets.wanted.empty() || sets.wanted == sets.latest)) sets.chosen = sets.latest;
  if (sets.chosen == sets.latest) return true;
  if (sets.others.size() < kRememberedSets &&
      std::find(sets.others.begin(), sets.others.end(), sets.latest) == sets.others.end()) {
    sets.others.push_back(sets.latest);
    if (sets.wanted.empty()) {
      diagnostics_->warn("unused sets", line.number, [&] {
        return fmt::format("the {} set {} is ignored, and the first, {}, is used; choose with --{}",
                           sets.section, quote(sets.latest), quote(*sets.chosen), sets.flag);
      });
    }
  }
  return false;
}

void Parser::check_found(const SetChoice& sets) const {
  if (sets.wanted.empty() || sets.chosen) return;
  std::string others;
  for (const std::string& name : sets.others)
    others += (others.empty() ? "; the file has " : ", ") + quote(name);
  diagnostics_->fail(sets.missing, {},
                     fmt::format("no {} set is named {}{}", sets.section, quote(sets.wanted), others));
}

void Parser::read_row_values(const Card& card) {
  const int first = card.count % 2;  // an odd number of words opens with the set's name
  const bool only_comment = card.count == 1 && card.line.text.find(" $") != std::string_view::npos;
  const bool lacks_value = first == 0 && !is_row(card.words[0]) && is_row(card.words[1]);
  if (card.count > 5 || (card.count == 1 && !only_comment) || lacks_value) {
    fail_shape(card, 5, "a set's name, then one or two pairs of a row's name and a value");
  }
  const bool of_rhs = section_ == Section::rhs;
  const bool chosen = is_chosen(of_rhs ? rhs_sets_ : range_sets_, first == 1 ? card[0] : "", card.line);
  for (int k = first; k < card.count; k += 2) {
    const int row = known_row(card, k);
    if (!chosen || row == kDropped || (row >= 0 && row_states_[row].type == 'n') ||
        (row == kObjective && !of_rhs)) {
      static_cast<void>(number(card, k + 1));
      continue;
    }
    bool& seen = row == kObjective ? has_offset_
                 : of_rhs          ? row_states_[row].has_rhs
                                   : row_states_[row].has_range;
    if (std::exchange(seen, true)) {
      static_cast<void>(number(card, k + 1));
      diagnostics_->warn("repeated right sides and ranges", card.line.number, [&] {
        return fmt::format("row {} has a second {} value; the first is kept", quote(card[k]),
                           of_rhs ? "RHS" : "RANGES");
      });
    } else if (of_rhs) {
      set_rhs(row, card, k + 1);
    } else {
      set_range(row, card, k + 1);
    }
  }
}

void Parser::set_rhs(int row, const Card& card, int k) {
  if (row == kObjective) {
    draft_.model.offset = 0.0 - coefficient(card, k);
    return;
  }
  const double value = draft_.limit(number(card, k), card.place(k));
  Row& limits = draft_.model.rows[row];
  if (row_states_[row].type != 'l') limits.lower = value;
  if (row_states_[row].type != 'g') limits.upper = value;
  draft_.check_limits(limits.lower, limits.upper, card.place(k));
}

void Parser::set_range(int row, const Card& card, int k) {
  const double size = draft_.limit(number(card, k), card.place(k));
  const std::optional<long double> extended = std::isinf(size) ? std::nullopt : extended_value(card[k]);
  ranges_.push_back({row, extended.value_or(size), extended.has_value(), card.line.number});
}

void Parser::apply_ranges() {
  for (const Range& range : ranges_) {
    Row& row = draft_.model.rows[range.row];
    const char type = row_states_[range.row].type;
    const bool upward = type == 'g' || (type == 'e' && range.size > 0);
    const double near = upward ? row.lower : row.upper;
    const long double step = upward ? std::abs(range.size) : -std::abs(range.size);
    const double far = range.extended ? static_cast<double>(near + step) : near + static_cast<double>(step);
    (upward ? row.upper : row.lower) = as_bound(std::isinf(step) ? static_cast<double>(step) : far);
    draft_.check_limits(row.lower, row.upper, at_line(range.line));
  }
}

// The set's name and, for some types, the value may be left out, so three words can be read in two ways.
int Parser::bound_column_word(const Card& card, BoundType type) const {
  if (card.count != 3) return card.count == 2 ? 1 : 2;
  if (follows_blank_name(card, 1) && layout_ != Layout::free) return 1;
  const bool second_is_column = draft_.columns.find(card.words[2]) >= 0;
  if (!is_number(card[2])) return second_is_column || draft_.columns.find(card.words[1]) < 0 ? 2 : 1;
  if (draft_.columns.find(card.words[1]) < 0) return second_is_column && !needs_value(type) ? 2 : 1;
  // Both words could be the column.
  if (needs_value(type) || !second_is_column) return 1;
  const bool value_is_usual = type == BoundType::sc || type == BoundType::si;
  return card[1] == bound_sets_.latest || (!value_is_usual && !bound_sets_.chosen) ? 2 : 1;
}

void Parser::read_bound(const Card& card) {
  constexpr std::string_view kShape = "a bound's type, a set's name, a column's name and a value";
  const std::optional<BoundType> type = bound_type(card[0]);
  if (card.count == 1) fail_shape(card, 4, kShape);
  if (!type) {
    diagnostics_->fail(
        FileFault::bound_type, card.place(0),
        fmt::format("expected the bound type LO, UP, FX, FR, MI, PL, BV, LI, UI, SC or SI, found {}",
                    quote(card[0])));
  }
  const int k = bound_column_word(card, *type);
  const bool has_value = k + 1 < card.count;
  if (card.count > 4 || (needs_value(*type) && !has_value)) fail_shape(card, 4, kShape);
  const bool chosen = is_chosen(bound_sets_, k == 2 ? card[1] : "", card.line);
  const int column = draft_.known_column(card.words[k], card.line);
  const double value = has_value ? draft_.limit(number(card, k + 1), card.place(k + 1)) : kInfinity;
  if (chosen) apply_bound(*type, column, value, card.place(has_value ? k + 1 : k));
}

void Parser::apply_bound(BoundType type, int column, double value, const Place& place) {
  using enum BoundType;
  std::optional<double> lower;
  std::optional<double> upper;
  if (type == lo || type == li || type == fx) lower = value;
  if (type == up || type == ui || type == fx || type == sc || type == si) upper = value;
  if (type == fr || type == mi) lower = -kInfinity;
  if (type == fr || type == pl) upper = kInfinity;
  // Gurobi writes a fixed binary as FX and then BV.
  if (type == bv) std::tie(lower, upper) = classic() ? std::pair(0.0, 1.0) : draft_.binary_bounds(column);

  const Column& before = draft_.model.columns[column];
  const Stated stated = draft_.stated[column];
  if ((lower && stated.lower && *lower != before.lower) ||
      (upper && stated.upper && *upper != before.upper)) {
    diagnostics_->warn("replaced bounds", place.line.number, [&] {
      return fmt::format("this replaces an earlier bound of column {}, which some solvers would keep",
                         quote(before.name));
    });
  }
  if (lower) draft_.set_lower(column, *lower, place);
  if (upper) draft_.set_upper(column, *upper, place);
  if (type == li || type == ui || type == bv || type == si) draft_.make_integer(column);
  if (type == sc || type == si) draft_.make_semi(column, place.line.number);
}

void Parser::bound_marker_integers() {
  if (first_marker_line_ == 0 || options_->default_upper || classic()) return;
  std::int64_t count = 0;
  std::string_view first;
  for (std::size_t j = 0; j < draft_.stated.size(); ++j) {
    Column& column = draft_.model.columns[j];
    if (column.type != ColumnType::integer || draft_.stated[j].lower || draft_.stated[j].upper) continue;
    column.lower = 0.0;
    column.upper = 1.0;
    if (count++ == 0) first = column.name;
  }
  if (count == 0) return;
  diagnostics_->warn("integers without bounds", first_marker_line_, [&] {
    return fmt::format(
        "integer column {}{} no bounds and {} taken as binary; for no upper bound, use --default-upper 1e20",
        quote(first), count == 1 ? " has" : fmt::format(" and {} more have", count - 1),
        count == 1 ? "is" : "are");
  });
}

}  // namespace bough::io::mps
