// bough/qp/relaxation.h: the warm-startable continuous solver that each worker owns.
//
// Variables: with n columns and m rows, variable j < n is column j and variable n + i is the activity of row
// i. Every number that crosses this interface is unscaled. Multipliers satisfy
//   cost + Hx = A' * row multipliers + column multipliers,
// so a variable's multiplier is nonnegative at its lower bound and nonpositive at its upper bound.
//
// Invariant: a change to bounds, costs or rows keeps the working set and the factors, so the next solve()
// starts from them. Once its buffers have grown, a warm solve allocates nothing. Threads: one instance per
// thread. Effort is counted in work units (about one for each matrix element touched), never by the clock, so
// equal calls give equal results.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "bough/qp/program.h"

namespace bough::qp {

inline constexpr std::int64_t kUnlimited = std::numeric_limits<std::int64_t>::max();

// `basic`: free to move, which in a QP includes the superbasic variables. `held`: kept between its bounds.
enum class State : std::uint8_t { basic, at_lower, at_upper, held };

// The state of every variable, four to a byte.
class WorkingSet {
 public:
  void assign(std::span<const State> states) {
    size_ = static_cast<int>(states.size());
    bits_.assign((states.size() + 3) / 4, 0);
    for (int k = 0; k < size_; ++k) bits_[k >> 2] |= static_cast<int>(states[k]) << (2 * (k & 3));
  }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] State operator[](int k) const {
    return static_cast<State>((bits_[k >> 2] >> (2 * (k & 3))) & 3);
  }

 private:
  std::vector<std::uint8_t> bits_;
  int size_ = 0;
};

enum class Outcome : std::uint8_t {
  optimal,  // with an indefinite Hessian: a local minimum or a dead point
  infeasible,
  unbounded,  // a feasible point and a descending ray were both found
  cutoff,     // proved to have no point with an objective at or below Limits::cutoff
  limit,      // iterations or work ran out
  hessian_limit,
  interrupted,
  failed,  // numerical trouble; nothing is proved
};

struct Limits {
  double cutoff = kInf;
  std::int64_t iterations = kUnlimited;  // both count from the start of this call
  std::int64_t work = kUnlimited;
};

struct Settings {
  double feasibility_tolerance = 1e-7;  // on unscaled rows and bounds
  double optimality_tolerance = 1e-7;   // on multipliers, relative to a typical cost
  double rank_tolerance =
      1.11e-14;  // a Cholesky diagonal of the reduced Hessian this small, relatively, is zero
  std::int64_t hessian_limit = kUnlimited;  // the most superbasic variables allowed
  bool convex = true;                       // if false, only the primal method runs and no bound is claimed
  bool crash = false;  // an LP given no start begins from a triangular basis, not the logical one
  std::uint64_t seed = 0;
  std::function<bool()> should_stop{};  // polled about once a millisecond of work
};

// What a trial solve learned. `objective` is a proved bound only if the outcome is optimal or cutoff.
struct Trial {
  Outcome outcome = Outcome::failed;
  double objective = -kInf;
};

class Relaxation {
 public:
  virtual ~Relaxation() = default;

  // An independent copy, with the same rows, bounds, working set and factors.
  [[nodiscard]] virtual std::unique_ptr<Relaxation> clone() const = 0;

  [[nodiscard]] virtual int columns() const = 0;
  [[nodiscard]] virtual int rows() const = 0;

  // Needs lower <= upper.
  virtual void set_bounds(int variable, double lower, double upper) = 0;
  virtual void set_costs(std::span<const double> cost) = 0;
  // New rows come last and start inactive.
  virtual void add_rows(const SparseMatrix& by_row, std::span<const double> lower,
                        std::span<const double> upper) = 0;
  // Removes the rows with a nonzero mark; the others keep their order. Cheapest when those rows are basic.
  virtual void drop_rows(std::span<const std::uint8_t> marks) = 0;

  // A set saved before rows were added still loads: the new rows are basic. Any set is accepted, and repaired
  // if it is singular or has the wrong count.
  virtual void save_working_set(WorkingSet& set) const = 0;
  virtual void load_working_set(const WorkingSet& set) = 0;
  // Starts the next solve from near this point (a value for each column) instead of from the working set.
  virtual void start_from(std::span<const double> point) = 0;
  // Forgets the working set. The next solve starts cold, with stricter pivoting if `careful`.
  virtual void reset(bool careful) = 0;

  [[nodiscard]] virtual Outcome solve(const Limits& limits) = 0;
  // After an optimal solve(): solves with one column's bounds changed, then puts everything back as it was,
  // including what the accessors below return.
  [[nodiscard]] virtual Trial trial(int column, double lower, double upper, const Limits& limits) = 0;

  // The point where the last solve() ended; valid until the next solve() or change of rows. Spans have an
  // element for each variable. After `cutoff`, objective() is the proved bound.
  [[nodiscard]] virtual double objective() const = 0;
  [[nodiscard]] virtual std::span<const double> values() = 0;
  [[nodiscard]] virtual std::span<const double> multipliers() = 0;
  [[nodiscard]] virtual std::span<const State> states() const = 0;
  // After `infeasible`: a weight y for each row such that the most y'Ax can be within the column bounds is
  // less than the least y'r can be for r within the row bounds; empty if none was kept. After `unbounded`: a
  // descending direction, with an element for each column.
  [[nodiscard]] virtual std::span<const double> ray() = 0;
  // After an optimal solve(): rows and weights y such that the identity y'Ax - y'r = 0 has coefficient 1 on
  // this basic variable and 0 on every other. Returns false if the point is not a vertex, as in most QPs.
  virtual bool tableau_row(int basic_variable, std::vector<int>& rows, std::vector<double>& weights) = 0;

  // Totals since construction, trials included.
  [[nodiscard]] virtual std::int64_t iterations() const = 0;
  [[nodiscard]] virtual std::int64_t work() const = 0;
};

// The dual simplex method for a linear objective, the active-set method for a quadratic one.
[[nodiscard]] std::unique_ptr<Relaxation> make_relaxation(const Program& program, const Settings& settings);

}  // namespace bough::qp
