#include "tableau/small_simplex.h"

#include <algorithm>
#include <utility>

#include "simplex/simplex.h"
#include "tableau/dual_method.h"

namespace bough::qp {
namespace {

constexpr std::int64_t kLargestTableau = 120'000;  // elements; it should stay in the second cache
// The work that an iteration on the tableau is expected to take, for each element and each variable.
constexpr double kWorkPerElement = 0.15;
constexpr double kWorkPerVariable = 3.0;
constexpr double kLeastWarmWork = 20'000;
constexpr std::int64_t kPollInterval = 500'000;

class SmallSimplex final : public Relaxation {
 public:
  SmallSimplex(const Program& program, const Settings& settings, bool eager)
      : sparse_{make_simplex(program, settings)},
        dense_(program, settings),
        should_stop_(settings.should_stop),
        is_eager_(eager) {}

  [[nodiscard]] std::unique_ptr<Relaxation> clone() const override {
    return std::make_unique<SmallSimplex>(*this);
  }
  [[nodiscard]] int columns() const override { return dense_.program.columns(); }
  [[nodiscard]] int rows() const override { return dense_.program.rows(); }

  void set_bounds(int variable, double lower, double upper) override {
    ScaledProgram& program = dense_.program;
    program.lower[variable] = lower / program.scale[variable];
    program.upper[variable] = upper / program.scale[variable];
    if (!is_dense_) sparse_->set_bounds(variable, lower, upper);
  }
  void set_costs(std::span<const double> cost) override {
    sparse_for_change().set_costs(cost);
    dense_.program.set_costs(cost);
  }
  void add_rows(const SparseMatrix& by_row, std::span<const double> lower,
                std::span<const double> upper) override {
    sparse_for_change().add_rows(by_row, lower, upper);
    dense_.program.add_rows(by_row, lower, upper);
  }
  void drop_rows(std::span<const std::uint8_t> marks) override {
    sparse_for_change().drop_rows(marks);
    dense_.program.drop_rows(marks);
  }

  void save_working_set(WorkingSet& set) const override { set.assign(states()); }
  void load_working_set(const WorkingSet& set) override {
    if (is_dense_ && set.size() == dense_.program.variables()) {
      states_.resize(set.size());
      for (int k = 0; k < set.size(); ++k) states_[k] = set[k];
      if (dense_.move_to(states_)) return;
    }
    if (is_dense_) leave_tableau();
    sparse_->load_working_set(set);
  }
  void start_from(std::span<const double> point) override { sparse_for_change().start_from(point); }
  void reset(bool careful) override { sparse_for_change().reset(careful); }

  [[nodiscard]] Outcome solve(const Limits& limits) override;
  [[nodiscard]] Trial trial(int column, double lower, double upper, const Limits& limits) override;

  [[nodiscard]] double objective() const override {
    return has_dense_result_ ? objective_ : sparse_->objective();
  }
  [[nodiscard]] std::span<const double> values() override {
    return has_dense_result_ ? values_ : sparse_->values();
  }
  [[nodiscard]] std::span<const double> multipliers() override {
    return has_dense_result_ ? multipliers_ : sparse_->multipliers();
  }
  [[nodiscard]] std::span<const State> states() const override {
    return is_dense_ ? dense_.states() : sparse_->states();
  }
  [[nodiscard]] std::span<const double> ray() override { return has_dense_result_ ? ray_ : sparse_->ray(); }
  bool tableau_row(int basic_variable, std::vector<int>& rows, std::vector<double>& weights) override {
    return sparse_for_change().tableau_row(basic_variable, rows, weights);
  }

  [[nodiscard]] std::int64_t iterations() const override { return sparse_->iterations() + dense_.iterations; }
  [[nodiscard]] std::int64_t work() const override { return sparse_->work() + dense_.work(); }

 private:
  struct Cloned {
    explicit Cloned(std::unique_ptr<Relaxation> given) : owned(std::move(given)) {}
    Cloned(const Cloned& other) : owned(other.owned->clone()) {}
    Cloned& operator=(const Cloned&) = delete;
    Relaxation* operator->() const { return owned.get(); }
    std::unique_ptr<Relaxation> owned;
  };

  [[nodiscard]] Limits scaled(Limits limits) const {
    limits.cutoff = (limits.cutoff - dense_.program.offset) * dense_.program.cost_scale;
    return limits;
  }
  [[nodiscard]] double unscaled_objective() const {
    return dense_.objective() / dense_.program.cost_scale + dense_.program.offset;
  }

  Relaxation& sparse_for_change() {
    if (is_dense_) hand_over();
    warm_work_ = warm_iterations_ = 0;
    is_warm_ = false;
    return *sparse_.owned;
  }
  void hand_over() {
    working_set_.assign(dense_.states());
    leave_tableau();
    sparse_->load_working_set(working_set_);
  }
  void leave_tableau();
  void consider_tableau();
  template <class Run>
  auto run_sparse(Run run);
  void keep_result(Outcome outcome);

  Cloned sparse_;
  tableau::DualMethod dense_;
  std::function<bool()> should_stop_;
  bool is_eager_;
  bool is_dense_ = false;
  bool is_warm_ = false;
  std::int64_t warm_work_ = 0, warm_iterations_ = 0;  // of the sparse method, since its turn began
  std::int64_t next_poll_ = 0;
  WorkingSet working_set_;  // scratch
  std::vector<State> states_;

  bool has_dense_result_ = false;
  double objective_ = -kInf;
  std::vector<double> values_, multipliers_, ray_;
};

// The caller then gives the sparse method a working set.
void SmallSimplex::leave_tableau() {
  const ScaledProgram& program = dense_.program;
  for (int k = 0; k < program.variables(); ++k)
    sparse_->set_bounds(k, program.lower[k] * program.scale[k], program.upper[k] * program.scale[k]);
  dense_.other_work += 5 * std::int64_t{program.variables()};
  is_dense_ = false;
  warm_work_ = warm_iterations_ = 0;
}

void SmallSimplex::consider_tableau() {
  if (is_dense_ || !is_warm_ || rows() == 0) return;
  const double elements = static_cast<double>(rows()) * columns();
  const double per_pivot = kWorkPerElement * elements + kWorkPerVariable * (rows() + columns());
  const auto spent = static_cast<double>(warm_work_);
  const bool pays = elements <= kLargestTableau &&
                    spent > kLeastWarmWork + 2.0 * per_pivot * std::min(rows(), columns()) &&
                    spent > per_pivot * static_cast<double>(warm_iterations_);
  if (!pays && !is_eager_) return;
  is_dense_ = dense_.start_at(sparse_->states());
  warm_work_ = warm_iterations_ = 0;
}

template <class Run>
auto SmallSimplex::run_sparse(Run run) {
  const std::int64_t work = sparse_->work();
  const std::int64_t iterations = sparse_->iterations();
  const auto result = run();
  if (is_warm_) {
    warm_work_ += sparse_->work() - work;
    warm_iterations_ += sparse_->iterations() - iterations;
  }
  return result;
}

Outcome SmallSimplex::solve(const Limits& limits) {
  consider_tableau();
  if (is_dense_ && dense_.work() >= next_poll_) {
    next_poll_ = dense_.work() + kPollInterval;
    // The sparse method then ends `interrupted`, with a point.
    if (should_stop_ && should_stop_()) hand_over();
  }
  if (is_dense_) {
    const Outcome outcome = dense_.solve(scaled(limits));
    if (outcome != Outcome::failed) {
      keep_result(outcome);
      return outcome;
    }
    hand_over();
  }
  has_dense_result_ = false;
  const Outcome outcome = run_sparse([&] { return sparse_->solve(limits); });
  is_warm_ = true;
  return outcome;
}

void SmallSimplex::keep_result(Outcome outcome) {
  const ScaledProgram& program = dense_.program;
  has_dense_result_ = true;
  objective_ = unscaled_objective();
  values_.resize(program.variables());
  dense_.write_reduced_costs(multipliers_);
  for (int k = 0, end = program.variables(); k < end; ++k) {
    values_[k] = dense_.value_of(k) * program.scale[k];
    multipliers_[k] /= program.cost_scale * program.scale[k];
  }
  ray_.clear();
  if (outcome == Outcome::infeasible) {
    dense_.write_ray(ray_);
    for (int i = 0; i < rows(); ++i) ray_[i] /= program.scale[columns() + i];
  }
  dense_.other_work += 50 + 3 * program.variables();
}

Trial SmallSimplex::trial(int column, double lower, double upper, const Limits& limits) {
  if (!is_dense_) return run_sparse([&] { return sparse_->trial(column, lower, upper, limits); });
  ScaledProgram& program = dense_.program;
  const double old_lower = std::exchange(program.lower[column], lower / program.scale[column]);
  const double old_upper = std::exchange(program.upper[column], upper / program.scale[column]);
  const Outcome outcome = dense_.trial(scaled(limits));
  program.lower[column] = old_lower;
  program.upper[column] = old_upper;
  if (outcome == Outcome::failed) return {};
  return {outcome, outcome == Outcome::infeasible ? kInf : unscaled_objective()};
}

}  // namespace

bool suits_small_simplex(const Program& program) {
  return program.columns() > 0 && std::int64_t{program.rows()} * program.columns() <= kLargestTableau;
}

std::unique_ptr<Relaxation> make_small_simplex(const Program& program, const Settings& settings, bool eager) {
  return std::make_unique<SmallSimplex>(program, settings, eager);
}

}  // namespace bough::qp
