#include <doctest/doctest.h>

#include <cmath>

#include "qp/active_set/dense_matrix.h"
#include "qp/active_set/random_qp.h"
#include "quadratic/on_off.h"
#include "quadratic/perspective.h"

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

double relaxed_optimum(const qp::Program& program) {
  const auto relaxation = qp::make_relaxation(program, {});
  const qp::Outcome outcome = relaxation->solve({});
  REQUIRE((outcome == qp::Outcome::optimal || outcome == qp::Outcome::infeasible));
  return outcome == qp::Outcome::optimal ? relaxation->objective() : kInf;
}

qp::Program with_binaries_fixed(qp::Program program, int binaries, unsigned bits) {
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

}  // namespace
}  // namespace bough::engine
