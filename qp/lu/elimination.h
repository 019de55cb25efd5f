// lu/elimination.h: Gaussian elimination of a sparse square matrix into triangular factors.
//
// Invariant: the k-th pivot gets slot k, and with rows and columns in slot order the matrix equals L (D + U),
// where L is unit lower triangular, D diagonal and U strictly upper triangular.
//
// Method: singletons first; then Markowitz's rule (Management Science 3, 1957) with threshold pivoting and a
// short search (Suhl and Suhl, ORSA Journal on Computing 2, 1990); then dense elimination once little is
// zero.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "bough/qp/sparse_matrix.h"
#include "lu/count_buckets.h"
#include "lu/line_store.h"

namespace bough::qp {

// A column with no candidate pivot this large counts as dependent.
inline constexpr double kSingularPivot = 1e-11;

struct Triangles {
  std::vector<int> slot_of_row;
  std::vector<int> row_of_slot;
  std::vector<int> position_of_slot;
  std::vector<double> diagonal;
  SparseMatrix lower;  // by column, without the diagonal; lines and indices are slots
  SparseMatrix upper;
  int unit_slots = 0;  // the first slots hold unit columns
};

// Scratch space, kept between calls so that a factorisation allocates nothing once it has grown.
class Elimination {
 public:
  Elimination() = default;
  // Scratch is not worth copying.
  Elimination(const Elimination& /*other*/) {}
  Elimination& operator=(const Elimination& /*other*/) { return *this; }  // NOLINT(*-self-assignment)

  // See BasisFactor::factor().
  int run(const SparseMatrix& columns, std::span<int> basic, double threshold,
          const std::function<bool()>& should_stop, Triangles& out);
  [[nodiscard]] std::int64_t last_work() const { return work_; }

 private:
  struct Pivot {
    int row = -1;
    int position = -1;
  };
  // An element of U that left the nucleus before its column was pivoted on.
  struct Parked {
    int next;
    int slot;
    double value;
  };

  void pivot_on_units();
  void index_rows();
  void pivot_on_column_singletons();
  void pivot_on_row_singletons();
  void pivot_on_singleton(int row, int position);
  void record_pivot(int row, int position, double value);
  int replace_dependent_columns();

  [[nodiscard]] bool is_stopped();
  void load_nucleus();
  void eliminate_nucleus();
  Pivot search();
  double column_max(int position);
  void discard_column(int position);
  void eliminate(Pivot pivot);
  void update_column(int position, int pivot_row);
  void index_long_columns();
  void leave_row(int row, int position);
  void purge_row(int row);
  void update_long_column(int position, int pivot_row);
  [[nodiscard]] int find(int position, int row) const;
  void park(int position, double value);
  void emit_upper_column(int position);
  void eliminate_dense();

  const SparseMatrix* columns_ = nullptr;
  std::span<int> basic_;
  Triangles* out_ = nullptr;
  const std::function<bool()>* should_stop_ = nullptr;
  double threshold_ = 0.0;
  int size_ = 0;
  std::int64_t work_ = 0, next_poll_ = 0;

  std::vector<int> open_;  // positions of the columns that are not unit
  std::vector<std::uint8_t> pivoted_;
  std::vector<int> column_count_, row_count_, row_start_, row_positions_, stack_;

  int first_nucleus_slot_ = 0;
  int active_columns_ = 0;
  std::int64_t active_nonzeros_ = 0;
  LineStore nucleus_columns_, nucleus_rows_;  // the rows hold the pattern only
  CountBuckets column_buckets_, row_buckets_;
  std::vector<double> column_max_, multiplier_;
  std::vector<int> seen_in_, first_parked_;
  // A long column has size_ offsets, one for each row: where its element is within the line, or -1. Its
  // column_max_ may be too large.
  std::vector<int> first_offset_, offsets_;
  std::vector<int> stale_in_row_;  // a long row sheds pivoted columns in batches
  std::vector<Parked> parked_;
  std::vector<double> dense_;
};

}  // namespace bough::qp
