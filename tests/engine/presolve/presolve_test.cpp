#include "presolve/presolve.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "support/enumerate.h"
#include "support/random_problem.h"

namespace bough::engine {
namespace {

using testing::enumerate;
using testing::Enumeration;
using testing::ProblemShape;
using testing::random_problem;
using testing::to_problem;
using testing::violation;

// A longer run is a matter of compiling with a larger value.
#ifndef BOUGH_SEED_FACTOR
#define BOUGH_SEED_FACTOR 1
#endif
constexpr int kSeeds = 600 * BOUGH_SEED_FACTOR;
constexpr double kClose = 1e-6;

constexpr ProblemShape kLinear{.columns = 10, .rows = 8, .integer_share = 0.0};
constexpr std::array kShapes{
    ProblemShape{},
    ProblemShape{.integer_share = 1.0},
    ProblemShape{.rows = 4, .integer_share = 0.3},
    kLinear,
    ProblemShape{.quadratic = true},
    ProblemShape{.integer_share = 0.0, .quadratic = true},
    ProblemShape{.logic = true},
    ProblemShape{.columns = 8, .rows = 16, .integer_share = 1.0, .binary_share = 1.0, .packing = true},
};

struct Technique {
  const char* name;
  bool PresolveSettings::*enabled;
  int PresolveCounts::*count;
};
constexpr std::array kTechniques{
    Technique{"singleton rows", &PresolveSettings::singleton_rows, &PresolveCounts::singleton_rows},
    Technique{"forcing rows", &PresolveSettings::forcing_rows, &PresolveCounts::forcing_rows},
    Technique{"parallel rows", &PresolveSettings::parallel_rows, &PresolveCounts::parallel_rows},
    Technique{"dominated rows", &PresolveSettings::dominated_rows, &PresolveCounts::dominated_rows},
    Technique{"bounds", &PresolveSettings::bound_tightening, &PresolveCounts::bound_tightening},
    Technique{"singleton columns", &PresolveSettings::singleton_columns, &PresolveCounts::singleton_columns},
    Technique{"parallel columns", &PresolveSettings::parallel_columns, &PresolveCounts::parallel_columns},
    Technique{"dominated columns", &PresolveSettings::dominated_columns, &PresolveCounts::dominated_columns},
    Technique{"doubletons", &PresolveSettings::doubleton_equations, &PresolveCounts::doubleton_equations},
    Technique{"substitution", &PresolveSettings::substitution, &PresolveCounts::substitution},
    Technique{"dual fixing", &PresolveSettings::dual_fixing, &PresolveCounts::dual_fixing},
    Technique{"dual bounds", &PresolveSettings::dual_bounds, &PresolveCounts::dual_bounds},
    Technique{"coefficients", &PresolveSettings::coefficient_tightening,
              &PresolveCounts::coefficient_tightening},
    Technique{"gcd rounding", &PresolveSettings::gcd_rounding, &PresolveCounts::gcd_rounding},
    Technique{"subset sums", &PresolveSettings::subset_sums, &PresolveCounts::subset_sums},
    Technique{"implied integers", &PresolveSettings::implied_integers, &PresolveCounts::implied_integers},
    Technique{"probing", &PresolveSettings::probing, &PresolveCounts::probing},
    Technique{"clique merging", &PresolveSettings::clique_merging, &PresolveCounts::clique_merging},
    Technique{"sparsification", &PresolveSettings::sparsification, &PresolveCounts::sparsification},
};

PresolveSettings all_off() {
  PresolveSettings settings;
  for (const Technique& technique : kTechniques) settings.*technique.enabled = false;
  return settings;
}

Presolved run(const Problem& problem, const PresolveSettings& settings = {},
              std::int64_t work = qp::kUnlimited) {
  WorkBudget budget(work);
  return presolve(problem, settings, budget);
}

bool is_close(double a, double b) {
  return a == b || std::abs(a - b) <= kClose * (1.0 + std::min(std::abs(a), std::abs(b)));
}

bool obeys(const std::vector<double>& x, const Inference& inference) {
  const Implication& implication = inference.implication;
  const double excess = x[implication.column] - implication.bound;
  return inference.literal.at(x) < 0.5 || (implication.is_upper ? excess : -excess) <= kClose;
}

// The invariant of presolve.h. Returns false if brute force could not settle the reduced problem.
bool check_equivalent(const Problem& problem, const Enumeration& truth, const Presolved& presolved) {
  if (presolved.outcome != PresolveOutcome::reduced) {
    CHECK((presolved.outcome == PresolveOutcome::infeasible ? truth.objective : std::abs(truth.objective)) ==
          kInf);
    return true;
  }
  const Enumeration reduced = enumerate(presolved.problem);
  if (!reduced.is_complete) return false;
  CHECK_MESSAGE(is_close(reduced.objective, truth.objective), reduced.objective, " for ", truth.objective);
  double worst = 0.0;
  bool same_objectives = true;
  bool inferences_hold = true;
  for (const std::vector<double>& point : reduced.points) {
    const std::vector<double> x = presolved.postsolve.point(point);
    worst = std::max(worst, violation(problem, x));
    same_objectives =
        same_objectives && is_close(problem.objective_at(x), presolved.problem.objective_at(point));
    for (const Inference& inference : presolved.inferences)
      inferences_hold = inferences_hold && obeys(point, inference);
  }
  CHECK(worst <= kClose);
  CHECK(same_objectives);
  CHECK(inferences_hold);
  return true;
}

// Visits problems of every shape, with their answers.
template <typename Visit>
void for_each_problem(int first_seed, int seeds, Visit visit) {
  for (int seed = first_seed; seed < first_seed + seeds; ++seed) {
    for (std::size_t shape = 0; shape < kShapes.size(); ++shape) {
      INFO("seed ", seed, ", shape ", shape);
      const Problem problem = random_problem(seed, kShapes[shape]);
      const Enumeration truth = enumerate(problem);
      if (truth.is_complete) visit(problem, truth, seed);
    }
  }
}

// The most by which a basic solution fails to prove itself optimal, apart from the signs of its multipliers.
struct BasisErrors {
  double structure = 0.0;
  double signs = 0.0;
};

BasisErrors basis_errors(const Problem& problem, const BasicSolution& solution) {
  const int n = problem.columns();
  BasisErrors errors{violation(problem, solution.point)};
  const auto note = [](double& worst, double error) { worst = std::max(worst, std::abs(error)); };
  for (int k = 0; k < n + problem.rows(); ++k) {
    const double value = k < n ? solution.point[k] : problem.by_row.dot(k - n, solution.point.data());
    const double lower = k < n ? problem.lower[k] : problem.row_lower[k - n];
    const double upper = k < n ? problem.upper[k] : problem.row_upper[k - n];
    const double multiplier = solution.multipliers[k];
    const qp::State state = solution.states[k];
    if (k < n)
      note(errors.structure,
           problem.cost[k] - problem.by_column.dot(k, &solution.multipliers[n]) - multiplier);
    if (state == qp::State::at_lower) note(errors.structure, value - lower);
    if (state == qp::State::at_upper) note(errors.structure, value - upper);
    if (state == qp::State::basic) note(errors.structure, multiplier);
    if (multiplier > 0.0 ? value > lower + kClose : value < upper - kClose) note(errors.signs, multiplier);
  }
  note(errors.structure,
       static_cast<double>(std::count(solution.states.begin(), solution.states.end(), qp::State::basic) -
                           problem.rows()));
  return errors;
}

TEST_CASE("each technique alone keeps the answer") {
  PresolveCounts total;
  for_each_problem(0, kSeeds, [&](const Problem& problem, const Enumeration& truth, int) {
    for (const Technique& technique : kTechniques) {
      INFO(std::string(technique.name));
      PresolveSettings settings = all_off();
      settings.*technique.enabled = true;
      const Presolved presolved = run(problem, settings);
      const int count = presolved.counts.*technique.count;
      if (count == 0 && presolved.outcome == PresolveOutcome::reduced) continue;
      if (check_equivalent(problem, truth, presolved)) total.*technique.count += count;
    }
  });
  for (const Technique& technique : kTechniques)
    CHECK_MESSAGE(total.*technique.count > 50, std::string(technique.name));
}

TEST_CASE("all techniques together, and any choice of them, keep the answer") {
  std::array<int, 3> seen{};  // solvable, infeasible, unbounded
  std::size_t inferences = 0;
  for_each_problem(1'000'000, 2 * kSeeds, [&](const Problem& problem, const Enumeration& truth, int seed) {
    if (check_equivalent(problem, truth, run(problem))) {
      ++seen[std::isfinite(truth.objective) ? 0 : truth.objective > 0.0 ? 1 : 2];
    }
    qp::Random random(seed);
    PresolveSettings settings;
    for (const Technique& technique : kTechniques) settings.*technique.enabled = random.chance(0.6);
    const Presolved presolved = run(problem, settings);
    check_equivalent(problem, truth, presolved);
    inferences += presolved.inferences.size();
  });
  CHECK(seen[0] > 8 * kSeeds);
  CHECK(seen[1] > kSeeds / 2);
  CHECK(seen[2] > kSeeds / 2);
  CHECK(inferences > 100);
}

TEST_CASE("probing in several lanes keeps the answer") {
  PresolveSettings settings = all_off();
  settings.probing = true;
  settings.binaries_per_lane = 1;
  const Lanes lanes{3, [](const std::function<void()>& helper) { helper(); }};
  int findings = 0;
  for_each_problem(2'000'000, kSeeds, [&](const Problem& problem, const Enumeration& truth, int /*seed*/) {
    WorkBudget budget(qp::kUnlimited);
    const Presolved presolved = presolve(problem, settings, budget, lanes);
    check_equivalent(problem, truth, presolved);
    findings += presolved.counts.probing;
  });
  CHECK(findings > 50);
}

TEST_CASE("a technique that is switched off does nothing") {
  for (int seed = 0; seed < kSeeds; ++seed) {
    const Presolved presolved = run(random_problem(seed), all_off());
    for (const Technique& technique : kTechniques) CHECK(presolved.counts.*technique.count == 0);
  }
}

TEST_CASE("presolve may stop after any amount of work") {
  for_each_problem(2'000'000, kSeeds / 2, [&](const Problem& problem, const Enumeration& truth, int seed) {
    check_equivalent(problem, truth, run(problem, {}, 20 + 7 * (seed % 200)));
  });
}

TEST_CASE("without dual reductions every feasible point stays") {
  int points = 0;
  for_each_problem(3'000'000, kSeeds / 2, [&](const Problem& problem, const Enumeration& truth, int) {
    const Presolved presolved = run(problem, {.dual_reductions = false});
    check_equivalent(problem, truth, presolved);
    if (truth.points.empty()) return;
    REQUIRE(presolved.outcome == PresolveOutcome::reduced);
    double worst = 0.0;
    for (const std::vector<double>& x : truth.points) {
      std::vector<double> kept;
      kept.reserve(presolved.original_column.size());
      for (const int j : presolved.original_column) kept.push_back(x[j]);
      worst = std::max(worst, violation(presolved.problem, kept));
      ++points;
    }
    CHECK(worst <= kClose);
  });
  CHECK(points > 10 * kSeeds);
}

TEST_CASE("postsolve of an LP gives a basis with its multipliers") {
  int solved = 0;
  int optimal = 0;
  for (int seed = 0; seed < 10 * kSeeds; ++seed) {
    INFO("seed ", seed);
    const Problem problem = random_problem(seed, kLinear);
    qp::Random random(seed);
    PresolveSettings settings;
    for (const Technique& technique : kTechniques)
      settings.*technique.enabled = seed % 2 == 0 || random.chance(0.5);
    const Presolved presolved = run(problem, settings);
    if (presolved.outcome != PresolveOutcome::reduced) continue;
    const auto reduced = qp::make_relaxation(presolved.problem, {});
    if (reduced->solve({}) != qp::Outcome::optimal) continue;
    const BasicSolution solution =
        presolved.postsolve.basis(reduced->values(), reduced->multipliers(), reduced->states());
    const BasisErrors errors = basis_errors(problem, solution);
    CHECK(errors.structure <= kClose);

    qp::WorkingSet set;
    set.assign(solution.states);
    const auto original = qp::make_relaxation(problem, {});
    original->load_working_set(set);
    REQUIRE(original->solve({}) == qp::Outcome::optimal);
    CHECK(is_close(original->objective(), problem.objective_at(solution.point)));
    ++solved;
    if (errors.signs <= kClose && original->iterations() == 0) ++optimal;
  }
  CHECK(solved > 5 * kSeeds);
  CHECK(optimal > 0.99 * solved);
}

TEST_CASE("residuals of a least-squares fit move into the Hessian") {
  constexpr int kRegressors = 3;
  constexpr int kResiduals = 6;
  constexpr int kColumns = kRegressors + kResiduals;
  int emptied = 0;
  for (int seed = 0; seed < kSeeds / 2; ++seed) {
    INFO("seed ", seed);
    qp::Random random(seed);
    testing::DenseProblem dense;
    std::vector<std::vector<double>> hessian(kColumns, std::vector<double>(kColumns, 0.0));
    for (int j = 0; j < kColumns; ++j) {
      const double bound = j < kRegressors || random.chance(0.1) ? 2.0 : kInf;
      dense.cost.push_back(random.integer(-2, 2));
      dense.lower.push_back(-bound);
      dense.upper.push_back(bound);
      dense.is_integer.push_back(j < 2 ? 1 : 0);
      if (j < kRegressors) continue;
      hessian[j][j] = random.uniform(0.5, 3.0);
      std::vector<double>& row = dense.matrix.emplace_back(kColumns, 0.0);
      for (int k = 0; k < kRegressors; ++k) row[k] = random.integer(-2, 2);
      row[j] = random.chance(0.5) ? -1.0 : 2.5;
      dense.row_lower.push_back(random.uniform(-3.0, 3.0));
    }
    dense.row_upper = dense.row_lower;
    Problem problem = to_problem(dense);
    problem.hessian = testing::compressed(hessian);
    const Presolved presolved = run(problem);
    if (check_equivalent(problem, enumerate(problem), presolved) && presolved.problem.rows() == 0) ++emptied;
  }
  CHECK(emptied > kSeeds / 5);
}

TEST_CASE("a bound that every alternative of a choice implies holds always") {
  // One of three machines is chosen, and the finishing time is at least that machine's.
  const Presolved presolved = run(to_problem({{0, 0, 0, 1},
                                              {0, 0, 0, 0},
                                              {1, 1, 1, 20},
                                              {1, 1, 1, 0},
                                              {{1, 1, 1, 0}, {-4, 0, 0, 1}, {0, -6, 0, 1}, {0, 0, -9, 1}},
                                              {1, 0, 0, 0},
                                              {1, kInf, kInf, kInf}}),
                                  {.dual_reductions = false});
  REQUIRE(presolved.original_column.back() == 3);
  CHECK(presolved.problem.lower.back() == 4.0);
}

TEST_CASE("a big-M shrinks to the bound of its column") {
  const Presolved presolved = run(to_problem({{-1, 3}, {0, 0}, {7.5, 1}, {0, 1}, {{1, -1e12}}, {-kInf}, {0}}),
                                  {.dual_reductions = false});
  CHECK(presolved.problem.by_row.value == std::vector<double>{1.0, -7.5});
}

TEST_CASE("bounds that push each other for ever do not hang presolve") {
  const Problem problem = to_problem({{0, 0, 1},
                                      {0, 0, 0},
                                      {kInf, kInf, kInf},
                                      {1, 1, 1},
                                      {{1, -1, 0}, {0, 1, -1}, {-1, 0, 1}},
                                      {1, 1, 1},
                                      {kInf, kInf, kInf}});
  WorkBudget budget(qp::kUnlimited);
  const Presolved presolved = presolve(problem, {.dual_reductions = false}, budget);
  CHECK(presolved.counts.bound_tightening > 0);
  CHECK(budget.spent() < 100'000);
}

TEST_CASE("a long column with many singleton rows takes linear work") {
  constexpr int kRows = 3000;
  testing::DenseProblem dense{{1}, {0}, {kInf}, {0}};
  for (int i = 1; i <= kRows; ++i) {
    dense.matrix.push_back({2.0});
    dense.row_lower.push_back(i);
    dense.row_upper.push_back(3.0 * kRows - i);
  }
  WorkBudget budget(qp::kUnlimited);
  const Presolved presolved = presolve(to_problem(dense), {}, budget);
  CHECK(presolved.postsolve.point({}) == std::vector<double>{kRows / 2.0});
  CHECK(budget.spent() < 50 * kRows);

  dense.row_upper[5] = kRows - 1.0;
  CHECK(run(to_problem(dense)).outcome == PresolveOutcome::infeasible);
}

TEST_CASE("a long row with many slack columns takes linear work") {
  constexpr int kColumns = 3000;
  const std::vector<double> zeros(kColumns, 0.0);
  const std::vector<double> ones(kColumns, 1.0);
  const Problem problem = to_problem({zeros,
                                      zeros,
                                      ones,
                                      std::vector<std::uint8_t>(kColumns, 0),
                                      {ones},
                                      {kColumns / 2.0},
                                      {kColumns / 2.0}});
  WorkBudget budget(qp::kUnlimited);
  const Presolved presolved = presolve(problem, {}, budget);
  REQUIRE(presolved.problem.columns() == 0);
  CHECK(violation(problem, presolved.postsolve.point({})) == 0.0);
  CHECK(budget.spent() < 100 * kColumns);
}

TEST_CASE("work grows linearly along a chain of deductions under a dense row") {
  const auto work_for = [](int n) {
    Problem problem;
    for (int j = 0; j < n; ++j) {
      problem.cost.push_back(j % 3 - 1.0);
      problem.lower.push_back(j == n - 1 ? 1.0 : 0.0);
      problem.upper.push_back(1.0);
      problem.is_integer.push_back(1);
      problem.by_row.push(j, 1.0 + j % 5);
    }
    problem.by_row.end_line();
    problem.row_lower.assign(n, 0.0);
    problem.row_upper.assign(n, kInf);
    problem.row_lower[0] = 2.0 * n;
    for (int j = 0; j + 1 < n; ++j) {
      problem.by_row.push(j, 1.0);
      problem.by_row.push(j + 1, -1.0);
      problem.by_row.end_line();
    }
    problem.fill_by_column();
    WorkBudget budget(qp::kUnlimited);
    CHECK(presolve(problem, {}, budget).problem.columns() == 0);
    return budget.spent();
  };
  CHECK(work_for(20'000) < 11 * work_for(2'000));
}

}  // namespace
}  // namespace bough::engine
