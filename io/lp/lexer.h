// io/lp/lexer.h: the tokens of a CPLEX LP file, with a few tokens of look-ahead.
//
// Invariant: peek(k) is valid for -1 <= k < kLookAhead, and the text of a copied token stays valid for the
// next hundred calls of skip(). After the last token come end tokens without number.
// Gurobi writes names with any character but a blank, so in a file with its opening comment only a blank ends
// one. In any file, the same holds for a label that opens its line.
// Tokens are made in batches, so that a name can be fetched from memory while the next ones are scanned.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "input/diagnostics.h"
#include "input/line_reader.h"
#include "input/number.h"

namespace bough::io::lp {

enum class Kind : std::uint8_t {
  name,
  number,
  plus,
  minus,
  at_most,
  at_least,
  equal,
  colon,
  arrow,
  open,
  close,
  times,
  power,
  slash,
  end,
};

struct Token {
  [[nodiscard]] std::string_view text() const { return word.text; }
  [[nodiscard]] Place place() const { return {line, word.text}; }
  [[nodiscard]] std::size_t indent() const { return word.text.data() - line.text.data(); }
  [[nodiscard]] Number number() const { return {value, word.text.size(), overflow}; }
  [[nodiscard]] bool is_sign() const { return kind == Kind::plus || kind == Kind::minus; }
  [[nodiscard]] bool is_comparison() const { return kind >= Kind::at_most && kind <= Kind::equal; }
  template <class... Keywords>
  [[nodiscard]] bool is(Keywords... keywords) const {
    return kind == Kind::name && spells_any(word.text, keywords...);
  }

  Line line{};
  Word word{};  // only a name has a hash
  double value = 0.0;
  Kind kind = Kind::end;
  bool opens_line = true;
  bool overflow = false;
};

class Lexer {
 public:
  static constexpr int kLookAhead = 8;
  using GroupHandler = std::function<void(std::span<const Token> fresh, std::span<const Token> earlier)>;

  // `on_group` sees each token twice before peek() does: as it is made, and a little later. The token before
  // a fresh one can be read too.
  Lexer(LineReader& lines, GroupHandler on_group);

  [[nodiscard]] const Token& peek(int k = 0) const { return next_[k]; }
  void skip(int count = 1) {
    next_ += count;
    if (end_ - next_ < kLead) refill();
  }
  // From a comment above the first token, as CPLEX, Gurobi and GLPK write it.
  [[nodiscard]] const std::string& problem_name() const { return problem_name_; }

  [[nodiscard]] bool by_gurobi() const { return by_gurobi_; }

 private:
  static constexpr int kGroup = 32;
  static constexpr int kLead = kGroup;  // how far behind the fresh tokens the earlier ones are

  void refill();
  bool find_token();
  void scan(Token& token);
  [[nodiscard]] std::size_t whole_name_size(bool opens_line) const;
  void read_comment(std::string_view comment);

  LineReader* lines_;
  GroupHandler on_group_;
  std::vector<Token> tokens_;
  Token* next_;
  Token* end_;
  Line line_;
  std::string_view rest_;  // of line_
  bool line_has_token_ = false;
  bool started_ = false;
  bool by_gurobi_ = false;  // only a blank ends a name
  bool in_sets_ = false;
  bool ended_ = false;
  std::vector<std::shared_ptr<const void>> holds_;  // keep the text of this batch
  std::vector<std::shared_ptr<const void>> earlier_holds_;
  std::string problem_name_;
};

}  // namespace bough::io::lp
