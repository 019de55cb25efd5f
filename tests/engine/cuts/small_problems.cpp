#include "small_problems.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "bough/qp/random.h"

namespace bough::engine::testing {
namespace {

using Row = std::map<int, double>;

// Builds a problem around a planted feasible point.
class Generator {
 public:
  explicit Generator(std::uint64_t seed) : random_(seed) {}

  Problem build(Shape shape) {
    if (shape == Shape::knapsacks) knapsacks();
    if (shape == Shape::packing) packing();
    if (shape == Shape::integers) integers();
    if (shape == Shape::mixed) mixed();
    if (shape == Shape::fixed_charge) fixed_charge();
    if (shape == Shape::logic) logic();
    problem_.fill_by_column();
    return problem_;
  }

 private:
  int column(double lower, double upper, bool integer, double planted, double cost) {
    problem_.lower.push_back(lower);
    problem_.upper.push_back(upper);
    problem_.is_integer.push_back(integer ? 1 : 0);
    problem_.cost.push_back(cost);
    planted_.push_back(planted);
    return problem_.columns() - 1;
  }
  int binary(double cost) { return column(0.0, 1.0, true, random_.integer(0, 1), cost); }

  void row(const Row& terms, double lower, double upper) {
    const double sign = random_.chance(0.5) ? 1.0 : -1.0;
    for (const auto& term : terms) {
      if (term.second != 0.0) problem_.by_row.push(term.first, sign * term.second);
    }
    problem_.by_row.end_line();
    problem_.row_lower.push_back(sign > 0.0 ? lower : -upper);
    problem_.row_upper.push_back(sign > 0.0 ? upper : -lower);
  }
  // The sides lie this far from the planted point.
  void row_around(const Row& terms, double below, double above) {
    double activity = 0.0;
    for (const auto& term : terms) activity += term.second * planted_[term.first];
    row(terms, activity - below, activity + above);
  }
  void row_of_any_kind(const Row& terms, double slack) {
    const double kind = random_.uniform();
    row_around(terms, kind < 0.2 ? 0.0 : kind < 0.4 ? slack : kInf, kind < 0.2 ? 0.0 : slack);
  }
  // Some of the column's bounds are stated as a row instead.
  void hide_bounds(int j) {
    if (!random_.chance(0.3)) return;
    row({{j, 1.0}}, problem_.lower[j], problem_.upper[j]);
    if (random_.chance(0.6)) problem_.lower[j] = -kInf;
    if (random_.chance(0.6)) problem_.upper[j] = kInf;
  }
  int general_integer() {
    const int lower = random_.integer(-kReach, 1);
    const int upper = lower + random_.integer(1, 3);
    const int j = column(lower, upper, true, random_.integer(lower, upper), random_.uniform(-5.0, 5.0));
    hide_bounds(j);
    return j;
  }

  void knapsacks() {
    for (int j = 0; j < 9; ++j) binary(-random_.uniform(1.0, 9.0));
    for (int i = random_.integer(1, 3); i > 0; --i) {
      const double unit = random_.chance(0.5) ? 1.0 : 0.1;
      Row terms;
      for (int j = 0; j < problem_.columns(); ++j) {
        if (random_.chance(0.8)) terms[j] = unit * random_.integer(-8, 30);
      }
      row_around(terms, random_.chance(0.1) ? 0.0 : kInf, unit * random_.integer(0, 4));
    }
  }

  void packing() {
    constexpr int kColumns = 9;
    std::vector<bool> flipped;
    for (int j = 0; j < kColumns; ++j) {
      flipped.push_back(random_.chance(0.3));
      binary((flipped[j] ? 1.0 : -1.0) * random_.uniform(2.0, 3.0));
    }
    for (int i = random_.integer(8, 18); i > 0; --i) {
      const bool weighted = random_.chance(0.3);
      Row terms;
      for (int k = random_.integer(2, weighted ? 5 : 3); k > 0; --k) {
        terms[random_.integer(0, kColumns - 1)] = weighted ? random_.integer(2, 7) : 1.0;
      }
      double capacity = weighted ? 8.0 : 1.0;
      for (auto& term : terms) {
        if (!flipped[term.first]) continue;
        capacity -= term.second;
        term.second = -term.second;
      }
      row(terms, -kInf, capacity);
    }
  }

  void integers() {
    for (int j = 0; j < 5; ++j) general_integer();
    for (int i = random_.integer(2, 4); i > 0; --i) {
      const double unit = random_.chance(0.7) ? 1.0 : 0.3;
      Row terms;
      for (int j = 0; j < problem_.columns(); ++j)
        terms[j] = random_.chance(0.7) ? unit * random_.integer(-5, 5) : 0.0;
      row_of_any_kind(terms, random_.chance(0.7) ? unit * random_.integer(0, 3) : random_.uniform(0.0, 2.0));
    }
  }

  void mixed() {
    constexpr int kIntegers = 4;
    for (int j = 0; j < kIntegers; ++j) j == 0 ? general_integer() : binary(random_.uniform(-5.0, 5.0));
    for (int k = 0; k < 4; ++k) {
      const double lower = random_.integer(-6, 2);
      const double upper = lower + random_.uniform(1.0, 9.0);
      const int j = column(lower, upper, false, random_.chance(0.5) ? lower : random_.uniform(lower, upper),
                           random_.uniform(-2.0, 2.0));
      hide_bounds(j);
      for (const double side : {1.0, -1.0}) {
        if (!random_.chance(0.4)) continue;
        row_around({{j, side}, {random_.integer(0, kIntegers - 1), random_.uniform(-6.0, 6.0)}}, kInf,
                   random_.integer(0, 1));
      }
    }
    for (int i = random_.integer(2, 4); i > 0; --i) {
      const double scale = std::pow(10.0, random_.integer(-1, 2));
      Row terms;
      for (int j = 0; j < problem_.columns(); ++j) {
        if (random_.chance(0.6)) terms[j] = scale * random_.uniform(-1.0, 1.0) * (j < kIntegers ? 9.0 : 2.0);
      }
      row_of_any_kind(terms, scale * random_.uniform(0.0, 2.0));
    }
  }

  void fixed_charge() {
    std::vector<Row> balances(random_.integer(1, 3));
    const int nodes = static_cast<int>(balances.size());
    for (int arc = 0; arc < 6; ++arc) {
      const int y = binary(0.0);
      const bool opens_at_one = random_.chance(0.8);
      problem_.cost[y] = (opens_at_one ? 1.0 : -1.0) * random_.uniform(3.0, 20.0);
      const bool open = (planted_[y] == 1.0) == opens_at_one;
      const double capacity = random_.chance(0.15) ? 1e4 : random_.integer(3, 12);
      // The column is origin + direction * flow.
      const double origin = random_.chance(0.3) ? random_.integer(-3, 3) : 0.0;
      const double direction = random_.chance(0.8) ? 1.0 : -1.0;
      const double far = origin + direction * (random_.chance(0.5) ? capacity : kInf);
      const double flow = open ? std::min(capacity, 1.0 * random_.integer(1, 12)) : 0.0;
      const int x = column(std::min(origin, far), std::max(origin, far), false, origin + direction * flow,
                           direction * random_.uniform(-0.5, 1.0));
      row({{x, direction}, {y, opens_at_one ? -capacity : capacity}}, -kInf,
          direction * origin + (opens_at_one ? 0.0 : capacity));
      const int head = random_.integer(0, nodes - 1);
      const int tail = random_.integer(0, nodes + 1);
      balances[head][x] = direction * (random_.chance(0.8) ? 1.0 : random_.uniform(-2.0, 2.0));
      if (random_.chance(0.2)) balances[head][y] = random_.integer(-4, 4);
      if (tail < nodes && tail != head) balances[tail][x] = -direction;
    }
    for (const Row& balance : balances) {
      const int kind = random_.integer(0, 2);
      row_around(balance, kind == 1 ? kInf : 0.0, kind == 2 ? kInf : 0.0);
    }
  }

  // Every column that logic can set to zero has zero within its bounds.
  void logic() {
    OrderedSet set{.width = random_.integer(1, 2), .members = {}};
    for (int k = 0; k < 7; ++k) {
      const double lower = random_.chance(0.3) ? -random_.uniform(1.0, 5.0) : 0.0;
      const int x = column(lower, random_.uniform(1.0, 5.0), false, 0.0, random_.uniform(-3.0, 1.0));
      if (k < 4) {
        set.members.push_back(x);
      } else {
        const bool value = random_.chance(0.5);
        problem_.switches.push_back({binary(random_.uniform(0.0, 4.0) * (value ? -1.0 : 1.0)), value, x});
      }
    }
    problem_.ordered_sets.push_back(set);
    for (int i = 0; i < 2; ++i) {
      Row terms;
      for (int j = 0; j < problem_.columns(); ++j) terms[j] = random_.integer(-1, 3);
      row_around(terms, kInf, random_.uniform(3.0, 12.0));
    }
  }

  qp::Random random_;
  Problem problem_;
  std::vector<double> planted_;
};

}  // namespace

Problem small_problem(Shape shape, std::uint64_t seed) { return Generator(seed).build(shape); }

Enumeration::Enumeration(const Problem& problem) : problem_(problem) {
  for (int j = 0; j < problem.columns(); ++j) {
    if (problem.is_integer[j] != 0) integers_.push_back(j);
  }
  if (std::ssize(integers_) < problem.columns()) {
    qp::Program linear = static_cast<const qp::Program&>(problem);
    linear.hessian = {};
    continuous_ = qp::make_relaxation(linear, {.feasibility_tolerance = 1e-9, .optimality_tolerance = 1e-9});
  }
  Choice choice{std::vector<double>(problem.columns(), 0.0)};
  const auto windows = problem.ordered_sets.empty() ? 1 : std::ssize(problem.ordered_sets[0].members);
  for (; choice.window < windows; ++choice.window) enumerate(0, choice);
  REQUIRE(!choices_.empty());
}

void Enumeration::enumerate(std::size_t depth, Choice& choice) {
  if (depth == integers_.size()) {
    if (is_feasible(choice)) choices_.push_back(choice);
    return;
  }
  const int j = integers_[depth];
  for (int value = -kReach; value <= kReach; ++value) {
    if (value < problem_.lower[j] || value > problem_.upper[j]) continue;
    choice.point[j] = value;
    enumerate(depth + 1, choice);
  }
}

void Enumeration::impose(const Choice& choice) {
  for (const int j : integers_) continuous_->set_bounds(j, choice.point[j], choice.point[j]);
  const auto allow = [&](int j, bool nonzero) {
    continuous_->set_bounds(j, nonzero ? problem_.lower[j] : 0.0, nonzero ? problem_.upper[j] : 0.0);
  };
  for (const Switch& link : problem_.switches)
    allow(link.target, (choice.point[link.binary] == 1.0) != link.value);
  for (const OrderedSet& set : problem_.ordered_sets) {
    for (int k = 0; k < std::ssize(set.members); ++k)
      allow(set.members[k], k >= choice.window && k < choice.window + set.width);
  }
}

bool Enumeration::is_feasible(const Choice& choice) {
  if (continuous_) {
    impose(choice);
    return continuous_->solve({}) == qp::Outcome::optimal;
  }
  for (int i = 0; i < problem_.rows(); ++i) {
    const double activity = problem_.by_row.dot(i, choice.point.data());
    if (activity < problem_.row_lower[i] - 1e-9 || activity > problem_.row_upper[i] + 1e-9) return false;
  }
  return true;
}

double Enumeration::maximum(std::span<const double> cost) {
  if (continuous_) {
    std::vector<double> negated(cost.begin(), cost.end());
    for (double& c : negated) c = -c;
    continuous_->set_costs(negated);
  }
  double most = -kInf;
  for (const Choice& choice : choices_) {
    std::span<const double> x = choice.point;
    if (continuous_) {
      impose(choice);
      REQUIRE(continuous_->solve({}) == qp::Outcome::optimal);
      x = continuous_->values();
    }
    double sum = 0.0;
    for (int j = 0; j < problem_.columns(); ++j) sum += cost[j] * x[j];
    most = std::max(most, sum);
  }
  return most;
}

double Enumeration::worst_violation(const Cut& cut) {
  std::vector<double> dense(problem_.columns(), 0.0);
  for (int k = 0; k < cut.length(); ++k) dense[cut.index[k]] = cut.value[k];
  return maximum(dense) - cut.upper;
}

}  // namespace bough::engine::testing
