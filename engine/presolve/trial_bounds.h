// presolve/trial_bounds.h: bound propagation that can be taken back, for probing.
//
// Bounds are limits, numbered by code_of(column, direction). Each finite side of a row is a constraint of its
// own. Invariant: every point that meets the rows and the limits given to tighten() meets all the limits
// here; deduced ones are rounded outwards. undo() restores the last keep() exactly, so no error builds up.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "presolve/numbers.h"
#include "problem/problem.h"
#include "problem/work_budget.h"

namespace bough::engine::presolving {

class TrialBounds {
 public:
  struct Change {
    int code = 0;
    bool is_evident = false;  // given, or plain from one row and the first change
    double limit = 0.0;
    double previous = 0.0;
  };

  // The sides of each row are uncertain by its noise.
  TrialBounds(const Problem& problem, std::span<const double> row_noise, double tolerance,
              WorkBudget& budget);

  [[nodiscard]] double limit(int code) const { return limit_[code]; }
  [[nodiscard]] double range(int j) const { return limit_[code_of(j, 1)] + limit_[code_of(j, -1)]; }
  // A guess at how much follows from tightening this limit of a binary. Zero if nothing can.
  [[nodiscard]] double pressure(int code) const;

  // Sets a limit and propagates it. Returns false if no point is left; only undo() may follow then.
  [[nodiscard]] bool tighten(int code, double limit);
  // Both since the last keep() or undo().
  [[nodiscard]] std::span<const Change> changes() const { return changes_; }
  [[nodiscard]] bool is_changed(int j) const { return times_changed_[j] > 0; }
  void undo();
  void keep();

 private:
  // The constraint tightens limit `code`, and its room counts on the opposite one.
  struct Term {
    int code = 0;
    double size = 0.0;
    double span = 0.0;  // size times the column's first range
  };
  struct Use {
    int constraint = 0;
    double size = 0.0;
  };
  struct Constraint {
    double room = 0.0;       // without the infinite terms
    double magnitude = 0.0;  // of all that went into the room
    double widest = 0.0;     // span; a constraint with this much room tightens nothing
    int infinite = 0;
    bool queued = false;
    bool saved = false;
    bool first_hand = false;  // it counts on the first limit changed
  };

  void add_constraint(const Problem& problem, int i, int side, double limit, double noise);
  void index_uses();
  [[nodiscard]] bool set(int code, double limit, bool is_evident);
  [[nodiscard]] bool propagate(int number);
  [[nodiscard]] bool is_worthwhile(int code, double limit) const;
  void forget();

  double tolerance_;
  WorkBudget& budget_;
  std::span<const std::uint8_t> is_integer_;
  std::vector<double> limit_;
  std::vector<std::uint8_t> times_changed_;
  std::vector<Constraint> constraints_;
  std::vector<int> term_start_{0};
  std::vector<Term> terms_;  // within a constraint, the widest span first
  std::vector<int> use_start_;
  std::vector<Use> uses_;  // by limit: the constraints whose room counts on it
  std::vector<int> queue_;
  std::vector<Change> changes_;
  std::vector<std::pair<int, Constraint>> saved_;
};

}  // namespace bough::engine::presolving
