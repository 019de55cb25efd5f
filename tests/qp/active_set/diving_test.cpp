// What a tree asks of a relaxation: stepping back, bounds from curvature and supports, and nodes that
// allocate nothing.
#include <doctest/doctest.h>

#include <bit>
#include <cstdlib>
#include <new>
#include <numeric>
#include <set>

#include "active_set/active_set.h"
#include "bough/qp/curvature.h"
#include "bough/qp/stacked_relaxation.h"
#include "bough/qp/support_walk.h"
#include "dense/kernels.h"
#include "random_qp.h"

namespace {
long allocations = 0;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)
}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(size == 0 ? 1 : size);
}
[[gnu::noinline]] void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace bough::qp::testing {
namespace {

// Takes a whole number out of the column's range, on one side or the other.
void branch_at_random(Random& random, Program& program, Relaxation& solver) {
  const int j = random.integer(0, program.columns() - 1);
  const double split = std::clamp<double>(random.integer(-3, 3), program.lower[j], program.upper[j]);
  (random.chance(0.5) ? program.lower[j] : program.upper[j]) = split;
  solver.set_bounds(j, program.lower[j], program.upper[j]);
}

// Returns the number of optimal nodes.
int walk_tree(Random& random, const Program& program, StackedRelaxation& solver, int depth) {
  const Outcome outcome = solver.solve({});
  REQUIRE_EQ(fault_of(program, solver, outcome), std::string());
  int optimal = static_cast<int>(outcome == Outcome::optimal);
  const std::vector<double> values(solver.values().begin(), solver.values().end());
  for (int child = 0; child < 2 && depth > 0 && outcome == Outcome::optimal; ++child) {
    Program below = program;
    solver.push();
    for (int changes = random.integer(1, 3); changes > 0; --changes) branch_at_random(random, below, solver);
    optimal += walk_tree(random, below, solver, depth - 1);
    for (int j = 0; j < program.columns(); ++j) solver.set_bounds(j, program.lower[j], program.upper[j]);
    solver.pop();
    CHECK(std::equal(values.begin(), values.end(), solver.values().begin()));
    CHECK_EQ(fault_of_optimum(program, solver), std::string());
  }
  return optimal;
}

TEST_CASE("a stacked relaxation returns to each node of a tree") {
  int optimal = 0;
  for (int seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Program program = random_qp(random, {.most_columns = 20, .definite = true});
    const auto solver = make_stacked_relaxation(program, {});
    REQUIRE(solver != nullptr);
    optimal += walk_tree(random, program, *solver, 4);
  }
  CHECK(optimal > 1000);
}

TEST_CASE("curvature never promises more than a move costs, and is exact where no bound is in the way") {
  int compared = 0;
  int exact = 0;
  for (int seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Program program = random_qp(random, {.most_rows = 4, .definite = seed % 4 != 0});
    const bool is_free = seed % 4 == 1;
    for (int i = 0; i < program.rows() && is_free; ++i) {
      if (program.row_lower[i] < program.row_upper[i]) program.row_lower[i] = -(program.row_upper[i] = kInf);
    }
    std::vector<int> columns;
    for (int j = 0; j < program.columns(); ++j) {
      if (is_free) program.lower[j] = -(program.upper[j] = kInf);
      if (program.in_hessian(j) && (is_free || random.chance(0.7))) columns.push_back(j);
    }
    const auto curvature = seed % 8 == 5 ? make_stacked_relaxation(program, {})->curvature(columns)
                                         : make_curvature(program, columns);
    if (curvature == nullptr) continue;
    std::vector<int> unheld;
    for (int p = 0; p < std::ssize(columns); ++p) {
      // A hold that is released leaves no trace.
      const int count = static_cast<int>(curvature->held().size());
      curvature->hold(p);
      const int j = columns[p];
      if (random.chance(0.3)) {
        program.lower[j] = program.upper[j] = std::clamp(1.0, program.lower[j], program.upper[j]);
      } else {
        curvature->release_to(count);
        unheld.push_back(p);
      }
    }
    const auto solver = make_active_set(program, {});
    if (solver->solve({}) != Outcome::optimal) continue;
    for (const int p : unheld) {
      const int j = columns[p];
      const double distance = random.uniform(-2.0, 2.0);
      const double target = solver->values()[j] + distance;
      if (target < program.lower[j] || target > program.upper[j]) continue;
      const double promised =
          std::abs(distance * solver->multipliers()[j]) + 0.5 * distance * distance / curvature->give()[p];
      const Trial moved = solver->trial(j, target, target, {});
      if (moved.outcome != Outcome::optimal) continue;
      const double cost = moved.objective - solver->objective();
      CHECK(promised <= cost + 1e-7);
      ++compared;
      if (!is_free) continue;
      CHECK(promised > 0.99 * cost);
      ++exact;
    }
  }
  CHECK(compared > 500);
  CHECK(exact > 200);
}

TEST_CASE("a walk visits each support whose least objective is below the cutoff, and few others") {
  int below = 0;
  int needless = 0;
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Program program = random_qp(random, {.most_columns = 11, .most_rows = 2, .definite = seed % 2 == 0});
    const int listed = program.columns() - random.integer(0, 1);
    for (int i = 0; i < program.rows(); ++i) {
      if (program.row_lower[i] < program.row_upper[i]) program.row_lower[i] = -(program.row_upper[i] = kInf);
    }
    std::vector<int> columns(program.columns());
    std::iota(columns.begin(), columns.end(), 0);
    const auto walk =
        make_support_walk(program, std::span(columns).first(listed), std::span(columns).subspan(listed));
    if (walk == nullptr) continue;
    std::set<unsigned> visited;
    SupportVisitor visitor{random.integer(0, 2), random.integer(2, 4), random.uniform(-15.0, 5.0)};
    visitor.spend = [](std::int64_t /*work*/) { return true; };
    visitor.visit = [&](std::span<const int> support) {
      unsigned bits = 0;
      for (const int p : support) bits |= 1U << p;
      return visited.insert(bits).second;
    };
    REQUIRE(walk->run(visitor));
    for (unsigned bits = 0; bits < 1U << listed; ++bits) {
      if (std::popcount(bits) < visitor.least || std::popcount(bits) > visitor.most) continue;
      for (int j = 0; j < program.columns(); ++j)
        program.lower[j] = -(program.upper[j] = j >= listed || ((bits >> j) & 1U) != 0 ? kInf : 0.0);
      const Outcome outcome = make_active_set(program, {})->solve({.cutoff = visitor.cutoff});
      const bool is_below = outcome == Outcome::optimal || outcome == Outcome::unbounded;
      if (is_below) CHECK(visited.contains(bits));
      below += static_cast<int>(is_below);
      needless += static_cast<int>(seed % 2 == 0 && !is_below && visited.contains(bits));
    }
  }
  CHECK(below > 1000);
  CHECK(needless < 20);
}

TEST_CASE("every instruction set finds the same gains") {
  int found = 0;
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const int length = dense::padded(random.integer(1, 40));
    std::array<dense::Vector, 3> data;
    for (int k = 0; k < length; ++k) {
      for (dense::Vector& vector : data) vector.push_back(random.uniform(0.5, 1.0));
    }
    const dense::Pivoting pivoting{0.2, random.uniform(-0.1, 0.1), random.uniform(1.5, 3.0)};
    bool expected = false;
    for (int k = 0; k < length; ++k) {
      expected = expected || std::pow(data[2][k] - pivoting.step * data[0][k], 2) >=
                                 pivoting.wanted * (data[1][k] - pivoting.inverse * data[0][k] * data[0][k]);
    }
    found += static_cast<int>(expected);
    for (int set = 0; set <= static_cast<int>(dense::widest_instruction_set()); ++set) {
      const dense::Kernels kernels = dense::kernels_for(static_cast<dense::InstructionSet>(set));
      CHECK(kernels.any_gain_reaches(data[0].data(), data[1].data(), data[2].data(), pivoting, length) ==
            expected);
    }
  }
  CHECK((found > 30 && found < 170));
}

TEST_CASE("once its buffers have grown, a warm solve allocates nothing") {
  std::int64_t iterations = 0;
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Program root = random_qp(random, {40, 25, true, true, seed % 2 == 0});
    const auto solver = seed % 4 == 0 ? make_relaxation(root, {}) : make_active_set(root, {});
    if (solver->solve({}) != Outcome::optimal) continue;
    WorkingSet at_root;
    WorkingSet at_node;
    solver->save_working_set(at_root);
    Program program = root;
    // The same dives each time: nodes, trials, a cutoff, and jumps back to the root.
    const auto dive = [&] {
      Random choices(seed);
      const long before = allocations;
      for (int node = 0; node < 60; ++node) {
        branch_at_random(choices, program, *solver);
        const double cutoff = node % 3 == 0 ? root.objective_at(root.lower) : kInf;
        if (solver->solve({.cutoff = cutoff}) == Outcome::optimal && node % 10 != 9) {
          const int j = choices.integer(0, root.columns() - 1);
          CHECK(solver->values().size() == solver->multipliers().size());
          CHECK(solver->trial(j, program.lower[j], program.lower[j], {}).outcome != Outcome::unbounded);
          solver->save_working_set(at_node);
          continue;
        }
        for (int j = 0; j < root.columns(); ++j)
          solver->set_bounds(j, program.lower[j] = root.lower[j], program.upper[j] = root.upper[j]);
        solver->load_working_set(at_root);
      }
      return allocations - before;
    };
    const auto start_over = [&] {
      solver->reset(false);
      REQUIRE(solver->solve({}) == Outcome::optimal);
    };
    CHECK(dive() > 0);
    for (int pass = 0; pass < 3; ++pass) {
      start_over();
      dive();
    }
    start_over();
    const std::int64_t before = solver->iterations();
    CHECK(dive() == 0);
    iterations += solver->iterations() - before;
  }
  CHECK(iterations > 3000);
}

}  // namespace
}  // namespace bough::qp::testing
