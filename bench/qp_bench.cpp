// Warm re-solves of the quadratic relaxation, as a depth-first search makes them.
#include <benchmark/benchmark.h>

#include <cmath>
#include <vector>

#include "active_set/active_set.h"
#include "dense/dual_solver.h"
#include "qp/active_set/dense_matrix.h"

namespace bough::qp {
namespace {

// Least squares within a box, under a budget row: a dense definite Hessian.
Program least_squares(int n) {
  Random random(1);
  Program program{
      .by_column = testing::compress(testing::Dense(n, {1.0})),
      .hessian = testing::compress(testing::gram(testing::random_dense(random, n, 2 * n, 1.0, false))),
      .lower = std::vector(n, 0.0),
      .upper = std::vector(n, 1.0),
      .row_lower = {-kInf},
      .row_upper = {0.4 * n}};
  std::vector<double> target(n);
  for (double& x : target) x = random.uniform();
  for (int j = 0; j < n; ++j) program.cost.push_back(-program.hessian.dot(j, target.data()));
  return program;
}

// Facility location with squared shares: a singular diagonal Hessian. The facilities are the first columns.
Program facility_location(int facilities) {
  const int customers = 2 * facilities;
  Random random(1);
  SparseMatrix rows;
  Program program;
  const auto add_column = [&](double cost, double curvature) {
    if (curvature > 0.0) program.hessian.push(program.columns(), curvature);
    program.hessian.end_line();
    program.cost.push_back(cost);
    program.lower.push_back(0.0);
    program.upper.push_back(1.0);
    return program.columns() - 1;
  };
  const auto end_row = [&](double lower, double upper) {
    rows.end_line();
    program.row_lower.push_back(lower);
    program.row_upper.push_back(upper);
  };
  for (int f = 0; f < facilities; ++f) add_column(random.uniform(1.0, 100.0), 0.0);
  for (int c = 0; c < customers; ++c) {
    for (int f = 0; f < facilities; ++f) {
      rows.push(f, -1.0);
      rows.push(add_column(0.0, random.uniform(5.0, 100.0)), 1.0);
      end_row(-kInf, 0.0);
    }
    for (int f = 0; f < facilities; ++f) rows.push(program.columns() - 1 - f, 1.0);
    end_row(1.0, 1.0);
  }
  program.by_column = rows.transposed(program.columns());
  return program;
}

// Each step fixes one more of the first `binaries` columns at random, or backs up to the root.
void dive(benchmark::State& state, Relaxation& relaxation, int binaries) {
  Random random(2);
  WorkingSet root;
  if (relaxation.solve({}) != Outcome::optimal) return state.SkipWithError("the root was not solved");
  relaxation.save_working_set(root);
  const std::int64_t first_iteration = relaxation.iterations();
  int depth = 0;
  for ([[maybe_unused]] auto step : state) {
    const double value = random.chance(0.4) ? 1.0 : 0.0;
    relaxation.set_bounds(depth++, value, value);
    if (relaxation.solve({}) == Outcome::optimal && 2 * depth < binaries) continue;
    while (depth > 0) relaxation.set_bounds(--depth, 0.0, 1.0);
    relaxation.load_working_set(root);
  }
  state.counters["pivots"] = {static_cast<double>(relaxation.iterations() - first_iteration),
                              benchmark::Counter::kAvgIterations};
}

void qp_resolve_dense(benchmark::State& state) {
  const int n = static_cast<int>(state.range(0));
  const auto set = static_cast<dense::InstructionSet>(state.range(1));
  if (set > dense::widest_instruction_set())
    return state.SkipWithError("this processor lacks the instructions");
  dense::DualSolver solver(least_squares(n), {}, set);
  dive(state, solver, n);
}
BENCHMARK(qp_resolve_dense)->ArgsProduct({{20, 60, 200}, {0, 1, 2}})->ArgNames({"columns", "instructions"});

void qp_resolve_sparse_on_dense(benchmark::State& state) {
  const int n = static_cast<int>(state.range(0));
  dive(state, *make_active_set(least_squares(n), {}), n);
}
BENCHMARK(qp_resolve_sparse_on_dense)->Arg(20)->Arg(60)->Arg(200)->ArgName("columns");

void qp_resolve_sparse(benchmark::State& state) {
  const int facilities = static_cast<int>(state.range(0));
  dive(state, *make_active_set(facility_location(facilities), {}), facilities);
}
BENCHMARK(qp_resolve_sparse)->Arg(10)->Arg(20)->ArgName("facilities");

}  // namespace
}  // namespace bough::qp
