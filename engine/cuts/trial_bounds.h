// cuts/trial_bounds.h: column bounds that can be restricted, propagated through rows and switches, and put
// back.
//
// Invariant: every integer-feasible point within the restrictions is within the bounds. No deduction about an
// integer column, and no claim of infeasibility, rests on a row being broken by less than its tolerance.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "problem/problem.h"
#include "problem/work_budget.h"

namespace bough::engine {

class TrialBounds {
 public:
  struct Change {
    int column;
    double lower;  // as last kept
    double upper;
    bool is_direct;  // it followed from the restrictions by a single row
  };

  // The problem must outlive this.
  explicit TrialBounds(const Problem& problem);

  [[nodiscard]] std::span<const double> lower() const { return lower_; }
  [[nodiscard]] std::span<const double> upper() const { return upper_; }
  [[nodiscard]] bool is_binary(int j) const {
    return problem_.is_integer[j] != 0 && lower_[j] == 0.0 && upper_[j] == 1.0;
  }

  // Intersects the column's bounds with these.
  void restrict(int column, double lower, double upper);
  // Returns false if no feasible point is left. Stops early, with valid bounds, when the budget runs out.
  [[nodiscard]] bool propagate(WorkBudget& budget);
  // One for each column that has changed since the last keep() or undo().
  [[nodiscard]] std::span<const Change> changes() const { return changes_; }
  void keep();
  void undo();

 private:
  // The least value of a row, or of its negation, less the side that it must not exceed.
  struct Extreme {
    double finite = 0.0;
    double error = 0.0;
    int unbounded = 0;  // how many terms are left out of `finite`

    void include(double term, int sign);
  };
  struct RowState {
    Extreme upper_side;
    Extreme lower_side;
    double widest = 0.0;  // at least the range of any term
    bool is_saved = false;
    bool is_queued = false;
  };
  struct SavedRow {
    int row;
    RowState state;
  };

  void measure(int row);
  void move_bound(int column, bool is_upper, double bound);
  void review(int row);
  void propagate_side(int row, double sign);
  void deduce(int column, bool is_upper, double bound, double weight, double error);
  void apply_switches(int column);
  void clear_trail();

  const Problem& problem_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::vector<RowState> rows_;
  SparseMatrix switches_of_;  // for each column, the switches in which it has either part
  std::vector<Change> changes_;
  std::vector<std::uint8_t> has_changed_;
  std::vector<SavedRow> saved_rows_;
  std::vector<int> queue_;
  std::vector<int> switched_;  // columns whose switches are still to be applied
  bool is_direct_ = true;
  bool is_infeasible_ = false;
  std::int64_t work_ = 0;
};

}  // namespace bough::engine
