// Writes free MPS whose fields stand in the fixed columns for as long as they fit.
//
// Nothing is left to a default on which solvers differ: every integer has a bound line, and a lower bound is
// stated beside a negative upper bound or a semi-continuous one.
#include "input/model_draft.h"
#include "output/model_text.h"

namespace bough::io {
namespace {

// How a row's limits are written.
struct RowForm {
  std::string_view type;
  double rhs = 0.0;
  long double range = 0.0;
};

RowForm form_of(const Row& row) {
  const double lower = as_bound(row.lower);
  const double upper = as_bound(row.upper);
  if (lower == upper) return {"E", lower};
  if (upper == kInfinity) return {"G", lower};  // a free row too, since readers drop N rows
  if (lower == -kInfinity) return {"L", upper};
  const double size = upper - lower;
  if (lower + size == upper) return {"G", lower, size};
  if (upper - size == lower) return {"L", upper, size};
  // No double leads from one end to the other. From the end nearer to zero, a longer number does.
  const long double exact = static_cast<long double>(upper) - lower;
  return std::abs(lower) < std::abs(upper) ? RowForm{"G", lower, exact} : RowForm{"L", upper, exact};
}

class MpsWriter {
 public:
  MpsWriter(const ModelToWrite& source, TextSink& out)
      : source_(source),
        model_(source.model),
        names_(source.names),
        out_(out),
        bound_set_(names_.unused("BND")) {}

  void write() {
    // After a name in the fixed field, a blank would start a remark.
    const std::string& name = names_.problem();
    out_ << "NAME" << (name.empty() ? "" : name.find(' ') == std::string::npos ? "          " : " ");
    out_.line(name);
    if (model_.sense == Sense::maximize) out_.line("OBJSENSE\n    MAX");
    write_rows();
    write_columns();
    write_right_sides();
    for (int j = 0; j < static_cast<int>(model_.columns.size()); ++j) write_bounds(j);
    write_extensions();
    out_.line("ENDATA");
  }

 private:
  void field(std::string_view name) {
    out_ << name;
    out_.pad(name.size() < 8 ? 10 - name.size() : 2);
  }
  // The first three fields of a card.
  TextSink& card(std::string_view code, std::string_view first, std::string_view second) {
    out_ << " " << code;
    out_.pad(3 - code.size());
    field(first);
    field(second);
    return out_;
  }
  void value_card(std::string_view first, std::string_view second, double value) {
    (card("", first, second) << value).end_line();
  }
  // Writes a section's header before its first card.
  void enter(std::string_view section) {
    if (std::exchange(section_, section) != section) out_.line(section);
  }

  void write_rows() {
    out_ << "ROWS\n N  ";
    out_.line(names_.objective());
    for (int i = 0; i < static_cast<int>(model_.rows.size()); ++i) {
      (out_ << " " << form_of(model_.rows[i]).type << "  ").line(names_.row(i));
    }
  }

  void write_columns() {
    out_.line("COLUMNS");
    const std::string marker = names_.unused("MARKER");
    bool in_integers = false;
    const auto mark = [&](bool integer) {
      if (std::exchange(in_integers, integer) == integer) return;
      card("", marker, "'MARKER'").line(integer ? "               'INTORG'" : "               'INTEND'");
    };
    auto entry = source_.matrix.begin();
    for (int j = 0; j < static_cast<int>(model_.columns.size()); ++j) {
      const Column& column = model_.columns[j];
      const auto has_entry = [&] { return entry != source_.matrix.end() && entry->column == j; };
      mark(column.type == ColumnType::integer);
      if (column.cost != 0.0 || !has_entry()) value_card(names_.column(j), names_.objective(), column.cost);
      for (; has_entry(); ++entry) value_card(names_.column(j), names_.row(entry->row), entry->value);
    }
    mark(false);
  }

  void write_right_sides() {
    out_.line("RHS");
    const std::string rhs_set = names_.unused("RHS");
    const std::string range_set = names_.unused("RNG");
    const int rows = static_cast<int>(model_.rows.size());
    if (model_.offset != 0.0) value_card(rhs_set, names_.objective(), -model_.offset);
    for (int i = 0; i < rows; ++i) {
      if (const double rhs = form_of(model_.rows[i]).rhs; rhs != 0.0) value_card(rhs_set, names_.row(i), rhs);
    }
    for (int i = 0; i < rows; ++i) {
      const long double range = form_of(model_.rows[i]).range;
      if (range == 0.0) continue;
      enter("RANGES");
      if (static_cast<double>(range) == range) {
        value_card(range_set, names_.row(i), static_cast<double>(range));
      } else {
        card("", range_set, names_.row(i)).line(fmt::format("{:.21e}", range));
      }
    }
  }

  void write_bounds(int j) {
    const Column& column = model_.columns[j];
    const double lower = as_bound(column.lower);
    const double upper = as_bound(column.upper);
    const auto bound = [&](std::string_view type, double value) {
      enter("BOUNDS");
      (card(type, bound_set_, names_.column(j)) << value).end_line();
    };
    const auto bare_bound = [&](std::string_view type) {
      enter("BOUNDS");
      out_ << " " << type << " ";
      field(bound_set_);
      out_.line(names_.column(j));
    };
    const bool semi = is_semi(column.type);
    if (!semi && lower == upper) return bound("FX", lower);
    if (!semi && lower == -kInfinity && upper == kInfinity) return bare_bound("FR");
    if (lower == -kInfinity) {
      bare_bound("MI");
    } else if (lower != 0.0 || upper < 0.0 || semi) {
      bound("LO", lower);
    }
    if (semi) {
      bound(is_integer(column.type) ? "SI" : "SC", upper);
    } else if (upper != kInfinity) {
      bound("UP", upper);
    } else if (is_integer(column.type)) {
      bare_bound("PL");
    }
  }

  void write_extensions() {
    for (int k = 0; k < static_cast<int>(model_.special_ordered_sets.size()); ++k) {
      const SpecialOrderedSet& set = model_.special_ordered_sets[k];
      enter("SOS");
      (out_ << (set.type == 1 ? " S1 " : " S2 ")).line(names_.set(k));
      for (const Term& member : set.members) {
        out_.pad(4);
        field(names_.column(member.index));
        (out_ << member.value).end_line();
      }
    }
    for (const Entry& entry : source_.hessian) {
      enter("QUADOBJ");
      value_card(names_.column(entry.column), names_.column(entry.row), entry.value);
    }
    for (const Indicator& indicator : model_.indicators) {
      enter("INDICATORS");
      card("IF", names_.row(indicator.row), names_.column(indicator.column))
          .line(indicator.value ? "1" : "0");
    }
  }

  const ModelToWrite& source_;
  const Model& model_;
  const FileNames& names_;
  TextSink& out_;
  std::string bound_set_;
  std::string_view section_;
};

}  // namespace

void write_mps(const ModelToWrite& source, TextSink& out) { MpsWriter(source, out).write(); }

}  // namespace bough::io
