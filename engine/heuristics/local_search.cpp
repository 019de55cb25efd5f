#include "heuristics/local_search.h"

#include <algorithm>
#include <cmath>

#include "heuristics/rounding.h"

namespace bough::engine {
namespace {

constexpr double kTolerance = 1e-7;

class Mover {
 public:
  Mover(const Problem& problem, const Domain& domain, std::vector<double> start, double least_gain,
        WorkBudget& budget)
      : problem_(problem),
        domain_(domain),
        budget_(budget),
        least_gain_(least_gain),
        x_(std::move(start)),
        gradient_(problem.cost),
        curvature_(problem.columns(), 0.0),
        activity_(problem.rows()) {
    for (int i = 0; i < problem.rows(); ++i) {
      activity_[i] = problem.by_row.dot(i, x_.data());
      broken_ += static_cast<int>(is_broken(i));
    }
    for (int j = 0; j < problem.hessian.lines(); ++j) {
      gradient_[j] += problem.hessian.dot(j, x_.data());
      for (int k = problem.hessian.start[j]; k < problem.hessian.start[j + 1]; ++k) {
        if (problem.hessian.index[k] == j) curvature_[j] = problem.hessian.value[k];
      }
    }
    budget.charge(problem.by_row.nonzeros() + 2 * problem.hessian.nonzeros());
  }

  // Returns whether any move was made.
  bool run(std::span<const int> integers) {
    if (broken_ > 0) return false;
    bool has_moved = false;
    for (bool with_pairs = false; !budget_.exhausted();) {
      bool improved = false;
      for (std::size_t k = 0; k < integers.size() && !budget_.exhausted(); ++k) {
        for (const double move : {-1.0, 1.0}) {
          while (try_move(integers[k], move, with_pairs) && !budget_.exhausted()) improved = has_moved = true;
        }
      }
      if (!improved && with_pairs) break;
      with_pairs = !improved;
    }
    return has_moved;
  }

  [[nodiscard]] const std::vector<double>& point() const { return x_; }

 private:
  [[nodiscard]] bool is_broken(int i) const {
    return activity_[i] > problem_.row_upper[i] + kTolerance ||
           activity_[i] < problem_.row_lower[i] - kTolerance;
  }
  [[nodiscard]] bool can_move(int j, double move) const {
    return problem_.is_integer[j] != 0 && x_[j] + move >= domain_.root_lower()[j] &&
           x_[j] + move <= domain_.root_upper()[j];
  }
  [[nodiscard]] double change_of(int j, double move) const {
    return move * (gradient_[j] + 0.5 * move * curvature_[j]);
  }

  void shift_rows(int j, double move) {
    const SparseMatrix& a = problem_.by_column;
    for (int k = a.start[j]; k < a.start[j + 1]; ++k) {
      broken_ -= static_cast<int>(is_broken(a.index[k]));
      activity_[a.index[k]] += move * a.value[k];
      broken_ += static_cast<int>(is_broken(a.index[k]));
    }
    budget_.charge(3 * std::int64_t{a.length(j)});
  }

  void shift_objective(int j, double move) {
    x_[j] += move;
    if (!problem_.in_hessian(j)) return;
    const SparseMatrix& h = problem_.hessian;
    for (int k = h.start[j]; k < h.start[j + 1]; ++k) gradient_[h.index[k]] += move * h.value[k];
    budget_.charge(h.length(j));
  }

  bool try_move(int j, double move, bool with_pairs) {
    budget_.charge(3);
    if (!can_move(j, move)) return false;
    const double change = change_of(j, move);
    // In a linear objective one move of an improving pair improves by itself.
    if (change >= -least_gain_ && !(with_pairs && problem_.in_hessian(j))) return false;
    shift_rows(j, move);
    shift_objective(j, move);
    if ((broken_ == 0 && change < -least_gain_) || (with_pairs && try_partner(j, change))) return true;
    shift_rows(j, -move);
    shift_objective(j, -move);
    return false;
  }

  // The partner comes from the shortest broken row, or if there is none, from the Hessian's column.
  bool try_partner(int j, double first_change) {
    int row = -1;
    for (const int i : problem_.by_column.indices(j)) {
      if (is_broken(i) && (row < 0 || problem_.by_row.length(i) < problem_.by_row.length(row))) row = i;
    }
    if (row < 0 && !problem_.in_hessian(j)) return false;
    const std::span<const int> partners =
        row >= 0 ? problem_.by_row.indices(row) : problem_.hessian.indices(j);
    const std::span<const double> values =
        row >= 0 ? problem_.by_row.values(row) : problem_.hessian.values(j);
    budget_.charge(3 * std::ssize(partners));
    for (std::size_t k = 0; k < partners.size(); ++k) {
      const int other = partners[k];
      const bool goes_up =
          row >= 0 ? (activity_[row] < problem_.row_lower[row]) == (values[k] > 0.0) : gradient_[other] < 0.0;
      const double move = goes_up ? 1.0 : -1.0;
      if (other == j || !can_move(other, move) || first_change + change_of(other, move) >= -least_gain_)
        continue;
      shift_rows(other, move);
      if (broken_ == 0) {
        shift_objective(other, move);
        return true;
      }
      shift_rows(other, -move);
    }
    return false;
  }

  const Problem& problem_;
  const Domain& domain_;
  WorkBudget& budget_;
  double least_gain_;
  std::vector<double> x_, gradient_, curvature_, activity_;
  int broken_ = 0;
};

}  // namespace

bool improve_locally(const HeuristicSite& site, std::int64_t work) {
  NodeSolver& solver = site.solver;
  const Stage& stage = solver.stage();
  std::vector<double> start = stage.guide();
  if (start.empty() || solver.problem().has_logic()) return false;
  const bool is_partial = std::any_of(start.begin(), start.end(), [](double x) { return std::isnan(x); });
  if (is_partial) return false;
  WorkBudget budget(work, solver.scope().stop_check());
  Mover mover(solver.problem(), solver.domain(), std::move(start),
              stage.incumbent().resolution(stage.incumbent().objective()), budget);
  const bool has_moved = mover.run(stage.integer_columns());
  solver.charge(budget.spent());
  bool improves = has_moved && stage.submit(mover.point(), "local search").improves;
  if (std::ssize(stage.integer_columns()) == solver.problem().columns() || solver.domain().mark() > 0)
    return improves;
  for (const int j : stage.integer_columns()) solver.domain().fix(j, mover.point()[j]);
  if (solver.propagate()) improves = complete_and_submit(solver, work, "local search") || improves;
  solver.domain().backtrack(0);
  return improves;
}

}  // namespace bough::engine
