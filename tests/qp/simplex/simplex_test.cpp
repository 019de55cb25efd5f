#include "simplex/simplex.h"

#include <doctest/doctest.h>

#include <array>
#include <map>

#include "qp/active_set/random_qp.h"
#include "simplex/crash.h"
#include "tableau/dual_method.h"
#include "tableau/small_simplex.h"

namespace bough::qp::testing {
namespace {

constexpr Limits kEnough{.iterations = 20'000};

Program random_lp(Random& random, int seed) {
  Shape shape = seed % 8 == 0 ? Shape{90, 70} : Shape{};
  shape.boxed = seed % 2 == 0;
  Program program = random_qp(random, shape);
  program.hessian = {.start = std::vector(program.columns() + 1, 0)};
  return program;
}

// The optimal value, or an infinity, from a solver that has seen nothing before.
double cold_value(const Program& program) {
  const auto solver = make_simplex(program, {});
  const Outcome outcome = solver->solve(kEnough);
  REQUIRE(fault_of(program, *solver, outcome) == "");
  return outcome == Outcome::optimal ? solver->objective() : outcome == Outcome::infeasible ? kInf : -kInf;
}

void check_against_cold(const Program& program, Relaxation& solver) {
  const Outcome outcome = solver.solve(kEnough);
  CHECK(fault_of(program, solver, outcome) == "");
  const double cold = cold_value(program);
  CHECK(std::isfinite(cold) == (outcome == Outcome::optimal));
  if (outcome == Outcome::optimal) CHECK(is_close(solver.objective(), cold));
}

void redraw_bounds(Random& random, Program& program, Relaxation& solver) {
  const int j = random.integer(0, program.columns() - 1);
  draw_bounds(random, random.integer(-1, 1), random.chance(0.8), program.lower[j], program.upper[j]);
  solver.set_bounds(j, program.lower[j], program.upper[j]);
}

// The sparse method alone, or with its warm solves on the dense tableau.
std::unique_ptr<Relaxation> make_either(const Program& program, int seed) {
  return seed % 3 == 0 ? make_simplex(program, {}) : make_small_simplex(program, {}, true);
}

TEST_CASE("every answer comes with its proof") {
  std::map<Outcome, int> seen;
  for (int seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Program program = random_lp(random, seed);
    const auto solver = make_simplex(program, {.seed = static_cast<std::uint64_t>(seed)});
    const Outcome outcome = solver->solve(kEnough);
    CHECK(fault_of(program, *solver, outcome) == "");
    ++seen[outcome];
  }
  for (const Outcome outcome : {Outcome::optimal, Outcome::infeasible, Outcome::unbounded})
    CHECK(seen[outcome] > 40);
}

TEST_CASE("solves from a crash basis agree with those from the logical one") {
  for (int seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Program program = random_lp(random, seed);
    for (double& cost : program.cost) cost *= random.integer(0, 1);
    check_against_cold(program, *make_simplex(program, {.crash = true}));
  }
}

// Minimises x[0] >= 1, where x[i + 1] = growth * x[i] and the other columns are free.
Program chain_of_equations(int length, double growth) {
  Program program;
  for (int j = 0; j <= length; ++j) {
    if (j > 0) program.by_column.push(j - 1, 1.0);
    if (j < length) program.by_column.push(j, -growth);
    program.by_column.end_line();
    program.cost.push_back(j == 0 ? 1.0 : 0.0);
    program.lower.push_back(j == 0 ? 1.0 : -kInf);
    program.upper.push_back(kInf);
  }
  program.row_lower.assign(length, 0.0);
  program.row_upper = program.row_lower;
  program.hessian = {.start = std::vector(program.columns() + 1, 0)};
  return program;
}

TEST_CASE("a crash basis saves the pivots of a chain of equations") {
  const Program program = chain_of_equations(50, 1.0);
  for (const bool crashes : {false, true}) {
    const auto solver = make_simplex(program, {.crash = crashes});
    REQUIRE(solver->solve(kEnough) == Outcome::optimal);
    CHECK(solver->objective() == 1.0);
    CHECK((solver->iterations() < 5) == crashes);
  }
}

TEST_CASE("a crash basis stops short of a huge inverse") {
  const CrashBasis basis = crash(ScaledProgram(chain_of_equations(200, 0.25)));
  CHECK(std::ranges::count(basis.states, State::basic) == 200);
  const auto columns = std::count(basis.states.begin(), basis.states.begin() + 201, State::basic);
  CHECK((columns > 150 && columns < 200));
  CHECK(std::ranges::max(basis.edge_weight) < 1e8);
}

TEST_CASE("warm solves agree with cold ones after changes of bounds, costs and working set") {
  std::int64_t warm_iterations = 0;
  std::int64_t cold_iterations = 0;
  for (int seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Program program = random_lp(random, seed);
    auto solver = make_either(program, seed);
    check_against_cold(program, *solver);
    cold_iterations += solver->iterations();
    WorkingSet earlier;
    for (int step = 0; step < 12; ++step) {
      CAPTURE(step);
      if (step % 4 == 0) solver->save_working_set(earlier);
      redraw_bounds(random, program, *solver);
      if (step % 4 == 3) solver->load_working_set(earlier);
      if (step == 5) solver = solver->clone();
      if (step == 9) {
        program.cost.front() = -program.cost.front() + 1.0;
        solver->set_costs(program.cost);
      }
      const std::int64_t before = solver->iterations();
      check_against_cold(program, *solver);
      if (step == 0) warm_iterations += solver->iterations() - before;
    }
  }
  CHECK(3 * warm_iterations < cold_iterations);
}

TEST_CASE("rows can be added and dropped between solves") {
  for (int seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Program original = random_lp(random, seed);
    const int n = original.columns();
    const auto solver = make_either(original, seed);
    check_against_cold(original, *solver);
    check_against_cold(original, *solver);
    const SparseMatrix added = compress(random_dense(random, 3, n, 0.5, true));
    const std::vector<double> lower{-kInf, -2.0, -kInf};
    const std::vector<double> upper{1.0, 4.0, 0.0};
    solver->add_rows(added, lower, upper);
    Program larger = original;
    SparseMatrix rows = original.by_column.transposed(original.rows());
    for (int i = 0; i < added.lines(); ++i) {
      for (int k = added.start[i]; k < added.start[i + 1]; ++k) rows.push(added.index[k], added.value[k]);
      rows.end_line();
      larger.row_lower.push_back(lower[i]);
      larger.row_upper.push_back(upper[i]);
    }
    larger.by_column = rows.transposed(n);
    check_against_cold(larger, *solver);
    std::vector<std::uint8_t> marks(original.rows(), 0);
    marks.resize(larger.rows(), 1);
    solver->drop_rows(marks);
    check_against_cold(original, *solver);
  }
}

TEST_CASE("a trial and a cutoff give valid bounds, and a trial leaves no trace") {
  std::map<Outcome, int> seen;
  for (int seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Program program = random_lp(random, seed);
    const auto solver = make_either(program, seed);
    if (solver->solve(kEnough) != Outcome::optimal) continue;
    REQUIRE(solver->solve(kEnough) == Outcome::optimal);
    const double optimum = solver->objective();
    for (int step = 0; step < 4; ++step) {
      Program child = program;
      const int j = random.integer(0, program.columns() - 1);
      child.upper[j] = std::max(child.lower[j], solver->values()[j] - 0.7);
      const double cutoff = optimum + random.uniform(0.0, 4.0);
      const double truth = cold_value(child);
      const Trial trial = solver->trial(j, child.lower[j], child.upper[j], {.cutoff = cutoff});
      ++seen[trial.outcome];
      if (trial.outcome == Outcome::optimal) CHECK(is_close(trial.objective, truth));
      if (trial.outcome == Outcome::infeasible) CHECK(truth == kInf);
      if (trial.outcome == Outcome::cutoff)
        CHECK((trial.objective > cutoff && trial.objective <= truth + 1e-6));
    }
    const std::int64_t before = solver->iterations();
    CHECK(fault_of(program, *solver, solver->solve(kEnough)) == "");
    CHECK(solver->iterations() == before);
  }
  for (const Outcome outcome : {Outcome::optimal, Outcome::infeasible, Outcome::cutoff})
    CHECK(seen[outcome] > 20);
}

TEST_CASE("the dense tableau settles warm solves by itself, with the same bits on every instruction set") {
  std::map<Outcome, int> seen;
  for (int seed = 0; seed < 400; seed += 2) {
    CAPTURE(seed);
    Random random(seed);
    Program program = random_lp(random, seed);
    const auto solver = make_simplex(program, {});
    if (solver->solve(kEnough) != Outcome::optimal) continue;
    std::array methods{tableau::DualMethod(program, {}),
                       tableau::DualMethod(program, {}, dense::InstructionSet::portable)};
    for (tableau::DualMethod& method : methods) REQUIRE(method.start_at(solver->states()));
    const ScaledProgram& scaled = methods[0].program;
    for (int step = 0; step < 6; ++step) {
      const int j = random.integer(0, program.columns() - 1);
      program.upper[j] = std::max(program.lower[j], std::min(program.upper[j], solver->values()[j] - 0.7));
      for (tableau::DualMethod& method : methods)
        method.program.upper[j] = program.upper[j] / scaled.scale[j];
      const Outcome outcome = methods[0].solve(kEnough);
      ++seen[outcome];
      CHECK(methods[1].solve(kEnough) == outcome);
      CHECK(methods[1].objective() == methods[0].objective());
      if (outcome == Outcome::infeasible) CHECK(cold_value(program) == kInf);
      if (outcome != Outcome::optimal) break;
      CHECK(is_close(methods[0].objective() / scaled.cost_scale + scaled.offset, cold_value(program)));
    }
  }
  CHECK(seen[Outcome::optimal] > 200);
  CHECK(seen[Outcome::infeasible] > 20);
  CHECK(seen[Outcome::failed] < 5);
}

TEST_CASE("a long step from a huge bound leaves no error behind in an ill-conditioned basis") {
  const Program program{.by_column = compress({{1.0, -2.0}, {1.0, -1.999998}}),
                        .cost = {-5.0, 3.0},
                        .lower = {0.0, -1e7},
                        .upper = {6.0, 1e7},
                        .row_lower = {4.7, -9.4},
                        .row_upper = {4.7, -9.4}};
  const auto solver = make_simplex(program, {});
  REQUIRE(solver->solve({}) == Outcome::optimal);
  CHECK(is_close(solver->objective(), -23.5));
}

TEST_CASE("a tableau row has a 1 on its basic variable and 0 on the others") {
  int rows_seen = 0;
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Program program = random_lp(random, seed);
    const int n = program.columns();
    const auto solver = make_simplex(program, {});
    if (solver->solve(kEnough) != Outcome::optimal) continue;
    std::vector<int> rows;
    std::vector<double> weights;
    for (int basic = 0; basic < n; ++basic) {
      if (!solver->tableau_row(basic, rows, weights)) continue;
      ++rows_seen;
      std::vector<double> y(program.rows());
      for (std::size_t t = 0; t < rows.size(); ++t) y[rows[t]] = weights[t];
      for (int j = 0; j < n; ++j) {
        if (solver->states()[j] == State::basic)
          CHECK(is_close(program.by_column.dot(j, y.data()), j == basic ? 1.0 : 0.0));
      }
    }
  }
  CHECK(rows_seen > 100);
}

}  // namespace
}  // namespace bough::qp::testing
