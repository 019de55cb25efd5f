// The objective, the rows, and the terms and numbers that they are made of.
#include "lp/parser.h"
#include "lp/reader.h"

namespace bough::io::lp {
namespace {

bool touches(const Token& first, const Token& second) {
  return !second.opens_line && first.text().data() + first.text().size() == second.text().data();
}

// The number and whatever is attached to it, for a message.
Place whole_word(const Token& token) {
  std::string_view rest = token.line.text.substr(token.indent());
  return {token.line, take_word(rest)};
}

}  // namespace

void Parser::read_objective() {
  if (peek().is("multi") && peek(1).kind == Kind::minus && peek(2).is("objectives")) {
    diagnostics_->fail(FileFault::unsupported, peek().place(), "several objectives are not supported");
  }
  if (at_label() && !header()) {
    draft_.check_name(peek().place());
    draft_.model.objective_name = peek().text();
    lexer_.skip(2);
  }
  const std::int64_t line = peek().line.number;
  draft_.model.offset = read_sum(kObjective).constant;
  draft_.end_hessian(HessianListing::terms, line);
}

void Parser::read_row() {
  const bool labelled = at_label();
  const Word name = labelled ? peek().word : Word();
  if (labelled && draft_.rows.find(name) >= 0) {
    diagnostics_->warn("repeated labels", peek().line.number, [&] {
      return fmt::format("a second row is labelled {}; both are kept, where some solvers refuse the file",
                         quote(name.text));
    });
    draft_.model.rows[draft_.add_row(Word(), peek().line)].name = name.text;
  } else {
    draft_.add_row(name, peek().line);
  }
  const int row = static_cast<int>(draft_.model.rows.size()) - 1;
  if (labelled) lexer_.skip(2);
  row_start_ = draft_.model.matrix.size();
  repeats_.start_line();
  if (peek(1).kind == Kind::equal && peek(3).kind == Kind::arrow) read_condition(row);
  read_comparisons(row, labelled);
  if (!peek().opens_line && !at_label()) {
    fail_expected(peek().kind == Kind::arrow ? "a condition such as 'b = 1' before the arrow"
                                             : "the end of the row; only one number may stand on the right");
  }
  join_halves();
}

// "b = 1 ->"
void Parser::read_condition(int row) {
  const std::int64_t line = peek().line.number;
  const int column = read_column(/*expect_known=*/false);
  lexer_.skip();
  if (peek().kind != Kind::number || (peek().value != 0.0 && peek().value != 1.0)) fail_expected("0 or 1");
  if (peek(1).text() != "->") {
    diagnostics_->fail(FileFault::unsupported, peek(1).place(),
                       "an indicator that works both ways is not supported");
  }
  draft_.add_indicator({row, column, peek().value == 1.0}, line);
  lexer_.skip(2);
}

// "sum <= 4", "1 <= sum" or "1 <= sum <= 4", with any comparisons.
void Parser::read_comparisons(int row, bool labelled) {
  const int size = value_size(0);
  if (size == 0 || !peek(size).is_comparison() || is_column(peek(size - 1))) {
    const Sum sum = read_sum(row);
    if (!peek().is_comparison())
      fail_expected(sum.has_column || sum.has_constant ? "+ or - before a term, or a comparison" : "a term");
    const Kind comparison = read_comparison();
    return limit_row(row, comparison, read_limit(), sum.constant);
  }
  Limit first = read_limit();
  const Kind comparison = read_comparison();
  if (at_right_side(labelled))
    return limit_row(row, comparison, read_limit(), draft_.coefficient({.value = first.value}, first.place));
  first.place = at_line(first.place.line.number);  // the sum may outlast the line's text
  const Sum sum = read_sum(row);
  if (!sum.has_column && !sum.has_constant) fail_expected("a term");
  limit_row(row, mirrored(comparison), first, sum.constant);
  if (!peek().is_comparison()) return;
  if (peek().kind != comparison || comparison == Kind::equal)
    fail_expected("two comparisons that are both <= or both >=");
  lexer_.skip();
  limit_row(row, comparison, read_limit(), sum.constant);
}

// After "0 <=": whether a number ends the row here, rather than opening a sum.
bool Parser::at_right_side(bool labelled) const {
  const int size = value_size(0);
  if (size == 0 || is_column(peek(size - 1))) return false;
  if (at_label(size) || at_section_end(size)) return true;
  const Token& next = peek(size);
  return next.opens_line && (next.kind == Kind::number || (!labelled && !next.is_comparison()));
}

void Parser::limit_row(int row, Kind comparison, const Limit& limit, double constant) {
  Row& limits = draft_.model.rows[row];
  const double value = as_bound(limit.value - constant);
  if (comparison != Kind::at_most) limits.lower = value;
  if (comparison != Kind::at_least) limits.upper = value;
  draft_.check_limits(limits.lower, limits.upper, limit.place);
}

// Joins the last row to the one before it, if they are the two halves of a range.
void Parser::join_halves() {
  Model& model = draft_.model;
  const int row = static_cast<int>(model.rows.size()) - 1;
  const auto is_upper_half = [&] {
    const std::string_view name = model.rows[row].name;
    if (row == 0 || !name.ends_with(kUpperHalf) ||
        name.substr(0, name.size() - kUpperHalf.size()) != model.rows[row - 1].name)
      return false;
    if (model.rows[row].lower != -kInfinity || model.rows[row - 1].upper != kInfinity) return false;
    const Entry* entries = model.matrix.data();
    return std::equal(entries + previous_row_start_, entries + row_start_, entries + row_start_,
                      entries + model.matrix.size(), [](const Entry& a, const Entry& b) {
                        return a.column == b.column && a.value == b.value;
                      });
  };
  const std::vector<Indicator>& conditions = model.indicators;
  const auto has_same_condition = [&] {
    if (conditions.empty() || conditions.back().row < row - 1) return true;
    return conditions.size() >= 2 && conditions.back().row == row &&
           conditions[conditions.size() - 2] ==
               Indicator{row - 1, conditions.back().column, conditions.back().value};
  };
  if (!is_upper_half() || !has_same_condition()) {
    previous_row_start_ = row_start_;
    return;
  }
  model.rows[row - 1].upper = model.rows[row].upper;
  draft_.remove_last_row(row_start_);
}

// Reads terms for as long as a sign joins them.
Parser::Sum Parser::read_sum(int row) {
  Sum sum;
  for (bool first = true; first || peek().is_sign(); first = false) {
    const bool has_sign = peek().is_sign();
    double value = read_signs();
    if (peek().kind == Kind::open) {
      if (row != kObjective) {
        diagnostics_->fail(FileFault::unsupported, peek().place(),
                           "quadratic constraints are not supported; only the objective may be quadratic");
      }
      read_bracket(value);
      continue;
    }
    const bool has_number = peek().kind == Kind::number;
    if (has_number) value *= read_coefficient();
    if (peek().kind == Kind::name && !(peek().opens_line && (at_label() || header()))) {
      if (!has_number && peek().is("nan", "inf", "infinity") && !is_column(peek())) {
        diagnostics_->fail(FileFault::number, peek().place(),
                           fmt::format("expected a finite coefficient, found {}", quote(peek().text())));
      }
      add_term(row, value);
      sum.has_column = true;
    } else if (has_number) {
      sum.constant = draft_.coefficient({.value = sum.constant + value}, peek(-1).place());
      sum.has_constant = true;
    } else if (has_sign) {
      fail_expected("a term after the sign");
    }
  }
  if (peek().kind == Kind::times || peek().kind == Kind::power) {
    diagnostics_->fail(FileFault::syntax, peek().place(),
                       "a quadratic term must stand in the objective, within [ ] / 2");
  }
  return sum;
}

void Parser::add_term(int row, double value) {
  const int column = read_column(/*expect_known=*/false);
  const Token& name = peek(-1);
  Model& model = draft_.model;
  const int earlier = row == kObjective ? -1 : repeats_.find(column);
  if (row != kObjective && earlier < 0) return draft_.add_entry(row, column, value, name.line);
  double& total = row == kObjective ? model.columns[column].cost : model.matrix[earlier].value;
  total = draft_.coefficient({.value = total + value}, name.place());
}

// "[ 2 x ^ 2 + 3 x * y ] / 2"
void Parser::read_bracket(double sign) {
  lexer_.skip();
  for (bool first = true; peek().kind != Kind::close; first = false) {
    if (!first && !peek().is_sign()) fail_expected("+ or - before a term, or ]");
    double value = sign * read_signs();
    if (peek().kind == Kind::number) value *= read_coefficient();
    const int left = read_column(/*expect_known=*/false);
    int right = left;
    if (peek().kind != Kind::times && peek().kind != Kind::power)
      fail_expected("'^ 2' or '* NAME' in a quadratic term");
    lexer_.skip();
    if (peek(-1).kind == Kind::times) {
      right = read_column(/*expect_known=*/false);
    } else {
      if (peek().kind != Kind::number || peek().value != 2.0) fail_expected("the exponent 2");
      lexer_.skip();
    }
    draft_.add_hessian_entry(left, right, left == right ? value : value / 2, peek(-1).line);
  }
  if (peek(1).kind != Kind::slash || peek(2).kind != Kind::number || peek(2).value != 2.0) {
    diagnostics_->fail(FileFault::syntax, peek().place(),
                       "expected '/ 2' after the bracket; double the coefficients within it to match");
  }
  lexer_.skip(3);
}

double Parser::read_signs() {
  double sign = 1.0;
  for (; peek().is_sign(); lexer_.skip()) sign = peek().kind == Kind::minus ? -sign : sign;
  return sign;
}

// A number, and the star that may join it to a name.
double Parser::read_coefficient() {
  const Token& number = peek();
  const Token& next = peek(1);
  if (touches(number, next) &&
      (next.text().front() == ',' || next.text().front() == '.' || next.kind == Kind::slash)) {
    diagnostics_->fail_number(whole_word(number));
  }
  const double value = draft_.coefficient(number.number(), number.place());
  lexer_.skip(next.kind == Kind::times && peek(2).kind == Kind::name ? 2 : 1);
  return value;
}

// How many tokens from the k-th on make a number or an infinity, with its sign; 0 if they make none.
int Parser::value_size(int k) const {
  const int sign = peek(k).is_sign() ? 1 : 0;
  return peek(k + sign).kind == Kind::number || peek(k + sign).is("inf", "infinity") ? sign + 1 : 0;
}

Parser::Limit Parser::read_limit() {
  const double sign = read_signs();
  const Token& token = peek();
  if (token.is("nan")) diagnostics_->fail_number(token.place());
  if (value_size(0) == 0) fail_expected("a number");
  if (touches(token, peek(1)) && !peek(1).is_comparison()) diagnostics_->fail_number(whole_word(token));
  const double size = token.kind == Kind::number ? draft_.limit(token.number(), token.place()) : kInfinity;
  const Limit limit{sign * size + 0.0, token.place()};
  lexer_.skip();
  return limit;
}

Kind Parser::read_comparison() {
  if (!peek().is_comparison()) fail_expected("<=, >= or =");
  lexer_.skip();
  return peek(-1).kind;
}

// A name declares its column on first use. With `expect_known`, that deserves a warning.
int Parser::read_column(bool expect_known) {
  const Token& name = peek();
  if (name.kind != Kind::name) fail_expected("a column's name");
  int column = expect_known ? draft_.columns.find_in_order(name.word) : draft_.columns.find(name.word);
  if (column < 0) column = add_column(name, expect_known);
  lexer_.skip();
  return column;
}

int Parser::add_column(const Token& name, bool expect_known) {
  const std::string_view stem = name.text().substr(0, name.text().find_first_of("[("));
  const bool has_decimal_comma = is_digit(name.text().front()) && stem.find(',') != std::string_view::npos;
  if (has_decimal_comma) diagnostics_->fail_number(name.place());
  if (!lookalike_hint(stem).empty() || stem.starts_with(',') || stem.starts_with(';') ||
      name.text().ends_with(';')) {
    diagnostics_->fail(FileFault::syntax, name.place(),
                       fmt::format("expected a column's name, found {}", quote(name.text())));
  }
  if (stem.find_first_of("+-*^<>=") != std::string_view::npos) {
    diagnostics_->warn("names with operators", name.line.number, [&] {
      return fmt::format("{} is read as one name, because Gurobi wrote this file; other solvers split it",
                         quote(name.text()));
    });
  }
  if (expect_known) {
    if (name.is("nan")) diagnostics_->fail_number(name.place());
    diagnostics_->warn("unused columns", name.line.number, [&] {
      return fmt::format("column {} is in no row and not in the objective{}", quote(name.text()),
                         NearestName(name.text()).among(draft_.model.columns).suggestion());
    });
  }
  return draft_.add_column(name.word, name.line);
}

}  // namespace bough::io::lp
