// The walk through a file: batches of lines, section headers, and the choice of problem.
#include <array>
#include <utility>

#include "mps/classic_rules.h"
#include "mps/parser.h"
#include "mps/reader.h"

namespace bough::io::mps {
namespace {

constexpr std::size_t kBatch = 64;

struct Header {
  std::string_view word;
  Section section;
};
constexpr std::array<Header, 19> kHeaders{{
    {"NAME", Section::name},
    {"OBJSENSE", Section::sense},
    {"OBJSENS", Section::sense},
    {"OBJNAME", Section::objective_name},
    {"ROWS", Section::rows},
    {"LAZYCONS", Section::rows},
    {"USERCUTS", Section::rows},
    {"COLUMNS", Section::columns},
    {"RHS", Section::rhs},
    {"RANGES", Section::ranges},
    {"BOUNDS", Section::bounds},
    {"QUADOBJ", Section::quadratic},
    {"QMATRIX", Section::quadratic},
    {"QSECTION", Section::quadratic},
    {"QCMATRIX", Section::quadratic},
    {"SOS", Section::sets},
    {"SETS", Section::sets},
    {"INDICATORS", Section::indicators},
    {"ENDATA", Section::end},
}};

bool is_unsupported_header(std::string_view word) {
  return spells_any(word, "CSECTION", "GENCONS", "PWLOBJ", "PWLNAM", "PWLCON", "PWL", "SCENARIOS", "REFROW",
                    "DELAYEDROWS", "MODELCUTS");
}

// The text of a card from word `first` on, without a sequence number.
std::string_view rest_of(const Card& card, int first) {
  if (first >= card.count) return {};
  std::string_view text = card.line.text;
  if (slice(text, kSequenceColumn - 10, kSequenceColumn) == "          ")
    text = text.substr(0, kSequenceColumn);
  return trim(slice(text, card.column_of(first)));
}

// In fixed files a remark may follow the name's field; COIN-OR marks free files with a last word.
std::string_view problem_name(const Card& card) {
  const std::string_view rest = rest_of(card, 1);
  if (rest.empty()) return rest;
  if (follows_blank_name(card, 1) && slice(rest, 8).starts_with(' ')) return trim(rest.substr(0, 8));
  return rest.ends_with(" FREE") ? trim(rest.substr(0, rest.size() - 5)) : rest;
}

// Guesses which words are names from the current section. A wrong guess costs only time.
template <class VisitRow, class VisitColumn>
void visit_names(const Card& card, Section section, VisitRow row, VisitColumn column) {
  if (card.count < 2) return;
  if (section <= Section::ranges) {
    row(card.words[1]);
    if (card.count > 3) row(card.words[3]);
    if (section == Section::columns) column(card.words[0]);
  } else if (section == Section::bounds) {
    column(card.words[card.count > 2 ? 2 : 1]);
  } else {
    column(card.words[0]);
    column(card.words[1]);
  }
}

}  // namespace

std::optional<Section> header_section(std::string_view word) {
  for (const Header& header : kHeaders) {
    if (spells(word, header.word)) return header.section;
  }
  return std::nullopt;
}

Parser::Parser(LineReader& lines, const ReadOptions& options, Diagnostics& diagnostics, ReadSummary& summary)
    : lines_(&lines),
      options_(&options),
      diagnostics_(&diagnostics),
      summary_(&summary),
      draft_(options, lines, diagnostics),
      nearest_problem_(options.mps.problem),
      wanted_objective_(options.mps.objective),
      rhs_sets_{"RHS", "mps-rhs", FileFault::missing_rhs, options.mps.rhs},
      range_sets_{"RANGES", "mps-ranges", FileFault::missing_ranges, options.mps.ranges},
      bound_sets_{"BOUNDS", "mps-bounds", FileFault::missing_bounds, options.mps.bounds} {}

Model Parser::read() {
  std::vector<Card> batch(kBatch);
  while (!done_ && lines_->next(batch[0].line)) {
    std::size_t size = 1;
    while (size < kBatch && lines_->next_buffered(batch[size].line)) ++size;
    const std::span<Card> cards(batch.data(), size);
    const bool is_in_order =
        section_ > Section::ranges ? draft_.columns.is_in_order() : draft_.rows.is_in_order();
    for (Card& card : cards) card.split();
    // A prefetch waits for its address to be translated, and only those in a tight loop wait together.
    if (!is_in_order) {
      for (const Card& card : cards) prefetch_slots(card);
      for (const Card& card : cards) prefetch_items(card);
    }
    for (std::size_t k = 0; k < size && !done_; ++k) interpret(cards[k]);
  }
  check_ending();
  join_split_columns();
  apply_ranges();
  bound_marker_integers();

  Model& model = draft_.model;
  model.sense = stated_sense_.value_or(maximize_comment_line_ > 0 ? Sense::maximize : Sense::minimize);
  if (!stated_sense_ && maximize_comment_line_ > 0 && !options_->sense) {
    diagnostics_->warn("the sense", maximize_comment_line_, [] {
      return "maximising, as this comment asks; other solvers minimise unless there is an OBJSENSE section";
    });
  }
  summary_->mps = {model.name, model.objective_name, rhs_sets_.chosen.value_or(""),
                   range_sets_.chosen.value_or(""), bound_sets_.chosen.value_or("")};
  return draft_.finish("an MI bound");
}

void Parser::prefetch_slots(const Card& card) const {
  visit_names(
      card, section_, [&](const Word& name) { draft_.rows.prefetch_slot(name); },
      [&](const Word& name) { draft_.columns.prefetch_slot(name); });
}

void Parser::prefetch_items(const Card& card) const {
  visit_names(
      card, section_, [&](const Word& name) { repeats_.prefetch(draft_.rows.prefetch_item(name)); },
      [&](const Word& name) { draft_.columns.prefetch_item(name); });
}

void Parser::interpret(Card& card) {
  if (section_ == Section::end) return read_after_end(card);
  if (options_->on_line) options_->on_line(card.line.number, card.line.text);
  if (card.count == 0) return read_comment(card.line);
  if (skipping_problem_) {
    if (card.column_of(0) > 0) return;
    if (spells(card[0], "NAME")) return read_name(card);
    if (!spells(card[0], "ENDATA")) return;
    // What precedes the next NAME belongs to the next problem.
    skipping_problem_ = false;
    section_ = Section::none;
  } else if (is_header(card)) {
    read_header(card);
  } else {
    read_data(card);
  }
}

void Parser::read_comment(const Line& line) {
  if (classic()) {
    if (!skipping_problem_ && !line.text.starts_with('*'))
      diagnostics_->fail(FileFault::syntax, {line}, "a blank line");
  } else if (!seen_rows_ && !skipping_problem_ && opens_with(trim(slice(line.text, 1)), "SENSE:")) {
    const std::string_view sense = trim(line.text.substr(line.text.find(':') + 1));
    maximize_comment_line_ = opens_with(sense, "max") ? line.number : 0;
  }
}

// Some free files do not indent their data, so a line in column 1 is data if it cannot be a header.
bool Parser::is_header(const Card& card) const {
  if (card.column_of(0) > 0) return false;
  if (classic()) return true;
  if (awaiting_setting_) return header_section(card[0]).has_value();
  if (section_ < Section::rows || card.count == 1 || card.column_of(1) >= kSequenceColumn) return true;
  const std::optional<Section> section = header_section(card[0]);
  if (!section) return is_unsupported_header(card[0]) && !is_valid(card);
  return card.count == 2 || !is_valid(card);
}

void Parser::read_header(Card& card) {
  if (classic()) check_classic_header(card, section_, *diagnostics_);
  const std::optional<Section> section = header_section(card[0]);
  if (is_unsupported_header(card[0])) {
    diagnostics_->fail(FileFault::unsupported, card.place(0),
                       fmt::format("the section {} is not supported", quote(card[0])));
  }
  if (!section) {
    NearestName nearest(card[0]);
    for (const Header& header : kHeaders) nearest.offer(header.word);
    diagnostics_->fail(FileFault::section, card.place(0),
                       fmt::format("expected a section header in column 1, found {}{}", quote(card[0]),
                                   nearest.suggestion()));
  }
  if (card.count > 1 && card.column_of(1) >= kSequenceColumn && layout_ == Layout::unknown)
    layout_ = Layout::fixed;
  close_section(card);
  open_section(*section, card);
}

void Parser::open_section(Section section, const Card& card) {
  const auto require = [&](bool holds, std::string_view order) {
    if (!holds)
      diagnostics_->fail(FileFault::section, card.place(0),
                         fmt::format("{} must come {}", quote(card[0]), order));
  };
  section_ = section;
  section_line_ = card.line.number;
  if (section == Section::name) {
    require(!seen_rows_, "before ROWS, or after the ENDATA of the problem before");
    return read_name(card);
  }
  if (section == Section::sense || section == Section::objective_name) {
    require(section == Section::sense || !seen_rows_, "before ROWS");
    awaiting_setting_ = true;
    if (!rest_of(card, 1).empty()) read_setting(card, 1);
    return;
  }
  if (!options_->mps.problem.empty() && !found_problem_) {
    skipping_problem_ = true;  // a problem without a name
    return;
  }
  if (section == Section::rows) {
    require(!seen_columns_, "before COLUMNS");
    seen_rows_ = true;
    return;
  }
  require(seen_rows_, "after ROWS");
  if (!seen_columns_) check_objective(card);
  require(section == Section::columns || section == Section::rhs || section == Section::end || seen_columns_,
          "after COLUMNS");
  seen_columns_ = seen_columns_ || section == Section::columns;
  if (section == Section::quadratic) open_quadratic(card);
  if (section == Section::end) {
    summary_->lines = card.line.number;
    done_ = classic();
    if (options_->rules == MpsRules::classic_sparse && lines_->lacks_line_end(card.line)) {
      diagnostics_->fail(FileFault::no_line_end, card.place(card.count), "expected a line end");
    }
  }
}

void Parser::close_section(const Card& card) {
  if (awaiting_setting_) {
    diagnostics_->fail(FileFault::syntax, card.place(0),
                       section_ == Section::sense ? "expected MIN or MAX after OBJSENSE"
                                                  : "expected a row's name after OBJNAME");
  }
  if (section_ == Section::quadratic) draft_.end_hessian(listing_, section_line_);
  if (section_ == Section::columns && classic() && draft_.model.columns.empty()) {
    diagnostics_->fail(FileFault::no_columns, card.place(0), "the COLUMNS section has no columns");
  }
  if (integer_marker_line_ > 0) {
    diagnostics_->warn("open markers", std::exchange(integer_marker_line_, 0), [] {
      return "INTORG has no INTEND, so the columns from here to the end of COLUMNS are integer";
    });
  }
  set_open_ = in_marked_set_ = false;
}

void Parser::read_name(const Card& card) {
  const std::string_view name = problem_name(card);
  const std::string& wanted = options_->mps.problem;
  draft_.check_name({card.line, name});
  section_ = Section::name;
  found_problem_ = wanted.empty() || wanted == name || wanted == rest_of(card, 1);
  skipping_problem_ = !found_problem_;
  if (found_problem_) {
    draft_.model.name = name;
    return;
  }
  nearest_problem_.offer(name);
  stated_sense_.reset();
  maximize_comment_line_ = wanted_objective_line_ = 0;
  wanted_objective_ = options_->mps.objective;
}

void Parser::read_setting(const Card& card, int first) {
  const std::string_view value = rest_of(card, first);
  if (!std::exchange(awaiting_setting_, false)) fail_shape(card, 0, "a section header");
  if (section_ == Section::objective_name) {
    if (!options_->mps.objective.empty()) return;
    wanted_objective_ = value;
    wanted_objective_line_ = card.line.number;
  } else if (spells_any(value, "max", "maximize", "maximise", "maximum")) {
    stated_sense_ = Sense::maximize;
  } else if (spells_any(value, "min", "minimize", "minimise", "minimum")) {
    stated_sense_ = Sense::minimize;
  } else {
    diagnostics_->fail(FileFault::syntax, {card.line, value},
                       fmt::format("expected MIN or MAX, found {}", quote(value)));
  }
}

// Older writers append the Hessian after ENDATA, with a NAME line of its own. Other text there is not read.
void Parser::read_after_end(Card& card) {
  if (card.count == 0) return;
  const std::optional<Section> section = card.column_of(0) == 0 ? header_section(card[0]) : std::nullopt;
  if (section == Section::name) return;
  if (section == Section::quadratic) return open_section(*section, card);
  if (section && *section > Section::columns && *section != Section::end) {
    diagnostics_->warn("text after the end", card.line.number, [&] {
      return fmt::format("the section {} comes after ENDATA and is not read", quote(card[0]));
    });
  }
  done_ = true;
}

void Parser::read_data(Card& card) {
  if (section_ == Section::sense || section_ == Section::objective_name) return read_setting(card, 0);
  if (section_ < Section::rows) fail_shape(card, 0, "ROWS");
  if (section_ == Section::ignored) return;
  if (classic()) {
    card = classic_card(card.line, section_, options_->rules, *diagnostics_);
  } else {
    settle_layout(card);
  }
  if (card.count == 0) return;
  switch (section_) {
    case Section::rows:
      return read_row(card);
    case Section::columns:
      return read_column(card);
    case Section::bounds:
      return read_bound(card);
    case Section::quadratic:
      return read_quadratic(card);
    case Section::sets:
      return read_set_line(card);
    case Section::indicators:
      return read_indicator(card);
    default:
      return read_row_values(card);
  }
}

void Parser::check_ending() const {
  if (!options_->mps.problem.empty() && !found_problem_) {
    diagnostics_->fail(
        FileFault::missing_problem, {},
        fmt::format("no problem is named {}{}", quote(options_->mps.problem), nearest_problem_.suggestion()));
  }
  if (section_ != Section::end) {
    diagnostics_->fail(FileFault::truncated, at_line(lines_->lines_read()),
                       "the file stops before ENDATA; is it complete?");
  }
  for (const SetChoice* sets : {&rhs_sets_, &range_sets_, &bound_sets_}) check_found(*sets);
}

Number Parser::number(const Card& card, int k) const {
  const std::optional<Number> parsed = parse_number(card[k]);
  if (!parsed) diagnostics_->fail_number(card.place(k));
  return *parsed;
}

void Parser::fail_shape(const Card& card, int most, std::string_view shape) const {
  if (card.column_of(0) > 0 && header_section(card[0]) && (card.count == 1 || section_ < Section::rows)) {
    diagnostics_->fail(FileFault::section, card.place(0), "a section header must start in column 1");
  }
  const std::string found = card.count > most ? "found " + quote(card[most]) : "but the line ends";
  diagnostics_->fail(FileFault::syntax, card.place(std::min(card.count, most)),
                     fmt::format("expected {}, {}", shape, found));
}

}  // namespace bough::io::mps

namespace bough::io {

bool opens_mps_file(std::string_view first_word) {
  return first_word.starts_with('*') ||
         spells_any(first_word, "NAME", "ROWS", "OBJSENSE", "OBJSENS", "OBJNAME");
}

Model read_mps(LineReader& lines, const ReadOptions& options, Diagnostics& diagnostics,
               ReadSummary& summary) {
  return mps::Parser(lines, options, diagnostics, summary).read();
}

}  // namespace bough::io
