// The walk through a file, and the sections that follow the rows.
#include <tuple>

#include "lp/parser.h"
#include "lp/reader.h"

namespace bough::io::lp {
namespace {

std::optional<Section> one_word_section(std::string_view word) {
  if (spells_any(word, "min", "minimize", "minimise", "minimum")) return Section::minimize;
  if (spells_any(word, "max", "maximize", "maximise", "maximum")) return Section::maximize;
  if (spells_any(word, "st", "s.t.", "st.", "s.t")) return Section::rows;
  if (spells_any(word, "bounds", "bound")) return Section::bounds;
  if (spells_any(word, "gen", "general", "generals", "integer", "integers")) return Section::general;
  if (spells_any(word, "bin", "binary", "binaries")) return Section::binary;
  if (spells_any(word, "semi", "semis", "semicontinuous")) return Section::semi;
  if (spells(word, "sos")) return Section::sets;
  if (spells_any(word, "pwl", "pwlobj", "gencons", "scenario")) return Section::unsupported;
  if (spells(word, "end")) return Section::end;
  return std::nullopt;
}

}  // namespace

Parser::Parser(LineReader& lines, const ReadOptions& options, Diagnostics& diagnostics)
    : diagnostics_(&diagnostics),
      draft_(options, lines, diagnostics),
      lexer_(lines, [this](auto fresh, auto earlier) { prefetch(fresh, earlier); }) {}

Model Parser::read() {
  draft_.check_name({.field = lexer_.problem_name()});
  draft_.model.name = lexer_.problem_name();
  if (at_label() && one_word_section(peek().text())) {
    diagnostics_->fail(FileFault::section, peek(1).place(),
                       "expected no colon after the sense; lp_solve's LP format is not read, only CPLEX's");
  }
  std::optional<Header> found = header();
  if (!found || found->section > Section::rows) fail_expected("Minimize or Maximize");
  for (; found && found->section != Section::end; found = header()) {
    open_section(*found);
    while (!at_section_end()) read_statement(found->section);
  }
  if (!found) {
    diagnostics_->warn("the end", peek().line.number,
                       [] { return "the file stops without End; is it complete?"; });
  } else if (peek(1).kind != Kind::end) {
    diagnostics_->warn("the end", peek(1).line.number, [] { return "the text after End is not read"; });
  }
  bound_binaries();
  return draft_.finish("a lower bound of -inf");
}

void Parser::prefetch(std::span<const Token> fresh, std::span<const Token> earlier) const {
  if (draft_.columns.is_in_order()) return;
  for (const Token& token : fresh) {
    if (token.kind == Kind::colon) draft_.rows.prefetch_slot((&token - 1)->word);
    if (token.kind == Kind::name && (&token == &fresh.back() || (&token + 1)->kind != Kind::colon))
      draft_.columns.prefetch_slot(token.word);
  }
  for (const Token& token : earlier) {
    if (token.kind != Kind::name || (&token + 1)->kind == Kind::colon) continue;
    repeats_.prefetch(draft_.columns.prefetch_item(token.word));
  }
}

std::optional<Parser::Header> Parser::spelled_header(int k) const {
  const Token& word = peek(k);
  const Token& next = peek(k + 1);
  if (next.kind == Kind::name && !next.opens_line && word.kind == Kind::name) {
    if ((word.is("subject") && next.is("to")) || (word.is("such") && next.is("that")) ||
        (word.is("lazy") && next.is("constraints")) || (word.is("user") && next.is("cuts"))) {
      // Gurobi may put a level of laziness after the words.
      const bool level = word.is("lazy") && peek(k + 2).kind == Kind::number && !peek(k + 2).opens_line &&
                         peek(k + 3).opens_line;
      return Header{Section::rows, level || peek(k + 2).kind == Kind::colon ? 3 : 2};
    }
    if (word.is("general") && next.is("constraints", "constraint", "constrs", "cons") && !is_column(next)) {
      return Header{Section::unsupported, 2};
    }
  }
  if (word.kind != Kind::name || next.kind == Kind::colon) return std::nullopt;
  if (next.kind == Kind::minus && word.is("semi") && peek(k + 2).is("continuous"))
    return Header{Section::semi, 3};
  const std::optional<Section> section = one_word_section(word.text());
  return section ? std::optional(Header{*section, 1}) : std::nullopt;
}

// A section's word is a column's name where what follows it, or its indentation, shows as much.
std::optional<Parser::Header> Parser::header(int k) const {
  const Token& word = peek(k);
  if (!word.opens_line) return std::nullopt;
  const std::optional<Header> found = spelled_header(k);
  if (!found || found->tokens > 1 || !header_indent_) return found;
  const Token& next = peek(k + 1);
  if (!next.opens_line) {
    if (next.is_comparison() || next.kind == Kind::times || next.kind == Kind::power) return std::nullopt;
    if (next.is_sign() && found->section != Section::rows && found->section != Section::bounds)
      return std::nullopt;
  }
  const bool indented = word.indent() > *header_indent_;
  const bool known = is_column(word);
  if (found->section == Section::end)
    return next.kind != Kind::end && (known || indented) ? std::nullopt : found;
  if (!known)
    return indented && (lexer_.by_gurobi() || found->section <= Section::maximize) ? std::nullopt : found;
  const bool is_name = indented || found->section <= Section::maximize ||
                       found->section == Section::unsupported || (!next.opens_line && next.is("free"));
  return is_name ? std::nullopt : found;
}

void Parser::open_section(const Header& found) {
  const Token word = peek();
  if (found.section == Section::unsupported) {
    diagnostics_->fail(FileFault::unsupported, word.place(),
                       fmt::format("the section {} is not supported", quote(trim(word.line.text))));
  }
  if (found.section <= Section::maximize && header_indent_) {
    diagnostics_->fail(FileFault::section, word.place(),
                       "there can be one objective, and it must come first");
  }
  if (found.tokens == 1 && is_column(word)) {
    diagnostics_->warn("columns named like sections", word.line.number, [&] {
      return fmt::format("{} is read as a section's word; indent the line if it means the column",
                         quote(word.text()));
    });
  }
  if (!header_indent_) header_indent_ = word.indent();
  lexer_.skip(found.tokens);
  if (found.section <= Section::maximize) {
    draft_.model.sense = found.section == Section::maximize ? Sense::maximize : Sense::minimize;
    read_objective();
  }
}

void Parser::read_statement(Section section) {
  switch (section) {
    case Section::minimize:
    case Section::maximize:
      fail_expected("+ or - before a term, or Subject To");
    case Section::rows:
      return at_set() ? read_set(/*among_rows=*/true) : read_row();
    case Section::bounds:
      return read_bound();
    case Section::sets:
      return read_set(/*among_rows=*/false);
    default:
      return read_type(section);
  }
}

// "x free", "x <= 4", "1 <= x" or "1 <= x <= 4", with any comparisons.
void Parser::read_bound() {
  const bool name_first =
      peek().kind == Kind::name &&
      (value_size(0) == 0 || (is_column(peek()) && (value_size(2) > 0 || peek(1).is("free"))));
  if (name_first) {
    if (!peek(1).is_comparison() && !peek(1).is("free")) {
      const std::string what = fmt::format("a comparison or 'free' after {}", quote(peek().text()));
      lexer_.skip();
      fail_expected(what);
    }
    const int column = read_column(/*expect_known=*/true);
    if (peek().is("free")) {
      draft_.set_lower(column, -kInfinity, peek().place());
      draft_.set_upper(column, kInfinity, peek().place());
      lexer_.skip();
      return;
    }
    const Kind comparison = read_comparison();
    return apply_bound(column, comparison, read_limit());
  }
  const Limit first = read_limit();
  const Kind comparison = read_comparison();
  const int column = read_column(/*expect_known=*/true);
  apply_bound(column, mirrored(comparison), first);
  if (!peek().is_comparison()) return;
  if (peek().kind != comparison || comparison == Kind::equal)
    fail_expected("two comparisons that are both <= or both >=");
  lexer_.skip();
  apply_bound(column, comparison, read_limit());
}

void Parser::apply_bound(int column, Kind comparison, const Limit& limit) {
  if (comparison != Kind::at_most) draft_.set_lower(column, limit.value, limit.place);
  if (comparison != Kind::at_least) draft_.set_upper(column, limit.value, limit.place);
}

void Parser::read_type(Section section) {
  const std::int64_t line = peek().line.number;
  const int column = read_column(/*expect_known=*/true);
  if (section == Section::semi) return draft_.make_semi(column, line);
  draft_.make_integer(column);
  if (section == Section::binary) binaries_.push_back(column);
}

bool Parser::at_set() const {
  const auto at_type = [this](int k) { return at_label(k) && peek(k + 2).kind == Kind::colon; };
  return at_type(0) || (at_label() && at_type(2));
}

// SCIP lists sets among the rows, where "c: 3" may also open the next row.
bool Parser::at_member(bool among_rows) const {
  if (!at_label() || at_set()) return false;
  if (!among_rows || !peek().opens_line) return true;
  const int after = 2 + value_size(2);
  return after > 2 && is_column(peek()) && (peek(after).opens_line || at_label(after));
}

// "[label:] S1:: column:weight ..."
void Parser::read_set(bool among_rows) {
  if (!at_set()) fail_expected("a set, such as 'name: S1:: x:1 y:2'");
  Place name{peek().line};
  if (peek(2).kind != Kind::colon) {
    name = peek().place();
    lexer_.skip(2);
  }
  if (!peek().is("S1", "S2"))
    diagnostics_->fail(FileFault::syntax, peek().place(),
                       fmt::format("expected S1 or S2, found {}", quote(peek().text())));
  draft_.add_set(peek().is("S1") ? 1 : 2, name);
  lexer_.skip(3);
  while (at_member(among_rows)) {
    const Place member = peek().place();
    const int column = read_column(/*expect_known=*/true);
    lexer_.skip();
    const Limit weight = read_limit();
    draft_.add_set_member(column, draft_.coefficient({.value = weight.value}, weight.place), member);
  }
}

void Parser::bound_binaries() {
  for (const int j : binaries_) {
    Column& column = draft_.model.columns[j];
    std::tie(column.lower, column.upper) = draft_.binary_bounds(j);
  }
}

void Parser::fail_expected(std::string_view what) const {
  const Token& found = peek();
  if (found.kind == Kind::end) {
    diagnostics_->fail(FileFault::truncated, found.place(),
                       fmt::format("expected {}, but the file stops; is it complete?", what));
  }
  // If a new statement starts here, the fault is at the end of the one before.
  const Token& last = peek(-1);
  if (found.opens_line && last.kind != Kind::end && (at_label() || header())) {
    diagnostics_->fail(
        FileFault::syntax, {last.line, last.text().substr(last.text().size())},
        fmt::format("expected {}, but the next line opens with {}", what, quote(found.text())));
  }
  diagnostics_->fail(FileFault::syntax, found.place(),
                     fmt::format("expected {}, found {}", what, quote(found.text())));
}

}  // namespace bough::io::lp

namespace bough::io {

bool opens_lp_file(std::string_view first_word) {
  if (first_word.starts_with('\\')) return true;
  const std::string_view word = first_word.substr(0, first_word.find_first_of(":\\+-["));
  const std::optional<lp::Section> section = lp::one_word_section(word);
  return (section && *section <= lp::Section::rows) || spells_any(word, "subject", "such");
}

Model read_lp(LineReader& lines, const ReadOptions& options, Diagnostics& diagnostics, ReadSummary& summary) {
  Model model = lp::Parser(lines, options, diagnostics).read();
  summary.lines = lines.lines_read();
  return model;
}

}  // namespace bough::io
