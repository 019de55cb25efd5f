// propagation/domain.h: the column bounds at a node, what they imply, and the trail that takes them back.
//
// Invariant: every bound derived here holds at each feasible point that lies within the earlier bounds and
// has an objective at or below the cutoff. The running activities only say when to look at a constraint:
// whatever is derived comes from a sum made afresh, so drift cannot make it wrong.
// Threads: one instance per worker.
//
// Method: activity-based propagation, a clique table, and two watched bounds for each conflict, as in
// Achterberg's thesis (2007).
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "problem/problem.h"
#include "propagation/bound_change.h"
#include "propagation/clique_table.h"

namespace bough::engine {

class Domain {
 public:
  struct Reason {
    enum class Kind : std::uint8_t { given, constraint, conflict, clique };
    Kind kind;
    int index;  // for a clique: the step that made one of its literals true
  };
  static constexpr Reason kGiven{Reason::Kind::given, 0};

  struct Step {
    BoundChange change;
    double before;
    int previous;  // the step that last moved this bound, or -1
    Reason reason;
  };
  struct Term {
    double value;
    double reach;  // no less than the most this term can rise above its least
    int column;
  };

  // The problem must outlive the domain. Unless it `propagates`, it only keeps bounds.
  Domain(const Problem& problem, double tolerance, bool propagates);

  [[nodiscard]] double lower(int j) const { return lower_[j]; }
  [[nodiscard]] double upper(int j) const { return upper_[j]; }
  [[nodiscard]] std::span<const double> lower() const { return lower_; }
  [[nodiscard]] std::span<const double> upper() const { return upper_; }
  [[nodiscard]] std::span<const double> root_lower() const { return root_lower_; }
  [[nodiscard]] std::span<const double> root_upper() const { return root_upper_; }
  [[nodiscard]] bool is_fixed(int j) const { return lower_[j] == upper_[j]; }
  [[nodiscard]] bool holds(const BoundChange& change) const {
    return change.is_upper ? upper_[change.column] <= change.value : lower_[change.column] >= change.value;
  }

  // Each returns false once no point is left; the domain then stays empty until backtrack().
  bool tighten(const BoundChange& change, Reason reason = kGiven);
  bool fix(int column, double value) {
    return tighten(at_least(column, value)) && tighten(at_most(column, value));
  }
  bool propagate();
  [[nodiscard]] bool is_empty() const { return is_empty_; }
  // Never rises.
  void set_cutoff(double cutoff);

  [[nodiscard]] int mark() const { return static_cast<int>(trail_.size()); }
  void backtrack(int mark);
  // Makes the present bounds the root's, for good.
  void commit();

  // The columns whose bounds have moved, either way, since forget_moved().
  [[nodiscard]] std::span<const int> moved() const { return moved_; }
  void forget_moved();

  // A row that stays, such as a cut. Must come before anything is learned.
  void add_row(std::span<const int> columns, std::span<const double> values, double lower, double upper);
  // Adds the cliques that the rows do not state. Only at the root.
  void add_cliques(const CliqueTable& table);
  void learn(const Inequality& inequality);
  void learn(const Conflict& conflict);
  // Only at the root: drops the idler half of the learned constraints, if there are too many or if `anyway`.
  void forget_idle(bool anyway);

  // For conflict analysis.
  [[nodiscard]] std::span<const Step> trail() const { return trail_; }
  [[nodiscard]] int last_step(int side) const { return last_step_[side]; }
  [[nodiscard]] Reason failure() const { return failure_; }
  [[nodiscard]] std::span<const Term> terms(int constraint) const {
    return {terms_.data() + constraints_[constraint].begin, terms_.data() + constraints_[constraint].end};
  }
  [[nodiscard]] double rhs(int constraint) const { return constraints_[constraint].rhs; }
  [[nodiscard]] const Conflict& conflict(int index) const { return conflicts_[index].bounds; }
  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] bool is_learned(Reason reason) const {
    return reason.kind == Reason::Kind::conflict ||
           (reason.kind == Reason::Kind::constraint && reason.index >= lasting_constraints_);
  }

  [[nodiscard]] std::int64_t work() const { return work_ + learned_work_; }
  // The part of it that went into learned constraints, and how many bounds and refutations they gave.
  [[nodiscard]] std::int64_t learned_work() const { return learned_work_; }
  [[nodiscard]] std::int64_t learned_bounds() const { return learned_bounds_; }
  [[nodiscard]] std::int64_t learned_refutations() const { return learned_refutations_; }

 private:
  struct Constraint {
    int begin, end;  // of its terms, by descending reach
    double rhs;
    std::int64_t last_use;
  };
  struct Load {
    double least;    // of the terms that have a least value
    double trigger;  // below this, nothing can be derived
    int unbounded;   // the other terms
    bool queued;
  };
  struct Use {
    int constraint;
    double value;
  };
  struct StoredConflict {
    Conflict bounds;  // the first two are watched
    std::int64_t last_use;
  };
  struct Watch {
    int conflict;
    double value;
  };

  void add_constraint(std::span<const int> columns, std::span<const double> values, double sign, double rhs);
  void index_constraint(int index);
  double recompute(int index);
  void enqueue(int index);
  template <bool kTightens>
  void shift_loads(int side, double from, double to);
  void note_moved(int column);
  bool fail(Reason reason);
  void propagate_constraint(int index);
  [[nodiscard]] bool is_worth_deriving(const BoundChange& change) const;
  void propagate_logic(int column);
  void propagate_cliques(int step);

  void watch(int index);
  void visit_watches(int side);
  void propagate_conflict(int index);
  void forget_idle_conflicts();
  void forget_idle_inequalities();

  const Problem* problem_;
  double tolerance_;
  bool propagates_;
  std::vector<double> lower_, upper_, root_lower_, root_upper_;
  std::vector<Step> trail_;
  std::vector<int> last_step_;  // by side
  int visited_ = 0;             // steps whose watches and logic were followed
  bool is_empty_ = false;
  Reason failure_ = kGiven;
  std::vector<int> moved_;
  std::vector<std::uint8_t> has_moved_;

  std::vector<Constraint> constraints_;
  std::vector<Load> loads_;
  std::vector<Term> terms_;
  std::vector<std::vector<Use>> uses_;  // by side: the constraints whose least activity that bound sets
  std::vector<int> queue_;
  int objective_constraint_ = -1;
  int lasting_constraints_ = 0;
  double cutoff_ = kInf;
  SparseMatrix logic_of_column_;                  // a switch's number, or the number of switches plus a set's
  std::shared_ptr<const SparseMatrix> excluded_;  // by literal: those that cannot be true with it

  std::vector<StoredConflict> conflicts_;
  std::vector<std::vector<Watch>> watches_;  // by side; empty until there is a conflict
  std::vector<int> recent_conflicts_;        // may have been left with one open bound by a backtrack

  std::int64_t clock_ = 0;  // counts calls of propagate()
  std::int64_t work_ = 0, learned_work_ = 0, learned_bounds_ = 0, learned_refutations_ = 0;
};

}  // namespace bough::engine
