// small_models.h: seeded models with few integer points, and their optimum by trying every one.
#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "bough/check.h"
#include "bough/qp/random.h"
#include "bough/solve.h"

namespace bough::testing {

// All columns are integers in [0, 2] or [-1, 1]; the rows are dense knapsacks, so the tree is not trivial.
inline Model integer_model(qp::Random& random, int columns, int rows) {
  Model model;
  for (int j = 0; j < columns; ++j) {
    const double lower = random.chance(0.25) ? -1.0 : 0.0;
    model.add_column({lower, lower + random.integer(1, 2), -random.uniform(1.0, 9.0), ColumnType::integer});
  }
  for (int i = 0; i < rows; ++i) {
    std::vector<Term> terms;
    double middle = 0.0;
    for (int j = 0; j < columns; ++j) {
      terms.push_back({j, static_cast<double>(random.integer(-3, 12))});
      middle += 0.45 * terms.back().value * (model.columns[j].lower + model.columns[j].upper);
    }
    model.add_row({random.chance(0.3) ? middle - 6.0 : -kInfinity, middle}, terms);
  }
  return model;
}

// For a model of bounded integer columns. Empty if it has no feasible point. Uses nothing of the solver.
inline std::optional<double> best_by_enumeration(const Model& model) {
  const double sign = model.sense == Sense::minimize ? 1.0 : -1.0;
  std::optional<double> best;
  std::vector<double> x;
  x.reserve(model.columns.size());
  const auto least = [&](std::size_t j) {
    return model.columns[j].type == ColumnType::semi_integer ? std::min(0.0, model.columns[j].lower)
                                                             : model.columns[j].lower;
  };
  for (std::size_t j = 0; j < model.columns.size(); ++j) x.push_back(least(j));
  for (;;) {
    const CheckResult point = check_solution(model, x, 1e-9);
    if (point.feasible() && (!best || sign * point.objective < sign * *best)) best = point.objective;
    std::size_t j = 0;
    for (; j < x.size() && x[j] >= model.columns[j].upper; ++j) x[j] = least(j);
    if (j == x.size()) return best;
    x[j] += 1.0;
  }
}

inline void check_result(const Model& model, const Result& result, std::optional<double> optimum) {
  REQUIRE(to_string(result.status) == (optimum ? "optimal" : "infeasible"));
  REQUIRE(result.objective.has_value() == optimum.has_value());
  if (!optimum) return;
  const CheckResult check = check_solution(model, result.values);
  CHECK(check.feasible());
  CHECK(check.objective == doctest::Approx(*optimum).epsilon(2e-6));
  CHECK(*result.objective == doctest::Approx(check.objective).epsilon(1e-9));
  CHECK(result.bound.value_or(kInfinity) == doctest::Approx(*optimum).epsilon(2e-6));
}

inline Options exact_options(int threads) { return {.relative_gap = 0.0, .threads = threads}; }

// Only the tree, with its propagation, learning and branching.
inline Options tree_options(int threads) {
  Options options = exact_options(threads);
  options.presolve = options.cuts = options.heuristics = false;
  return options;
}

// The classic search, to any depth.
inline Options plain_options() {
  Options options = classic_options();
  options.depth_limit = kNoLimit;
  return options;
}

// Equality knapsacks with slack: a tree of many thousands of nodes, whatever is switched on.
inline Model hard_model(int rows) {
  qp::Random random(1);
  Model model;
  const int columns = 10 * (rows - 1);
  for (int j = 0; j < columns; ++j) model.add_column({0.0, 1.0, 0.0, ColumnType::integer});
  for (int i = 0; i < rows; ++i) {
    std::vector<Term> terms{{model.add_column({.cost = 1.0}), 1.0}};
    double sum = 0.0;
    for (int j = 0; j < columns; ++j) sum += terms.emplace_back(Term{j, 1.0 * random.integer(1, 99)}).value;
    model.add_row({std::floor(sum / 2.0), std::floor(sum / 2.0)}, terms);
  }
  return model;
}

}  // namespace bough::testing
