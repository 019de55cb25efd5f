#include "cuts/separator.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "cuts/active_cuts.h"
#include "cuts/probing.h"
#include "small_problems.h"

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
