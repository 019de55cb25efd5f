// active_set/kkt_basis.h: a factored choice of size() unknowns of a KktSystem, for which it can be solved.
//
// A working set corresponds to a complementary basis: the value of each basic variable and the multiplier of
// each other one. Its matrix is the KKT matrix of that working set, bordered by unit columns, so a large null
// space costs only the fill it causes.
//
// Invariant: after install() the factors represent unknown_at(), and exchange() and rewind() keep it so.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "active_set/kkt_system.h"
#include "bough/qp/relaxation.h"
#include "lu/basis_factor.h"

namespace bough::qp {

class KktBasis {
 public:
  // The next install() factors anew. Needed whenever the system's matrix changes.
  void discard() { factored_ = false; }
  void set_careful(bool careful);

  // Moves to the basis of this working set, by exchanges if it is near. If it is singular, columns become
  // `held` and rows `basic` until it is not; returns whether it was regular as given.
  bool install(const KktSystem& system, std::span<State> states);
  // Factors the present basis, complementary or not. If that is singular, install() must come next.
  [[nodiscard]] bool refactor(const KktSystem& system);

  // Takes a right-hand side by equation and returns the solution by position.
  void set_stop(const std::function<bool()>& should_stop) { factor_.set_stop(should_stop); }
  void solve(WorkVector& v) { factor_.ftran(v); }
  // Solves for the column of an unknown outside the basis.
  void solve_for_entering(const KktSystem& system, int unknown, WorkVector& v);
  // Brings in the unknown last solved for; `column` is that solution. A refused exchange changes nothing.
  [[nodiscard]] bool exchange(int entering, int leaving, const WorkVector& column);
  // Exchanges by factoring anew, with the result of refactor().
  [[nodiscard]] bool force_exchange(const KktSystem& system, int entering, int leaving);

  // rewind() takes back every exchange since mark(), unless a factorisation came between.
  void mark();
  [[nodiscard]] bool rewind();

  [[nodiscard]] const int* unknown_at() const { return unknown_at_.data(); }
  [[nodiscard]] int position_of(int unknown) const { return position_of_[unknown]; }  // -1 if outside
  [[nodiscard]] bool is_fresh() const { return history_.empty(); }
  [[nodiscard]] bool is_stale() const { return factor_.is_stale(other_work_); }
  [[nodiscard]] std::int64_t work() const { return factor_.work() + work_; }

 private:
  struct Exchange {
    int entered;
    int left;
  };

  bool reach_by_exchanges(const KktSystem& system, std::span<const State> states);
  void swap_unknowns(int entering, int leaving);

  BasisFactor factor_;
  bool factored_ = false;
  std::vector<int> unknown_at_, position_of_;
  std::vector<Exchange> history_;  // since the factorisation
  int mark_ = -1;
  std::vector<int> line_at_, wanted_, unwanted_;
  WorkVector scratch_;
  std::int64_t work_ = 0, other_work_ = 0, factor_work_ = 0;
  double exchange_work_ = 0.0;  // a running mean
};

}  // namespace bough::qp
