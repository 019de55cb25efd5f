// The ROWS and COLUMNS sections.
#include <utility>

#include "input/entry_order.h"
#include "mps/parser.h"

namespace bough::io::mps {
namespace {

constexpr std::string_view kRepeatedEntries = "repeated entries";

std::string repeated_entry(std::string_view column, std::string_view row) {
  return fmt::format(
      "column {} has a second value for row {}; the first is kept, where some solvers add them",
      quote(column), quote(row));
}

}  // namespace

bool is_marker(const Card& card) {
  return card.count >= 2 && (spells(card[card.count - 2], "'MARKER'") || spells(card[1], "'MARKER'"));
}

void Parser::read_row(const Card& card) {
  const char type = card[0].size() == 1 ? to_lower(card[0].front()) : '?';
  if (type == 'n' && card.count == 6 && is_number(card[2])) {
    diagnostics_->fail(FileFault::unsupported, card.place(2),
                       "several objectives with priorities and weights are not supported");
  }
  if (card.count != 2) fail_shape(card, 2, "only a row's type and name");
  if (type != 'n' && type != 'e' && type != 'l' && type != 'g') {
    diagnostics_->fail(FileFault::row_type, card.place(0),
                       fmt::format("expected the row type N, E, L or G, found {}", quote(card[0])));
  }
  const Word& name = card.words[1];
  if (is_row(name)) {
    diagnostics_->fail(FileFault::repeated_name, card.place(1),
                       fmt::format("row {} is declared twice", quote(name.text)));
  }

  const bool is_objective =
      type == 'n' && objective_ < 0 && (wanted_objective_.empty() || wanted_objective_ == name.text);
  if (is_objective || (type == 'n' && !options_->keep_free_rows)) {
    const int index = static_cast<int>(free_rows_.size());
    draft_.check_name(card.place(1));
    if (index > options_->limits.max_rows)
      diagnostics_->fail_limit(card.place(1), "rows", options_->limits.max_rows, "max-rows");
    free_rows_.push_back({.name = std::string(name.text)});
    free_row_index_.insert(name, index);
    if (is_objective) {
      objective_ = index;
      draft_.model.objective_name = name.text;
      summary_->objective_position = static_cast<int>(draft_.model.rows.size());
    }
    return;
  }
  Row& row = draft_.model.rows[draft_.add_row(name, card.line)];
  if (type == 'e' || type == 'g') row.lower = 0.0;
  if (type == 'e' || type == 'l') row.upper = 0.0;
  row_states_.push_back({.type = type});
}

void Parser::check_objective(const Card& card) const {
  if (objective_ >= 0) return;
  if (classic() && draft_.model.rows.empty() && free_rows_.empty()) {
    diagnostics_->fail(FileFault::no_rows, card.place(0), "the ROWS section has no rows");
  }
  if (!wanted_objective_.empty()) {
    const std::string reason = is_row(Word(wanted_objective_))
                                   ? "; the row of that name is a constraint"
                                   : NearestName(wanted_objective_).among(free_rows_).suggestion();
    diagnostics_->fail(FileFault::missing_objective, at_line(wanted_objective_line_),
                       fmt::format("no N row is named {}{}", quote(wanted_objective_), reason));
  }
  if (classic())
    diagnostics_->fail(FileFault::missing_objective, card.place(0),
                       "the ROWS section has no N row for the objective");
}

void Parser::read_column(const Card& card) {
  if (is_marker(card)) return read_marker(card);
  // In a fixed file, a blank name continues the column before.
  const bool continued =
      card.count % 2 == 0 && follows_blank_name(card, 0) && column_ >= 0 && layout_ != Layout::free;
  const bool only_comment = card.count == 1 && card.line.text.find(" $") != std::string_view::npos;
  if (card.count > 5 || (card.count % 2 == 0 && !continued) || (card.count == 1 && !only_comment)) {
    fail_shape(card, 5, "a column's name, then one or two pairs of a row's name and a value");
  }
  if (!continued && (column_ < 0 || !same_text(draft_.model.columns[column_].name, card[0])))
    enter_column(card);
  if (integer_marker_line_ > 0) draft_.model.columns[column_].type = ColumnType::integer;
  for (int k = continued ? 0 : 1; k < card.count; k += 2) read_entry(card, k);
}

void Parser::enter_column(const Card& card) {
  repeats_.start_line();
  column_ = draft_.columns.find(card.words[0]);
  if (column_ < 0) {
    column_ = draft_.add_column(card.words[0], card.line);
    if (in_marked_set_) {
      const auto position = static_cast<double>(draft_.model.special_ordered_sets.back().members.size());
      draft_.add_set_member(column_, position + 1, card.place(0));
    }
    return;
  }
  if (options_->rules == MpsRules::classic_sparse) {
    diagnostics_->fail(FileFault::split_column, card.place(0),
                       fmt::format("the entries of column {} must stand together", quote(card[0])));
  }
  has_split_column_ = true;
  diagnostics_->warn("split columns", card.line.number, [&] {
    return fmt::format(
        "column {} resumes after other columns; it is read as one column, where some solvers make two",
        quote(card[0]));
  });
}

void Parser::read_entry(const Card& card, int first) {
  const int row = known_row(card, first);
  const double value = coefficient(card, first + 1);
  if (row == kDropped) return;
  if (row == kObjective ? draft_.stated[column_].cost : repeats_.find(row) >= 0) {
    diagnostics_->warn(kRepeatedEntries, card.line.number,
                       [&] { return repeated_entry(draft_.model.columns[column_].name, card[first]); });
  } else if (row == kObjective) {
    draft_.stated[column_].cost = true;
    draft_.model.columns[column_].cost = value;
  } else {
    draft_.add_entry(row, column_, value, card.line);
  }
}

void Parser::read_marker(const Card& card) {
  const int last = card.count - 1;
  const auto fail = [&](const std::string& message) {
    diagnostics_->fail(FileFault::marker, card.place(last), message);
  };
  if (spells(card[last], "'INTORG'")) {
    if (integer_marker_line_ > 0 && classic()) fail("INTORG follows an INTORG that has no INTEND");
    integer_marker_line_ = card.line.number;
    if (first_marker_line_ == 0) first_marker_line_ = card.line.number;
  } else if (spells(card[last], "'INTEND'")) {
    if (std::exchange(integer_marker_line_, 0) == 0) fail("INTEND has no INTORG before it");
  } else if (spells(card[last], "'SOSORG'")) {
    const bool typed = card.count == 4 && spells_any(card[0], "S1", "S2");
    if (card.count > 3 && !typed)
      diagnostics_->fail(FileFault::marker, card.place(0), "expected the set type S1 or S2");
    draft_.add_set(typed && spells(card[0], "S2") ? 2 : 1, card.place(typed ? 1 : 0));
    in_marked_set_ = true;
  } else if (spells(card[last], "'SOSEND'")) {
    if (!std::exchange(in_marked_set_, false)) fail("SOSEND has no SOSORG before it");
  } else {
    fail(fmt::format("expected 'INTORG' or 'INTEND', with the quotes, found {}", quote(card[last])));
  }
}

void Parser::join_split_columns() {
  if (!has_split_column_) return;
  Model& model = draft_.model;
  model.matrix = sorted_by(&Entry::column, model.columns.size(), model.matrix);
  std::vector<int> last_column(model.rows.size(), -1);
  for (Entry& entry : model.matrix) {
    if (std::exchange(last_column[entry.row], entry.column) != entry.column) continue;
    entry.value = 0.0;
    diagnostics_->warn(kRepeatedEntries, 0, [&] {
      return repeated_entry(model.columns[entry.column].name, model.rows[entry.row].name);
    });
  }
}

bool Parser::is_row(const Word& name) const {
  return draft_.rows.find(name) >= 0 || free_row_index_.find(name) >= 0;
}

int Parser::known_row(const Card& card, int k) const {
  const int row = section_ == Section::columns ? draft_.rows.find(card.words[k])
                                               : draft_.rows.find_in_order(card.words[k]);
  if (row >= 0) return row;
  const int free_row = free_row_index_.find(card.words[k]);
  if (free_row < 0) {
    const std::string suggestion =
        spells(card[k], "MARKER")
            ? "; a marker is written 'MARKER', with the quotes"
            : NearestName(card[k]).among(free_rows_).among(draft_.model.rows).suggestion();
    diagnostics_->fail(FileFault::unknown_row, card.place(k),
                       fmt::format("unknown row {}{}", quote(card[k]), suggestion));
  }
  return free_row == objective_ ? kObjective : kDropped;
}

}  // namespace bough::io::mps
