// tableau/dual_method.h: the dual simplex method on a dense tableau, for warm solves of a small program.
//
// Invariant: every outcome but `failed` and the limits was checked on the program's own data, so drift in the
// tableau can lose a result but not forge one. Whatever is out of the ordinary, such as a free nonbasic
// variable or a tiny pivot, ends `failed`, for the sparse method to take over.
//
// Method: bound flipping with Harris's tolerance (Koberstein's thesis, 2005), and steepest edges that are
// measured on the rows of the tableau (Forrest and Goldfarb, Mathematical Programming 57, 1992).
#pragma once

#include <optional>

#include "bough/qp/random.h"
#include "tableau/tableau.h"

namespace bough::qp::tableau {

class DualMethod {
 public:
  DualMethod(const Program& unscaled, const Settings& settings,
             dense::InstructionSet set = dense::widest_instruction_set());

  // As in Tableau. After a change of the program's rows or costs, start_at() must come first.
  [[nodiscard]] bool start_at(std::span<const State> states);
  [[nodiscard]] bool move_to(std::span<const State> states);

  // Under the program's bounds. The cutoff and the objective are scaled.
  [[nodiscard]] Outcome solve(const Limits& limits);
  // Leaves the tableau as it was.
  [[nodiscard]] Outcome trial(const Limits& limits);

  [[nodiscard]] double objective() const { return objective_; }
  [[nodiscard]] std::span<const State> states() const { return tableau_.state; }
  [[nodiscard]] double value_of(int variable) const { return value_[variable]; }
  // By variable. Those of fixed variables were not checked.
  void write_reduced_costs(std::vector<double>& costs);
  // After `infeasible`: weights for the scaled rows, as in Relaxation::ray().
  void write_ray(std::vector<double>& ray) const;
  [[nodiscard]] std::int64_t work() const { return other_work + tableau_.work; }

  ScaledProgram program;
  std::vector<double> row_dual;
  double dual_tolerance;
  std::int64_t iterations = 0;
  std::int64_t other_work = 0;

 private:
  enum class Check : std::uint8_t { holds, needs_pivots, has_drifted };

  // dual_method.cpp
  bool load_bounds();
  void place(int q, State side);
  Outcome iterate(const Limits& limits, std::int64_t iteration_end, std::int64_t work_end);
  int choose_leaving();
  int choose_entering(int p, double excess);
  void move_nonbasic(int q, double distance);
  void pivot(int p, int q, bool to_upper);
  void perturb();
  // results.cpp
  void read_point();
  void read_duals();
  bool proves_row_infeasible(int p, double excess);
  void compute_residuals();
  Check check_optimum();

  Tableau tableau_, saved_;
  double feasibility_tolerance_;
  Random random_;
  std::vector<double> tolerance_, residual_;
  dense::Vector value_, true_cost_;  // by variable, and the reduced costs by the program's columns
  dense::Matrix dense_rows_;         // the program's matrix, if that is dense enough to gain by it
  // By column of the tableau. A fixed variable has no direction.
  dense::Vector direction_, nonbasic_value_, steps_;
  // By row.
  std::vector<double> basic_value_, basic_lower_, basic_upper_;
  std::vector<int> passed_, violated_;
  std::vector<State> states_;  // scratch
  WorkVector inverse_row_;
  double ray_sign_ = 1.0;
  double objective_ = 0.0;
  bool costs_are_shifted_ = false;
  int degenerate_steps_ = 0;
};

}  // namespace bough::qp::tableau
