// Every bound, cut, conflict and proof that a node derives, against the problem's enumerated points.
#include <doctest/doctest.h>

#include "branching/logic_branching.h"
#include "conflict/learner.h"
#include "cuts/node_cutter.h"
#include "problem/objective_step.h"
#include "propagation/reduced_costs.h"
#include "support/enumerate.h"
#include "support/random_problem.h"

namespace bough::engine {
namespace {

using Points = std::vector<std::vector<double>>;

bool satisfies(const std::vector<double>& x, std::span<const BoundChange> bounds, double room) {
  return std::all_of(bounds.begin(), bounds.end(), [&](const BoundChange& bound) {
    return bound.is_upper ? x[bound.column] <= bound.value + room : x[bound.column] >= bound.value - room;
  });
}

struct Counts {
  std::size_t bounds = 0, conflicts = 0, proofs = 0, reduced_cost_bounds = 0, splits = 0;
  std::size_t clique_bounds = 0, cuts = 0;
};

// Each pair of literals that no point makes true together.
std::shared_ptr<CliqueTable> cliques_by_enumeration(const Problem& problem, const Points& points) {
  auto table = std::make_shared<CliqueTable>(problem.columns());
  for (Literal first; first.column() < problem.columns(); ++first.code) {
    for (Literal second; second.column() < first.column(); ++second.code) {
      const auto has_both = [&](const std::vector<double>& x) { return first.at(x) + second.at(x) > 1.5; };
      if (problem.is_binary(first.column()) && problem.is_binary(second.column()) &&
          std::none_of(points.begin(), points.end(), has_both))
        table->add_clique(std::array{first, second});
    }
  }
  return table;
}

// Random dives below a cutoff. `points` are those that no deduction may remove.
class Explorer {
 public:
  Explorer(const Problem& problem, double cutoff, Points points, int seed, Counts& counts)
      : problem_(problem),
        points_(std::move(points)),
        counts_(counts),
        random_(seed),
        incumbent_(problem, {.objective_bound = cutoff}, [](std::vector<double>&) { return false; }) {}

  void use_cliques(bool propagates) {
    solver_.set_cliques(cliques_by_enumeration(problem_, points_));
    if (propagates) solver_.domain().add_cliques(*solver_.cliques());
    cutter_.emplace(solver_);
  }

  void dive() {
    Domain& domain = solver_.domain();
    domain.backtrack(0);
    domain.forget_idle(random_.chance(0.1));
    decisions_.clear();
    while (visit_node()) {
      std::vector<int> open;
      for (const int j : stage_.integer_columns()) {
        if (!domain.is_fixed(j)) open.push_back(j);
      }
      if (open.empty()) break;
      const int j = open[random_.next() % open.size()];
      decisions_.push_back(random_.chance(0.5) ? at_most(j, domain.upper(j) - 1.0)
                                               : at_least(j, domain.lower(j) + 1.0));
      domain.tighten(decisions_.back());
    }
    check_lessons();
  }

 private:
  [[nodiscard]] Points points_here() const {
    Points here = points_;
    std::erase_if(here, [&](const std::vector<double>& x) { return !satisfies(x, decisions_, 1e-9); });
    return here;
  }

  bool visit_node() {
    const Points here = points_here();
    if (!solver_.propagate()) {
      CHECK(here.empty());
      learner_.learn_from_domain(solver_);
      return false;
    }
    std::vector<BoundChange> bounds;
    for (const Domain::Step& step : solver_.domain().trail()) {
      bounds.push_back(step.change);
      counts_.clique_bounds += static_cast<std::size_t>(step.reason.kind == Domain::Reason::Kind::clique);
    }
    counts_.bounds += bounds.size() - decisions_.size();
    qp::Outcome outcome = solver_.solve();
    if (cutter_ && outcome == qp::Outcome::optimal) {
      cut();
      outcome = solver_.solve();
    }
    if (outcome == qp::Outcome::infeasible || outcome == qp::Outcome::cutoff) {
      CHECK(here.empty());
      learner_.learn_from_relaxation(solver_, outcome);
    }
    if (outcome != qp::Outcome::optimal) return false;
    ReducedCosts reduced_costs;
    reduced_costs.record(solver_);
    const std::size_t before = bounds.size();
    reduced_costs.find_bounds(solver_.domain(), stage_.cutoff(), bounds);
    counts_.reduced_cost_bounds += bounds.size() - before;
    Split split;
    const bool is_split = split_broken_logic(problem_, solver_.domain(), solver_.point(), 1e-7, split) ||
                          split_undecided_logic(problem_, solver_.domain(), split);
    counts_.splits += static_cast<std::size_t>(is_split);
    for (const std::vector<double>& x : here) {
      CHECK(satisfies(x, bounds, 1e-6));
      CHECK((satisfies(x, split.sides[0], 1e-6) || satisfies(x, split.sides[1], 1e-6)));
    }
    return true;
  }

  // A node's cuts must hold in the whole tree.
  void cut() {
    const std::shared_ptr<const Cuts> earlier = solver_.shared_cuts();
    cutter_->separate(solver_, 1e-3);
    const Cuts& cuts = solver_.cuts();
    if (&cuts != earlier.get()) counts_.cuts += cuts.upper.size();
    for (const std::vector<double>& x : points_) {
      for (int i = 0; i < cuts.by_row.lines(); ++i)
        CHECK(cuts.by_row.dot(i, x.data()) <= cuts.upper[i] + 1e-6);
    }
  }

  void check_lessons() {
    const Lessons lessons = std::exchange(learner_.news(), {});
    counts_.conflicts += lessons.conflicts.size();
    counts_.proofs += lessons.proofs.size();
    for (const std::vector<double>& x : points_) {
      for (const Conflict& conflict : lessons.conflicts) CHECK(!satisfies(x, conflict, 0.0));
      for (const Inequality& proof : lessons.proofs) {
        double activity = 0.0;
        for (std::size_t k = 0; k < proof.column.size(); ++k) activity += proof.value[k] * x[proof.column[k]];
        CHECK(activity <= proof.rhs + 1e-6);
      }
    }
  }

  const Problem& problem_;
  Points points_;
  Counts& counts_;
  qp::Random random_;
  Callbacks callbacks_;
  Control control_{callbacks_, {}, kInf, 1.0};
  Scope scope_{control_, {}};
  Incumbent incumbent_;
  Stage stage_{problem_, incumbent_, true};
  NodeSolver solver_{scope_, stage_};
  Learner learner_{solver_};
  std::optional<NodeCutter> cutter_;
  std::vector<BoundChange> decisions_;
};

TEST_CASE("no deduction at a node removes a point below the cutoff") {
  Counts counts;
  for (int seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    const Problem problem = testing::random_problem(
        seed, {.columns = 10, .integer_share = 0.75, .quadratic = seed % 3 == 0, .logic = seed % 5 == 0});
    testing::Enumeration truth = testing::enumerate(problem);
    if (!truth.is_complete || !std::isfinite(truth.objective)) continue;
    const double cutoff = truth.objective + 0.01 + seed % 4;
    std::erase_if(truth.points,
                  [&](const std::vector<double>& x) { return problem.objective_at(x) > cutoff - 1e-3; });
    Explorer explorer(problem, cutoff, std::move(truth.points), seed, counts);
    for (int dive = 0; dive < 12; ++dive) explorer.dive();
  }
  CHECK(counts.bounds > 5000);
  CHECK(counts.conflicts > 100);
  CHECK(counts.proofs > 100);
  CHECK(counts.reduced_cost_bounds > 100);
  CHECK(counts.splits > 100);
}

TEST_CASE("cliques and cuts in the tree remove no point") {
  Counts counts;
  for (int seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    const Problem problem =
        testing::random_problem(seed, {.columns = 10, .integer_share = 0.9, .binary_share = 0.8});
    testing::Enumeration truth = testing::enumerate(problem);
    if (!truth.is_complete || !std::isfinite(truth.objective)) continue;
    Explorer explorer(problem, kInf, std::move(truth.points), seed, counts);
    explorer.use_cliques(seed % 2 == 0);
    for (int dive = 0; dive < 6; ++dive) explorer.dive();
  }
  CHECK(counts.clique_bounds > 100);
  CHECK(counts.cuts > 100);
}

TEST_CASE("the best objective for each integer choice is a whole number of steps from the offset") {
  int steps_found = 0;
  for (int seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Problem problem =
        testing::random_problem(seed, {.columns = 6, .integer_share = 0.8, .quadratic = seed % 2 == 0});
    for (double& cost : problem.cost) cost *= 0.35;
    const double step = objective_step(problem);
    if (step == 0.0) continue;
    ++steps_found;
    const testing::Enumeration truth = testing::enumerate(problem);
    if (!std::isfinite(truth.objective)) continue;
    for (const std::vector<double>& x : truth.points) {
      const double steps = (problem.objective_at(x) - problem.offset) / step;
      CHECK(std::abs(steps - std::round(steps)) < 1e-6);
    }
  }
  CHECK(steps_found > 80);
}

}  // namespace
}  // namespace bough::engine
