// io/lp/parser.h: the state of an LP reader, whose members are spread over the files of this folder by job.
//
// Method: recursive descent. Line breaks matter in two places only: a section's word opens its line, and so
// does a row without a label.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "input/model_draft.h"
#include "input/repeat_finder.h"
#include "lp/lexer.h"

namespace bough::io::lp {

enum class Section : std::uint8_t {
  minimize,
  maximize,
  rows,
  bounds,
  general,
  binary,
  semi,
  sets,
  unsupported,
  end
};

class Parser {
 public:
  Parser(LineReader& lines, const ReadOptions& options, Diagnostics& diagnostics);
  [[nodiscard]] Model read();

 private:
  static constexpr int kObjective = -1;  // stands for a row's index

  struct Header {
    Section section;
    int tokens;
  };
  struct Sum {
    double constant = 0.0;
    bool has_constant = false;
    bool has_column = false;
  };
  struct Limit {
    double value = 0.0;
    Place place{};
  };

  // statements.cpp
  void prefetch(std::span<const Token> fresh, std::span<const Token> earlier) const;
  [[nodiscard]] std::optional<Header> spelled_header(int k) const;
  [[nodiscard]] std::optional<Header> header(int k = 0) const;
  [[nodiscard]] bool at_section_end(int k = 0) const {
    return peek(k).opens_line && (peek(k).kind == Kind::end || header(k));
  }
  [[nodiscard]] bool at_label(int k = 0) const {
    return peek(k).kind == Kind::name && peek(k + 1).kind == Kind::colon;
  }
  void open_section(const Header& found);
  void read_statement(Section section);
  void read_bound();
  void apply_bound(int column, Kind comparison, const Limit& limit);
  void read_type(Section section);
  [[nodiscard]] bool at_set() const;
  [[nodiscard]] bool at_member(bool among_rows) const;
  void read_set(bool among_rows);
  void bound_binaries();

  // rows.cpp
  void read_objective();
  void read_row();
  void read_condition(int row);
  void read_comparisons(int row, bool labelled);
  [[nodiscard]] bool at_right_side(bool labelled) const;
  void limit_row(int row, Kind comparison, const Limit& limit, double constant);
  void join_halves();
  Sum read_sum(int row);
  void add_term(int row, double value);
  void read_bracket(double sign);
  double read_signs();
  double read_coefficient();
  [[nodiscard]] int value_size(int k) const;
  Limit read_limit();
  Kind read_comparison();
  int read_column(bool expect_known);
  int add_column(const Token& name, bool expect_known);

  [[nodiscard]] const Token& peek(int k = 0) const { return lexer_.peek(k); }
  [[nodiscard]] bool is_column(const Token& token) const {
    return token.kind == Kind::name && draft_.columns.find(token.word) >= 0;
  }
  [[noreturn]] void fail_expected(std::string_view what) const;

  Diagnostics* diagnostics_;
  ModelDraft draft_;
  RepeatFinder repeats_{draft_.model.matrix, &Entry::column};
  Lexer lexer_;  // after what its batches prefetch

  std::optional<std::size_t> header_indent_;  // of the first section
  std::size_t row_start_ = 0;                 // in the matrix
  std::size_t previous_row_start_ = 0;
  std::vector<int> binaries_;
};

[[nodiscard]] constexpr Kind mirrored(Kind comparison) {
  return comparison == Kind::at_most    ? Kind::at_least
         : comparison == Kind::at_least ? Kind::at_most
                                        : comparison;
}

}  // namespace bough::io::lp
