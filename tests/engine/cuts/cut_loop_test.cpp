#include "cuts/cut_loop.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "bough/qp/random.h"
#include "small_problems.h"

namespace bough::engine::testing {
namespace {

constexpr int kSeeds = 100;

struct Ending {
  double first_bound = 0.0;
  double last_bound = 0.0;
  int kept_elements = 0;
  std::vector<Cut> claims{};  // every cut that was ever active, and every tightened bound
};

void collect_cuts(const CutLoop& loop, std::vector<Cut>& claims) {
  for (int i = 0; i < loop.rows().lines(); ++i) {
    const std::span<const int> index = loop.rows().indices(i);
    const std::span<const double> value = loop.rows().values(i);
    claims.push_back({{index.begin(), index.end()}, {value.begin(), value.end()}, loop.row_upper()[i]});
  }
}

Ending run_loop(const Problem& problem, const CutSettings& settings) {
  const auto relaxation = qp::make_relaxation(problem, {});
  REQUIRE(relaxation->solve({}) == qp::Outcome::optimal);
  Ending ending{.first_bound = relaxation->objective()};
  std::vector<double> lower = problem.lower;
  std::vector<double> upper = problem.upper;
  WorkBudget budget(qp::kUnlimited);
  CutLoop loop(problem, settings, {.seed = 1});
  for (bool more = true; more;) {
    const CutRound round = loop.round(*relaxation, lower, upper, kInf, budget);
    REQUIRE(round.outcome == qp::Outcome::optimal);
    REQUIRE(relaxation->rows() == problem.rows() + loop.rows().lines());
    for (const TightenedColumn& column : round.tightened) {
      lower[column.column] = column.lower;
      upper[column.column] = column.upper;
      if (column.lower > -kInf) ending.claims.push_back({{column.column}, {-1.0}, -column.lower});
      if (column.upper < kInf) ending.claims.push_back({{column.column}, {1.0}, column.upper});
    }
    collect_cuts(loop, ending.claims);
    more = round.worthwhile;
  }
  REQUIRE(loop.finish(*relaxation, kInf, budget) == qp::Outcome::optimal);
  CHECK(relaxation->rows() == problem.rows() + loop.rows().lines());
  ending.last_bound = relaxation->objective();
  ending.kept_elements = loop.rows().nonzeros();
  return ending;
}

TEST_CASE("the loop keeps every feasible point and closes most of the gap") {
  for (const Shape shape : kShapes) {
    double gap = 0.0;
    double closed = 0.0;
    for (int seed = 0; seed < kSeeds; ++seed) {
      INFO("shape ", static_cast<int>(shape), ", seed ", seed);
      const Problem problem = small_problem(shape, seed);
      const Ending ending = run_loop(problem, {});
      Enumeration enumeration(problem);
      for (const Cut& claim : ending.claims) CHECK(enumeration.worst_violation(claim) <= 1e-7);
      std::vector<double> gain = problem.cost;
      for (double& c : gain) c = -c;
      const double optimum = -enumeration.maximum(gain);
      CHECK(ending.last_bound <= optimum + 1e-6);
      gap += optimum - ending.first_bound;
      closed += ending.last_bound - ending.first_bound;
    }
    INFO("shape ", static_cast<int>(shape));
    CHECK(closed > 0.7 * gap);
  }
}

TEST_CASE("the loop keeps every feasible point of a convex quadratic problem") {
  int raised = 0;
  for (const Shape shape : kShapes) {
    for (int seed = 0; seed < kSeeds / 4; ++seed) {
      INFO("shape ", static_cast<int>(shape), ", seed ", seed);
      Problem problem = small_problem(shape, seed);
      for (int j = 0; j < problem.columns(); ++j) {
        if ((j + seed) % 3 != 0) problem.hessian.push(j, 0.5);
        problem.hessian.end_line();
      }
      const Ending ending = run_loop(problem, {});
      Enumeration enumeration(problem);
      for (const Cut& claim : ending.claims) CHECK(enumeration.worst_violation(claim) <= 1e-7);
      raised += static_cast<int>(ending.last_bound > ending.first_bound + 1e-3);
    }
  }
  CHECK(raised > kSeeds / 2);
}

// The same problem in other units: column j becomes unit[j] * x + shift[j], and each row is multiplied too.
Problem in_other_units(Problem problem, std::span<const double> unit, std::span<const double> shift,
                       qp::Random& random) {
  for (int j = 0; j < problem.columns(); ++j) {
    problem.lower[j] = unit[j] * problem.lower[j] + shift[j];
    problem.upper[j] = unit[j] * problem.upper[j] + shift[j];
    problem.cost[j] /= unit[j];
  }
  SparseMatrix& rows = problem.by_row;
  for (int i = 0; i < problem.rows(); ++i) {
    const double factor = std::pow(10.0, random.integer(-2, 2));
    for (int k = rows.start[i]; k < rows.start[i + 1]; ++k) rows.value[k] *= factor / unit[rows.index[k]];
    problem.row_lower[i] = factor * problem.row_lower[i] + rows.dot(i, shift.data());
    problem.row_upper[i] = factor * problem.row_upper[i] + rows.dot(i, shift.data());
  }
  problem.fill_by_column();
  return problem;
}

TEST_CASE("the loop keeps every feasible point of a badly scaled problem") {
  std::size_t claims = 0;
  for (const Shape shape : {Shape::knapsacks, Shape::integers, Shape::mixed, Shape::fixed_charge}) {
    for (int seed = 0; seed < kSeeds; ++seed) {
      INFO("shape ", static_cast<int>(shape), ", seed ", seed);
      const Problem problem = small_problem(shape, seed);
      qp::Random random(seed);
      std::vector<double> unit(problem.columns(), 1.0);
      std::vector<double> shift(problem.columns(), 0.0);
      for (int j = 0; j < problem.columns(); ++j) {
        if (problem.is_integer[j] == 0) unit[j] = std::pow(10.0, random.integer(-2, 4));
        if (random.chance(0.2)) shift[j] = unit[j] * random.integer(-1000, 1000);
      }
      Enumeration enumeration(problem);
      for (Cut claim : run_loop(in_other_units(problem, unit, shift, random), {}).claims) {
        claim.upper = -claim.violation(shift);
        double largest = 0.0;
        for (int k = 0; k < claim.length(); ++k) {
          claim.value[k] *= unit[claim.index[k]];
          largest = std::max(largest, std::abs(claim.value[k]));
        }
        CHECK(enumeration.worst_violation(claim) <= 1e-7 * largest);
        ++claims;
      }
    }
  }
  CHECK(claims > 10 * kSeeds);
}

TEST_CASE("dense cuts that raise no bound do not stay") {
  // With no objective to raise, the cuts of these equations only make the rows longer.
  constexpr int kColumns = 300;
  qp::Random random(1);
  Problem problem;
  problem.cost.assign(kColumns, 0.0);
  problem.lower.assign(kColumns, 0.0);
  problem.upper.assign(kColumns, 1.0);
  problem.is_integer.assign(kColumns, 1);
  for (int i = 0; i < 4; ++i) {
    double side = 0.0;
    for (int j = 0; j < kColumns; ++j) {
      problem.by_row.push(j, random.integer(1, 99));
      if (j % 2 == 0) side += problem.by_row.value.back();
    }
    problem.by_row.end_line();
    problem.row_lower.push_back(side);
    problem.row_upper.push_back(side);
  }
  problem.fill_by_column();
  const Ending ending = run_loop(problem, {});
  CHECK(ending.claims.size() > 2);
  CHECK(ending.kept_elements < problem.by_row.nonzeros() / 10);
}

TEST_CASE("with every family off the loop changes nothing") {
  const Ending ending =
      run_loop(small_problem(Shape::fixed_charge, 1), {false, false, false, false, false, false, false});
  CHECK(ending.claims.empty());
  CHECK(ending.last_bound == ending.first_bound);
}

}  // namespace
}  // namespace bough::engine::testing
