// Writes the part of the CPLEX LP format that other solvers read too.
//
// The objective lists every column, with a zero where it has no cost, because first use sets their order.
#include <span>

#include "input/model_draft.h"
#include "lp/reader.h"
#include "output/model_text.h"

namespace bough::io {
namespace {

constexpr std::size_t kLineSize = 80;  // a term that would start beyond this starts a new line

bool is_binary(const Column& column) {
  return column.type == ColumnType::integer && column.lower == 0.0 && column.upper == 1.0;
}

class LpWriter {
 public:
  LpWriter(const ModelToWrite& source, TextSink& out)
      : source_(source), model_(source.model), names_(source.names), out_(out) {}

  void write() {
    if (!names_.problem().empty()) (out_ << "\\ Problem name: ").line(names_.problem());
    write_objective();
    write_rows();
    for (int j = 0; j < columns(); ++j) write_bounds(j);
    write_list("Binaries", is_binary);
    write_list("Generals",
               [](const Column& column) { return is_integer(column.type) && !is_binary(column); });
    write_list("Semi-Continuous", [](const Column& column) { return is_semi(column.type); });
    write_sets();
    out_.line("End");
  }

 private:
  [[nodiscard]] int columns() const { return static_cast<int>(model_.columns.size()); }
  void wrap() {
    if (out_.line_size() <= kLineSize) return;
    out_.end_line();
    out_.pad(2);
  }
  void term(double value, int column) {
    wrap();
    out_ << (value < 0.0 ? " - " : " + ");
    if (std::abs(value) != 1.0) out_ << std::abs(value) << " ";
    out_ << names_.column(column);
  }

  void write_objective() {
    out_.line(model_.sense == Sense::maximize ? "Maximize" : "Minimize");
    out_ << " " << names_.objective() << ":";
    for (int j = 0; j < columns(); ++j) term(model_.columns[j].cost, j);
    if (!source_.hessian.empty()) {
      out_ << " + [";
      for (const Entry& entry : source_.hessian) {
        if (entry.row == entry.column) {
          term(entry.value, entry.column);
          out_ << "^2";
        } else {
          term(2 * entry.value, entry.column);
          out_ << " * " << names_.column(entry.row);
        }
      }
      out_ << " ] / 2";
    }
    if (model_.offset != 0.0) out_ << (model_.offset < 0.0 ? " - " : " + ") << std::abs(model_.offset);
    out_.end_line();
  }

  void write_rows() {
    out_.line("Subject To");
    std::vector<const Indicator*> conditions(model_.rows.size(), nullptr);
    for (const Indicator& indicator : model_.indicators) conditions[indicator.row] = &indicator;
    auto next = source_.matrix.begin();
    for (int i = 0; i < static_cast<int>(model_.rows.size()); ++i) {
      const auto first = next;
      while (next != source_.matrix.end() && next->row == i) ++next;
      const auto write_row = [&](std::string_view ending, std::string_view comparison, double rhs) {
        out_ << " " << names_.row(i) << ending << ":";
        if (const Indicator* condition = conditions[i]) {
          out_ << " " << names_.column(condition->column) << (condition->value ? " = 1 ->" : " = 0 ->");
        }
        for (const Entry& entry : std::span(first, next)) term(entry.value, entry.column);
        if (first == next && columns() > 0) term(0.0, 0);
        (out_ << comparison << rhs).end_line();
      };
      const double lower = as_bound(model_.rows[i].lower);
      const double upper = as_bound(model_.rows[i].upper);
      if (lower == upper) {
        write_row("", " = ", lower);
      } else if (lower == -kInfinity && upper != kInfinity) {
        write_row("", " <= ", upper);
      } else {
        write_row("", " >= ", lower);
        if (upper != kInfinity) write_row(kUpperHalf, " <= ", upper);
      }
    }
  }

  void write_bounds(int j) {
    const Column& column = model_.columns[j];
    const double lower = as_bound(column.lower);
    const double upper = as_bound(column.upper);
    const bool plain_lower = lower == 0.0 && upper >= 0.0 && !is_semi(column.type);
    if (is_binary(column) || (plain_lower && upper == kInfinity)) return;
    if (!std::exchange(has_bounds_, true)) out_.line("Bounds");
    out_ << " ";
    if (lower == upper) {
      out_ << names_.column(j) << " = " << lower;
    } else if (lower == -kInfinity && upper == kInfinity) {
      out_ << names_.column(j) << " free";
    } else if (upper == kInfinity) {
      out_ << names_.column(j) << " >= " << lower;
    } else {
      if (lower == -kInfinity) {
        out_ << "-inf <= ";
      } else if (!plain_lower) {
        out_ << lower << " <= ";
      }
      out_ << names_.column(j) << " <= " << upper;
    }
    out_.end_line();
  }

  template <class Predicate>
  void write_list(std::string_view section, Predicate belongs) {
    if (std::none_of(model_.columns.begin(), model_.columns.end(), belongs)) return;
    out_.line(section);
    for (int j = 0; j < columns(); ++j) {
      if (!belongs(model_.columns[j])) continue;
      if (out_.line_size() > kLineSize) out_.end_line();
      out_ << " " << names_.column(j);
    }
    out_.end_line();
  }

  void write_sets() {
    if (!model_.special_ordered_sets.empty()) out_.line("SOS");
    for (int k = 0; k < static_cast<int>(model_.special_ordered_sets.size()); ++k) {
      const SpecialOrderedSet& set = model_.special_ordered_sets[k];
      out_ << " " << names_.set(k) << (set.type == 1 ? ": S1::" : ": S2::");
      for (const Term& member : set.members) {
        wrap();
        out_ << " " << names_.column(member.index) << ":" << member.value;
      }
      out_.end_line();
    }
  }

  const ModelToWrite& source_;
  const Model& model_;
  const FileNames& names_;
  TextSink& out_;
  bool has_bounds_ = false;
};

}  // namespace

void write_lp(const ModelToWrite& source, TextSink& out) { LpWriter(source, out).write(); }

}  // namespace bough::io
