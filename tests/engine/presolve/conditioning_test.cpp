#include <doctest/doctest.h>

#include <array>
#include <cstdint>
#include <numeric>
#include <vector>

#include "presolve/presolve.h"
#include "support/random_problem.h"

namespace bough::engine {
namespace {

// Equations in nearly parallel pairs, which `point` meets as well as doubles can.
Problem nearly_singular_problem(qp::Random& random, std::vector<double>& point) {
  const int columns = random.integer(3, 8);
  testing::DenseProblem dense;
  for (int j = 0; j < columns; ++j) {
    const bool integer = j == 0 || random.chance(0.3);
    point.push_back(integer ? random.integer(0, 20) : 0.1 * random.integer(0, 200));
    dense.cost.push_back(random.integer(-3, 3));
    dense.lower.push_back(random.chance(0.4) ? -kInf : point[j] - random.integer(0, 5));
    dense.upper.push_back(random.chance(0.4) ? kInf : point[j] + random.integer(0, 5));
    dense.is_integer.push_back(static_cast<std::uint8_t>(integer));
  }
  constexpr std::array kNudges{1e-3, 1e-4, 1e-5, 1e-6, 1e-7};
  for (int pairs = random.integer(1, 3); pairs > 0; --pairs) {
    std::vector<double> row(columns, 0.0);
    int last = 0;
    for (int k = random.integer(2, 4); k > 0; --k) {
      last = random.integer(0, columns - 1);
      row[last] = (random.chance(0.5) ? 1.0 : -1.0) * random.integer(1, 3);
    }
    dense.matrix.push_back(row);
    row[last] *= 1.0 + kNudges[random.integer(0, 4)];
    if (random.chance(0.5)) row[random.integer(0, columns - 1)] += 1.0;
    dense.matrix.push_back(row);
  }
  for (const std::vector<double>& row : dense.matrix) {
    long double activity = 0.0;
    for (int j = 0; j < columns; ++j) activity += static_cast<long double>(row[j]) * point[j];
    dense.row_lower.push_back(static_cast<double>(activity));
  }
  dense.row_upper = dense.row_lower;
  return testing::to_problem(dense);
}

TEST_CASE("rounding that near-parallel equations magnify does not make a problem infeasible") {
  int reduced = 0;
  std::vector<int> seeds(20'000);
  std::iota(seeds.begin(), seeds.end(), 0);
  // In these, one near cancellation feeds another.
  seeds.insert(seeds.end(), {66'787, 298'322, 446'164, 553'082, 553'368, 706'148, 949'314});
  for (const int seed : seeds) {
    qp::Random random(seed);
    std::vector<double> point;
    const Problem problem = nearly_singular_problem(random, point);
    WorkBudget budget(qp::kUnlimited);
    const Presolved presolved = presolve(problem, {}, budget);
    CHECK_MESSAGE(presolved.outcome != PresolveOutcome::infeasible, "seed ", seed);
    if (presolved.problem.rows() < problem.rows()) ++reduced;
  }
  CHECK(reduced > 10'000);
}

}  // namespace
}  // namespace bough::engine
