// cuts/relaxation_view.h: a solved relaxation, as the separators see it.
//
// Variables are numbered as in qp::Relaxation: the columns, then the activities of the problem's rows, then
// those of the active cuts.
//
// Invariant: at every integer-feasible point within the column bounds, each variable is within its bounds and
// its variable bounds, and is a whole multiple of its step if it has one. The bounds of such a variable are
// multiples too.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "bough/qp/relaxation.h"
#include "cuts/careful_sum.h"
#include "problem/problem.h"
#include "propagation/clique_table.h"

namespace bough::engine {

// A variable this close to a bound, or to an integer, is at it.
inline constexpr double kAtBound = 1e-6;
// No cut may rest on a row being broken by less than this, which a solution is allowed to do.
inline constexpr double kRowTolerance = 1e-6;

// The bound slope * x[integer] + constant on some other column.
struct VariableBound {
  int integer = -1;  // none
  double slope = 0.0;
  double constant = 0.0;
  double distance = kInf;  // from the point

  [[nodiscard]] bool exists() const { return integer >= 0; }
};

struct Variable {
  double lower = -kInf;
  double upper = kInf;
  double value = 0.0;
  double step = 0.0;  // 0 if continuous
  double norm = 1.0;  // of its coefficients on the columns

  [[nodiscard]] bool is_fixed() const { return lower == upper; }
  [[nodiscard]] double bound_distance() const { return std::min(value - lower, upper - value); }
};

struct RowView {
  std::span<const int> index;
  std::span<const double> value;

  [[nodiscard]] int length() const { return static_cast<int>(index.size()); }
};

class RelaxationView {
 public:
  // Both must outlive the view. The table may grow between calls of look_at().
  RelaxationView(const Problem& problem, const CliqueTable& cliques);

  // Takes the point of a relaxation whose rows are the problem's and then cuts x <= cut_upper. The relaxation
  // and the cuts must stay unchanged while the view is in use.
  void look_at(qp::Relaxation& relaxation, const SparseMatrix& cuts, std::span<const double> cut_upper,
               std::span<const double> lower, std::span<const double> upper, WorkBudget& budget);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const CliqueTable& cliques() const { return cliques_; }
  // Only for reading states and tableau rows, and for one separator alone, since they run side by side.
  [[nodiscard]] qp::Relaxation& relaxation() const { return *relaxation_; }

  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int rows() const { return variables() - columns_; }
  [[nodiscard]] int variables() const { return static_cast<int>(variables_.size()); }
  [[nodiscard]] const Variable& operator[](int variable) const { return variables_[variable]; }
  [[nodiscard]] const Variable& activity(int row) const { return variables_[columns_ + row]; }
  [[nodiscard]] std::span<const double> point() const { return point_; }
  [[nodiscard]] std::span<const double> multipliers() const { return multipliers_; }
  [[nodiscard]] RowView row(int i) const {
    const int cut = i - problem_.rows();
    return cut < 0 ? RowView{problem_.by_row.indices(i), problem_.by_row.values(i)}
                   : RowView{cuts_->indices(cut), cuts_->values(cut)};
  }

  [[nodiscard]] bool is_integer(int column) const { return variables_[column].step != 0.0; }
  [[nodiscard]] bool is_binary(int column) const {
    return is_integer(column) && variables_[column].lower == 0.0 && variables_[column].upper == 1.0;
  }
  // The integer columns that are not at an integer.
  [[nodiscard]] std::span<const int> fractional() const { return fractional_; }

  // Of the known variable bounds of a column that is not binary, the nearest to the point.
  [[nodiscard]] const VariableBound& variable_lower(int column) const { return variable_lower_[column]; }
  [[nodiscard]] const VariableBound& variable_upper(int column) const { return variable_upper_[column]; }
  // Whether the row is one of the variable bounds.
  [[nodiscard]] bool is_variable_bound(int row) const {
    return row < problem_.rows() && bounded_by_row_[row] >= 0;
  }

  // Adds weight * (row - its activity), which is zero everywhere, to a sum over the variables.
  void add_row(int i, double weight, SparseSum& identity) const {
    const RowView terms = row(i);
    for (int k = 0; k < terms.length(); ++k) identity.add(terms.index[k], weight * terms.value[k]);
    identity.add(columns_ + i, -weight);
  }

 private:
  [[nodiscard]] Variable describe_row(int i, double lower, double upper) const;
  void find_variable_bounds(WorkBudget& budget);
  void offer_variable_bound(int column, bool is_upper, VariableBound bound);

  const Problem& problem_;
  const CliqueTable& cliques_;
  qp::Relaxation* relaxation_ = nullptr;
  const SparseMatrix* cuts_ = nullptr;
  int columns_;
  std::vector<Variable> variables_;
  std::vector<double> point_, multipliers_;
  std::vector<int> fractional_;
  std::vector<int> bounded_by_row_;  // which of the row's two elements is bounded by the other, or -1
  std::vector<VariableBound> variable_lower_;
  std::vector<VariableBound> variable_upper_;
};

}  // namespace bough::engine
