// Whole solves of MIQPs, against brute force.
#include <doctest/doctest.h>

#include <set>
#include <string>

#include "engine/search/small_models.h"

namespace bough::testing {
namespace {

// Adds the squared distance of a random image of the columns from a random point. The fewer rows, the worse
// the condition.
void add_least_squares(qp::Random& random, Model& model, int rows) {
  const int n = static_cast<int>(model.columns.size());
  std::vector<double> row(n);
  for (int i = 0; i < rows; ++i) {
    for (double& a : row) a = random.uniform(-1.0, 1.0);
    const double observed = random.uniform(-3.0, 3.0);
    model.offset += 0.5 * observed * observed;
    for (int j = 0; j < n; ++j) {
      model.columns[j].cost -= observed * row[j];
      for (int k = 0; k <= j; ++k) model.hessian.push_back({j, k, row[j] * row[k]});
    }
  }
}

Model definite_model(qp::Random& random) {
  Model model = integer_model(random, random.integer(4, 7), random.integer(0, 2));
  for (Column& column : model.columns) column.cost *= 0.1;
  if (random.chance(0.3)) model.add_row({2.0, 2.0}, {{0, 1.0}, {1, 1.0}, {2, 1.0 * random.integer(1, 2)}});
  add_least_squares(random, model, static_cast<int>(model.columns.size()) + random.integer(0, 3));
  return model;
}

Options without(const std::string& techniques) {
  Options options = exact_options(1);
  options.disable = techniques;
  return options;
}

TEST_CASE("the dense search and the curvature bound keep the optimum, and the bound saves nodes") {
  std::array<std::int64_t, 4> nodes{};
  for (int seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    const Model model = definite_model(random);
    const std::optional<double> optimum = best_by_enumeration(model);
    Options tree = tree_options(1);
    Options flat_tree = tree;
    flat_tree.disable = "curvature";
    const std::array choices{without(""), without("curvature"), tree, flat_tree};
    for (std::size_t k = 0; k < choices.size(); ++k) {
      CAPTURE(k);
      const Result result = solve(model, choices[k]);
      check_result(model, result, optimum);
      nodes[k] += result.nodes;
    }
  }
  CHECK(nodes[0] < nodes[1]);
  CHECK(nodes[2] < nodes[3]);
}

TEST_CASE("with continuous or unbounded columns, the dense search reports what the plain search does") {
  int solved = 0;
  for (int seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    Model model = definite_model(random);
    for (Column& column : model.columns) {
      if (random.chance(0.4)) column.type = ColumnType::continuous;
      if (model.rows.empty() && random.chance(0.2)) column.upper = kInfinity;
    }
    const Result plain = solve(model, plain_options());
    std::set<std::int64_t> logged{0};
    const Result result = solve(model, without(""), {.on_node = [&](const NodeRecord& node) {
                                  CHECK(logged.contains(node.parent));
                                  logged.insert(node.node);
                                }});
    check_result(model, result, plain.objective);
    CHECK(std::ssize(logged) == result.nodes + 1);
    CHECK(result.root_state == plain.root_state);
    if (!plain.objective) continue;
    ++solved;
    REQUIRE(result.details.columns.size() == model.columns.size());
    for (std::size_t j = 0; j < model.columns.size(); ++j) {
      CHECK(result.details.columns[j].value == doctest::Approx(result.values[j]));
      if (model.columns[j].type == ColumnType::integer)
        CHECK(result.values[j] == std::round(result.values[j]));
    }
    Options bounded = without("");
    bounded.objective_bound = *plain.objective - 0.01;
    CHECK(to_string(solve(model, bounded).status) == "cutoff");
  }
  CHECK(solved > 150);
}

TEST_CASE("secants keep the optimum of a sum of integer squares, and save nodes") {
  std::array<std::int64_t, 2> nodes{};
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    Model model = integer_model(random, 5, 2);
    for (int j = 0; j < 5; ++j) {
      model.columns[j].upper += random.integer(0, 2);
      if (random.chance(0.9)) model.hessian.push_back({j, j, random.uniform(2.0, 9.0)});
    }
    const std::optional<double> optimum = best_by_enumeration(model);
    for (const int k : {0, 1}) {
      Options options = without(k == 0 ? "dense_search" : "dense_search,outer_approximation");
      options.cuts = options.heuristics = false;
      const Result result = solve(model, options);
      check_result(model, result, optimum);
      nodes[k] += result.nodes;
    }
  }
  CHECK(nodes[0] < nodes[1]);
}

// A few of many assets are to follow an index over fewer periods than there are assets.
Model tracking_model(qp::Random& random) {
  const int assets = random.integer(14, 20);
  const int periods = random.integer(4, 6);
  const double least = random.chance(0.5) ? 0.0 : 0.2;
  Model model;
  std::vector<Term> shares;
  std::vector<Term> held;
  for (int j = 0; j < assets; ++j) {
    shares.push_back({model.add_column({0.0, 1.0}), 1.0});
    held.push_back({model.add_column({0.0, 1.0, 0.0, ColumnType::integer}), 1.0});
    model.add_row({.upper = 0.0}, {{shares[j].index, 1.0}, {held[j].index, -1.0}});
    if (least > 0.0) model.add_row({.lower = 0.0}, {{shares[j].index, 1.0}, {held[j].index, -least}});
  }
  const bool has_twins = random.chance(0.3);
  for (int t = 0; t < periods; ++t) {
    std::vector<Term> terms = shares;
    for (Term& term : terms) term.value = random.uniform(-1.0, 1.0);
    if (has_twins) terms[1].value = terms[0].value;
    terms.push_back({model.add_column({-kInfinity, kInfinity}), 1.0});
    model.hessian.push_back({terms.back().index, terms.back().index, 1.0});
    const double index = random.uniform(-0.2, 0.2);
    model.add_row({index, index}, terms);
  }
  if (random.chance(0.3)) shares.push_back({model.add_column({0.0, 0.3}), 1.0});
  model.add_row({1.0, 1.0}, shares);
  const double count = random.integer(1, 3);
  model.add_row({random.chance(0.5) ? count : 0.0, count}, held);
  return model;
}

TEST_CASE("trying every support finds the optimum that the tree does") {
  int walked = 0;
  for (int seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    const Model model = tracking_model(random);
    bool has_walked = false;
    const Result result = solve(model, without(""), {.on_progress = [&](const Progress& progress) {
                                  has_walked = has_walked || progress.found_by == "support search";
                                }});
    if (!has_walked) continue;
    ++walked;
    check_result(model, result, solve(model, tree_options(1)).objective);
  }
  CHECK(walked > 30);
}

// At most three of the assets are held. Their covariance has low rank, or is definite if `own_risk`, and is
// written with this many digits.
Model portfolio_model(qp::Random& random, bool own_risk, int digits) {
  constexpr int kAssets = 9;
  Model model;
  std::vector<Term> shares;
  std::vector<Term> held;
  std::vector<std::array<double, 3>> loading(kAssets);
  for (int j = 0; j < kAssets; ++j) {
    shares.push_back({model.add_column({0.0, 1.0, -random.uniform(0.0, 0.3)}), 1.0});
    for (double& a : loading[j]) a = random.uniform(-0.5, 1.0);
    for (int k = 0; k <= j; ++k) {
      double covariance = own_risk && j == k ? random.uniform(0.1, 0.5) : 0.0;
      for (int f = 0; f < 3; ++f) covariance += loading[j][f] * loading[k][f];
      const double unit = std::pow(10.0, std::floor(std::log10(std::abs(covariance))) + 1 - digits);
      model.hessian.push_back({j, k, unit * std::round(covariance / unit)});
    }
  }
  for (int j = 0; j < kAssets; ++j) {
    held.push_back({model.add_column({0.0, 1.0, 0.0, ColumnType::integer}), 1.0});
    model.add_row({.upper = 0.0}, {{j, 1.0}, {held.back().index, -0.6}});
  }
  model.add_row({1.0, 1.0}, shares);
  model.add_row({.upper = 3.0}, held);
  return model;
}

Model times(double factor, Model model) {
  model.offset *= factor;
  for (Column& column : model.columns) column.cost *= factor;
  for (Entry& entry : model.hessian) entry.value *= factor;
  return model;
}

TEST_CASE("the scale of a quadratic objective does not change how good the solution is") {
  for (int seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    Model model = seed % 4 < 2 ? portfolio_model(random, seed % 4 == 0, 16) : definite_model(random);
    if (seed % 4 == 3) model.sense = Sense::maximize;
    const std::optional<double> optimum =
        seed % 4 < 2 ? solve(model, plain_options()).objective : best_by_enumeration(model);
    for (const double factor : {1e-8, 1e9}) {
      for (const Options& options : {Options{.threads = 1}, without("dense_search")}) {
        CAPTURE(factor);
        const Result result = solve(times(factor, model), options);
        REQUIRE(to_string(result.status) == (optimum ? "optimal" : "infeasible"));
        if (!optimum) continue;
        const double allowed = (options.relative_gap + 1e-5) * std::abs(*optimum) + 1e-7;
        CHECK(std::abs(check_solution(model, result.values).objective - *optimum) <= allowed);
        CHECK(std::abs(result.bound.value_or(kInfinity) / factor - *optimum) <= allowed);
      }
    }
  }
}

TEST_CASE("a singular covariance matrix that was rounded is solved as the convex one it stands for") {
  for (int seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    qp::Random same(seed);
    const Model rounded = portfolio_model(random, false, 7 + seed % 4);
    const Result exact = solve(portfolio_model(same, false, 16), without(""));
    for (const double factor : {1e-8, 1.0}) {
      const Result result = solve(times(factor, rounded), without(""));
      CHECK(to_string(result.status) == "optimal");
      CHECK(std::abs(result.objective.value_or(kInfinity) / factor - exact.objective.value_or(0.0)) < 1e-5);
    }
  }
}

}  // namespace
}  // namespace bough::testing
