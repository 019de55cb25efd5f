#include "heuristics/feasibility_jump.h"

#include <algorithm>
#include <cmath>

#include "heuristics/rounding.h"

namespace bough::engine {
namespace {

constexpr int kSamples = 24;
constexpr double kTolerance = 1e-7;
constexpr int kLeastRest = 2;  // steps for which a moved column stays put

class Jumper {
 public:
  Jumper(const Problem& problem, const Domain& domain, std::span<const double> start, qp::Random& random)
      : problem_(problem),
        domain_(domain),
        random_(random),
        x_(problem.columns()),
        free_from_(problem.columns(), 0),
        activity_(problem.rows()),
        unit_(problem.rows(), 1.0),
        place_(problem.rows(), -1) {
    for (int j = 0; j < problem.columns(); ++j) {
      const double value = start.empty() || std::isnan(start[j]) ? 0.0 : start[j];
      x_[j] = std::clamp(problem.is_integer[j] != 0 ? std::round(value) : value, domain.lower(j),
                         domain.upper(j));
    }
    for (int i = 0; i < problem.rows(); ++i) {
      double sum = 0.0;
      for (const double a : problem.by_row.values(i)) sum += std::abs(a);
      if (sum > 0.0) unit_[i] = problem.by_row.length(i) / sum;
      activity_[i] = problem.by_row.dot(i, x_.data());
      relist(i);
    }
    weight_ = unit_;
  }

  bool run(WorkBudget& budget) {
    budget.charge(2 * std::int64_t{problem_.by_row.nonzeros()});
    for (int step = 1; !violated_.empty() && !budget.exhausted(); ++step) {
      Jump best;
      for (int sample = 0; sample < kSamples; ++sample) {
        const int i = violated_[random_.next() % violated_.size()];
        if (problem_.by_row.length(i) == 0) return false;
        const int j = problem_.by_row.indices(i)[random_.next() % problem_.by_row.length(i)];
        budget.charge(20);
        if (domain_.is_fixed(j) || free_from_[j] > step) continue;
        budget.charge(6 * std::int64_t{problem_.by_column.length(j)});
        const Jump jump = best_jump(j);
        if (jump.gain > best.gain || (jump.gain == best.gain && jump.loss < best.loss)) best = jump;
      }
      if (best.gain > kTolerance) {
        apply(best);
        free_from_[best.column] = step + kLeastRest + static_cast<int>(random_.next() % 4);
      } else {
        for (const int i : violated_) weight_[i] += unit_[i];
        budget.charge(std::ssize(violated_));
      }
    }
    return violated_.empty();
  }

  [[nodiscard]] const std::vector<double>& point() const { return x_; }

 private:
  struct Jump {
    int column = -1;
    double move = 0.0;
    double gain = 0.0;
    double loss = kInf;  // of the objective
  };

  [[nodiscard]] double violation(int i, double activity) const {
    return std::max({problem_.row_lower[i] - activity, activity - problem_.row_upper[i], 0.0});
  }

  void relist(int i) {
    const bool is_violated = violation(i, activity_[i]) > kTolerance;
    if (is_violated == (place_[i] >= 0)) return;
    if (is_violated) {
      place_[i] = static_cast<int>(violated_.size());
      violated_.push_back(i);
    } else {
      violated_[place_[i]] = violated_.back();
      place_[violated_.back()] = place_[i];
      violated_.pop_back();
      place_[i] = -1;
    }
  }

  [[nodiscard]] Jump jump_by(int j, double move) const {
    const SparseMatrix& a = problem_.by_column;
    double gain = 0.0;
    for (int k = a.start[j]; k < a.start[j + 1]; ++k) {
      const int i = a.index[k];
      gain += weight_[i] * (violation(i, activity_[i]) - violation(i, activity_[i] + move * a.value[k]));
    }
    return {j, move, gain, problem_.cost[j] * move};
  }

  // The weighted violation is convex and piecewise linear in the move: its least is where the slope turns.
  Jump best_jump(int j) {
    const double least = domain_.lower(j) - x_[j];
    const double most = domain_.upper(j) - x_[j];
    const bool is_integer = problem_.is_integer[j] != 0;
    if (is_integer && most - least == 1.0) return jump_by(j, least + most);
    const SparseMatrix& a = problem_.by_column;
    double slope = 0.0;
    kinks_.clear();
    for (int k = a.start[j]; k < a.start[j + 1]; ++k) {
      const int i = a.index[k];
      const double steepness = weight_[i] * std::abs(a.value[k]);
      for (const double side : {problem_.row_lower[i], problem_.row_upper[i]}) {
        if (std::isfinite(side)) kinks_.emplace_back((side - activity_[i]) / a.value[k], steepness);
      }
      if (std::isfinite(a.value[k] > 0.0 ? problem_.row_lower[i] : problem_.row_upper[i])) slope -= steepness;
    }
    std::sort(kinks_.begin(), kinks_.end());
    double move = 0.0;
    for (const auto& [at, steepness] : kinks_) {
      move = at;
      slope += steepness;
      if (slope > 1e-9 * steepness || (slope > -1e-9 * steepness && at > 0.0)) break;
    }
    move = std::clamp(move, least, most);
    if (!is_integer) return jump_by(j, move);
    const Jump down = jump_by(j, std::floor(move));
    const Jump up = jump_by(j, std::ceil(move));
    return up.gain > down.gain ? up : down;
  }

  void apply(const Jump& jump) {
    const SparseMatrix& a = problem_.by_column;
    x_[jump.column] += jump.move;
    for (int k = a.start[jump.column]; k < a.start[jump.column + 1]; ++k) {
      activity_[a.index[k]] += jump.move * a.value[k];
      relist(a.index[k]);
    }
  }

  const Problem& problem_;
  const Domain& domain_;
  qp::Random& random_;
  std::vector<double> x_;
  std::vector<int> free_from_;
  std::vector<double> activity_, unit_, weight_;
  std::vector<int> violated_, place_;
  std::vector<std::pair<double, double>> kinks_;
};

}  // namespace

bool feasibility_jump(const HeuristicSite& site, std::span<const double> start, std::int64_t work) {
  NodeSolver& solver = site.solver;
  if (solver.problem().has_logic()) return false;
  WorkBudget budget(work,
                    [&] { return solver.scope().should_stop() || solver.stage().incumbent().exists(); });
  Jumper jumper(solver.problem(), solver.domain(), start, site.random);
  const bool is_feasible = jumper.run(budget);
  solver.charge(budget.spent());
  return is_feasible && solver.stage().submit(jumper.point(), "feasibility jump").improves;
}

}  // namespace bough::engine
