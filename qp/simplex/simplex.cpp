#include "simplex/simplex.h"

#include "simplex/basis.h"
#include "simplex/crash.h"
#include "simplex/dual_simplex.h"
#include "simplex/primal_simplex.h"

namespace bough::qp {
namespace {

constexpr int kMostRounds = 40;  // turns of the two methods in one solve
constexpr int kMostRefinements = 3;
constexpr double kCarefulThreshold = 0.5;

class Simplex final : public Relaxation {
 public:
  Simplex(const Program& program, const Settings& settings)
      : basis_(program, settings), wants_crash_(settings.crash) {}

  [[nodiscard]] std::unique_ptr<Relaxation> clone() const override {
    return std::make_unique<Simplex>(*this);
  }
  [[nodiscard]] int columns() const override { return basis_.program.columns(); }
  [[nodiscard]] int rows() const override { return basis_.program.rows(); }

  void set_bounds(int variable, double lower, double upper) override {
    ScaledProgram& program = basis_.program;
    lower /= program.scale[variable];
    upper /= program.scale[variable];
    if (lower == program.lower[variable] && upper == program.upper[variable]) return;
    program.lower[variable] = lower;
    program.upper[variable] = upper;
    basis_.take_bounds(variable);
    has_snapshot_ = false;
  }

  void set_costs(std::span<const double> cost) override {
    basis_.program.set_costs(cost);
    basis_.costs_changed = true;
    basis_.restore_costs();
    has_snapshot_ = false;
  }

  void add_rows(const SparseMatrix& by_row, std::span<const double> lower,
                std::span<const double> upper) override {
    std::vector<double> weights = weight_of_variable();
    basis_.program.add_rows(by_row, lower, upper);
    states_ = basis_.state;
    states_.resize(basis_.program.variables(), State::basic);
    weights.resize(states_.size(), 1.0);
    basis_.reshape(states_, weights);
    has_snapshot_ = false;
  }

  void drop_rows(std::span<const std::uint8_t> marks) override {
    std::vector<double> weights = weight_of_variable();
    states_ = basis_.state;
    int kept = columns();
    for (int k = columns(); k < basis_.program.variables(); ++k) {
      if (marks[k - columns()] != 0) continue;
      states_[kept] = states_[k];
      weights[kept++] = weights[k];
    }
    states_.resize(kept);
    basis_.program.drop_rows(marks);
    basis_.reshape(states_, weights);
    has_snapshot_ = false;
  }

  void save_working_set(WorkingSet& set) const override { set.assign(basis_.state); }

  void load_working_set(const WorkingSet& set) override {
    states_.assign(basis_.program.variables(), State::basic);
    const int known = std::min(set.size(), basis_.program.variables());
    for (int k = 0; k < known; ++k) states_[k] = set[k];
    adopt_states(false);
  }

  void start_from(std::span<const double> point) override {
    const ScaledProgram& program = basis_.program;
    WorkVector activity;
    activity.resize(rows());
    for (int j = 0; j < columns(); ++j) program.add_column_to(activity, j, -point[j] / program.scale[j]);
    states_.resize(program.variables());
    for (int k = 0; k < program.variables(); ++k) {
      const double x = k < columns() ? point[k] / program.scale[k] : activity.value[k - columns()];
      states_[k] = x <= program.lower[k] + basis_.tolerance[k]   ? State::at_lower
                   : x >= program.upper[k] - basis_.tolerance[k] ? State::at_upper
                                                                 : State::basic;
    }
    adopt_states(true);
  }

  void reset(bool careful) override {
    states_.assign(basis_.program.variables(), State::basic);
    std::fill_n(states_.begin(), columns(), State::at_lower);
    basis_.reshape(states_, std::vector<double>(states_.size(), 1.0));
    basis_.factor.set_threshold(careful ? kCarefulThreshold : BasisFactor::kDefaultThreshold);
    is_cold_ = true;
    has_snapshot_ = wants_crash_ = false;
  }

  [[nodiscard]] Outcome solve(const Limits& limits) override;
  [[nodiscard]] Trial trial(int column, double lower, double upper, const Limits& limits) override;

  [[nodiscard]] double objective() const override { return objective_; }
  [[nodiscard]] std::span<const double> values() override { return values_; }
  [[nodiscard]] std::span<const double> multipliers() override;
  [[nodiscard]] std::span<const State> states() const override { return basis_.state; }
  [[nodiscard]] std::span<const double> ray() override { return ray_; }
  bool tableau_row(int basic_variable, std::vector<int>& rows, std::vector<double>& weights) override;

  [[nodiscard]] std::int64_t iterations() const override { return basis_.iterations; }
  [[nodiscard]] std::int64_t work() const override { return basis_.work(); }

 private:
  [[nodiscard]] double scaled(double objective) const {
    return (objective - basis_.program.offset) * basis_.program.cost_scale;
  }
  [[nodiscard]] double unscaled(double objective) const {
    return objective / basis_.program.cost_scale + basis_.program.offset;
  }

  [[nodiscard]] std::vector<double> weight_of_variable() const {
    std::vector<double> weights(basis_.program.variables(), 1.0);
    for (int p = 0; p < rows(); ++p) {
      if (basis_.variable_at[p] >= 0) weights[basis_.variable_at[p]] = basis_.edge_weight[p];
    }
    return weights;
  }

  void adopt_states(bool is_cold) {
    basis_.adopt(states_);
    is_cold_ = is_cold;
    has_snapshot_ = wants_crash_ = false;
  }

  void adopt_crash_basis() {
    const CrashBasis first = crash(basis_.program);
    basis_.adopt(first.states);
    for (int p = 0; p < rows(); ++p) basis_.edge_weight[p] = first.edge_weight[basis_.variable_at[p]];
    basis_.other_work += basis_.program.by_column.nonzeros() + 4 * basis_.program.variables();
    wants_crash_ = false;
  }

  // Whether most wrong reduced costs are on boxed variables, where the dual method starts for free.
  [[nodiscard]] bool is_mostly_mended_by_flips() const {
    int majority = 0;
    for (int k = 0; k < basis_.program.variables(); ++k) {
      if (basis_.dual_violation(k) > basis_.dual_tolerance)
        majority += basis_.upper[k] - basis_.lower[k] < kInf ? 1 : -1;
    }
    return majority > 0;
  }

  Outcome alternate(double cutoff);
  bool take_snapshot();

  Basis basis_;
  DualSimplex dual_;
  PrimalSimplex primal_;
  bool is_cold_ = true;
  bool wants_crash_;
  std::vector<State> states_;  // scratch
  WorkVector inverse_row_;

  Iterate snapshot_;  // what trials return to
  double snapshot_objective_ = 0.0;
  bool has_snapshot_ = false;

  double objective_ = -kInf;
  std::vector<double> values_, multipliers_, ray_;
  bool has_multipliers_ = false;
};

Outcome Simplex::alternate(double cutoff) {
  for (int round = 0, refinements = 0; round < kMostRounds; ++round) {
    basis_.restore_costs();
    basis_.restore_bounds();
    if (basis_.has_stale_factors()) basis_.discard_factors();
    basis_.refresh();
    const std::int64_t before = basis_.iterations;
    Outcome outcome = Outcome::optimal;
    if (!basis_.is_primal_feasible() || (is_cold_ && is_mostly_mended_by_flips())) {
      outcome = is_cold_ ? dual_.run_cold(basis_, cutoff) : dual_.run(basis_, cutoff);
    } else if (!basis_.is_dual_feasible()) {
      outcome = primal_.run(basis_);
      // A reduced cost that only drift made wrong has been put right, with no pivot.
      if (outcome == Outcome::optimal && basis_.iterations == before) return outcome;
    } else if (refinements == kMostRefinements || !basis_.refine()) {
      return Outcome::optimal;
    } else if (++refinements == 1) {
      basis_.discard_factors();
    }
    is_cold_ = false;
    if (outcome != Outcome::optimal) return outcome;
  }
  return Outcome::failed;
}

Outcome Simplex::solve(const Limits& limits) {
  const ScaledProgram& program = basis_.program;
  has_snapshot_ = has_multipliers_ = false;
  basis_.set_limits(limits);
  if (wants_crash_) adopt_crash_basis();
  Outcome outcome = alternate(scaled(limits.cutoff));

  ray_.clear();
  if (outcome == Outcome::infeasible) {
    dual_.write_ray(ray_);
    for (int i = 0; i < rows(); ++i) ray_[i] /= program.scale[columns() + i];
  } else if (outcome == Outcome::unbounded) {
    primal_.write_ray(basis_, ray_);
    for (int j = 0; j < columns(); ++j) ray_[j] *= program.scale[j];
  }
  values_ = basis_.value;
  for (int p = 0; p < rows(); ++p) values_[basis_.variable_at[p]] = basis_.basic[p].value;
  double sum = 0.0;
  for (int j = 0; j < columns(); ++j) sum += program.cost[j] * values_[j];
  for (int k = 0; k < program.variables(); ++k) values_[k] *= program.scale[k];
  objective_ = unscaled(outcome == Outcome::cutoff ? dual_.objective() : sum);
  if (!std::isfinite(objective_)) outcome = Outcome::failed;
  basis_.restore_costs();
  basis_.restore_bounds();
  basis_.other_work += 100 + 4 * program.variables();
  return outcome;
}

bool Simplex::take_snapshot() {
  basis_.refresh();
  if (basis_.has_stale_factors() && !basis_.refactor()) return false;
  if (!basis_.is_dual_feasible()) return false;
  snapshot_ = static_cast<const Iterate&>(basis_);
  snapshot_objective_ = basis_.objective();
  has_snapshot_ = true;
  return true;
}

Trial Simplex::trial(int column, double lower, double upper, const Limits& limits) {
  if ((!has_snapshot_ || basis_.has_stale_factors()) && !take_snapshot()) return {Outcome::failed, -kInf};
  ScaledProgram& program = basis_.program;
  const double old_lower = program.lower[column];
  const double old_upper = program.upper[column];
  const bool was_active = basis_.pricing.is_active(column);
  const int updates = basis_.factor.updates();
  program.lower[column] = lower / program.scale[column];
  program.upper[column] = upper / program.scale[column];
  basis_.take_bounds(column);
  basis_.apply_moves();
  basis_.set_limits(limits);
  const bool was_basic = snapshot_.state[column] == State::basic;
  Outcome outcome =
      dual_.run_trial(basis_, scaled(limits.cutoff), was_basic ? snapshot_objective_ : basis_.objective());
  if (outcome == Outcome::optimal && (basis_.costs_changed || !basis_.is_dual_feasible()))
    outcome = Outcome::limit;

  basis_.lower[column] = program.lower[column] = old_lower;
  basis_.upper[column] = program.upper[column] = old_upper;
  basis_.rewind(updates, snapshot_);
  basis_.pricing.set_active(program.by_column, column, was_active);
  return {outcome, outcome == Outcome::infeasible ? kInf : unscaled(dual_.objective())};
}

std::span<const double> Simplex::multipliers() {
  if (has_multipliers_) return multipliers_;
  const ScaledProgram& program = basis_.program;
  multipliers_.resize(program.variables());
  const bool is_current = basis_.has_current_duals();
  const double unscale = 1.0 / program.cost_scale;
  for (int k = 0; k < program.variables(); ++k) {
    double d = basis_.reduced_cost[k];
    if (!is_current || (basis_.state[k] != State::basic && !basis_.pricing.is_active(k))) {
      d = program.cost[k] - program.dot(k, basis_.row_dual.data());
      basis_.other_work += k < columns() ? program.by_column.length(k) : 1;
    }
    multipliers_[k] = d * unscale / program.scale[k];
  }
  basis_.other_work += program.variables();
  has_multipliers_ = true;
  return multipliers_;
}

bool Simplex::tableau_row(int basic_variable, std::vector<int>& rows, std::vector<double>& weights) {
  const ScaledProgram& program = basis_.program;
  basis_.refresh();
  if (basis_.state[basic_variable] != State::basic) return false;
  if (inverse_row_.size() != program.rows()) inverse_row_.resize(program.rows());
  basis_.factor.btran_unit(basis_.position_of[basic_variable], inverse_row_);
  rows.clear();
  weights.clear();
  for (const int i : inverse_row_.nonzeros()) {
    rows.push_back(i);
    weights.push_back(-inverse_row_.value[i] * program.scale[basic_variable] / program.scale[columns() + i]);
  }
  return true;
}

}  // namespace

std::unique_ptr<Relaxation> make_simplex(const Program& program, const Settings& settings) {
  return std::make_unique<Simplex>(program, settings);
}

}  // namespace bough::qp
