// io/mps/parser.h: the state of an MPS reader, whose members are spread over the files of this folder by job.
//
// Fixed or free layout is settled line by line, and only where the two would give different fields: the
// reading that is valid wins, and what earlier lines showed of the layout breaks a tie.
// Lines are split in batches, so that a name is on its way from memory before its line is interpreted.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bough/model_file.h"
#include "input/line_reader.h"
#include "input/model_draft.h"
#include "input/repeat_finder.h"
#include "mps/card.h"

namespace bough::io::mps {

enum class BoundType : std::uint8_t { lo, up, fx, li, ui, sc, si, fr, mi, pl, bv };
[[nodiscard]] std::optional<BoundType> bound_type(std::string_view code);
[[nodiscard]] inline bool needs_value(BoundType type) { return type < BoundType::sc; }
[[nodiscard]] std::optional<Section> header_section(std::string_view word);
[[nodiscard]] bool is_marker(const Card& card);

class Parser {
 public:
  Parser(LineReader& lines, const ReadOptions& options, Diagnostics& diagnostics, ReadSummary& summary);
  [[nodiscard]] Model read();

 private:
  // Stand for a row's index where an N row is not among the model's rows.
  static constexpr int kObjective = -1;
  static constexpr int kDropped = -2;

  struct RowState {
    char type = 'n';
    bool has_rhs = false;
    bool has_range = false;
  };
  struct Range {
    int row = 0;
    long double size = 0.0;
    bool extended = false;  // written with more digits than a double holds
    std::int64_t line = 0;
  };
  // Which RHS, RANGES or BOUNDS set is read.
  struct SetChoice {
    std::string_view section;
    std::string_view flag;
    FileFault missing;
    std::string wanted;
    std::optional<std::string> chosen{};
    std::vector<std::string> others{};  // the first few
    std::string latest{};               // a line without a set name continues this one
  };
  enum class Layout : std::uint8_t { unknown, fixed, free };

  // sections.cpp
  void prefetch_slots(const Card& card) const;
  void prefetch_items(const Card& card) const;
  void interpret(Card& card);
  void read_comment(const Line& line);
  [[nodiscard]] bool is_header(const Card& card) const;
  void read_header(Card& card);
  void read_name(const Card& card);
  void read_setting(const Card& card, int first);
  void open_section(Section section, const Card& card);
  void close_section(const Card& card);
  void read_after_end(Card& card);
  void read_data(Card& card);
  void check_ending() const;

  // layout.cpp
  void settle_layout(Card& card);
  void cut_comment(Card& card) const;
  [[nodiscard]] bool is_valid(const Card& card) const;
  [[nodiscard]] bool is_complete(const FixedFields& fields) const;

  // matrix.cpp
  void read_row(const Card& card);
  void check_objective(const Card& card) const;
  void read_column(const Card& card);
  void enter_column(const Card& card);
  void read_entry(const Card& card, int first);
  void read_marker(const Card& card);
  void join_split_columns();
  [[nodiscard]] bool is_row(const Word& name) const;
  [[nodiscard]] int known_row(const Card& card, int k) const;

  // bounds.cpp
  bool is_chosen(SetChoice& sets, std::string_view name, const Line& line);
  void check_found(const SetChoice& sets) const;
  void read_row_values(const Card& card);
  void set_rhs(int row, const Card& card, int k);
  void set_range(int row, const Card& card, int k);
  void apply_ranges();
  [[nodiscard]] int bound_column_word(const Card& card, BoundType type) const;
  void read_bound(const Card& card);
  void apply_bound(BoundType type, int column, double value, const Place& place);
  void bound_marker_integers();

  // extensions.cpp
  void open_quadratic(const Card& card);
  void read_quadratic(const Card& card);
  [[nodiscard]] bool opens_set(const Card& card) const;
  void read_set_line(const Card& card);
  void read_indicator(const Card& card);

  [[nodiscard]] bool classic() const { return options_->rules != MpsRules::lenient; }
  [[nodiscard]] Number number(const Card& card, int k) const;
  [[nodiscard]] double coefficient(const Card& card, int k) const {
    return draft_.coefficient(number(card, k), {card.line, card[k]});
  }
  // Refuses a card that has too few words, or more than `most`; `shape` completes "expected ...".
  [[noreturn]] void fail_shape(const Card& card, int most, std::string_view shape) const;

  LineReader* lines_;
  const ReadOptions* options_;
  Diagnostics* diagnostics_;
  ReadSummary* summary_;
  ModelDraft draft_;

  Section section_ = Section::none;
  std::int64_t section_line_ = 0;
  Layout layout_ = Layout::unknown;
  bool skipping_problem_ = false;
  bool found_problem_ = false;
  NearestName nearest_problem_;
  bool seen_rows_ = false;
  bool seen_columns_ = false;
  bool done_ = false;
  bool awaiting_setting_ = false;  // OBJSENSE or OBJNAME still lacks its value
  std::optional<Sense> stated_sense_;
  std::int64_t maximize_comment_line_ = 0;

  std::string wanted_objective_;
  std::int64_t wanted_objective_line_ = 0;  // 0 if the options name it
  std::vector<RowState> row_states_;
  RepeatFinder repeats_{draft_.model.matrix, &Entry::row};
  std::vector<Row> free_rows_;  // the N rows left out of the model's rows
  NameIndex<Row> free_row_index_{free_rows_};
  int objective_ = -1;  // among free_rows_
  bool has_offset_ = false;

  int column_ = -1;
  std::int64_t integer_marker_line_ = 0;  // of the open INTORG
  std::int64_t first_marker_line_ = 0;
  bool in_marked_set_ = false;
  bool has_split_column_ = false;

  SetChoice rhs_sets_;
  SetChoice range_sets_;
  SetChoice bound_sets_;
  std::vector<Range> ranges_;

  HessianListing listing_ = HessianListing::one_triangle;
  std::size_t set_indent_ = 0;  // of the line that opened the set
  bool set_open_ = false;
  bool members_indented_ = false;
};

}  // namespace bough::io::mps
