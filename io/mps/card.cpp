#include "mps/card.h"

namespace bough::io::mps {
namespace {

struct Span {
  std::size_t begin;
  std::size_t end;
};
using Layout = std::array<Span, 6>;

constexpr Layout kExact{{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}};
constexpr Layout kLoose{{{1, 3}, {4, 12}, {14, 22}, {23, 38}, {39, 47}, {48, 70}}};

// The field that each column belongs to, or -1.
constexpr auto kFieldAt = [] {
  std::array<int, kSequenceColumn> fields{};
  fields.fill(-1);
  for (int field = 0; field < 6; ++field) {
    for (std::size_t at = kLoose[field].begin; at < kLoose[field].end; ++at) fields[at] = field;
  }
  return fields;
}();

}  // namespace

Card FixedFields::card(const Line& line) const {
  Card result{.line = line};
  for (int field = 0; field < 6; ++field) {
    if (has(field)) result.words[result.count++] = Word(trim(text[field]));
  }
  return result;
}

FixedFields split_fixed(std::string_view line, bool exact) {
  const Layout& layout = exact ? kExact : kLoose;
  line = line.substr(0, kSequenceColumn);
  for (const int field : {FixedFields::name2, FixedFields::name3}) {
    const std::size_t begin = layout[field].begin;
    if (slice(line, begin).starts_with('$')) line = line.substr(0, begin);
  }
  FixedFields fields;
  const auto expect_spaces = [&](std::size_t begin, std::size_t end) {
    const std::size_t at = line.substr(0, end).find_first_not_of(' ', begin);
    if (at != std::string_view::npos && fields.stray.empty()) fields.stray = line.substr(at, 1);
  };
  std::size_t done = 0;
  for (int field = 0; field < 6; ++field) {
    expect_spaces(done, layout[field].begin);
    done = layout[field].end;
    fields.text[field] = slice(line, layout[field].begin, done);
  }
  expect_spaces(done, line.size());
  const std::size_t tab = line.find('\t');
  if (tab != std::string_view::npos && fields.stray.empty()) fields.stray = line.substr(tab, 1);
  return fields;
}

Alignment alignment(const Card& card) {
  Alignment result = Alignment::either;
  int previous = -1;
  for (int k = 0; k < card.count; ++k) {
    const std::size_t begin = card.column_of(k);
    if (begin >= kSequenceColumn) return Alignment::differs;
    const int field = kFieldAt[begin];
    if (card[k].front() == '$' && (field == FixedFields::name2 || field == FixedFields::name3)) break;
    if (field < 0 || begin + card[k].size() > kLoose[field].end) return Alignment::free;
    if (field == previous) result = Alignment::differs;
    previous = field;
  }
  return result;
}

}  // namespace bough::io::mps
