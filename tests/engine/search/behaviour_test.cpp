// Limits, events, starts and awkward numbers.
#include <set>
#include <stdexcept>
#include <string>
#include <thread>

#include "small_models.h"

namespace bough::testing {
namespace {

Model knapsack_model() {
  qp::Random random(4);
  return integer_model(random, 10, 3);
}

TEST_CASE("a limit is named, and what is reported stays valid") {
  const Model model = knapsack_model();
  const double optimum = best_by_enumeration(model).value();
  Options options = classic_options();
  options.node_selection = NodeSelection::deep;
  Status expected = Status::node_limit;
  SUBCASE("nodes") { options.node_limit = 3; }
  SUBCASE("depth") {
    options.depth_limit = 1;
    expected = Status::depth_limit;
  }
  SUBCASE("first solution") {
    options.first_solution = true;
    expected = Status::first_solution;
  }
  const Result result = solve(model, options);
  CHECK(result.status == expected);
  CHECK(result.nodes <= options.node_limit);
  CHECK(result.bound.value() <= optimum + 1e-9);
  CHECK(result.objective.value_or(kInfinity) >= optimum - 1e-9);
  CHECK(result.details.columns.size() == model.columns.size());
}

TEST_CASE("the node limit is exact on several threads") {
  for (const int threads : {1, 4}) {
    const Result result = solve(hard_model(5), {.node_limit = 500, .threads = threads});
    CHECK(result.status == Status::node_limit);
    CHECK(result.nodes == 500);
  }
}

TEST_CASE("a root that runs out of iterations or time proves nothing") {
  Options options = classic_options();
  options.iteration_limit = 1;
  const Result result = solve(hard_model(5), options);
  CHECK(result.status == Status::iteration_limit);
  CHECK(result.root_state == RootState::iteration_limit);
  CHECK(!result.bound);
  CHECK(solve(hard_model(5), {.time_limit = 0.0}).status == Status::time_limit);
}

TEST_CASE("an objective bound keeps only better solutions, in either sense") {
  Model model = knapsack_model();
  const double optimum = best_by_enumeration(model).value();
  for (const double sign : {1.0, -1.0}) {
    for (Options options : {exact_options(1), classic_options()}) {
      options.objective_bound = sign * (optimum + 0.01);
      check_result(model, solve(model, options), sign * optimum);
      options.objective_bound = sign * (optimum - 0.01);
      const Result result = solve(model, options);
      CHECK(result.status == Status::cutoff);
      CHECK(!result.objective);
    }
    model.sense = Sense::maximize;
    for (Column& column : model.columns) column.cost = -column.cost;
  }
}

TEST_CASE("a loose gap ends early, within that gap and with a valid bound") {
  for (int seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    const Model model = integer_model(random, 9, 2);
    const std::optional<double> optimum = best_by_enumeration(model);
    if (!optimum) continue;
    const Result result = solve(model, {.relative_gap = 0.2, .threads = 1});
    CHECK(result.status == Status::optimal);
    CHECK(result.gap.value() <= 0.2);
    CHECK(result.bound.value() <= *optimum + 1e-9);
  }
}

TEST_CASE("a stop request keeps the best solution") {
  const Model model = hard_model(6);
  for (const int threads : {1, 2}) {
    const std::stop_source source;
    int solutions = 0;
    const Callbacks callbacks{.on_progress = [&](const Progress& progress) {
      if (!progress.found_by.empty() && ++solutions == 2) source.request_stop();
    }};
    const Result result = solve(model, {.threads = threads}, callbacks, source.get_token());
    CHECK(result.status == Status::interrupted);
    CHECK(check_solution(model, result.values).feasible());
    CHECK(result.bound.value_or(0.0) <= result.objective.value());
  }
}

TEST_CASE("an exception from a callback comes out of solve") {
  const Callbacks callbacks{.on_node = [](const NodeRecord& node) {
    if (node.node == 40) throw std::logic_error("enough");
  }};
  CHECK_THROWS_AS((void)solve(hard_model(6), {.threads = 2}, callbacks), std::logic_error);
}

TEST_CASE("nodes are numbered in order, each after its parent") {
  std::int64_t count = 0;
  bool is_ordered = true;
  const Callbacks callbacks{.on_node = [&](const NodeRecord& node) {
    is_ordered = node.node == ++count && node.parent < node.node && is_ordered;
  }};
  const Result result = solve(hard_model(5), {.node_limit = 300, .threads = 4}, callbacks);
  CHECK(is_ordered);
  CHECK(count == result.nodes);
}

TEST_CASE("one thread repeats itself, also beside other solves") {
  const Model model = hard_model(4);
  const Options options{.node_limit = 1000, .threads = 1};
  const Result alone = solve(model, options);
  std::vector<Result> results(3);
  {
    std::vector<std::jthread> threads;
    threads.reserve(results.size());
    for (Result& result : results) threads.emplace_back([&] { result = solve(model, options); });
  }
  for (const Result& result : results) {
    CHECK(result.iterations == alone.iterations);
    CHECK(result.values == alone.values);
  }
}

TEST_CASE("a start is taken, completed, or reported and used as a hint") {
  const Model model = knapsack_model();
  const Result best = solve(model, exact_options(1));
  Options options = exact_options(1);
  options.first_solution = true;
  options.initial_point = best.values;
  std::string source;
  std::string warning;
  const Callbacks callbacks{.on_progress = [&](const Progress& progress) { source += progress.found_by; },
                            .on_warning = [&](std::string_view text) { warning = text; }};
  bool is_infeasible = false;
  SUBCASE("whole") { CHECK(solve(model, options).objective == best.objective); }
  SUBCASE("partial") { std::fill_n(options.initial_point.begin(), 4, std::nan("")); }
  SUBCASE("infeasible") {
    for (std::size_t j = 0; j < 3; ++j) options.initial_point[j] = model.columns[j].upper + 1.0;
    is_infeasible = true;
  }
  const Result result = solve(model, options, callbacks);
  CHECK(source == "initial point");
  CHECK(warning.starts_with("the initial point is infeasible") == is_infeasible);
  CHECK(check_solution(model, result.values).feasible());
}

TEST_CASE("a binary within the integrality tolerance of zero opens nothing behind a big coefficient") {
  Model model;
  const int flow = model.add_column({.upper = kInfinity, .cost = 1.0});
  const int open = model.add_column({0.0, 1.0, 1000.0, ColumnType::integer});
  const int other = model.add_column({.cost = 50.0});
  model.add_row({.upper = 0.0}, {{flow, 1.0}, {open, -1e8}});
  model.add_row({.lower = 5.0}, {{flow, 1.0}, {other, 1.0}});
  for (const Options& options : {exact_options(1), tree_options(1), classic_options()})
    check_result(model, solve(model, options), 250.0);
}

TEST_CASE("logic with no usable big-M is exact, and can bound an unbounded relaxation") {
  Model model{.sense = Sense::maximize};
  const int x = model.add_column({.cost = 1.0});
  const int z = model.add_column({0.0, 1.0, -2.0, ColumnType::integer});
  const int lot = model.add_column({4.0, kInfinity, -1.0, ColumnType::semi_continuous});
  model.indicators.push_back({model.add_row({.upper = 10.0}, {{x, 1.0}}), z, true});
  model.add_row({.lower = 0.0}, {{lot, 1.0}, {z, -1.0}});
  for (const Options& options : {exact_options(1), classic_options()})
    CHECK(solve(model, options).status == Status::unbounded);
  model.indicators.push_back({model.add_row({.upper = 3.0}, {{x, 1.0}}), z, false});
  for (const Options& options : {exact_options(1), classic_options()})
    check_result(model, solve(model, options), 4.0);
}

TEST_CASE("an unbounded relaxation without an integer point is infeasible") {
  Model model;
  model.add_column({.cost = -1.0});
  const int x = model.add_column({0.0, 9.0, 0.0, ColumnType::integer});
  const int y = model.add_column({0.0, 9.0, 0.0, ColumnType::integer});
  model.add_row({1.0, 1.0}, {{x, 2.0}, {y, -2.0}});
  for (const Options& options : {exact_options(1), classic_options()})
    CHECK(solve(model, options).status == Status::infeasible);
}

TEST_CASE("the scale of the objective does not change the solution") {
  const Model model = knapsack_model();
  const double optimum = best_by_enumeration(model).value();
  for (const double factor : {1e-8, 1e9}) {
    Model scaled = model;
    for (Column& column : scaled.columns) column.cost *= factor;
    CHECK(solve(scaled, exact_options(1)).objective.value() / factor ==
          doctest::Approx(optimum).epsilon(1e-9));
  }
}

TEST_CASE("an indefinite objective on continuous columns is never called optimal") {
  Model model;
  model.add_column({-1.0, 2.0, 0.1});
  model.add_column({-1.0, 2.0, 0.0});
  model.add_column({0.0, 3.0, -1.0, ColumnType::integer});
  model.add_row({.upper = 2.5}, {{0, 1.0}, {1, 1.0}, {2, 1.0}});
  model.hessian = {{0, 0, -2.0}, {0, 1, 0.5}, {1, 1, -1.0}};
  bool was_warned = false;
  const Result result = solve(model, {}, {.on_warning = [&](std::string_view) { was_warned = true; }});
  CHECK(result.status == Status::local_optimum);
  CHECK(was_warned);
  CHECK(!result.bound);
  CHECK(check_solution(model, result.values).feasible());
}

TEST_CASE("models with no columns or no rows are valid") {
  Model model{.offset = 3.0};
  check_result(model, solve(model), 3.0);
  model.add_column({0.5, 7.5, -1.0, ColumnType::integer});
  for (const Options& options : {exact_options(2), classic_options()})
    check_result(model, solve(model, options), -4.0);
  model.add_row({1.0, 2.0});
  for (const Options& options : {exact_options(2), classic_options()})
    check_result(model, solve(model, options), std::nullopt);
}

}  // namespace
}  // namespace bough::testing
