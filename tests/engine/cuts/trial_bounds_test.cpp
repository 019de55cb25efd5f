#include "cuts/trial_bounds.h"

#include <doctest/doctest.h>

#include "support/random_problem.h"

namespace bough::engine {
namespace {

TEST_CASE("a switch comes to rest on a column that misses zero by less than the tolerance") {
  for (const double near_zero : {1e-12, -1e-12}) {
    Problem problem = bough::testing::to_problem({{0, 0}, {0, -5}, {1, 5}, {1, 0}});
    problem.switches.push_back({.binary = 0, .value = true, .target = 1});
    TrialBounds bounds(problem);
    bounds.restrict(1, near_zero, near_zero);
    bounds.keep();
    bounds.restrict(1, 0.0, 0.0);
    REQUIRE(bounds.changes().empty());

    bounds.restrict(0, 1.0, 1.0);
    WorkBudget budget(qp::kUnlimited);
    CHECK(bounds.propagate(budget));
    CHECK(bounds.lower()[1] == near_zero);
    CHECK(bounds.upper()[1] == near_zero);
  }
}

}  // namespace
}  // namespace bough::engine
