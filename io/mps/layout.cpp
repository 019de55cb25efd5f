// Tells fixed cards from free ones, and removes their comments.
#include "mps/parser.h"

namespace bough::io::mps {

void Parser::settle_layout(Card& card) {
  const Alignment fit = layout_ == Layout::free ? Alignment::free : alignment(card);
  if (fit == Alignment::free && layout_ == Layout::unknown && !is_marker(card)) layout_ = Layout::free;
  cut_comment(card);
  if (fit != Alignment::differs) return;

  const FixedFields fields = split_fixed(card.line.text, /*exact=*/false);
  if (!fields.stray.empty() || !is_complete(fields)) return;
  const Card fixed = fields.card(card.line);
  const bool numbered = card.count == fixed.count + 1 && card.column_of(fixed.count) >= kSequenceColumn;
  if (layout_ == Layout::fixed || numbered || (!is_valid(card) && is_valid(fixed))) {
    card = fixed;
    layout_ = Layout::fixed;
  }
}

// A word that opens with a dollar sign starts a comment, unless it is the card's own name or a declared one.
void Parser::cut_comment(Card& card) const {
  const bool has_code = section_ == Section::rows || section_ == Section::bounds || section_ == Section::sets;
  for (int k = has_code ? 2 : 1; k < card.count; ++k) {
    if (card[k].front() != '$') continue;
    const bool of_rows = section_ >= Section::columns && section_ <= Section::ranges;
    const bool declared = (of_rows || section_ == Section::indicators) && is_row(card.words[k]);
    if (!declared && (section_ < Section::bounds || draft_.columns.find(card.words[k]) < 0)) card.count = k;
  }
}

// Whether the card, as split, has the right shape and refers only to declared names.
bool Parser::is_valid(const Card& card) const {
  const auto is_column = [&](int k) { return draft_.columns.find(card.words[k]) >= 0; };
  const auto are_pairs = [&](int first, const auto& is_declared) {
    if (card.count - first != 2 && card.count - first != 4) return false;
    for (int k = first; k < card.count; k += 2) {
      if (!is_declared(k) || !is_number(card[k + 1])) return false;
    }
    return true;
  };
  const auto names_row = [&](int k) { return is_row(card.words[k]); };
  switch (section_) {
    case Section::rows:
      return card.count == 2;
    case Section::columns:
      return is_marker(card) || are_pairs(follows_blank_name(card, 0) ? card.count % 2 : 1, names_row);
    case Section::rhs:
    case Section::ranges:
      return are_pairs(card.count % 2, names_row);
    case Section::bounds: {
      const std::optional<BoundType> type = bound_type(card[0]);
      if (!type || card.count < 2 || card.count > 4) return false;
      const int column = bound_column_word(card, *type);
      return is_column(column) &&
             (column + 1 < card.count ? is_number(card[column + 1]) : !needs_value(*type));
    }
    case Section::quadratic:
      return is_column(0) && are_pairs(1, is_column);
    case Section::sets:
      return opens_set(card) || is_column(std::max(card.count - 2, 0));
    case Section::indicators:
      return card.count == 4 && names_row(1) && is_column(2);
    default:
      return false;
  }
}

// Whether exactly the fields that the section uses are filled.
bool Parser::is_complete(const FixedFields& fields) const {
  using Field = FixedFields::Field;
  const bool second_pair = fields.has(Field::name3) || fields.has(Field::value2);
  switch (section_) {
    case Section::rows:
      return fields.has(Field::code) && fields.has(Field::name1) && !fields.has(Field::name2) &&
             !fields.has(Field::value1) && !second_pair;
    case Section::bounds:
    case Section::indicators: {
      const std::optional<BoundType> type = bound_type(trim(fields.text[Field::code]));
      const bool value_optional = type && !needs_value(*type);
      return fields.has(Field::code) && fields.has(Field::name2) && !second_pair &&
             (fields.has(Field::value1) ? is_number(trim(fields.text[Field::value1])) : value_optional);
    }
    case Section::sets:
      return fields.has(Field::name1);
    default:
      if (trim(fields.text[Field::name2]) == "'MARKER'") return true;
      return !fields.has(Field::code) && fields.has(Field::name2) &&
             is_number(trim(fields.text[Field::value1])) &&
             (!second_pair || (fields.has(Field::name3) && is_number(trim(fields.text[Field::value2]))));
  }
}

}  // namespace bough::io::mps
