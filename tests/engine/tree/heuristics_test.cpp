// Each heuristic alone: it finds solutions, submits only feasible ones, and leaves the domain as it was.
#include <doctest/doctest.h>

#include <functional>
#include <map>
#include <string>

#include "engine/search/small_models.h"
#include "heuristics/diving.h"
#include "heuristics/feasibility_jump.h"
#include "heuristics/local_search.h"
#include "heuristics/neighbourhoods.h"
#include "heuristics/pump.h"
#include "heuristics/rounding.h"
#include "problem/from_model.h"
#include "support/enumerate.h"

namespace bough::engine {
namespace {

constexpr std::int64_t kWork = 1'000'000;

using Heuristic = std::function<bool(const HeuristicSite&, std::span<const double>)>;

Heuristic in_neighbourhood(Neighbourhood kind) {
  return [kind](const HeuristicSite& site, std::span<const double> x) {
    return search_neighbourhood(site, kind, x, 0.6, kWork).improves;
  };
}

std::map<std::string, Heuristic> heuristics() {
  std::map<std::string, Heuristic> all{
      {"fix and propagate",
       [](const HeuristicSite& site, auto x) { return fix_and_propagate(site, x, kWork); }},
      {"jump", [](const HeuristicSite& site, auto) { return feasibility_jump(site, {}, kWork); }},
      {"pump", [](const HeuristicSite& site, auto) { return pump(site, kWork); }},
      {"rens", in_neighbourhood(Neighbourhood::rens)},
      {"kernel", in_neighbourhood(Neighbourhood::kernel)},
      {"improving rins", in_neighbourhood(Neighbourhood::rins)},
      {"improving mutation", in_neighbourhood(Neighbourhood::mutation)},
      {"improving local branching", in_neighbourhood(Neighbourhood::local_branching)},
      {"improving local search",
       [](const HeuristicSite& site, auto) { return improve_locally(site, kWork); }},
  };
  for (int rule = 0; rule <= static_cast<int>(DiveRule::guided); ++rule) {
    all["dive " + std::to_string(rule)] = [rule](const HeuristicSite& site, auto) {
      return dive(site, static_cast<DiveRule>(rule), kWork);
    };
  }
  return all;
}

bool succeeds(const Heuristic& heuristic, bool needs_solution, int seed) {
  qp::Random random(seed);
  const Problem problem = make_problem(testing::integer_model(random, 24, 3), {}, {});
  const Callbacks callbacks;
  Control control(callbacks, {}, kInf, 1.0);
  Scope scope(control, {});
  Incumbent incumbent(problem, {}, [&](std::vector<double>& x) {
    CHECK(testing::violation(problem, x) < 1e-5);
    return true;
  });
  const Stage stage(problem, incumbent, true);
  NodeSolver solver(scope, stage);
  const Pseudocosts pseudocosts(problem.columns());
  const HeuristicSite site{solver, pseudocosts, random};
  if (solver.solve() != qp::Outcome::optimal) return false;
  const std::vector<double> x(solver.point().begin(), solver.point().end());
  if (needs_solution) feasibility_jump(site, {}, kWork);
  const double before = incumbent.objective();
  const bool improves = heuristic(site, x);
  CHECK(improves == (incumbent.objective() < before));
  CHECK(solver.domain().mark() == 0);
  return improves;
}

TEST_CASE("each heuristic succeeds on most knapsack models") {
  for (const auto& named : heuristics()) {
    CAPTURE(named.first);
    int successes = 0;
    for (int seed = 0; seed < 12; ++seed)
      successes += static_cast<int>(succeeds(named.second, named.first.starts_with("improving"), seed));
    CHECK(successes > 6);
  }
}

}  // namespace
}  // namespace bough::engine
