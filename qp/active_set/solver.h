// active_set/solver.h: the state that the primal and dual active-set methods share.
//
// Invariant: value_ satisfies the equations of the KktSystem with the true costs, and between paths the basis
// is complementary and regular. An unknown outside the basis may lie anywhere: a nonbasic variable away from
// its bound is "displaced", and a basic one with a nonzero multiplier is "loaded". The dual method keeps the
// multipliers within their bounds while it moves values to theirs; the primal method does the reverse. Either
// may widen the bounds it keeps, and leaves the other method to make that good. So the multipliers give a
// valid bound whenever their signs allow, and nothing is ever regularised.
//
// Method: the primal and dual methods with shifts of Forsgren, Gill and Wong (Mathematical Programming 159,
// 2016), carried out by single column exchanges as in van de Panne and Whinston (Operational Research
// Quarterly 15, 1964). The primal one controls inertia (Gill, Murray, Saunders and Wright, SIAM Review 33,
// 1991).
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "active_set/kkt_basis.h"
#include "active_set/kkt_system.h"
#include "bough/qp/random.h"
#include "bough/qp/relaxation.h"
#include "lu/work_vector.h"

namespace bough::qp {

class ActiveSetSolver final : public Relaxation {
 public:
  ActiveSetSolver(const Program& program, const Settings& settings);

  [[nodiscard]] std::unique_ptr<Relaxation> clone() const override;
  [[nodiscard]] int columns() const override { return system_.columns(); }
  [[nodiscard]] int rows() const override { return system_.rows(); }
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
  [[nodiscard]] double objective() const override { return unscaled_objective(objective_); }
  [[nodiscard]] std::span<const double> values() override;
  [[nodiscard]] std::span<const double> multipliers() override;
  [[nodiscard]] std::span<const State> states() const override { return state_; }
  [[nodiscard]] std::span<const double> ray() override { return ray_; }
  bool tableau_row(int basic_variable, std::vector<int>& rows, std::vector<double>& weights) override;
  [[nodiscard]] std::int64_t iterations() const override { return iterations_; }
  [[nodiscard]] std::int64_t work() const override { return work_ + basis_.work(); }

 private:
  enum class Method : std::uint8_t { primal, dual };
  // What the next solve can build on, from least to most.
  enum class Start : std::uint8_t { cold, point, working_set, values, interrupted, optimum };
  enum class PathEnd : std::uint8_t {
    done,
    deferred,  // the first pivot was small, and nothing has changed
    proved,    // infeasibility or a descending ray
    lost,      // the basis became singular, or a ray proved nothing
  };
  // Empty when a phase ends and the solve goes on.
  using Verdict = std::optional<Outcome>;

  // Takes `goal`, one unknown of a variable, to `target`. The other unknown is its partner.
  struct Path {
    Method method;
    int goal;
    double target;
    double heading;  // 1 or -1: the way that both move where the curvature is positive
    bool may_defer = false;
  };
  struct Step {
    double sign = 1.0;  // of the entering unknown's change
    double length = kInf;
    int stopper = -1;   // the unknown that ends the step, which may be the entering one
    double rate = 0.0;  // the stopper's change for each unit of length
  };
  // How some unknowns in the basis change along the present direction.
  struct Rates {
    std::vector<int> unknown;
    std::vector<double> rate;
    int count = 0;
  };

  // solver.cpp
  void resize_unknowns(int old_size, std::span<const int> kept);
  void set_tolerances();
  void set_state(int variable, State state);
  void fit_state(int variable);
  void forget_optimum();
  [[nodiscard]] double unscaled_objective(double scaled) const {
    return scaled / system_.objective_scale + system_.offset;
  }
  [[nodiscard]] bool is_fixed(int variable) const { return true_lower_[variable] == true_upper_[variable]; }
  [[nodiscard]] double resting_value(int variable) const;

  // rounds.cpp
  Outcome run(const Limits& limits);
  Outcome solve_convex();
  Outcome alternate_methods();
  void resume();
  bool install_working_set();
  void survey();
  void classify(int variable);
  void clear_findings();
  void note_if_violated(int variable) {
    const double excess = std::max(lower_[variable] - value_[variable], value_[variable] - upper_[variable]);
    if (excess > tolerance_[variable] && listed_[variable] == 0) {
      listed_[variable] = 1;
      violated_.push_back(variable);
    }
  }
  Verdict check_limits();
  bool refresh_factors();

  // start.cpp
  void start_cold();
  void exchange_in_blocks();
  void hold_at_present_point();
  void start_near_present_point();
  bool release(int variable);
  Outcome solve_nonconvex();
  Outcome move_to_nearest_feasible_point();
  Verdict leave_saddle_point();

  // dual.cpp
  Verdict run_dual(bool may_flip);
  void accept_wrong_signs(bool may_flip);
  Verdict return_displaced(bool may_flip);
  int choose_violated();
  bool is_cut_off();

  // primal.cpp
  Verdict run_primal();
  Verdict unload();
  int choose_wrong_sign();

  // path.cpp
  PathEnd follow(const Path& path);
  Step plan_step(const Path& path, int entering, bool first, double least_pivot);
  void ratio_test(const Rates& rates, double least_pivot, Step& step);
  void take_step(const Path& path, int entering, const Step& step);
  void update_weights(const Path& path, int entering, double goal_rate);

  // direction.cpp
  void compute_direction(int entering);
  void compute_joint_direction(Method method);
  [[nodiscard]] bool is_joint_move_blocked(Method method);
  void make_joint_move(Method method);
  void split_direction();
  void advance(double distance);
  [[nodiscard]] double rate_of(int unknown, int entering) const;
  void widen(int unknown, double margin);
  void perturb(Method method);
  void restore_bounds();

  // proofs.cpp
  void compute_residual();
  [[nodiscard]] bool is_residual_within(double share);
  void correct_values();
  bool make_accurate(bool& changed);
  [[nodiscard]] double estimate_bound();
  [[nodiscard]] double proved_bound();
  [[nodiscard]] bool is_curved(int entering, double claimed);
  bool proves_infeasible(int entering, double sign);
  bool proves_descent_ray(int entering, double sign);

  Settings settings_;
  KktSystem system_;
  KktBasis basis_;
  Random random_;
  int size_ = 0;  // variables
  Start start_ = Start::cold;
  bool careful_ = false;
  bool basis_installed_ = false;

  // By variable.
  std::vector<State> state_;
  std::vector<double> true_lower_, true_upper_;
  std::vector<double> weight_;  // Devex (Harris, Mathematical Programming 5, 1973), for the running method
  std::vector<std::uint8_t> listed_, is_touched_;  // in violated_, in touched_
  // By unknown.
  std::vector<double> value_, lower_, upper_, tolerance_;

  std::vector<int> touched_;  // variables whose bounds changed since the last solve
  std::vector<int> widened_;  // unknowns
  std::vector<int> violated_, displaced_, wrong_sign_, loaded_;

  WorkVector column_, column_weights_;
  WorkVector residual_;  // always written in full, so it is never cleared
  Rates value_rates_, multiplier_rates_;
  std::vector<int> candidates_;
  std::vector<double> dense_;  // by variable; zero between calls

  // The present solve.
  bool convex_ = true;
  bool has_descent_ray_ = false;
  double cutoff_ = kInf;  // scaled, as are the next two
  double bound_estimate_ = -kInf;
  double objective_ = 0.0;
  int stalled_steps_ = 0;
  std::int64_t iteration_limit_ = 0, work_limit_ = 0, next_poll_ = 0, next_cutoff_test_ = 0;
  bool interrupted_ = false;

  // What trial() puts back.
  bool in_trial_ = false;
  bool snapshot_taken_ = false;
  std::vector<double> saved_value_;
  std::vector<State> saved_state_;
  std::vector<int> saved_touched_, restated_;

  std::vector<double> unscaled_values_, unscaled_multipliers_, ray_;
  bool values_current_ = false, multipliers_current_ = false;
  std::int64_t iterations_ = 0, work_ = 0;
};

}  // namespace bough::qp
