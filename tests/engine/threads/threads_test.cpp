// Handles, shared arenas and the deterministic search.
#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <thread>

#include "bough/arena.h"
#include "bough/async.h"
#include "bough/checkpoint.h"
#include "engine/search/small_models.h"
#include "problem/lanes.h"

namespace bough::testing {
namespace {

using namespace std::chrono_literals;

TEST_CASE("a handle can be polled, cancelled and dropped") {
  const auto endless = std::make_shared<const Model>(hard_model(7));
  SolveHandle handle = solve_async(endless, {.threads = 2, .progress_interval = 1e-3});
  while (!handle.progress().objective) REQUIRE_FALSE(handle.wait_for(1ms));
  CHECK_FALSE(handle.is_done());
  handle.cancel();
  const Result& result = handle.wait();
  CHECK(handle.is_done());
  CHECK(result.status == Status::interrupted);
  CHECK(check_solution(*endless, result.values).feasible());

  std::stop_source stop;
  handle = solve_async(endless, {}, {}, stop.get_token());
  stop.request_stop();
  CHECK(std::move(handle).wait().status == Status::interrupted);
  handle = solve_async(endless);
  handle = solve_async(Model{.offset = kInfinity});
  CHECK_THROWS_AS(handle.wait(), InputError);
}

TEST_CASE("an arena caps the threads at work, and short solves pass endless ones") {
  const auto endless = std::make_shared<const Model>(hard_model(7));
  qp::Random random(1);
  const Model quick = integer_model(random, 8, 3);
  for (const int cap : {1, 2}) {
    const auto arena = std::make_shared<Arena>(cap);
    std::atomic<int> inside = 0;
    std::atomic<bool> is_capped = true;
    std::vector<std::atomic<int>> nodes(4);
    std::vector<SolveHandle> handles;
    for (std::atomic<int>& count : nodes) {
      const auto on_node = [&](const NodeRecord&) {
        if (++inside > cap) is_capped = false;
        std::this_thread::yield();
        --inside;
        ++count;
      };
      Options options = tree_options(1 + static_cast<int>(handles.size()) % 2);
      options.cuts = true;
      options.arena = arena;
      handles.push_back(solve_async(endless, options, {.on_node = on_node}));
    }
    while (std::any_of(nodes.begin(), nodes.end(), [](const auto& count) { return count < 50; }))
      std::this_thread::sleep_for(1ms);
    check_result(quick, solve(quick, {.relative_gap = 0.0, .arena = arena}), best_by_enumeration(quick));
    CHECK(is_capped);
    handles.clear();
    CHECK(arena->working() + arena->waiting() == 0);
  }
}

TEST_CASE("a time limit holds while a solve waits for a seat") {
  const auto arena = std::make_shared<Arena>(1);
  std::atomic<bool> is_seated = false;
  std::atomic<bool> may_leave = false;
  const auto block = [&](const Result&) {
    is_seated = true;
    while (!may_leave) std::this_thread::sleep_for(1ms);
  };
  const SolveHandle blocker = solve_async(Model{}, {.arena = arena}, {.on_finish = block});
  while (!is_seated) std::this_thread::sleep_for(1ms);
  CHECK(solve(hard_model(3), {.time_limit = 0.01, .arena = arena}).status == Status::time_limit);
  may_leave = true;
}

TEST_CASE("lanes run each job once, and pass on what one throws") {
  std::vector<std::jthread> helpers;
  const engine::Lanes lanes{3,
                            [&](std::function<void()> helper) { helpers.emplace_back(std::move(helper)); }};
  std::vector<int> runs(500);
  lanes.for_each(500, [&](int number) { ++runs[number]; });
  const auto failing = [&](int number) {
    ++runs[number];
    if (number == 250) throw InputError("one job");
  };
  CHECK_THROWS_AS(lanes.for_each(500, failing), InputError);
  CHECK(std::count(runs.begin(), runs.end(), 2) == 500);
  CHECK(helpers.size() == 4);
}

TEST_CASE("a deterministic search repeats itself, however its threads are held up") {
  const Model hard = hard_model(5);
  qp::Random random(2);
  const Model solvable = integer_model(random, 26, 6);
  const std::vector<std::pair<const Model*, Options>> cases{
      {&solvable, {.relative_gap = 0.0, .threads = 2}},
      {&hard, {.work_limit = 20'000'000, .threads = 2}},
      {&hard, {.node_limit = 1500, .threads = 8}},
      {&hard, {.first_solution = true, .threads = 3, .heuristics = false}}};
  for (const auto& one : cases) {
    Options options = one.second;
    options.deterministic = true;
    const Result first = solve(*one.first, options);
    CAPTURE(to_string(first.status));
    if (options.node_limit != kNoLimit) CHECK(first.nodes == options.node_limit);
    if (one.first == &solvable) check_result(solvable, first, solve(solvable, exact_options(1)).objective);
    options.checkpoint_interval = 0.002;
    Callbacks meddling{.on_checkpoint = [](const Checkpoint&) {}};
    meddling.on_node = [&](const NodeRecord&) {
      if (random.chance(0.005)) std::this_thread::sleep_for(2ms);
    };
    for (const int seats : {1, 2}) {
      options.arena = std::make_shared<Arena>(seats);
      const Result next = solve(*one.first, options, meddling);
      CHECK(next.nodes == first.nodes);
      CHECK(next.work == first.work);
      CHECK(std::tie(next.status, next.values, next.bound) ==
            std::tie(first.status, first.values, first.bound));
    }
  }
}

}  // namespace
}  // namespace bough::testing
