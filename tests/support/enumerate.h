// support/enumerate.h: the answer to a small Problem by brute force.
//
// Every value of each integer column and every choice of each ordered set is tried, and the continuous rest
// is solved. An integer column too wide for that is branched on. The Hessian must be convex on the continuous
// columns.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "bough/qp/relaxation.h"
#include "problem/problem.h"

namespace bough::testing {

// The most by which the point breaks a bound, a row, integrality, a switch or an ordered set.
inline double violation(const engine::Problem& problem, std::span<const double> x) {
  double worst = 0.0;
  for (int j = 0; j < problem.columns(); ++j) {
    if (!std::isfinite(x[j])) return qp::kInf;
    worst = std::max({worst, problem.lower[j] - x[j], x[j] - problem.upper[j]});
    if (problem.is_integer[j] != 0) worst = std::max(worst, std::abs(x[j] - std::rint(x[j])));
  }
  for (int i = 0; i < problem.rows(); ++i) {
    const double activity = problem.by_row.dot(i, x.data());
    worst = std::max({worst, problem.row_lower[i] - activity, activity - problem.row_upper[i]});
  }
  for (const engine::Switch& rule : problem.switches) {
    if ((x[rule.binary] > 0.5) == rule.value) worst = std::max(worst, std::abs(x[rule.target]));
  }
  for (const engine::OrderedSet& set : problem.ordered_sets) {
    for (std::size_t a = 0; a < set.members.size(); ++a) {
      for (std::size_t b = a + set.width; b < set.members.size(); ++b) {
        worst = std::max(worst, std::min(std::abs(x[set.members[a]]), std::abs(x[set.members[b]])));
      }
    }
  }
  return worst;
}

struct Enumeration {
  double objective = qp::kInf;  // +infinity if infeasible, -infinity if unbounded
  // The best point for each discrete choice that has one; a feasible point where the choice is unbounded.
  std::vector<std::vector<double>> points{};
  bool is_complete = true;  // false if a continuous solve failed or branching did not end
};

class Enumerator {
 public:
  explicit Enumerator(const engine::Problem& problem)
      : problem_(problem), box_{problem.lower, problem.upper} {}

  Enumeration run() && {
    choose_integers(0);
    return std::move(result_);
  }

 private:
  static constexpr double kWidest = 12.0;
  static constexpr double kTolerance = 1e-7;
  static constexpr int kDeepest = 40;
  struct Box {
    std::vector<double> lower;
    std::vector<double> upper;
  };

  [[nodiscard]] bool rows_can_hold() const {
    for (int i = 0; i < problem_.rows(); ++i) {
      double least = 0.0;
      double most = 0.0;
      for (int k = problem_.by_row.start[i]; k < problem_.by_row.start[i + 1]; ++k) {
        const int j = problem_.by_row.index[k];
        const double a = problem_.by_row.value[k];
        least += a * (a > 0.0 ? box_.lower[j] : box_.upper[j]);
        most += a * (a > 0.0 ? box_.upper[j] : box_.lower[j]);
      }
      if (least > problem_.row_upper[i] + kTolerance || most < problem_.row_lower[i] - kTolerance)
        return false;
    }
    return true;
  }

  bool confine(int j, double lower, double upper) {
    box_.lower[j] = std::max(box_.lower[j], lower);
    box_.upper[j] = std::min(box_.upper[j], upper);
    return box_.lower[j] <= box_.upper[j];
  }

  void choose_integers(int j) {
    const auto is_narrow = [&] {
      return problem_.is_integer[j] != 0 && box_.upper[j] - box_.lower[j] <= kWidest;
    };
    while (j < problem_.columns() && !is_narrow()) ++j;
    if (!rows_can_hold()) return;
    const Box saved = box_;
    if (j < problem_.columns()) {
      for (int step = 0; saved.lower[j] + step <= saved.upper[j]; ++step) {
        box_.lower[j] = box_.upper[j] = saved.lower[j] + step;
        choose_integers(j + 1);
      }
    } else if (std::all_of(
                   problem_.switches.begin(), problem_.switches.end(), [&](const engine::Switch& rule) {
                     return (saved.lower[rule.binary] > 0.5) != rule.value || confine(rule.target, 0.0, 0.0);
                   })) {
      choose_windows(0);
    }
    box_ = saved;
  }

  void choose_windows(std::size_t number) {
    if (number == problem_.ordered_sets.size()) {
      solve_rest(0);
      return;
    }
    const engine::OrderedSet& set = problem_.ordered_sets[number];
    const int size = static_cast<int>(set.members.size());
    const Box saved = box_;
    for (int first = 0; first == 0 || first + set.width <= size; ++first) {
      bool possible = true;
      for (int k = 0; k < size; ++k) {
        if (k < first || k >= first + set.width) possible = possible && confine(set.members[k], 0.0, 0.0);
      }
      if (possible) choose_windows(number + 1);
      box_ = saved;
    }
  }

  // Gives a feasible point unless the outcome is neither optimal nor unbounded.
  qp::Outcome solve_box(std::vector<double>& x) {
    if (box_.lower == box_.upper) {
      x = box_.lower;
      return rows_can_hold() ? qp::Outcome::optimal : qp::Outcome::infeasible;
    }
    if (!relaxation_) relaxation_ = qp::make_relaxation(problem_, {});
    for (int j = 0; j < problem_.columns(); ++j) relaxation_->set_bounds(j, box_.lower[j], box_.upper[j]);
    const qp::Outcome outcome = relaxation_->solve({});
    x.assign(relaxation_->values().begin(), relaxation_->values().begin() + problem_.columns());
    return outcome;
  }

  void solve_rest(int depth) {
    std::vector<double> x;
    const qp::Outcome outcome = solve_box(x);
    if (outcome == qp::Outcome::infeasible) return;
    if ((outcome != qp::Outcome::optimal && outcome != qp::Outcome::unbounded) || depth > kDeepest) {
      result_.is_complete = false;
      return;
    }
    for (int j = 0; j < problem_.columns(); ++j) {
      if (problem_.is_integer[j] == 0) continue;
      if (std::abs(x[j] - std::rint(x[j])) > kTolerance) {
        if (outcome == qp::Outcome::unbounded || problem_.objective_at(x) < result_.objective)
          branch(j, x[j], depth);
        return;
      }
      x[j] = std::rint(x[j]);
    }
    const double objective = outcome == qp::Outcome::unbounded ? -qp::kInf : problem_.objective_at(x);
    result_.objective = std::min(result_.objective, objective);
    result_.points.push_back(std::move(x));
  }

  void branch(int j, double value, int depth) {
    const Box saved = box_;
    if (result_.is_complete && confine(j, -qp::kInf, std::floor(value))) solve_rest(depth + 1);
    box_ = saved;
    if (result_.is_complete && confine(j, std::ceil(value), qp::kInf)) solve_rest(depth + 1);
    box_ = saved;
  }

  const engine::Problem& problem_;
  Box box_;
  std::unique_ptr<qp::Relaxation> relaxation_;
  Enumeration result_;
};

inline Enumeration enumerate(const engine::Problem& problem) { return Enumerator(problem).run(); }

}  // namespace bough::testing
