// io/input/model_draft.h: a model while it is being read, with the rules that hold in every format.
//
// Invariant: the model is within the read limits, its rows and columns can be found by name, and finish()
// gives a model that validate() accepts, with no zero or repeated entry and the Hessian's lower triangle in
// column order.
#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "bough/model_file.h"
#include "input/diagnostics.h"
#include "input/line_reader.h"
#include "input/name_index.h"
#include "input/number.h"

namespace bough::io {

// What the file has said of one column.
struct Stated {
  bool cost : 1 = false;
  bool lower : 1 = false;
  bool upper : 1 = false;
};

// How a list of Hessian entries, in either triangle, is meant.
enum class HessianListing : std::uint8_t {
  terms,         // each adds to the objective, and repeats are ordinary
  one_triangle,  // the same, but a repeat deserves a warning
  full_matrix,   // (i, j) and (j, i) each give half of the cross term
};

class ModelDraft {
 public:
  ModelDraft(const ReadOptions& options, const LineReader& lines, Diagnostics& diagnostics);
  ModelDraft(const ModelDraft&) = delete;
  ModelDraft& operator=(const ModelDraft&) = delete;

  // The name must be new; a row's may be empty.
  int add_column(const Word& name, const Line& line);
  int add_row(const Word& name, const Line& line);
  // With its indicator and its entries, which are the matrix's from `first_entry` on.
  void remove_last_row(std::size_t first_entry);
  // A column that must have been declared.
  [[nodiscard]] int known_column(const Word& name, const Line& line) const;
  void check_name(const Place& name) const;

  void add_entry(int row, int column, double value, const Line& line) {
    count_nonzero(line);
    append(model.matrix, Entry{row, column, value}, before_matrix_);
  }
  void add_hessian_entry(int row, int column, double value, const Line& line);
  // Says how the entries since the last call are meant.
  void end_hessian(HessianListing listing, std::int64_t line);
  void add_set(int type, const Place& name);
  void add_set_member(int column, double weight, const Place& place);
  void add_indicator(const Indicator& indicator, std::int64_t line);

  // Each takes a value from limit().
  void set_lower(int column, double value, const Place& place);
  void set_upper(int column, double value, const Place& place);
  void make_integer(int column);
  void make_semi(int column, std::int64_t line);
  // Of a column that is declared binary: 0 and 1, or a tighter bound that the file has stated.
  [[nodiscard]] std::pair<double, double> binary_bounds(int column) const;

  // The value as a coefficient, which must be finite, or as a bound, which is infinite from kInfiniteBound.
  [[nodiscard]] double coefficient(const Number& number, const Place& place) const {
    if (!(std::abs(number.value) < kInfiniteBound)) fail_too_large(number, place);
    return number.value;
  }
  [[nodiscard]] double limit(const Number& number, const Place& place) const;
  // Refuses a lower bound of +infinity and an upper bound of -infinity.
  void check_limits(double lower, double upper, const Place& place) const;

  // `free_lower` tells how this format removes a lower bound.
  [[nodiscard]] Model finish(std::string_view free_lower);

  Model model;
  NameIndex<Column> columns{model.columns};
  NameIndex<Row> rows{model.rows};
  std::vector<Stated> stated;

 private:
  struct Mention {
    int column = 0;
    std::int64_t line = 0;
  };

  // Grows toward the size that the rest of the file suggests, which spares a large model most of its copies.
  // `share_before` is how much of the file came before the first item.
  template <class Item>
  void append(std::vector<Item>& items, Item&& item, double& share_before) {
    if (items.empty()) share_before = 1.0 / lines_->size_ratio();
    if (items.size() == items.capacity() && items.size() >= 4096) {
      const double share = 1.0 / lines_->size_ratio() - share_before;
      const double factor = share > 0.0 ? std::clamp(1.1 * (1.0 - share_before) / share, 2.0, 16.0) : 2.0;
      reserve_large(items, static_cast<std::size_t>(factor * static_cast<double>(items.size())));
    }
    items.push_back(std::forward<Item>(item));
  }
  void count_nonzero(const Line& line) {
    if (++nonzeros_ > limits_.max_nonzeros) {
      diagnostics_->fail_limit({line}, "nonzeros", limits_.max_nonzeros, "max-nonzeros");
    }
  }
  [[noreturn]] void fail_too_large(const Number& number, const Place& place) const;
  void note_if_crossed(int column, std::int64_t line);
  void warn_of_bounds(std::string_view free_lower);
  void check_sets() const;
  void check_indicators() const;

  const ReadOptions* options_;
  const LineReader* lines_;
  Diagnostics* diagnostics_;
  ReadLimits limits_;
  double default_lower_;
  double default_upper_;
  double before_rows_ = 0.0, before_columns_ = 0.0, before_matrix_ = 0.0, before_hessian_ = 0.0;
  std::int64_t nonzeros_ = 0;
  std::size_t settled_hessian_ = 0;  // entries before this are merged
  int hessian_parts_ = 0;
  std::vector<Mention> crossed_;  // columns whose bounds were crossed at some time
  std::vector<Mention> semis_;
  std::vector<int> last_set_;  // of each column
  std::vector<std::int64_t> set_lines_;
  std::vector<std::int64_t> indicator_lines_;
};

// A weight that two members of an SOS2 set share, which leaves their order open.
[[nodiscard]] std::optional<double> tied_weight(const SpecialOrderedSet& set);

// Infinite from kInfiniteBound.
[[nodiscard]] inline double as_bound(double value) {
  return std::abs(value) >= kInfiniteBound ? std::copysign(kInfinity, value) : value;
}

}  // namespace bough::io
