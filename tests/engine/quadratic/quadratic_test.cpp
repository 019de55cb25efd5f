#include <doctest/doctest.h>

#include <cmath>

#include "bough/qp/convexity.h"
#include "qp/active_set/dense_matrix.h"
#include "qp/active_set/random_qp.h"
#include "quadratic/convexify.h"
#include "quadratic/on_off.h"
#include "quadratic/perspective.h"
#include "quadratic/products.h"
#include "quadratic/reformulate.h"

namespace bough::engine {
namespace {

using qp::Random;
using qp::testing::Dense;
using qp::testing::is_close;

constexpr std::int64_t kAmpleWork = 1'000'000'000;

// The binaries come first. Each other column is tied to one of them in some way, or only seems to be.
Problem random_on_off_problem(Random& random, int binaries) {
  const int n = binaries + random.integer(2, 6);
  Problem problem;
  problem.lower.assign(n, 0.0);
  problem.upper.assign(n, 1.0);
  problem.is_integer.assign(binaries, 1);
  problem.is_integer.resize(n, 0);
  Dense rows;
  const auto add_row = [&](double lower, double upper) -> std::vector<double>& {
    problem.row_lower.push_back(lower);
    problem.row_upper.push_back(upper);
    return rows.emplace_back(n, 0.0);
  };
  // factor * (column - rest) <= reach * (the binary, or its complement).
  const auto link = [&](int j, int z, bool on_value, double factor, double rest, double reach) {
    auto& row = add_row(-kInf, factor * rest + (on_value ? 0.0 : reach));
    row[j] = factor;
    row[z] = on_value ? -reach : reach;
  };
  for (int j = binaries; j < n; ++j) {
    const int z = random.integer(0, binaries - 1);
    const bool on_value = random.chance(0.7);
    const double rest = random.chance(0.6) ? 0.0 : random.integer(-2, 2);
    const int kind = random.integer(0, 5);
    problem.lower[j] = kind <= 1 ? rest - 9.0 : rest - (kind == 2 ? 0.5 : 0.0);
    problem.upper[j] = rest + 9.0;
    link(j, z, on_value, 2.0, rest, random.integer(4, 12));
    if (kind == 0) link(j, z, on_value, -1.0, rest, random.integer(-1, 4));
    if (kind == 3 && j > binaries) {
      rows.back()[j - 1] = 1.0;
      problem.row_upper.back() += problem.lower[j - 1];
    }
  }
  auto& demand = add_row(random.integer(-2, 5), kInf);
  std::fill(demand.begin() + binaries, demand.end(), 1.0);
  Dense hessian =
      qp::testing::gram(qp::testing::random_dense(random, n, 2, random.chance(0.5) ? 0.0 : 0.5, false));
  for (int j = 0; j < n; ++j) {
    if (j >= binaries) hessian[j][j] += random.uniform(0.5, 4.0);
    problem.cost.push_back(random.uniform(-6.0, 6.0));
  }
  problem.hessian = qp::testing::compress(hessian);
  problem.by_row = qp::testing::compress(rows);
  problem.fill_by_column();
  return problem;
}

// Without `convex`, the objective must still be convex on the columns that are not fixed.
double relaxed_optimum(const qp::Program& program, bool convex = true) {
  const auto relaxation = qp::make_relaxation(program, {.convex = convex});
  const qp::Outcome outcome = relaxation->solve({});
  REQUIRE((outcome == qp::Outcome::optimal || outcome == qp::Outcome::infeasible));
  return outcome == qp::Outcome::optimal ? relaxation->objective() : kInf;
}

Problem with_binaries_fixed(Problem program, int binaries, unsigned bits) {
  for (int z = 0; z < binaries; ++z) program.lower[z] = program.upper[z] = (bits >> z) & 1U;
  return program;
}

TEST_CASE("the perspective keeps the value of every assignment and raises the bound") {
  constexpr int kBinaries = 3;
  int rewritten = 0;
  for (int seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Problem original = random_on_off_problem(random, kBinaries);
    Problem problem = original;
    WorkBudget budget(kAmpleWork);
    if (!apply_perspective(problem, budget)) continue;
    ++rewritten;
    CHECK(qp::is_positive_semidefinite(problem.hessian));
    CHECK(relaxed_optimum(problem) > relaxed_optimum(original));
    for (unsigned bits = 0; bits < 1U << kBinaries; ++bits) {
      const double before = relaxed_optimum(with_binaries_fixed(original, kBinaries, bits));
      const double after = relaxed_optimum(with_binaries_fixed(problem, kBinaries, bits));
      CHECK((after == before || is_close(after, before)));
    }
  }
  CHECK(rewritten > 100);
}

TEST_CASE("one on/off column gets the bound of its convex hull") {
  // Minimise 3 z - 4 x + x^2 with x <= 10 z. The plain relaxation gives -3.4225; the optimum is -1.
  Problem problem;
  problem.by_row = qp::testing::compress({{-10.0, 1.0}});
  problem.hessian = qp::testing::compress({{0.0, 0.0}, {0.0, 2.0}});
  problem.cost = {3.0, -4.0};
  problem.lower = {0.0, 0.0};
  problem.upper = {1.0, kInf};
  problem.row_lower = {-kInf};
  problem.row_upper = {0.0};
  problem.is_integer = {1, 0};
  problem.fill_by_column();
  REQUIRE(find_on_off_columns(problem).size() == 1);
  WorkBudget budget(kAmpleWork);
  REQUIRE(apply_perspective(problem, budget));
  CHECK(is_close(relaxed_optimum(problem), -1.0));
}

// Binaries, then perhaps a general integer, then continuous columns on which the objective is convex.
Problem random_indefinite_problem(Random& random, bool only_binaries) {
  const int binaries = random.integer(4, 6);
  const int integers = binaries + static_cast<int>(!only_binaries && random.chance(0.3));
  const int n = integers + (only_binaries ? 0 : random.integer(0, 2));
  Problem problem;
  Dense hessian(n, std::vector<double>(n, 0.0));
  const double density = random.uniform(0.4, 1.0);
  for (int j = 0; j < n; ++j) {
    problem.is_integer.push_back(static_cast<std::uint8_t>(j < integers));
    problem.lower.push_back(j < binaries ? 0.0 : random.integer(-3, 1));
    problem.upper.push_back(problem.lower[j] + (j < binaries ? 1.0 : random.integer(2, 3)));
    problem.cost.push_back(random.integer(-6, 6));
    hessian[j][j] = j < integers ? random.integer(-4, 4) : random.integer(0, 2);
    for (int k = 0; k < std::min(j, integers); ++k)
      hessian[j][k] = hessian[k][j] = random.chance(density) ? random.integer(-5, 7) : 0.0;
  }
  Dense rows = qp::testing::random_dense(random, random.integer(0, 2), n, 0.7, true);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    problem.row_upper.push_back(random.integer(0, 4));
    problem.row_lower.push_back(random.chance(0.5) ? -kInf : problem.row_upper[i] - random.integer(0, 4));
  }
  for (int first = 0, cliques = random.integer(0, 3); cliques > 0; --cliques) {
    auto& row = rows.emplace_back(n, 0.0);
    for (int count = random.integer(2, 3); count > 0; --count) row[first++ % binaries] = 1.0;
    problem.row_lower.push_back(random.chance(0.7) ? 1.0 : -kInf);
    problem.row_upper.push_back(1.0);
  }
  if (n > integers && random.chance(0.5)) {
    rows.emplace_back(n, 0.0).back() = 2.0;
    problem.row_lower.push_back(-kInf);
    problem.row_upper.push_back(2.0 * std::exchange(problem.upper.back(), kInf) - 1.0);
  }
  problem.hessian = qp::testing::compress(hessian);
  problem.by_row = qp::testing::compress(rows);
  problem.fill_by_column();
  return problem;
}

// The optimum over every value of the integer columns from `first` on.
double enumerate(Problem& problem, int first, bool convex) {
  while (first < problem.columns() && problem.is_integer[first] == 0) ++first;
  const bool is_leaf = first == problem.columns();
  const double bound = is_leaf || convex ? relaxed_optimum(problem, convex) : 0.0;
  if (is_leaf || bound == kInf) return bound;
  const double lower = problem.lower[first];
  const double upper = problem.upper[first];
  double best = kInf;
  for (int step = 0; lower + step <= upper; ++step) {
    problem.lower[first] = problem.upper[first] = lower + step;
    best = std::min(best, enumerate(problem, first + 1, convex));
  }
  problem.lower[first] = lower;
  problem.upper[first] = upper;
  return best;
}

// Compares the two at every assignment of the original's integer columns, which come first.
void check_equivalent(Problem original, Problem rewritten, int column = 0) {
  if (column == 0) REQUIRE(qp::is_semidefinite_as_computed(rewritten.hessian));
  if (column == original.columns() || original.is_integer[column] == 0) {
    const double before = enumerate(original, column, false);
    const double after = enumerate(rewritten, column, true);
    CHECK_MESSAGE((after == before || is_close(after, before)), before, " became ", after);
    return;
  }
  const double lower = original.lower[column];
  const double upper = original.upper[column];
  for (int step = 0; lower + step <= upper; ++step) {
    const double value = original.lower[column] = original.upper[column] = lower + step;
    Problem fixed = rewritten;
    if (value < fixed.lower[column] || value > fixed.upper[column]) {
      CHECK(enumerate(original, column + 1, false) == kInf);
      continue;
    }
    fixed.lower[column] = fixed.upper[column] = value;
    check_equivalent(original, std::move(fixed), column + 1);
  }
}

TEST_CASE("a linearisation and its cuts keep the value of every assignment") {
  int raised = 0;
  for (int seed = 0; seed < 250; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Problem original = random_indefinite_problem(random, true);
    WorkBudget budget(kAmpleWork);
    Linearised linearised = linearise(original, budget);
    CHECK(!linearised.problem.is_quadratic());
    const double plain = relaxed_optimum(linearised.problem);
    raised += static_cast<int>(add_product_cuts(linearised, budget).value_or(plain) > plain + 1e-3);
    check_equivalent(original, linearised.problem);
  }
  CHECK(raised > 30);
}

TEST_CASE("a diagonal shift keeps the value of every assignment, and reports its bound") {
  int shifted = 0;
  for (int seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Problem original = random_indefinite_problem(random, seed % 2 == 0);
    WorkBudget budget(kAmpleWork);
    const std::optional<Shifted> result = shift_binaries(original, budget);
    if (!result) continue;
    ++shifted;
    CHECK(is_close(result->bound, relaxed_optimum(result->problem)));
    check_equivalent(original, result->problem);
  }
  CHECK(shifted > 70);
}

TEST_CASE("the shift reaches the semidefinite bound of a five-cycle's largest cut") {
  Dense hessian(5, std::vector<double>(5, 0.0));
  for (int j = 0; j < 5; ++j) hessian[j][(j + 1) % 5] = hessian[(j + 1) % 5][j] = 2.0;
  Problem problem;
  problem.hessian = qp::testing::compress(hessian);
  problem.cost.assign(5, -2.0);
  problem.lower.assign(5, 0.0);
  problem.upper.assign(5, 1.0);
  problem.is_integer.assign(5, 1);
  problem.fill_by_column();
  WorkBudget budget(kAmpleWork);
  const std::optional<Shifted> result = shift_binaries(problem, budget);
  const double semidefinite_bound = -(25.0 + 5.0 * std::sqrt(5.0)) / 8.0;
  CHECK(result.value_or(Shifted{}).bound == doctest::Approx(semidefinite_bound).epsilon(2e-3));
  Linearised linearised = linearise(problem, budget);
  CHECK(is_close(add_product_cuts(linearised, budget).value_or(0.0), -4.0));
}

TEST_CASE("an objective that is convex once the integers are fixed is made convex") {
  int expanded = 0;
  for (int seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Problem original = random_indefinite_problem(random, false);
    WorkBudget budget(kAmpleWork);
    const std::optional<Problem> result = reformulate(original, false, budget);
    if (!result) {
      CHECK(enumerate(original, 0, false) == kInf);
      continue;
    }
    const auto integers = [](const Problem& p) {
      return std::count(p.is_integer.begin(), p.is_integer.end(), 1);
    };
    expanded += static_cast<int>(integers(*result) > integers(original));
    check_equivalent(original, *result);
  }
  CHECK(expanded > 10);
}

TEST_CASE("convexity on the null space of the equations counts, and no other") {
  // x y is convex along x = y + 1 and concave along x = 1 - y.
  for (const double coefficient : {-1.0, 1.0}) {
    Problem problem;
    problem.hessian = qp::testing::compress({{0.0, 1.0}, {1.0, 0.0}});
    problem.by_row = qp::testing::compress({{1.0, coefficient}});
    problem.row_lower = problem.row_upper = {1.0};
    problem.cost = {0.0, 0.0};
    problem.lower = {-kInf, -kInf};
    problem.upper = {kInf, kInf};
    problem.is_integer = {0, 0};
    problem.fill_by_column();
    WorkBudget budget(kAmpleWork);
    const std::optional<Problem> result = reformulate(problem, false, budget);
    CHECK(result.has_value() == (coefficient < 0.0));
    if (result) CHECK(is_close(relaxed_optimum(*result), -0.25));
  }
}

}  // namespace
}  // namespace bough::engine
