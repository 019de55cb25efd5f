// presolve/presolve.h: makes a problem smaller and tighter before it is solved.
//
// Invariant: the reduced problem is infeasible or unbounded exactly when the original is, and otherwise has
// the same optimal value. Postsolve maps each of its feasible points to a feasible point of the original with
// the same objective value. That holds after every single reduction, so presolve may stop at any time.
//
// Method: Andersen and Andersen (Mathematical Programming 71, 1995); Achterberg, Bixby, Gu, Rothberg and
// Weninger (INFORMS Journal on Computing 32, 2020).
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "presolve/postsolve.h"
#include "problem/lanes.h"
#include "problem/problem.h"
#include "problem/work_budget.h"
#include "propagation/clique_table.h"

namespace bough::engine {

// Fixed columns and redundant rows are always removed; everything else has a switch.
struct PresolveSettings {
  double feasibility_tolerance = 1e-6;
  // Allows reductions that discard feasible points as long as an optimal one remains.
  bool dual_reductions = true;
  int binaries_per_lane = 300;  // fewer are not worth another thread's probing

  bool singleton_rows = true;
  bool forcing_rows = true;
  bool parallel_rows = true;
  bool dominated_rows = true;
  bool bound_tightening = true;
  bool singleton_columns = true;
  bool parallel_columns = true;
  bool dominated_columns = true;
  bool doubleton_equations = true;
  bool substitution = true;
  bool dual_fixing = true;
  bool dual_bounds = true;
  bool coefficient_tightening = true;
  bool gcd_rounding = true;
  bool subset_sums = true;
  bool implied_integers = true;
  bool probing = true;
  bool clique_merging = true;
  bool sparsification = true;
};

// How many reductions each technique made.
struct PresolveCounts {
  int rounds = 0;
  int fixed_columns = 0;  // whichever technique fixed them
  int redundant_rows = 0;

  int singleton_rows = 0;
  int forcing_rows = 0;
  int parallel_rows = 0;
  int dominated_rows = 0;
  int bound_tightening = 0;
  int singleton_columns = 0;
  int parallel_columns = 0;
  int dominated_columns = 0;
  int doubleton_equations = 0;
  int substitution = 0;
  int dual_fixing = 0;
  int dual_bounds = 0;
  int coefficient_tightening = 0;
  int gcd_rounding = 0;
  int subset_sums = 0;
  int implied_integers = 0;
  int probing = 0;
  int clique_merging = 0;
  int sparsification = 0;
};

// While the literal is true, the bound holds at every feasible point. Its column may be binary too.
struct Inference {
  Literal literal{};
  Implication implication{};
};

// Enters each as a clique of two or as an implication. Both must be in the numbering of `problem`.
void add_inferences(std::span<const Inference> inferences, const Problem& problem, CliqueTable& table);

enum class PresolveOutcome : std::uint8_t { reduced, infeasible, unbounded_or_infeasible, stopped };

// Only `counts` has a meaning unless the outcome is `reduced`.
struct Presolved {
  PresolveOutcome outcome = PresolveOutcome::reduced;
  Problem problem{};                   // may have no rows or no columns
  std::vector<int> original_column{};  // of each reduced column, increasing
  std::vector<int> original_row{};     // of each reduced row, increasing; the row may have been rewritten
  // For each reduced column: parallel columns were added into it, so its value is not the original column's.
  std::vector<std::uint8_t> is_merged{};
  // For each reduced column: it was continuous and is now integer. Later reductions rely on that, so its
  // integrality must be enforced, but it rarely needs branching on once the other integers are integral.
  std::vector<std::uint8_t> is_implied_integer{};
  std::vector<Inference> inferences{};  // what probing learned that no short row states
  PresolveCounts counts{};
  Postsolve postsolve{};
};

// For finding the reduction at fault. Every try of a technique, on a line or on the whole, is one step.
struct PresolveTrace {
  std::int64_t most_steps = qp::kUnlimited;
  std::int64_t steps = 0;
  std::string_view last_technique{};
};

[[nodiscard]] Presolved presolve(const Problem& problem, const PresolveSettings& settings, WorkBudget& budget,
                                 const Lanes& lanes = {}, PresolveTrace* trace = nullptr);

}  // namespace bough::engine
