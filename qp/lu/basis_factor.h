// lu/basis_factor.h: sparse LU of a square basis B, kept current as its columns are replaced.
//
// B's columns are numbered by position and its rows by row. ftran() takes a vector by row and returns one by
// position; btran() goes the other way.
//
// Invariant: the factors represent B after every accepted replace_column() and every undo_update(). A
// rejected update changes nothing. Inside, everything is numbered by slot, the order of elimination: an
// update retires one slot and opens a new last one, so U stays triangular with no permutation, and a solve
// with a sparse right-hand side visits only the slots marked in a bitmap. Threads: one instance per worker,
// because solves write to its scratch space.
//
// Method: the update of Forrest and Tomlin (Mathematical Programming 2, 1972).
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "bough/qp/sparse_matrix.h"
#include "lu/elimination.h"
#include "lu/line_store.h"
#include "lu/work_vector.h"

namespace bough::qp {

class BasisFactor {
 public:
  static constexpr double kDefaultThreshold = 0.1;

  // Factors the matrix whose column at position p is line basic[p] of `columns`; the id columns.lines() + i
  // is the unit column of row i, and a negative id is an empty column. Positions never move. Each dependent
  // column's id is overwritten with that of a unit column which makes B regular; returns how many were.
  int factor(const SparseMatrix& columns, std::span<int> basic);
  // Asked during a long factorisation. On true, the columns that are left count as dependent.
  void set_stop(std::function<bool()> should_stop) { should_stop_ = std::move(should_stop); }
  // A pivot must be this fraction of the largest in its column: larger is more stable and less sparse.
  void set_threshold(double threshold) { threshold_ = threshold; }
  [[nodiscard]] double threshold() const { return threshold_; }

  void ftran(WorkVector& v);             // v := inverse(B) v
  void ftran_for_update(WorkVector& v);  // the same, for the column that replace_column() will bring in
  void ftran_for_update(WorkVector& v, WorkVector& other);  // and an ftran() of `other` with it
  void btran(WorkVector& v);                                // v := inverse(B)' v
  // v := row `position` of inverse(B). Saves replace_column() at that position a partial solve.
  void btran_unit(int position, WorkVector& v);

  // Puts the column last given to ftran_for_update() at `position`. `pivot` is that solve's element there;
  // the update is rejected if the factors do not reproduce it. No update may come between the two calls.
  [[nodiscard]] bool replace_column(int position, double pivot);
  // Takes back the latest update since factor(), at about the cost of making it.
  void undo_update();

  [[nodiscard]] int updates() const { return static_cast<int>(retired_.size()); }
  // Whether the updates have slowed the solves by more than a new factorisation and `other_work` would cost.
  [[nodiscard]] bool is_stale(std::int64_t other_work) const;
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  using Pair = double __attribute__((vector_size(2 * sizeof(double))));
  static constexpr double kPairedDensity = 0.25;

  struct Packed {
    std::vector<int> slot;
    std::vector<double> value;
    int count = 0;
  };

  template <bool kSparse>
  void forward(WorkVector& v, bool keep_spike);
  template <bool kSparse>
  void apply_etas();
  template <bool kSparse>
  void solve_upper(WorkVector& v);
  template <bool kSparse>
  void solve_upper_transposed(int first_slot);
  template <bool kSparse>
  void finish_backward(WorkVector& v);
  void apply_lower_and_etas_paired();
  void solve_upper_paired(WorkVector& first, WorkVector& second);
  void run_forward(WorkVector& v, bool keep_spike, double& density);
  void note_solve(const WorkVector& v, double& density);
  void index_factors();
  [[nodiscard]] int slots() const { return size_ + updates(); }

  int size_ = 0;
  double threshold_ = kDefaultThreshold;
  std::function<bool()> should_stop_;
  Elimination elimination_;
  Triangles factors_;  // as first factored, except that position_of_slot and diagonal grow with the updates
  SparseMatrix lower_by_row_;
  std::vector<int> lower_slots_;  // those with a nonempty column of L
  LineStore upper_columns_, upper_rows_;
  std::vector<double> inverse_diagonal_;
  std::vector<int> slot_of_position_;
  SparseMatrix etas_;  // update t sets slot size_ + t to slot retired_[t] plus line t times the others
  std::vector<int> retired_;

  std::vector<double> scratch_;  // by slot; it and the marks are zero between calls
  std::vector<Pair> paired_scratch_;
  std::vector<std::uint64_t> marks_;
  Packed spike_;        // the entering column after L and the etas
  Packed inverse_row_;  // a row of inverse(U)
  int inverse_row_slot_ = -1;

  double ftran_density_ = 0.0, spike_density_ = 0.0, btran_density_ = 0.0, unit_density_ = 0.0;
  std::int64_t work_ = 0, factor_work_ = 0, update_nonzeros_ = 0, update_overhead_ = 0;
};

}  // namespace bough::qp
