// dense/active_factor.h: the Cholesky factor of G on the active variables, extended to every variable.
//
// Invariant: the rows Z satisfy (Z'Z)[a][k] = G[a][k] for each active a and every k, and row t is exactly
// zero at the variables in earlier positions. So the newest members leave for free, as when a search backs
// up.
//
// Method: a row is appended by one step of a left-looking factorisation, and removed by plane rotations
// (Gill, Golub, Murray and Saunders, Mathematics of Computation 28, 1974).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dense/kernels.h"

namespace bough::qp::dense {

class ActiveFactor {
 public:
  explicit ActiveFactor(const Kernels& kernels) : kernels_(kernels) {}

  // Makes it empty, for at most `rank` members among `size` variables.
  void resize(int rank, int size);
  void clear();

  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] std::span<const int> members() const { return std::span(members_).first(count_); }

  // How every variable responds to this one's multiplier while the members keep their values. `response` is
  // its row of G. The result lasts until the next call that changes anything.
  const double* project(int variable, const double* response);
  // After project(): how the members' multipliers then change, by position.
  const double* projected_multipliers();
  // After project(), which must have found a positive response of the variable itself.
  void append(int variable);
  void remove(int position);

  // Changes the members' multipliers so that each member's value becomes target[position].
  void move_members(const double* target, double* values, double* multipliers);

  // rewind() takes back every change since the matching mark().
  void mark();
  void rewind();

  [[nodiscard]] std::int64_t elements_touched() const { return touched_; }

 private:
  struct Mark {
    int count;
    int unchanged;  // the positions from here to `count` have been saved
  };

  void protect_from(int position);
  [[nodiscard]] double* saved_row(std::size_t index);
  void gather_triangle(int first);

  Kernels kernels_;
  int count_ = 0;
  std::vector<int> members_;
  Matrix rows_;      // Z, and one more row for project()
  Matrix triangle_;  // row s holds Z[t][members_[s]] for t < s, then zeros
  Vector inverse_diagonal_, weights_;

  std::vector<Mark> marks_;
  // For each mark in turn, its positions from the last down to `unchanged`.
  std::vector<int> saved_members_;
  std::vector<Matrix> saved_rows_;  // in blocks, so that growing moves nothing
  std::int64_t touched_ = 0;
};

}  // namespace bough::qp::dense
