// Sixteen callers solve a mix of models at once, while solves are cancelled, callbacks throw and allocations
// fail.
#include <doctest/doctest.h>

#include <array>
#include <atomic>
#include <filesystem>
#include <thread>

#include "bough/arena.h"
#include "bough/async.h"
#include "bough/checkpoint.h"
#include "bough/solver.h"
#include "engine/search/small_models.h"
#include "faulty_heap.h"

namespace bough::testing {
namespace {

constexpr int kCallers = 16;
#if defined(NDEBUG)
constexpr int kSolves = 10'000;
#else
constexpr int kSolves = 640;  // under a sanitizer
#endif

struct Known {
  std::shared_ptr<const Model> model;
  std::optional<double> optimum;
};

struct Thrown {};

enum Ending : std::uint8_t { finished, cancelled, thrown, out_of_memory, wrong, endings };

std::vector<Known> known_models() {
  std::vector<Known> models;
  for (int seed = 0; seed < 24; ++seed) {
    qp::Random random(seed);
    Model model = integer_model(random, 5 + seed % 4, 2 + seed % 3);
    for (int j = 0; seed % 3 == 0 && j < 4 + seed % 2; ++j) model.hessian.push_back({j, j, 2.0});
    if (seed % 5 == 0) model.special_ordered_sets.push_back({1, {{0, 1.0}, {1, 2.0}, {2, 3.0}}});
    if (seed % 8 == 7) {
      for (Column& column : model.columns) column.type = ColumnType::continuous;
    }
    const auto optimum =
        seed % 8 == 7 ? solve(model, exact_options(1)).objective : best_by_enumeration(model);
    models.push_back({std::make_shared<const Model>(std::move(model)), optimum});
  }
  return models;
}

Ending ending_of(const Known& known, const Result& result) {
  const double optimum = known.optimum.value_or(kInfinity);
  if (result.objective &&
      (!check_solution(*known.model, result.values).feasible() || *result.objective < optimum - 1e-4))
    return wrong;
  if (result.bound.value_or(-kInfinity) > optimum + 1e-4) return wrong;
  if (result.status == Status::interrupted || result.status == Status::time_limit) return cancelled;
  if (result.status == Status::memory_limit) return out_of_memory;
  if (!known.optimum) return result.status == Status::infeasible ? finished : wrong;
  return result.status == Status::optimal && result.objective.value_or(kInfinity) < optimum + 1e-4 ? finished
                                                                                                   : wrong;
}

Ending solve_one(const Known& known, const std::shared_ptr<Arena>& arena, Solver& solver,
                 qp::Random& random) {
  Options options =
      random.chance(0.5) ? tree_options(random.integer(1, 3)) : exact_options(random.integer(1, 2));
  options.deterministic = random.chance(0.2);
  if (random.chance(0.1)) options.pool_size = 3;
  if (random.chance(0.5)) options.arena = arena;
  const int mishap = random.integer(0, 7);
  if (mishap == 0) options.time_limit = random.uniform(0.0, 1e-3);

  std::stop_source stop;
  int events_left = random.integer(0, 12);  // unguarded, since no two callbacks may run at once
  const auto event = [&](const auto&) {
    if (events_left-- != 0) return;
    if (mishap == 1) stop.request_stop();
    if (mishap == 2) throw Thrown();
  };
  Callbacks callbacks{.on_progress = event, .on_node = event, .on_solution = event};
  if (random.chance(0.2)) callbacks.on_span = event;
  if (random.chance(0.2)) callbacks.on_checkpoint = event;
  if (random.chance(0.1)) callbacks.lazy_constraints = [](auto) { return std::vector{Variable{0} <= 9}; };
  try {
    if (mishap == 3) {
      SolveHandle handle = solve_async(known.model, options, callbacks);
      handle.wait_for(std::chrono::microseconds(random.integer(0, 2000)));
      handle.cancel();
      return ending_of(known, handle.wait());
    }
    const bool is_warm = random.chance(0.2);
    if (mishap == 4 || mishap == 5) fail_own_allocation(random.integer(0, 1 << random.integer(4, 11)));
    const Result result = is_warm ? solver.solve(*known.model, options, callbacks, stop.get_token())
                                  : solve(*known.model, options, callbacks, stop.get_token());
    fail_own_allocation(-1);
    return ending_of(known, result);
  } catch (const Thrown&) {
    return mishap == 2 ? thrown : wrong;
  } catch (const std::bad_alloc&) {
    // A handle's own thread can fail before its solve has begun.
    return mishap == 3 ? out_of_memory : wrong;
  }
}

std::ptrdiff_t threads_alive() {
  const std::filesystem::directory_iterator tasks("/proc/self/task");
  return std::distance(begin(tasks), end(tasks));
}

TEST_CASE("many callers, with mishaps: every answer is right, and nothing is left behind") {
  fail_own_allocation(-1);
  const std::vector<Known> models = known_models();
  const auto arena = std::make_shared<Arena>(2);
  std::array<std::atomic<int>, endings> counts{};
  std::atomic<int> first_wrong = -1;
  const auto run_solves = [&](int first, int last) {
    std::atomic<int> next = first;
    std::vector<std::jthread> callers(kCallers);
    for (std::jthread& caller : callers) {
      caller = std::jthread([&] {
        fail_own_allocation(-1);
        Solver solver;
        for (int number = next++; number < last; number = next++) {
          qp::Random random(number);
          const Ending ending = solve_one(models[number % models.size()], arena, solver, random);
          if (counts[ending]++ == 0 && ending == wrong) first_wrong = number;
        }
      });
    }
  };
  const std::ptrdiff_t threads_before = threads_alive();
  run_solves(0, kSolves / 10);
  const std::int64_t blocks = blocks_in_use();
  fail_other_allocations(3001);
  run_solves(kSolves / 10, kSolves);
  fail_other_allocations(0);

  CHECK_MESSAGE(counts[wrong] == 0, "first at solve ", first_wrong.load());
  CHECK(counts[finished] > kSolves / 3);
  for (const Ending ending : {cancelled, thrown, out_of_memory}) CHECK(counts[ending] > kSolves / 50);
  CHECK(arena->working() + arena->waiting() == 0);
  CHECK(blocks_in_use() <= blocks + available_threads());
  // Only oneTBB's pool stays. A joined thread may be listed for a moment longer.
  while (threads_alive() > threads_before + std::thread::hardware_concurrency()) std::this_thread::yield();
}

TEST_CASE("whichever allocation fails, a solve ends cleanly") {
  const std::vector<Known> models = known_models();
  const int step = kSolves < 1000 ? 97 : 7;
  for (const int number : {0, 1, 3, 7}) {
    int failures = 0;
    for (int after = 0, clean_runs = 0; clean_runs < 10; after += step) {
      const std::int64_t blocks = blocks_in_use();
      const Options options = exact_options(1);
      fail_own_allocation(after);
      Result result = solve(*models[number].model, options);
      fail_own_allocation(-1);
      const Ending ending = ending_of(models[number], std::exchange(result, {}));
      const bool is_clean = ending != wrong && blocks_in_use() == blocks;
      REQUIRE_MESSAGE(is_clean, "model ", number, ", allocation ", after);
      clean_runs = ending == finished ? clean_runs + 1 : 0;
      failures += static_cast<int>(ending == out_of_memory);
    }
    CHECK(failures > 0);
  }
}

}  // namespace
}  // namespace bough::testing
