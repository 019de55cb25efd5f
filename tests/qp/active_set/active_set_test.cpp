#include "active_set/active_set.h"

#include <doctest/doctest.h>

#include <cstdlib>
#include <map>

#include "dense/dense.h"
#include "dense/dual_solver.h"
#include "random_qp.h"

namespace bough::qp::testing {
namespace {

constexpr Limits kEnough{.iterations = 20'000};

// BOUGH_TEST_EFFORT multiplies the number of seeds.
int seeds(int usual) {
  const char* effort = std::getenv("BOUGH_TEST_EFFORT");  // NOLINT(concurrency-mt-unsafe)
  return usual * (effort == nullptr ? 1 : std::stoi(effort));
}

Shape shape_for(int seed) {
  Shape shape = seed % 16 == 0 ? Shape{60, 50} : Shape{};
  shape.definite = seed % 3 == 0;
  return shape;
}

// Most of the definite programs go to the dense method, with nothing in reserve.
std::unique_ptr<Relaxation> solver_for(const Program& program, int seed) {
  if (seed % 3 != 0 || seed % 9 == 0) return make_active_set(program, {});
  auto solver = std::make_unique<dense::DualSolver>(program, Settings{}, dense::widest_instruction_set());
  REQUIRE(solver->is_usable());
  return solver;
}

// Solves, and checks the answer by its certificate.
Outcome checked_solve(const Program& program, Relaxation& solver) {
  const Outcome outcome = solver.solve(kEnough);
  CHECK_EQ(fault_of(program, solver, outcome), std::string());
  return outcome;
}

// The certified optimum: infinite if there is no feasible point or no least objective.
double cold_optimum(const Program& program) {
  const auto solver = make_active_set(program, {});
  const Outcome outcome = checked_solve(program, *solver);
  if (outcome == Outcome::optimal) return solver->objective();
  return outcome == Outcome::infeasible ? kInf : -kInf;
}

void change_some_bounds(Random& random, Program& program, Relaxation& solver, const Program& original) {
  for (int count = random.integer(1, 4); count > 0; --count) {
    const int k = random.integer(0, program.columns() + program.rows() - 1);
    const int row = k - program.columns();
    double& lower = row < 0 ? program.lower[k] : program.row_lower[row];
    double& upper = row < 0 ? program.upper[k] : program.row_upper[row];
    lower = lower_of(original, k);
    upper = upper_of(original, k);
    const double split = std::clamp<double>(random.integer(-3, 3), lower, upper);
    if (row < 0 && random.chance(0.4)) lower = split;
    if (row < 0 && random.chance(0.4)) upper = split;
    if (random.chance(0.1)) (random.chance(0.5) ? lower = -kInf : upper = kInf);
    solver.set_bounds(k, lower, upper);
  }
}

TEST_CASE("a cold solve ends with a certificate") {
  std::map<Outcome, int> seen;
  for (int seed = 0; seed < seeds(3000); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Program program = random_qp(random, shape_for(seed));
    ++seen[checked_solve(program, *solver_for(program, seed))];
  }
  CHECK(seen[Outcome::optimal] > 1000);
  CHECK(seen[Outcome::infeasible] > 50);
  CHECK(seen[Outcome::unbounded] > 50);
}

TEST_CASE("a warm solve ends with a certificate, whatever came before it") {
  for (int seed = 0; seed < seeds(800); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Program original = random_qp(random, shape_for(seed));
    Program program = original;
    auto solver = solver_for(program, seed);
    WorkingSet saved;
    solver->save_working_set(saved);
    for (int step = 0; step < 15; ++step) {
      CAPTURE(step);
      change_some_bounds(random, program, *solver, original);
      std::vector<double> numbers(program.columns());
      for (double& number : numbers) number = random.integer(-4, 4);
      std::vector<State> states(program.columns() + program.rows());
      for (State& state : states) state = static_cast<State>(random.integer(0, 3));
      const int action = random.integer(0, 11);
      if (action == 0) saved.assign(states);
      if (action <= 2) solver->load_working_set(saved);
      if (action == 3) solver->start_from(numbers);
      if (action == 4) solver->set_costs(program.cost = numbers);
      if (action == 5) solver = solver->clone();
      if (action == 6) (void)solver->solve({.iterations = random.integer(0, 3)});
      if (action == 7) (void)solver->solve({.cutoff = solver->objective()});
      if (action >= 6 && random.chance(0.5)) change_some_bounds(random, program, *solver, original);
      checked_solve(program, *solver);
      if (random.chance(0.3)) solver->save_working_set(saved);
    }
  }
}

TEST_CASE("a larger program is solved cold, and again from its solution in a few steps") {
  std::int64_t cold_steps = 0;
  std::int64_t warm_steps = 0;
  for (int seed = 0; seed < seeds(40); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Program program =
        random_qp(random, {.most_columns = 200, .most_rows = 150, .definite = seed % 2 == 0});
    const auto cold = make_active_set(program, {});
    if (checked_solve(program, *cold) != Outcome::optimal) continue;
    const auto warm = make_active_set(program, {});
    warm->start_from(cold->values().first(program.columns()));
    checked_solve(program, *warm);
    cold_steps += cold->iterations();
    warm_steps += warm->iterations();
  }
  CHECK(4 * warm_steps < cold_steps);
}

TEST_CASE("a few dense rows and columns are solved in work that grows gently") {
  const auto work_for = [](int n) {
    Random random(n);
    Dense rows = random_dense(random, 4, n, 0.9, true);
    Program program{.by_column = compress(rows).transposed(n),
                    .lower = std::vector(n, -0.9),
                    .upper = std::vector(n, kInf),
                    .row_lower = std::vector(4, 1.0),
                    .row_upper = std::vector(4, 1.0)};
    for (int j = 0; j < n; ++j) {
      program.cost.push_back(random.uniform(-1.0, 1.0));
      program.hessian.push(j, random.integer(1, 3));
      program.hessian.end_line();
    }
    const auto solver = make_active_set(program, {});
    CHECK(checked_solve(program, *solver) == Outcome::optimal);
    return solver->work();
  };
  CHECK(work_for(4000) < 20 * work_for(500));
}

TEST_CASE("a cutoff is claimed exactly when the optimum is above it, with a valid bound") {
  int early = 0;
  for (int seed = 0; seed < seeds(500); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Program original = random_qp(random, shape_for(seed));
    Program program = original;
    const auto solver = solver_for(program, seed);
    for (int step = 0; step < 8; ++step) {
      change_some_bounds(random, program, *solver, original);
      const double optimum = cold_optimum(program);
      const double distance = random.uniform(0.01, 9.0) * (random.chance(0.7) ? 1.0 : -1.0);
      const double cutoff = (std::isfinite(optimum) ? optimum : 0.0) - distance;
      const Outcome outcome = solver->solve({.cutoff = cutoff});
      if (outcome != Outcome::cutoff) {
        CHECK_EQ(fault_of(program, *solver, outcome), std::string());
        CHECK((outcome == Outcome::infeasible || optimum <= cutoff));
        continue;
      }
      CHECK(solver->objective() > cutoff);
      CHECK((solver->objective() <= optimum || is_close(solver->objective(), optimum)));
      early += static_cast<int>(solver->objective() < optimum - 1e-3);
    }
  }
  CHECK(early > 200);
}

TEST_CASE("a trial agrees with a cold solve and leaves no trace") {
  int compared = 0;
  for (int seed = 0; seed < seeds(500); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Program program = random_qp(random, shape_for(seed));
    const auto solver = solver_for(program, seed);
    if (solver->solve(kEnough) != Outcome::optimal) continue;
    const double parent = solver->objective();
    for (int step = 0; step < 6; ++step) {
      // As reduced-cost fixing does, between trials.
      if (const int k = random.integer(0, program.columns() - 1); solver->states()[k] == State::at_lower)
        solver->set_bounds(k, program.lower[k], program.upper[k] = program.lower[k]);
      Program child = program;
      const int j = random.integer(0, program.columns() - 1);
      const double split = std::clamp<double>(random.integer(-3, 3), child.lower[j], child.upper[j]);
      (random.chance(0.5) ? child.lower[j] : child.upper[j]) = split;
      const Limits limits{.cutoff = step % 2 == 0 ? kInf : parent + std::sqrt(5.0),
                          .iterations = step < 2 ? 1 : 1000};
      const Trial trial = solver->trial(j, child.lower[j], child.upper[j], limits);
      const double optimum = cold_optimum(child);
      if (trial.outcome == Outcome::optimal) {
        CHECK(is_close(trial.objective, optimum));
        ++compared;
      } else if (trial.outcome == Outcome::cutoff) {
        CHECK(optimum > limits.cutoff);
      } else if (trial.outcome == Outcome::infeasible) {
        CHECK(optimum == kInf);
      } else {
        CHECK((trial.outcome == Outcome::limit && step < 2));
      }
      CHECK(solver->objective() == parent);
      CHECK_EQ(fault_of_optimum(program, *solver), std::string());
    }
    const std::int64_t before = solver->iterations();
    checked_solve(program, *solver);
    CHECK(solver->iterations() == before);
  }
  CHECK(compared > 1000);
}

TEST_CASE("rows are added and dropped warm") {
  for (int seed = 0; seed < seeds(500); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Program program = random_qp(random, shape_for(seed));
    const int n = program.columns();
    const auto solver = solver_for(program, seed);
    WorkingSet first;
    for (int step = 0; step < 8; ++step) {
      CAPTURE(step);
      checked_solve(program, *solver);
      if (step == 0) solver->save_working_set(first);
      const SparseMatrix old_rows = program.by_column.transposed(program.rows());
      const Program old = program;
      SparseMatrix rows;
      program.row_lower.clear();
      program.row_upper.clear();
      const auto append = [&](const SparseMatrix& from, int i, double lower, double upper) {
        for (int e = from.start[i]; e < from.start[i + 1]; ++e) rows.push(from.index[e], from.value[e]);
        rows.end_line();
        program.row_lower.push_back(lower);
        program.row_upper.push_back(upper);
      };
      std::vector<std::uint8_t> marks(old.rows());
      for (int i = 0; i < old.rows(); ++i) {
        marks[i] = static_cast<std::uint8_t>(step % 2 == 1 && random.chance(0.2));
        if (marks[i] == 0) append(old_rows, i, old.row_lower[i], old.row_upper[i]);
      }
      solver->drop_rows(marks);
      const SparseMatrix cuts = compress(random_dense(random, random.integer(0, 2), n, 0.5, true));
      const std::vector<double> lower(cuts.lines(), -kInf);
      const std::vector<double> upper(cuts.lines(), random.integer(-1, 4));
      for (int i = 0; i < cuts.lines(); ++i) append(cuts, i, lower[i], upper[i]);
      solver->add_rows(cuts, lower, upper);
      program.by_column = rows.transposed(n);
      if (step == 6) solver->load_working_set(first);
    }
  }
}

TEST_CASE("the objective's scale does not change the answer") {
  for (int seed = 0; seed < seeds(300); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Program program = random_qp(random, shape_for(seed));
    program.offset = 0.0;
    const double optimum = cold_optimum(program);
    for (const double factor : {1e-8, 1e9}) {
      Program scaled = program;
      for (double& cost : scaled.cost) cost *= factor;
      for (double& element : scaled.hessian.value) element *= factor;
      const auto solver = solver_for(scaled, seed);
      const Outcome outcome = solver->solve(kEnough);
      if (std::isfinite(optimum)) {
        CHECK((outcome == Outcome::optimal && is_close(solver->objective() / factor, optimum)));
      } else {
        CHECK(outcome == (optimum > 0.0 ? Outcome::infeasible : Outcome::unbounded));
      }
    }
  }
}

TEST_CASE("a tableau row has a 1 on its basic variable and 0 on the others") {
  int seen = 0;
  for (int seed = 0; seed < seeds(600); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Program program = random_qp(random, shape_for(seed));
    const int n = program.columns();
    const auto solver = solver_for(program, seed);
    if (solver->solve(kEnough) != Outcome::optimal) continue;
    std::vector<int> rows;
    std::vector<double> weights;
    for (int basic = 0; basic < n + program.rows(); ++basic) {
      if (!solver->tableau_row(basic, rows, weights)) continue;
      seen += static_cast<int>(rows.size() > 1);
      std::vector<double> y(program.rows());
      for (std::size_t t = 0; t < rows.size(); ++t) y[rows[t]] = weights[t];
      for (int k = 0; k < n + program.rows(); ++k) {
        if (solver->states()[k] == State::basic)
          CHECK(is_close(k < n ? program.by_column.dot(k, y.data()) : -y[k - n], k == basic ? 1.0 : 0.0));
      }
    }
  }
  CHECK(seen > 300);
}

TEST_CASE("every instruction set gives the same bits") {
  for (int seed = 0; seed < seeds(60); ++seed) {
    CAPTURE(seed);
    const auto trace = [seed](dense::InstructionSet set) {
      Random random(seed);
      const Program original = random_qp(random, {.most_columns = 70, .most_rows = 40, .definite = true});
      Program program = original;
      dense::DualSolver solver(program, {}, set);
      std::vector<double> numbers;
      for (int step = 0; step < 5; ++step) {
        checked_solve(program, solver);
        numbers.insert(numbers.end(), solver.values().begin(), solver.values().end());
        numbers.insert(numbers.end(), solver.multipliers().begin(), solver.multipliers().end());
        change_some_bounds(random, program, solver, original);
      }
      return numbers;
    };
    const std::vector<double> portable = trace(dense::InstructionSet::portable);
    for (const auto set : {dense::InstructionSet::eight_plain_lanes, dense::InstructionSet::avx2,
                           dense::InstructionSet::avx512}) {
      if (set <= dense::widest_instruction_set()) CHECK(trace(set) == portable);
    }
  }
}

TEST_CASE("the dense method declines a singular Hessian, and hands over to the sparse one when asked") {
  int accepted = 0;
  for (int seed = 0; seed < seeds(200); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Program original = random_qp(random, shape_for(seed));
    Program program = original;
    auto solver = make_dense_if_suited(program, {});
    if (shape_for(seed).definite) REQUIRE(solver != nullptr);
    if (solver == nullptr) continue;
    ++accepted;
    for (int step = 0; step < 4; ++step) {
      const std::int64_t work = solver->work();
      change_some_bounds(random, program, *solver, original);
      if (step == 2) solver->reset(true);
      solver = solver->clone();
      checked_solve(program, *solver);
      CHECK(solver->work() > work);
    }
  }
  CHECK(accepted < seeds(120));
}

TEST_CASE("an indefinite objective ends at a stationary point or on a descending ray") {
  std::map<Outcome, int> seen;
  for (int seed = 0; seed < seeds(800); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Shape shape = shape_for(seed);
    shape.convex = false;
    shape.boxed = seed % 5 < 3;
    const Program original = random_qp(random, shape);
    Program program = original;
    const auto solver = make_active_set(program, {.convex = false});
    for (int step = 0; step < 4; ++step) {
      CAPTURE(step);
      ++seen[checked_solve(program, *solver)];
      change_some_bounds(random, program, *solver, original);
    }
  }
  CHECK(seen[Outcome::optimal] > 1000);
  CHECK(seen[Outcome::unbounded] > 100);
}

Program two_columns(const Dense& hessian) {
  return {.by_column = compress({{}, {}}),
          .hessian = compress(hessian),
          .cost = {0.0, 0.0},
          .lower = {-1.0, -1.0},
          .upper = {2.0, 2.0}};
}

TEST_CASE("a start at a saddle point is left") {
  const auto solver = make_active_set(two_columns({{1.0, 0.0}, {0.0, -1.0}}), {.convex = false});
  solver->start_from(std::vector{0.0, 0.0});
  REQUIRE(solver->solve({}) == Outcome::optimal);
  CHECK(solver->objective() <= -0.5);
}

TEST_CASE("limits on the reduced Hessian and a request to stop are honoured") {
  Program program = two_columns({{2.0, 1.0}, {1.0, 2.0}});
  program.cost = {-1.0, -1.0};
  CHECK(make_active_set(program, {.hessian_limit = 1})->solve({}) == Outcome::hessian_limit);
  CHECK(make_active_set(program, {.hessian_limit = 2})->solve({}) == Outcome::optimal);
  program.lower[0] = 0.45;
  CHECK(make_active_set(program, {.should_stop = [] { return true; }})->solve({}) == Outcome::interrupted);
}

}  // namespace
}  // namespace bough::qp::testing
