#include "dense/dense.h"

#include <utility>

#include "active_set/active_set.h"
#include "dense/dual_solver.h"

namespace bough::qp {
namespace {

constexpr int kMostVariables = 1500;
// A dense step touches about columns * variables elements, each this much cheaper than a sparse one.
constexpr double kDenseAdvantage = 12.0;
constexpr double kSparseElementsPerVariable = 4.0;  // the sparse method's overhead

bool is_small_or_dense(const Program& program) {
  const double n = program.columns();
  const double size = n + program.rows();
  const double sparse_elements =
      program.hessian.nonzeros() + 2.0 * program.by_column.nonzeros() + kSparseElementsPerVariable * size;
  return n <= dense::kMostColumns && size <= kMostVariables && n * size <= kDenseAdvantage * sparse_elements;
}

class DenseFirst final : public Relaxation {
 public:
  explicit DenseFirst(std::unique_ptr<dense::DualSolver> solver)
      : dense_(solver.get()), solver_(std::move(solver)) {}
  DenseFirst(const DenseFirst& other)
      : solver_(other.solver_->clone()),
        dense_iterations_(other.dense_iterations_),
        dense_work_(other.dense_work_) {
    if (other.dense_ != nullptr) dense_ = dynamic_cast<dense::DualSolver*>(solver_.get());
  }
  DenseFirst& operator=(const DenseFirst&) = delete;

  [[nodiscard]] std::unique_ptr<Relaxation> clone() const override {
    return std::make_unique<DenseFirst>(*this);
  }
  [[nodiscard]] int columns() const override { return solver_->columns(); }
  [[nodiscard]] int rows() const override { return solver_->rows(); }
  void set_bounds(int variable, double lower, double upper) override {
    solver_->set_bounds(variable, lower, upper);
  }
  void set_costs(std::span<const double> cost) override { solver_->set_costs(cost); }
  void add_rows(const SparseMatrix& by_row, std::span<const double> lower,
                std::span<const double> upper) override {
    if (columns() + rows() + by_row.lines() > kMostVariables) change_to_sparse();
    solver_->add_rows(by_row, lower, upper);
  }
  void drop_rows(std::span<const std::uint8_t> marks) override { solver_->drop_rows(marks); }
  void save_working_set(WorkingSet& set) const override { solver_->save_working_set(set); }
  void load_working_set(const WorkingSet& set) override { solver_->load_working_set(set); }
  void start_from(std::span<const double> point) override { solver_->start_from(point); }
  void reset(bool careful) override {
    if (careful) change_to_sparse();
    solver_->reset(careful);
  }
  [[nodiscard]] Outcome solve(const Limits& limits) override {
    const Outcome outcome = solver_->solve(limits);
    if (outcome != Outcome::failed || dense_ == nullptr) return outcome;
    change_to_sparse();
    return solver_->solve(limits);
  }
  [[nodiscard]] Trial trial(int column, double lower, double upper, const Limits& limits) override {
    return solver_->trial(column, lower, upper, limits);
  }
  [[nodiscard]] double objective() const override { return solver_->objective(); }
  [[nodiscard]] std::span<const double> values() override { return solver_->values(); }
  [[nodiscard]] std::span<const double> multipliers() override { return solver_->multipliers(); }
  [[nodiscard]] std::span<const State> states() const override { return solver_->states(); }
  [[nodiscard]] std::span<const double> ray() override { return solver_->ray(); }
  bool tableau_row(int basic_variable, std::vector<int>& rows, std::vector<double>& weights) override {
    return solver_->tableau_row(basic_variable, rows, weights);
  }
  [[nodiscard]] std::int64_t iterations() const override { return dense_iterations_ + solver_->iterations(); }
  [[nodiscard]] std::int64_t work() const override { return dense_work_ + solver_->work(); }

 private:
  void change_to_sparse() {
    if (dense_ == nullptr) return;
    WorkingSet set;
    dense_->save_working_set(set);
    dense_iterations_ = dense_->iterations();
    dense_work_ = dense_->work();
    solver_ = make_active_set(dense_->program(), dense_->settings());
    dense_ = nullptr;
    solver_->load_working_set(set);
  }

  dense::DualSolver* dense_ = nullptr;  // solver_, until the change
  std::unique_ptr<Relaxation> solver_;
  std::int64_t dense_iterations_ = 0, dense_work_ = 0;  // at the change
};

std::unique_ptr<dense::DualSolver> dual_solver_if_suited(const Program& program, const Settings& settings) {
  if (!settings.convex || settings.hessian_limit < program.columns() || !is_small_or_dense(program))
    return nullptr;
  for (int j = 0; j < program.columns(); ++j) {
    if (!program.in_hessian(j)) return nullptr;
  }
  auto solver = std::make_unique<dense::DualSolver>(program, settings, dense::widest_instruction_set());
  return solver->is_usable() ? std::move(solver) : nullptr;
}

}  // namespace

std::unique_ptr<Relaxation> make_dense_if_suited(const Program& program, const Settings& settings) {
  auto solver = dual_solver_if_suited(program, settings);
  return solver != nullptr ? std::make_unique<DenseFirst>(std::move(solver)) : nullptr;
}

std::unique_ptr<StackedRelaxation> make_stacked_relaxation(const Program& program, const Settings& settings) {
  return dual_solver_if_suited(program, settings);
}

}  // namespace bough::qp
