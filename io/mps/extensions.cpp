// The quadratic, SOS and INDICATORS sections.
#include "mps/parser.h"

namespace bough::io::mps {

void Parser::open_quadratic(const Card& card) {
  const bool full = spells_any(card[0], "QMATRIX", "QCMATRIX");
  listing_ = full ? HessianListing::full_matrix : HessianListing::one_triangle;
  const bool names_row = card.count > 1 && card.column_of(1) < kSequenceColumn;
  int row = kObjective;
  if (spells(card[0], "QSECTION") && names_row) {
    Card named = card;
    if (!is_row(card.words[1]))
      named.words[1] = Word(trim(slice(card.line.text, card.column_of(1), kSequenceColumn)));
    row = known_row(named, 1);
  }
  if (row == kDropped || (row >= 0 && row_states_[row].type == 'n')) {
    section_ = Section::ignored;
  } else if (row != kObjective || spells(card[0], "QCMATRIX")) {
    diagnostics_->fail(FileFault::unsupported, card.place(0),
                       "quadratic constraints are not supported; only the objective may be quadratic");
  }
}

void Parser::read_quadratic(const Card& card) {
  if (card.count != 3 && card.count != 5) fail_shape(card, 5, "the names of two columns and a value");
  const int column = draft_.known_column(card.words[0], card.line);
  for (int k = 1; k < card.count; k += 2) {
    const int row = draft_.known_column(card.words[k], card.line);
    draft_.add_hessian_entry(row, column, coefficient(card, k + 1), card.line);
  }
}

// A column may itself be called S1 or S2; then the indentation tells a member from a new set.
bool Parser::opens_set(const Card& card) const {
  if (!spells_any(card[0], "S1", "S2")) return false;
  if (!set_open_) return true;
  const bool could_be_member =
      (card.count == 2 && is_number(card[1]) && draft_.columns.find(card.words[0]) >= 0) ||
      (card.count == 3 && card[0] == draft_.model.special_ordered_sets.back().name &&
       draft_.columns.find(card.words[1]) >= 0);
  return !could_be_member || (members_indented_ && card.column_of(0) <= set_indent_);
}

// A set opens with "S1|S2 [SOS] [name] [priority]". A member is "[set] column weight" or "[set]
// column:weight".
void Parser::read_set_line(const Card& card) {
  if (opens_set(card)) {
    if (card.count > 4) fail_shape(card, 4, "a set's type, name and priority");
    const int name =
        card.count > 2 && spells(card[1], "SOS") && (card.count == 4 || !is_number(card[2])) ? 2 : 1;
    draft_.add_set(spells(card[0], "S1") ? 1 : 2, card.place(name));
    set_open_ = true;
    set_indent_ = card.column_of(0);
    return;
  }
  if (!set_open_) fail_shape(card, 0, "S1 or S2 to open a set");

  Card member = card;
  const std::string_view last = card[card.count - 1];
  const std::size_t colon = last.rfind(':');
  if (card.count <= 2 && colon != std::string_view::npos &&
      draft_.columns.find(card.words[card.count - 1]) < 0) {
    member.words[card.count - 1] = Word(last.substr(0, colon));
    member.words[member.count++] = Word(last.substr(colon + 1));
  }
  if (member.count > 3) fail_shape(card, 3, "a column's name and its weight");
  const int name = member.count == 3 ? 1 : 0;
  const int column = draft_.known_column(member.words[name], card.line);
  const auto position = static_cast<double>(draft_.model.special_ordered_sets.back().members.size());
  draft_.add_set_member(column, member.count == 1 ? position + 1 : coefficient(member, name + 1),
                        member.place(name));
  members_indented_ = card.column_of(0) > set_indent_;
}

void Parser::read_indicator(const Card& card) {
  if (card.count != 4) fail_shape(card, 4, "IF, a row's name, a binary column's name, and 0 or 1");
  if (!spells(card[0], "IF")) fail_shape(card, 0, "IF");
  const int row = known_row(card, 1);
  if (row < 0) diagnostics_->fail(FileFault::syntax, card.place(1), "an N row cannot have an indicator");
  const int column = draft_.known_column(card.words[2], card.line);
  const double value = number(card, 3).value;
  if (value != 0.0 && value != 1.0) fail_shape(card, 3, "0 or 1");
  draft_.add_indicator({row, column, value == 1.0}, card.line.number);
}

}  // namespace bough::io::mps
