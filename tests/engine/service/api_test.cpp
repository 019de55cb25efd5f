// Expressions, pools, lazy constraints, re-solves, limits and events, against enumeration.
#include <doctest/doctest.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "bough/arena.h"
#include "bough/solver.h"
#include "engine/search/small_models.h"
#include "support/process.h"
#include "threads/cpu_quota.h"

namespace bough::testing {
namespace {

// Of a model whose columns are all bounded integers, least first.
std::vector<double> all_objectives(const Model& model) {
  std::vector<double> objectives;
  std::vector<double> x;
  x.reserve(model.columns.size());
  for (const Column& column : model.columns) x.push_back(column.lower);
  for (std::size_t j = 0; j < x.size();) {
    const CheckResult point = check_solution(model, x, 1e-9);
    if (point.feasible()) objectives.push_back(point.objective);
    for (j = 0; j < x.size() && x[j] >= model.columns[j].upper; ++j) x[j] = model.columns[j].lower;
    if (j < x.size()) x[j] += 1.0;
  }
  std::sort(objectives.begin(), objectives.end());
  return objectives;
}

void add_squares(Model& model, qp::Random& random) {
  for (int j = 0; j < std::ssize(model.columns); ++j)
    model.hessian.push_back({j, j, random.uniform(1.0, 6.0)});
}

TEST_CASE("expressions mean what they say") {
  Model model;
  const Variable x = model.add_variable({.upper = 10, .type = ColumnType::integer});
  const Variable y = model.add_variable({.upper = 10});
  const std::vector<double> at{3.0, 5.0};
  LinearExpression twice = 2 * x - y / 5 + 1;
  twice += twice;
  CHECK(twice.value_at(at) == 12.0);
  const QuadraticExpression mixed = 7 - (x + 1) * (y - 2) * 2 + x * x / 3 - -(y * y) + (x - 3 * (x * y));
  CHECK(mixed.value_at(at) == doctest::Approx(7.0 - 24.0 + 3.0 + 25.0 + 3.0 - 45.0));
  model.minimize(mixed);
  CHECK(check_solution(model, at).objective == doctest::Approx(mixed.value_at(at)));
  CHECK_THROWS_AS(model.minimize(x * Variable{2}), InputError);

  model.add(2 * x + y <= 4 + x);
  model.add(y + 0.25 >= x);
  model.add(between(-1, x - y + 1, kInfinity));
  model.add(x <= kInfinity);
  model.maximize(3 * x + y);
  CHECK(model.hessian.empty());
  CHECK(solve(model).objective.value_or(0.0) == doctest::Approx(8.0));
  model.add(x + x == y - 1, "link");
  model.minimize((x - 0.8) * (x - 0.8) + y * 0.01);
  CHECK(solve(model).values == std::vector{1.0, 3.0});
}

TEST_CASE("a pool holds the best solutions") {
  int full_pools = 0;
  for (int seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    Model model = integer_model(random, 7, 3);
    if (seed % 3 == 0) add_squares(model, random);
    if (seed % 3 == 1) {
      for (Column& column : model.columns) column.cost = std::round(column.cost);
    }
    Options options = seed % 7 == 0 ? plain_options() : exact_options(1 + seed % 2);
    options.pool_size = seed % 5 == 0 ? 3000 : random.integer(2, 12);
    const Result result = solve(model, options);
    std::vector<double> expected = all_objectives(model);
    full_pools += static_cast<int>(std::ssize(expected) > options.pool_size);
    expected.resize(std::min<std::size_t>(expected.size(), options.pool_size));
    check_result(model, result, expected.empty() ? std::nullopt : std::optional(expected.front()));
    REQUIRE(result.pool.size() == expected.size());
    std::map<std::vector<double>, double> distinct;
    for (std::size_t k = 0; k < expected.size(); ++k) {
      const CheckResult check = check_solution(model, result.pool[k].values);
      const bool is_right = check.feasible() && std::abs(check.objective - expected[k]) < 1e-4 &&
                            std::abs(result.pool[k].objective - expected[k]) < 1e-4;
      REQUIRE_MESSAGE(is_right, "rank ", k, " has ", check.objective, " for ", expected[k]);
      distinct[result.pool[k].values] = expected[k];
    }
    CHECK(distinct.size() == expected.size());
  }
  CHECK(full_pools > 30);
}

TEST_CASE("lazy constraints give the optimum of the whole model") {
  int named = 0;
  for (int seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    Model whole = integer_model(random, 8, 5);
    if (seed % 4 == 0) add_squares(whole, random);
    if (seed % 5 == 0) {
      for (Column& column : whole.columns) column.type = ColumnType::continuous;
    }
    std::vector<Constraint> hidden(whole.rows.size() - 1);
    for (std::size_t i = 1; i < whole.rows.size(); ++i)
      hidden[i - 1] = {{}, whole.rows[i].lower, whole.rows[i].upper};
    Model known = whole;
    known.rows.resize(1);
    for (const Entry& entry : whole.matrix) {
      if (entry.row > 0) hidden[entry.row - 1].terms.push_back({entry.column, entry.value});
    }
    std::erase_if(known.matrix, [](const Entry& entry) { return entry.row > 0; });

    Callbacks callbacks;
    callbacks.lazy_constraints = [&](std::span<const double> x) {
      for (const Constraint& row : hidden) {
        double sum = 0.0;
        for (const Term& term : row.terms) sum += term.value * x[term.index];
        if (sum <= row.upper + 1e-6 && sum >= row.lower - 1e-6) continue;
        ++named;
        return std::vector{row};
      }
      return std::vector<Constraint>{};
    };
    bool saw_only_solutions = true;
    callbacks.on_solution = [&](const Solution& found) {
      saw_only_solutions = saw_only_solutions && check_solution(whole, found.values).feasible();
    };
    const Result result =
        solve(known, seed % 7 == 0 ? plain_options() : exact_options(1 + seed % 2), callbacks);
    check_result(whole, result, seed % 5 == 0 ? solve(whole).objective : best_by_enumeration(whole));
    CHECK(saw_only_solutions);
  }
  CHECK(named > 200);
}

TEST_CASE("lazy constraints claim nothing that they cannot know, and refuse nonsense") {
  Model model;
  const Variable x = model.add_variable({.cost = -1, .type = ColumnType::integer});
  std::vector<Constraint> answer;
  const Callbacks callbacks{.lazy_constraints = [&](std::span<const double>) { return answer; }};
  CHECK(solve(model, {}, callbacks).status == Status::numerical_trouble);
  model.columns[0].upper = 9;
  answer = {x <= 4.5};
  CHECK(solve(model, {}, callbacks).values == std::vector{4.0});
  answer = {Constraint{.lower = 1.0}};
  CHECK(solve(model, {}, callbacks).status == Status::infeasible);
  answer = {Variable{1} <= 4};
  CHECK_THROWS_AS(std::ignore = solve(model, {}, callbacks), InputError);
}

TEST_CASE("a re-solve is right after any change") {
  int warm_solutions = 0;
  const Callbacks callbacks{.on_progress = [&](const Progress& progress) {
    warm_solutions += static_cast<int>(progress.found_by == "last solution");
  }};
  Solver solver;
  for (int seed = 0; seed < 24; ++seed) {
    qp::Random random(seed);
    Model model = integer_model(random, 6 + seed / 2 % 2, 3);
    if (seed % 3 == 0) add_squares(model, random);
    const bool is_relaxed = seed % 4 == 3;
    for (int step = 0; step < 12; ++step) {
      CAPTURE(seed);
      CAPTURE(step);
      Options options = exact_options(1 + step % 2);
      options.relax = is_relaxed;
      const Result result = solver.solve(model, options, callbacks);
      if (is_relaxed) {
        CHECK(result.objective.value_or(1e9) ==
              doctest::Approx(solve(model, options).objective.value_or(1e9)));
      } else {
        check_result(model, result, best_by_enumeration(model));
      }
      const int j = random.integer(0, 5);
      if (step % 5 == 0) model.columns[j].cost = random.uniform(-9.0, 3.0);
      if (step % 5 == 1) model.columns[j].upper = model.columns[j].lower + random.integer(0, 2);
      if (step % 5 == 2) model.rows[j % 3].upper += random.uniform(-3.0, 5.0);
      if (step % 5 == 3) model.add(Variable{j} + 2 * Variable{(j + 1) % 6} <= 2);
      if (step == 9 && !model.hessian.empty()) model.hessian[j].value *= 2.0;
    }
  }
  CHECK(warm_solutions > 20);
}

TEST_CASE("a re-solve notices that the objective is no longer convex") {
  Model model;
  const Variable x = model.add_variable({-1, 2});
  Solver solver;
  model.minimize(x * x);
  CHECK(solver.solve(model).status == Status::optimal);
  model.minimize(-(x * x));
  CHECK(solver.solve(model).status == Status::local_optimum);
}

TEST_CASE("a work limit stops a search at the same place every time, with a valid bound") {
  const Model model = hard_model(5);
  const Options options{.work_limit = 8'000'000, .threads = 1};
  const Result first = solve(model, options);
  const Result second = solve(model, options);
  CHECK(first.status == Status::iteration_limit);
  CHECK(first.work >= 8'000'000);
  CHECK(first.work < 9'000'000);
  CHECK(std::tie(first.nodes, first.work, first.values) ==
        std::tie(second.nodes, second.work, second.values));
  CHECK(first.bound.value_or(1.0) <= 1e-6);
}

TEST_CASE("near the memory limit the queue stops growing, and a limit that nothing fits ends the solve") {
  const auto most_open = [](std::int64_t megabytes) {
    std::int64_t most = 0;
    Options options = tree_options(1);
    options.node_limit = 12'000;
    options.node_selection = NodeSelection::least_objective;
    options.memory_limit = megabytes;
    options.progress_interval = 1e-6;
    const Result result =
        solve(hard_model(5), options,
              {.on_progress = [&](const Progress& p) { most = std::max(most, p.open_nodes); }});
    CHECK(result.status == Status::node_limit);
    return most;
  };
  CHECK(2 * most_open(1) < most_open(kNoLimit));

  Model large = hard_model(30);
  CHECK(solve(large, {.memory_limit = 1}).status == Status::memory_limit);
}

TEST_CASE("a solution from outside becomes the incumbent, with the columns that logic adds") {
  Model model;
  const Variable on = model.add_variable({0, 1, 5, ColumnType::integer});
  const Variable amount = model.add_variable({2, 8, 1, ColumnType::semi_continuous});
  model.indicators.push_back({model.add(amount >= 7), on.index, false});
  std::vector<double> offer{1.0, 3.0};
  std::vector<double> seen;
  const Callbacks callbacks{.on_solution = [&](const Solution& found) { seen.push_back(found.objective); },
                            .poll_solution = [&] { return offer; }};
  CHECK(solve(model, {.threads = 1}, callbacks).objective == 5.0);
  CHECK(seen.front() == 8.0);
  offer = {0.0, 1.0};  // infeasible
  CHECK(solve(model, {.threads = 1}, callbacks).objective == 5.0);
  offer = {0.0};
  CHECK_THROWS_AS(std::ignore = solve(model, {}, callbacks), InputError);
}

TEST_CASE("spans follow one another on each thread, and on_finish comes last") {
  std::map<int, double> last_end;
  std::map<Phase, double> spent;
  bool is_in_order = true;
  int finishes = 0;
  Callbacks callbacks{.on_finish = [&](const Result&) { ++finishes; }};
  callbacks.on_span = [&](const Span& span) {
    is_in_order =
        is_in_order && finishes == 0 && span.start >= last_end[span.thread] && span.end >= span.start;
    last_end[span.thread] = span.end;
    spent[span.phase] += span.end - span.start;
  };
  const Result result = solve(hard_model(5), {.node_limit = 2000, .threads = 2}, callbacks);
  CHECK(is_in_order);
  CHECK(finishes == 1);
  CHECK(last_end[0] <= result.seconds);
  for (const Phase phase : {Phase::presolve, Phase::root, Phase::tree}) CHECK(spent[phase] > 0.0);
}

TEST_CASE("solves run inside the caller's own tasks, with a shared arena") {
  qp::Random random(3);
  const Model model = integer_model(random, 9, 3);
  Options options = tree_options(2);
  options.arena = std::make_shared<Arena>(2);
  std::vector<Result> results(24);
  tbb::parallel_for(0, 24, [&](int k) { results[k] = solve(model, options); });
  const std::optional<double> optimum = best_by_enumeration(model);
  for (const Result& result : results) check_result(model, result, optimum);
  CHECK(options.arena->working() == 0);
}

TEST_CASE("the CPU quota is the least on the way up, under both versions of control groups") {
  const test::ScratchFolder root;
  const auto write = [&](const std::string& name, const std::string& text) {
    std::filesystem::create_directories(std::filesystem::path(root.path(name)).parent_path());
    root.write(name, text);
  };
  CHECK_FALSE(engine::cpu_quota(root.path("")));
  write("proc/self/cgroup", "0::/pod/box\n");
  write("sys/fs/cgroup/pod/box/cpu.max", "max 100000\n");
  CHECK_FALSE(engine::cpu_quota(root.path("")));
  write("sys/fs/cgroup/pod/cpu.max", "250000 100000\n");
  CHECK(engine::cpu_quota(root.path("")) == 3);
  write("proc/self/cgroup", "5:cpuset:/x\n4:cpu,cpuacct:/not/mounted\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  CHECK_FALSE(engine::cpu_quota(root.path("")));
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
  CHECK(engine::cpu_quota(root.path("")) == 1);
}

}  // namespace
}  // namespace bough::testing
