// The whole solver against brute force.
#include <tbb/global_control.h>

#include <map>

#include "small_models.h"
#include "support/enumerate.h"
#include "support/random_problem.h"

namespace bough::testing {
namespace {

// So that eight workers really run at once, however few cores there are.
struct ManyThreads {
  tbb::global_control control{tbb::global_control::max_allowed_parallelism, 8};
};

Model to_model(const engine::Problem& problem) {
  Model model{.offset = problem.offset};
  for (int i = 0; i < problem.rows(); ++i) model.add_row({problem.row_lower[i], problem.row_upper[i]});
  for (int j = 0; j < problem.columns(); ++j) {
    model.add_column({problem.lower[j], problem.upper[j], problem.cost[j],
                      problem.is_integer[j] != 0 ? ColumnType::integer : ColumnType::continuous});
    for (int k = problem.by_column.start[j]; k < problem.by_column.start[j + 1]; ++k) {
      model.matrix.push_back({problem.by_column.index[k], j, problem.by_column.value[k]});
    }
    for (int k = 0; problem.in_hessian(j) && k < problem.hessian.length(j); ++k) {
      if (problem.hessian.indices(j)[k] <= j)
        model.hessian.push_back({problem.hessian.indices(j)[k], j, problem.hessian.values(j)[k]});
    }
  }
  for (const engine::Switch& logic : problem.switches) {
    model.indicators.push_back({model.add_row({0.0, 0.0}, {{logic.target, 1.0}}), logic.binary, logic.value});
  }
  for (const engine::OrderedSet& set : problem.ordered_sets) {
    SpecialOrderedSet& own = model.special_ordered_sets.emplace_back(SpecialOrderedSet{set.width});
    for (const int j : set.members) own.members.push_back({j, static_cast<double>(own.members.size())});
  }
  return model;
}

TEST_CASE_FIXTURE(ManyThreads,
                  "mixed models of every ending, with logic and Hessians, at 1, 2 and 8 threads") {
  std::map<Status, int> seen;
  for (int seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    const engine::Problem problem = random_problem(
        seed, {.columns = 9, .integer_share = 0.6, .quadratic = seed % 3 == 1, .logic = seed % 4 == 2});
    const Enumeration truth = enumerate(problem);
    if (!truth.is_complete) continue;
    const Model model = to_model(problem);
    const int threads = std::array{1, 2, 8}[seed / 3 % 3];
    for (const Options& options : {exact_options(threads), tree_options(threads), plain_options()}) {
      CAPTURE(options.presolve);
      CAPTURE(options.propagation);
      const Result result = solve(model, options);
      ++seen[result.status];
      if (truth.objective == -kInfinity) {
        CHECK(to_string(result.status) == "unbounded");
      } else {
        check_result(model, result,
                     truth.objective < kInfinity ? std::optional(truth.objective) : std::nullopt);
      }
    }
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded})
    CHECK(seen[status] > 30);
}

TEST_CASE_FIXTURE(ManyThreads, "integer models that need a tree, at 1, 2 and 8 threads") {
  std::int64_t nodes = 0;
  for (int seed = 0; seed < 36; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    Model model = integer_model(random, 10, 3);
    for (int j = 0; seed % 2 == 1 && j < 10; ++j) model.hessian.push_back({j, j, random.uniform(0.0, 3.0)});
    if (seed % 3 == 0) {
      model.sense = Sense::maximize;
      for (Column& column : model.columns) column.cost = -std::round(column.cost);
      for (Entry& entry : model.hessian) entry.value = -std::round(entry.value);
    }
    const std::optional<double> optimum = best_by_enumeration(model);
    for (const int threads : {1, 2, 8}) {
      check_result(model, solve(model, exact_options(threads)), optimum);
      const Result result = solve(model, tree_options(threads));
      check_result(model, result, optimum);
      nodes += result.nodes;
    }
  }
  CHECK(nodes > 1000);
}

TEST_CASE("semi-integer columns, indicator rows and ordered sets together") {
  int infeasible = 0;
  for (int seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    Model model = integer_model(random, 5, 3);
    model.columns[0] = {2.0, 4.0, random.uniform(-9.0, 3.0), ColumnType::semi_integer};
    const int binary = model.add_column({0.0, 1.0, random.uniform(-9.0, 9.0), ColumnType::integer});
    model.indicators.push_back({0, binary, random.chance(0.5)});
    if (seed % 4 == 0) model.indicators.push_back({1, binary, random.chance(0.5)});
    if (seed % 3 > 0)
      model.special_ordered_sets.push_back({seed % 3, {{3, 2.0}, {1, 1.0}, {4, 4.0}, {2, 3.0}}});
    const std::optional<double> optimum = best_by_enumeration(model);
    infeasible += static_cast<int>(!optimum);
    for (const Options& options : {exact_options(1), tree_options(2), plain_options()})
      check_result(model, solve(model, options), optimum);
  }
  CHECK(infeasible < 60);
}

enum class Form : std::uint8_t { linear, symmetric, symmetric_only, factor, factor_only, leading_block };

// Each quadratic form of the classic routine. Factors and blocks are singular.
Model model_of_form(Form form, int seed) {
  constexpr int kColumns = 6;
  qp::Random random(seed);
  Model model = integer_model(random, kColumns, 2);
  if (form == Form::linear) return model;
  if (form == Form::symmetric_only || form == Form::factor_only) {
    for (Column& column : model.columns) column.cost = 0.0;
    model.rows[0].lower = model.rows[0].upper - 9.0;
  }
  std::vector<double> values(std::size_t{kColumns} * kColumns);
  for (double& value : values) value = random.uniform(-1.0, 1.0);
  if (form == Form::factor || form == Form::factor_only) {
    model.set_hessian_factor(values, kColumns - 2, kColumns);
    return model;
  }
  for (int j = 0; j < kColumns; ++j) values[j * kColumns + j] = kColumns;
  model.set_dense_hessian(values, form == Form::leading_block ? 3 : kColumns, kColumns);
  return model;
}

Model with_product(Model model, int size) {
  model.hessian_product = {
      [entries = model.hessian](std::span<const double> x, int /*unit*/, std::span<double> product) {
        for (const Entry& entry : entries) {
          product[entry.row] += entry.value * x[entry.column];
          if (entry.row != entry.column) product[entry.column] += entry.value * x[entry.row];
        }
        return true;
      },
      size};
  model.hessian.clear();
  return model;
}

// Returns the nodes solved.
std::int64_t check_all_rules(const Model& model, std::optional<double> optimum) {
  Options options = plain_options();
  options.priorities = {2.0, 5.0, 1.0, 5.0, 0.0, 3.0};
  options.initial_point = {1.0, 0.0, 2.0, 0.0, 1.0, 0.0};
  std::int64_t nodes = 0;
  for (int combination = 0; combination < 45; ++combination) {
    CAPTURE(combination);
    options.node_selection = static_cast<NodeSelection>(1 + combination / 9);
    options.variable_selection = static_cast<VariableSelection>(1 + combination / 3 % 3);
    options.branch_direction = static_cast<BranchDirection>(1 + combination % 3);
    for (const int threads : {1, 4}) {
      options.threads = threads;
      const Result result = solve(model, options);
      check_result(model, result, optimum);
      nodes += result.nodes;
    }
  }
  return nodes;
}

TEST_CASE_FIXTURE(ManyThreads,
                  "all 45 classic rules, at 1 and 4 threads, on each form as a matrix and as a product") {
  for (const Form form : {Form::linear, Form::symmetric, Form::symmetric_only, Form::factor,
                          Form::factor_only, Form::leading_block}) {
    CAPTURE(static_cast<int>(form));
    std::int64_t nodes = 0;
    for (int seed = 0; seed < 3; ++seed) {
      CAPTURE(seed);
      const Model model = model_of_form(form, seed);
      const std::optional<double> optimum = best_by_enumeration(model);
      nodes += check_all_rules(model, optimum);
      if (form != Form::linear)
        check_all_rules(with_product(model, form == Form::leading_block ? 3 : -1), optimum);
    }
    CHECK(nodes > 3 * 90 * 3);
  }
}

TEST_CASE("classic rules work beside the modern defaults") {
  for (int seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    const Model model = integer_model(random, 8, 3);
    Options options = exact_options(1 + seed % 2);
    options.cuts = seed % 4 == 0;
    options.node_selection = static_cast<NodeSelection>(seed % 6);
    options.variable_selection = static_cast<VariableSelection>(seed % 5 % 4);
    for (int j = 0; j < 8; ++j) options.priorities.push_back(random.integer(0, 2));
    check_result(model, solve(model, options), best_by_enumeration(model));
  }
}

TEST_CASE("independent and symmetric copies of a model add up") {
  for (int seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    const Model one = integer_model(random, 7, 2);
    Model three;
    for (int copy = 0; copy < 3; ++copy) {
      three.columns.insert(three.columns.end(), one.columns.begin(), one.columns.end());
      three.rows.insert(three.rows.end(), one.rows.begin(), one.rows.end());
      for (const Entry& entry : one.matrix)
        three.matrix.push_back({entry.row + 2 * copy, entry.column + 7 * copy, entry.value});
    }
    std::optional<double> optimum = best_by_enumeration(one);
    if (optimum) *optimum *= 3.0;
    Options options = exact_options(1);
    check_result(three, solve(three, options), optimum);
    options.cuts = options.heuristics = false;
    options.disable = "components";
    check_result(three, solve(three, options), optimum);
  }
}

}  // namespace
}  // namespace bough::testing
