#include "cuts/separator.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "cuts/active_cuts.h"
#include "cuts/probing.h"
#include "small_problems.h"
#include "support/enumerate.h"
#include "support/random_problem.h"

namespace bough::engine::testing {
namespace {

constexpr int kSeeds = 120;
constexpr int kRounds = 3;

void check_cut(const Cut& cut, const RelaxationView& lp, Enumeration& enumeration) {
  CHECK(std::adjacent_find(cut.index.begin(), cut.index.end(), std::greater_equal<>()) == cut.index.end());
  double least = kInf;
  double most = 0.0;
  for (const double a : cut.value) {
    least = std::min(least, std::abs(a));
    most = std::max(most, std::abs(a));
  }
  CHECK(most <= 1.001e6 * least);
  CHECK(cut.violation(lp.point()) > 0.0);
  CHECK(enumeration.worst_violation(cut) <= 1e-7);
}

// Checks every cut of a few rounds, so that later ones build on earlier ones. Returns how many there were.
int check_rounds(Separator& separator, const Problem& problem) {
  const auto relaxation = qp::make_relaxation(problem, {});
  WorkBudget budget(qp::kUnlimited);
  CliqueTable cliques(problem.columns());
  cliques.add_row_cliques(problem, problem.lower, problem.upper, budget);
  REQUIRE(relaxation->solve({}) == qp::Outcome::optimal);
  REQUIRE(Probing(problem).run(relaxation->values(), problem.lower, problem.upper, cliques, budget));
  RelaxationView view(problem, cliques);
  Enumeration enumeration(problem);
  ActiveCuts active;
  for (int round = 0; round < kRounds; ++round) {
    REQUIRE(relaxation->solve({}) == qp::Outcome::optimal);
    view.look_at(*relaxation, active.rows(), active.upper(), problem.lower, problem.upper, budget);
    std::vector<PooledCut> found;
    for (const Cut& cut : separator.separate(view, budget)) {
      check_cut(cut, view, enumeration);
      found.push_back({cut});
    }
    if (found.empty()) break;
    active.add(found, *relaxation);
  }
  return active.size();
}

// The separator must be right on every shape, and must find cuts on those it is meant for.
void check_separator(Separator& separator, std::initializer_list<Shape> fruitful) {
  for (const Shape shape : kShapes) {
    int cuts = 0;
    for (int seed = 0; seed < kSeeds; ++seed) {
      INFO("shape ", static_cast<int>(shape), ", seed ", seed);
      cuts += check_rounds(separator, small_problem(shape, seed));
    }
    INFO("shape ", static_cast<int>(shape));
    if (std::find(fruitful.begin(), fruitful.end(), shape) != fruitful.end()) CHECK(cuts > kSeeds / 4);
  }
}

bool obeys(const std::vector<double>& x, const CliqueTable& table) {
  for (int number = 0; number < table.size(); ++number) {
    double true_literals = 0.0;
    for (const Literal literal : table.clique(number)) true_literals += literal.at(x);
    if (true_literals > 1.5) return false;
  }
  for (Literal literal; literal.column() < std::ssize(x); ++literal.code) {
    for (const Implication& then : table.implications(literal)) {
      if (literal.at(x) > 0.5 && (then.is_upper ? 1 : -1) * (x[then.column] - then.bound) > 1e-6)
        return false;
    }
  }
  return true;
}

TEST_CASE("what probing learns holds at every point, also of integers that it makes binary") {
  int made_binary = 0;
  for (int seed = 0; seed < 3000; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    bough::testing::DenseProblem dense{
        std::vector(6, 0.0), std::vector(6, 0.0), {1, 1, 1, 2, 2, 2}, {1, 1, 1, 1, 1, 1}};
    for (int i = 0; i < 3; ++i) {
      for (double& a : dense.matrix.emplace_back(6)) a = random.integer(-4, 9);
      dense.row_lower.push_back(-kInf);
      dense.row_upper.push_back(random.integer(0, 10));
    }
    const Problem problem = bough::testing::to_problem(dense);
    WorkBudget budget(qp::kUnlimited);
    CliqueTable table(6);
    Probing probing(problem);
    REQUIRE(probing.run(std::vector(6, 0.5), problem.lower, problem.upper, table, budget));
    made_binary += static_cast<int>(probing.upper()[5] == 1.0 && table.size() > 0);
    std::vector<double> x(6);
    for (int code = 0; code < 216; ++code) {
      for (int j = 0, rest = code; j < 6; rest /= j++ < 3 ? 2 : 3) x[j] = rest % (j < 3 ? 2 : 3);
      if (bough::testing::violation(problem, x) == 0.0) REQUIRE(obeys(x, table));
    }
  }
  CHECK(made_binary > 50);
}

TEST_CASE("Gomory cuts keep every feasible point") {
  check_separator(*make_gomory_separator(1),
                  {Shape::knapsacks, Shape::packing, Shape::integers, Shape::mixed, Shape::fixed_charge});
}

TEST_CASE("rounding cuts of aggregated rows keep every feasible point") {
  check_separator(*make_aggregation_separator(1),
                  {Shape::knapsacks, Shape::integers, Shape::mixed, Shape::fixed_charge});
}

TEST_CASE("lifted covers keep every feasible point") {
  check_separator(*make_cover_separator(), {Shape::knapsacks, Shape::fixed_charge});
}

TEST_CASE("flow covers keep every feasible point") {
  check_separator(*make_flow_cover_separator(), {Shape::mixed, Shape::fixed_charge});
}

TEST_CASE("clique cuts keep every feasible point") {
  check_separator(*make_clique_separator(), {Shape::packing});
}

TEST_CASE("implied bound cuts keep every feasible point") {
  check_separator(*make_implied_bound_separator(), {Shape::fixed_charge, Shape::logic});
}

TEST_CASE("zero-half cuts keep every feasible point") {
  check_separator(*make_zero_half_separator(), {Shape::packing, Shape::integers});
}

}  // namespace
}  // namespace bough::engine::testing
