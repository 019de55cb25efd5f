#include "bough/explain.h"

#include "small_models.h"

namespace bough::testing {
namespace {

// Only the explanation's rows and bounds, less its member number `left_out`.
Model conflict_of(const Model& model, const Explanation& explanation, int left_out) {
  Model part = model;
  for (Row& row : part.rows) row = {};
  for (Column& column : part.columns) column = {-kInfinity, kInfinity, 0.0, column.type};
  int member = 0;
  for (const int i : explanation.rows) {
    if (member++ != left_out) part.rows[i] = model.rows[i];
  }
  for (const int j : explanation.lower_bounds) {
    if (member++ != left_out) part.columns[j].lower = model.columns[j].lower;
  }
  for (const int j : explanation.upper_bounds) {
    if (member++ != left_out) part.columns[j].upper = model.columns[j].upper;
  }
  return part;
}

TEST_CASE("an explanation is infeasible, and feasible without any one member") {
  std::array<int, 2> seen{};
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    Model model = integer_model(random, 4, 3);
    for (Row& row : model.rows) row.lower = row.upper - random.uniform(1.0, 9.0);
    if (seed % 2 == 0) model.rows[0] = {.upper = model.rows[0].upper - 9.0};
    const Explanation explanation = explain(model, {.threads = 1});
    const bool is_feasible = best_by_enumeration(model).has_value();
    REQUIRE(explanation.verdict ==
            (is_feasible ? Explanation::Verdict::feasible : Explanation::Verdict::infeasible));
    if (is_feasible || !explanation.is_irreducible) continue;
    ++seen[explanation.needs_integrality ? 1 : 0];
    const Options options{.threads = 1, .relax = !explanation.needs_integrality};
    CHECK(solve(conflict_of(model, explanation, -1), options).status == Status::infeasible);
    const auto members = std::ssize(explanation.rows) + std::ssize(explanation.lower_bounds) +
                         std::ssize(explanation.upper_bounds);
    for (int k = 0; k < members; ++k)
      CHECK(solve(conflict_of(model, explanation, k), options).status == Status::optimal);
  }
  CHECK(seen[0] > 5);
  CHECK(seen[1] > 5);
}

TEST_CASE("crossed bounds explain themselves, and no time gives no verdict") {
  Model model = hard_model(4);
  CHECK(explain(model, {.time_limit = 0.0}).verdict == Explanation::Verdict::unknown);
  model.columns[3].lower = 2.0;
  const Explanation explanation = explain(model);
  CHECK(explanation.rows.empty());
  CHECK(explanation.lower_bounds == std::vector{3});
  CHECK(explanation.upper_bounds == std::vector{3});
}

}  // namespace
}  // namespace bough::testing
