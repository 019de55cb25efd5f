// The linear kernel: factorisation, triangular solves, cold solves and warm re-solves.
#include <benchmark/benchmark.h>

#include "bough/qp/relaxation.h"
#include "generated.h"
#include "lu/basis_factor.h"
#include "problem/from_model.h"

namespace bough::qp {
namespace {

Program covering_program(const benchmark::State& state) {
  const engine::Problem problem =
      engine::make_problem(bench::covering_model(static_cast<int>(state.range(0))), {}, {});
  return static_cast<const Program&>(problem);
}

std::vector<int> optimal_basis(const Program& program) {
  const std::unique_ptr<Relaxation> relaxation = make_relaxation(program, {});
  std::vector<int> basic;
  if (relaxation->solve({}) != Outcome::optimal) return basic;
  for (int k = 0; k < program.columns() + program.rows(); ++k) {
    if (relaxation->states()[k] == State::basic) basic.push_back(k);
  }
  return basic;
}

void lu_factor(benchmark::State& state) {
  const Program program = covering_program(state);
  std::vector<int> basic = optimal_basis(program);
  BasisFactor factor;
  for ([[maybe_unused]] auto step : state) benchmark::DoNotOptimize(factor.factor(program.by_column, basic));
}
BENCHMARK(lu_factor)->Arg(200)->Arg(2000)->ArgName("rows");

// One row of the inverse and one column of the tableau, as in a pivot.
void lu_solves(benchmark::State& state) {
  const Program program = covering_program(state);
  std::vector<int> basic = optimal_basis(program);
  BasisFactor factor;
  factor.factor(program.by_column, basic);
  WorkVector v;
  v.resize(program.rows());
  Random random(1);
  for ([[maybe_unused]] auto step : state) {
    factor.btran_unit(random.integer(0, program.rows() - 1), v);
    v.clear();
    for (const int i : program.by_column.indices(random.integer(0, program.columns() - 1))) v.insert(i, 1.0);
    factor.ftran(v);
    benchmark::DoNotOptimize(v.count);
  }
}
BENCHMARK(lu_solves)->Arg(200)->Arg(2000)->ArgName("rows");

void lp_solve_cold(benchmark::State& state) {
  const Program program = covering_program(state);
  for ([[maybe_unused]] auto step : state) benchmark::DoNotOptimize(make_relaxation(program, {})->solve({}));
}
BENCHMARK(lp_solve_cold)->Arg(200)->Arg(2000)->ArgName("rows")->Unit(benchmark::kMillisecond);

// Each step rounds a fractional column up, or backs up to the root.
void lp_resolve_warm(benchmark::State& state) {
  const Program program = covering_program(state);
  const std::unique_ptr<Relaxation> relaxation = make_relaxation(program, {});
  if (relaxation->solve({}) != Outcome::optimal) return state.SkipWithError("the root was not solved");
  WorkingSet root;
  relaxation->save_working_set(root);
  const std::int64_t first_iteration = relaxation->iterations();
  std::vector<int> fixed;
  for ([[maybe_unused]] auto step : state) {
    const std::span<const double> x = relaxation->values().first(program.columns());
    const auto fractional =
        std::find_if(x.begin(), x.end(), [](double v) { return v > 1e-6 && v < 1.0 - 1e-6; });
    if (fractional != x.end() && fixed.size() < 20) {
      relaxation->set_bounds(fixed.emplace_back(fractional - x.begin()), 1.0, 1.0);
    } else {
      for (; !fixed.empty(); fixed.pop_back()) relaxation->set_bounds(fixed.back(), 0.0, 1.0);
      relaxation->load_working_set(root);
    }
    benchmark::DoNotOptimize(relaxation->solve({}));
  }
  state.counters["pivots"] = {static_cast<double>(relaxation->iterations() - first_iteration),
                              benchmark::Counter::kAvgIterations};
}
BENCHMARK(lp_resolve_warm)->Arg(200)->Arg(2000)->ArgName("rows");

}  // namespace
}  // namespace bough::qp
