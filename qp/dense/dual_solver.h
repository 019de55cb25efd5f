// dense/dual_solver.h: the dual active-set method for a small program with a positive definite Hessian.
//
// Invariant: value_ = v0 + G multiplier_ up to rounding (see Metric), and between steps only the members of
// factor_ have nonzero multipliers. Every answer is checked against the data; where that fails the outcome is
// `failed`, and the caller turns to the sparse method.
//
// Method: Goldfarb and Idnani (Mathematical Programming 27, 1983), on an updated factor of the active
// constraints' Gram matrix as in Arnström, Bemporad and Axehill (IEEE Transactions on Automatic Control 67,
// 2022).
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bough/qp/stacked_relaxation.h"
#include "dense/active_factor.h"
#include "dense/kernels.h"
#include "dense/metric.h"

namespace bough::qp::dense {

class DualSolver final : public StackedRelaxation {
 public:
  DualSolver(const Program& program, Settings settings, InstructionSet instructions);

  // If not, because the Hessian is not clearly definite, no other call is allowed.
  [[nodiscard]] bool is_usable() const { return usable_; }
  // As it stands after every change.
  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] const Settings& settings() const { return settings_; }

  [[nodiscard]] std::unique_ptr<Relaxation> clone() const override;
  [[nodiscard]] int columns() const override { return program_.columns(); }
  [[nodiscard]] int rows() const override { return program_.rows(); }
  void set_bounds(int variable, double lower, double upper) override;
  void set_costs(std::span<const double> cost) override;
  void add_rows(const SparseMatrix& by_row, std::span<const double> lower,
                std::span<const double> upper) override;
  void drop_rows(std::span<const std::uint8_t> marks) override;
  void save_working_set(WorkingSet& set) const override { set.assign(state_); }
  void load_working_set(const WorkingSet& set) override;
  void start_from(std::span<const double> point) override;
  void reset(bool careful) override;
  [[nodiscard]] Outcome solve(const Limits& limits) override;
  [[nodiscard]] Trial trial(int column, double lower, double upper, const Limits& limits) override;
  [[nodiscard]] double objective() const override { return objective_; }
  [[nodiscard]] std::span<const double> values() override { return std::span(value_).first(size_); }
  [[nodiscard]] std::span<const double> multipliers() override { return std::span(multiplier_).first(size_); }
  [[nodiscard]] std::span<const State> states() const override { return state_; }
  [[nodiscard]] std::span<const double> ray() override { return ray_; }
  bool tableau_row(int basic_variable, std::vector<int>& rows, std::vector<double>& weights) override;
  [[nodiscard]] std::int64_t iterations() const override { return iterations_; }
  [[nodiscard]] std::int64_t work() const override;
  void push() override;
  void pop() override;
  [[nodiscard]] std::unique_ptr<Curvature> curvature(std::span<const int> columns) override;

 private:
  // How far factor_ is behind state_.
  enum class Lag : std::uint8_t { none, members, everything };
  using Verdict = std::optional<Outcome>;
  struct Level {
    double objective;
    Lag lag;
    int removals;
  };

  // dual_solver.cpp
  void rebuild();
  void take_costs();
  [[nodiscard]] bool is_fixed(int k) const { return lower_[k] == upper_[k]; }
  [[nodiscard]] double resting_value(int k) const {
    return state_[k] == State::at_lower ? lower_[k] : upper_[k];
  }
  // Positive if a multiplier of this sign suits the active variable's side.
  [[nodiscard]] double signed_for(int k, double multiplier) const {
    return state_[k] == State::at_lower ? multiplier : -multiplier;
  }

  // dual_steps.cpp
  Outcome run(const Limits& limits);
  void catch_up();
  void release(int position);
  void make_dual_feasible();
  Verdict activate(int variable);
  [[nodiscard]] bool is_clearly_independent(int variable, const double* projected) const;
  [[nodiscard]] bool is_independent(int variable, const double* projected, const double* rates) const;
  [[nodiscard]] int most_violated() const;
  [[nodiscard]] double estimate_bound() const;

  // dual_proofs.cpp
  void compute_residual();
  [[nodiscard]] bool is_accurate() const;
  [[nodiscard]] double proved_bound();
  void correct_dependency();
  bool proves_infeasible(int variable);

  Program program_;
  SparseMatrix by_row_;
  Settings settings_;
  Kernels kernels_;
  Metric metric_;
  ActiveFactor factor_;
  bool usable_ = false;
  int size_ = 0;
  Lag lag_ = Lag::everything;
  int removals_ = 0;  // since factor_ was last built from nothing

  // By variable.
  std::vector<State> state_;
  std::vector<double> lower_, upper_;
  Vector loose_lower_, loose_upper_;  // with the tolerance
  Vector value_, multiplier_, free_value_, padded_cost_;
  Vector weight_;      // turns a violation into a distance in the Hessian's norm
  Vector product_;     // what each column's stationarity lacks, then the rows' true activities
  Vector dependency_;  // multipliers that move no value
  std::vector<std::uint8_t> is_member_;

  std::vector<double> gradient_tolerance_, target_, ray_;
  double free_objective_ = 0.0;  // at free_value_, the unconstrained minimum
  double objective_ = 0.0;

  // One for each push(), with that many runs of values and multipliers, and of states.
  std::vector<Level> levels_;
  Vector saved_numbers_;
  std::vector<State> saved_state_;
  std::int64_t iterations_ = 0, work_ = 0, next_poll_ = 0;
};

}  // namespace bough::qp::dense
