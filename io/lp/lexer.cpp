#include "lp/lexer.h"

#include <array>
#include <utility>

namespace bough::io::lp {
namespace {

constexpr int kBatch = 160;

constexpr auto kEndsName = [] {
  std::array<bool, 256> ends{};
  for (int c = 0; c <= ' '; ++c) ends[c] = true;
  for (const char c : std::string_view("+-<>=:[]*^\\")) ends[c] = true;
  return ends;
}();

// A bracket attached to a name belongs to it, with all that it encloses unless that has a blank.
std::size_t bracket_size(std::string_view text) {
  constexpr std::size_t kLongest = 4096;  // keeps a line of unclosed brackets from taking quadratic time
  int depth = 0;
  for (std::size_t at = 0; at < std::min(text.size(), kLongest) && !is_blank(text[at]); ++at) {
    if (text[at] == '[') ++depth;
    if (text[at] == ']' && --depth == 0) return at + 1;
  }
  return 0;
}

std::size_t name_size(std::string_view text) {
  std::size_t size = 0;
  while (true) {
    while (size < text.size() && !kEndsName[static_cast<unsigned char>(text[size])]) ++size;
    if (size == text.size() || text[size] != '[') return size;
    const std::size_t bracket = bracket_size(text.substr(size));
    if (bracket == 0) return size;
    size += bracket;
  }
}

// The operator that opens `text` and its size, which is 0 if there is none.
std::pair<Kind, std::size_t> scan_operator(std::string_view text, Kind previous) {
  const char second = text.size() > 1 ? text[1] : ' ';
  switch (text.front()) {
    case '+':
      return {Kind::plus, 1};
    case '-':
      if (second == '>') return {Kind::arrow, 2};
      return {Kind::minus, 1};
    case '<':
      if (text.starts_with("<->")) return {Kind::arrow, 3};
      return {Kind::at_most, second == '=' ? 2 : 1};
    case '>':
      return {Kind::at_least, second == '=' ? 2 : 1};
    case '=':
      if (second == '<') return {Kind::at_most, 2};
      if (second == '>') return {Kind::at_least, 2};
      return {Kind::equal, second == '=' ? 2 : 1};
    case ':':
      return {Kind::colon, 1};
    case '[':
      return {Kind::open, 1};
    case ']':
      return {Kind::close, 1};
    case '*':
      return {Kind::times, 1};
    case '^':
      return {Kind::power, 1};
    case '/':
      return {Kind::slash, previous == Kind::close || previous == Kind::number ? 1 : 0};
    default:
      return {Kind::name, 0};
  }
}

}  // namespace

Lexer::Lexer(LineReader& lines, GroupHandler on_group)
    : lines_(&lines),
      on_group_(std::move(on_group)),
      tokens_(1 + kLead + kBatch),
      next_(&tokens_[1]),
      end_(next_) {
  refill();
}

void Lexer::refill() {
  if (next_ != &tokens_[1]) end_ = std::copy(next_ - 1, end_, tokens_.data());
  next_ = &tokens_[1];
  earlier_holds_.swap(holds_);
  holds_.clear();

  for (int made = 0; made < kBatch; made += kGroup) {
    Token* const first = end_;
    for (; end_ != first + kGroup; ++end_) {
      if (!find_token()) {
        *end_ = {.line = {.number = lines_->lines_read()}};
        continue;
      }
      if (holds_.empty() || (!line_has_token_ && !lines_->is_held_by(holds_.back())))
        holds_.push_back(lines_->hold());
      scan(*end_);
    }
    const auto earlier = [&](const Token* token) {
      return next_ + std::max<std::ptrdiff_t>(token - next_ - kLead, 0);
    };
    on_group_({first, end_}, {earlier(first), earlier(end_)});
  }
}

// Moves to the first character of the next token, if there is one.
bool Lexer::find_token() {
  while (!ended_) {
    while (!rest_.empty() && is_blank(rest_.front())) rest_.remove_prefix(1);
    if (!rest_.empty()) {
      if (rest_.front() != '\\') return started_ = true;
      if (!started_) read_comment(rest_.substr(1));
    }
    ended_ = !lines_->next(line_);
    rest_ = line_.text;
    line_has_token_ = false;
  }
  return false;
}

// The size of the name that opens the rest of the line, if operators within it do not end it; else 0.
std::size_t Lexer::whole_name_size(bool opens_line) const {
  if (kEndsName[static_cast<unsigned char>(rest_.front())] || rest_.front() == '/') return 0;
  std::string_view rest = rest_;
  const std::string_view word = take_word(rest);
  if (word.back() == ':' && word.find("::") == std::string_view::npos &&
      word.find('\\') == std::string_view::npos) {
    return opens_line ? word.size() - 1 : 0;
  }
  if (!by_gurobi_ || word.find("::") != std::string_view::npos || word.ends_with("^2") ||
      spells(word, "semi-continuous") || spells(word, "multi-objectives"))
    return 0;
  if (scan_number(word, Exponent::e_only).length == word.size()) return 0;
  return std::min(in_sets_ ? word.rfind(':') : word.size(), word.size());
}

void Lexer::scan(Token& token) {
  const Token& previous = *(&token - 1);
  token.line = line_;
  token.opens_line = !std::exchange(line_has_token_, true);
  const bool opens_word = token.opens_line || (by_gurobi_ && is_blank(*(rest_.data() - 1)));
  std::size_t size = opens_word ? whole_name_size(token.opens_line) : 0;
  if (size > 0) {
    token.kind = Kind::name;
  } else if (is_digit(rest_.front()) || rest_.front() == '.') {
    const Number number = scan_number(rest_, Exponent::e_only);
    token.kind = Kind::number;
    token.value = number.value;
    token.overflow = number.overflow;
    size = number.length;
  } else {
    std::tie(token.kind, size) = scan_operator(rest_, previous.kind);
    in_sets_ = in_sets_ || (by_gurobi_ && token.kind == Kind::colon && previous.kind == Kind::colon);
  }
  if (size == 0) {
    size = name_size(rest_);
    token.kind = Kind::name;
  }
  token.word.text = rest_.substr(0, size);
  if (token.kind == Kind::name) token.word.hash = hash_text(token.word.text);
  rest_.remove_prefix(size);
}

void Lexer::read_comment(std::string_view comment) {
  comment = trim(comment);
  if (comment.size() >= 3 && comment.starts_with('*') && comment.ends_with("*\\")) {
    comment = trim(comment.substr(1, comment.size() - 3));
  }
  by_gurobi_ = by_gurobi_ || comment.starts_with("LP format - for model browsing");
  for (const std::string_view lead : {"Problem name:", "Problem:", "Model "}) {
    if (problem_name_.empty() && comment.starts_with(lead)) problem_name_ = trim(comment.substr(lead.size()));
  }
}

}  // namespace bough::io::lp
