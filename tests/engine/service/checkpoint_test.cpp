// Searches that are stopped, saved, split, merged and resumed reach the optimum of one that was left alone.
#include "bough/checkpoint.h"

#include <doctest/doctest.h>

#include "engine/search/small_models.h"
#include "support/text.h"
#include "support/thrift.h"

namespace bough::testing {
namespace {

struct Stopped {
  Result result;
  Checkpoint checkpoint;
};

Options resuming(Options options, const Checkpoint& checkpoint) {
  options.resume = std::make_shared<const Checkpoint>(Checkpoint::from_bytes(checkpoint.to_bytes()));
  return options;
}

Stopped run_and_save(const Model& model, const Options& options) {
  std::vector<Checkpoint> saved;
  Result result = solve(model, options, {.on_checkpoint = [&](const Checkpoint& last) { saved = {last}; }});
  return {std::move(result), saved.at(0)};
}

// Items go to identical bins with a price each, so the tree rests on symmetry and on presolve.
Model bins_model(qp::Random& random) {
  constexpr int kBins = 4;
  Model model;
  std::vector<LinearExpression> loads(kBins);
  for (int item = 0; item < 11; ++item) {
    const double size = random.integer(10, 60);
    LinearExpression places;
    for (LinearExpression& load : loads) {
      const Variable in = model.add_variable({0, 1, 0, ColumnType::integer});
      places += in;
      load += size * in;
    }
    model.add(places == 1);
  }
  const Variable most = model.add_variable({.cost = 1});
  for (const LinearExpression& load : loads) {
    const Variable own = model.add_variable();
    model.add(own == load);
    model.add(own <= most);
  }
  return model;
}

Model model_for(int seed) {
  qp::Random random(seed);
  if (seed % 4 == 0) return bins_model(random);
  Model model = integer_model(random, 22, 5);
  for (int j = 0; seed % 4 == 1 && j < 10; ++j) model.hessian.push_back({j, j, random.uniform(0.1, 1.0)});
  if (seed % 4 == 2) {
    model.sense = Sense::maximize;
    for (Column& column : model.columns) column.cost = -column.cost;
  }
  return model;
}

Options options_for(int seed) {
  Options options = seed % 9 == 8 ? plain_options() : exact_options(1);
  options.heuristics = options.heuristics && seed % 3 == 0;
  return options;
}

TEST_CASE("a search that is resumed again and again, on any threads, reaches the optimum") {
  int resumes = 0;
  for (int seed = 0; seed < 27 / kThrift; ++seed) {
    CAPTURE(seed);
    const Model model = model_for(seed);
    const std::optional<double> optimum = solve(model, exact_options(1)).objective;
    const double sign = model.sense == Sense::minimize ? 1.0 : -1.0;
    Options options = options_for(seed);
    options.node_limit = 3;
    Stopped last = run_and_save(model, options);
    for (int round = 0; last.result.status == Status::node_limit; ++round, ++resumes) {
      REQUIRE(last.checkpoint.open_nodes() > 0);
      CHECK(last.checkpoint.objective().has_value() == last.result.objective.has_value());
      if (optimum) CHECK(sign * last.checkpoint.bound().value_or(*optimum) <= sign * *optimum + 1e-6);
      options.threads = 1 + round % 3;
      options.deterministic = round % 2 == 0;
      options.node_limit *= 2;
      last = run_and_save(model, resuming(options, last.checkpoint));
    }
    check_result(model, last.result, optimum);
    CHECK(last.checkpoint.open_nodes() == 0);
    const Result again = solve(model, resuming(options, last.checkpoint));
    check_result(model, again, optimum);
    CHECK(again.nodes == 0);
  }
  CHECK(resumes > 60 / kThrift);
}

TEST_CASE("every checkpoint that is made on the way leads to the optimum") {
  int with_trees = 0;
  for (int seed = 0; seed < 12 / kThrift; ++seed) {
    CAPTURE(seed);
    const Model model = model_for(seed);
    Options options = options_for(seed);
    options.threads = 1 + seed % 3;
    options.checkpoint_interval = 1e-9;
    std::vector<Checkpoint> saved;
    const Result whole =
        solve(model, options, {.on_checkpoint = [&](const Checkpoint& c) { saved.push_back(c); }});
    for (std::size_t k = saved.size() - 1, step = 1; k < saved.size(); k -= step, step *= 2) {
      with_trees += static_cast<int>(saved[k].open_nodes() > 1);
      check_result(model, solve(model, resuming(options_for(seed), saved[k])), whole.objective);
    }
  }
  CHECK(with_trees > 3 / kThrift);
}

TEST_CASE("parts that are searched apart merge into the optimum") {
  int splits = 0;
  for (int seed = 0; seed < 16 / kThrift; ++seed) {
    CAPTURE(seed);
    const Model model = model_for(seed);
    Options options = options_for(seed);
    options.node_limit = 8;
    Checkpoint all = run_and_save(model, options).checkpoint;
    for (; all.open_nodes() > 0; options.node_limit *= 2) {
      std::vector<Checkpoint> parts = all.split(3);
      splits += static_cast<int>(parts.size() == 3);
      CHECK(Checkpoint::merge(parts).open_nodes() == all.open_nodes());
      for (Checkpoint& part : parts) part = run_and_save(model, resuming(options, part)).checkpoint;
      all = Checkpoint::merge(parts);
    }
    check_result(model, solve(model, resuming(options, all)), solve(model, exact_options(1)).objective);
  }
  CHECK(splits > 15 / kThrift);
}

TEST_CASE("nodes that a limit has cut short are saved too") {
  const Model model = model_for(3);
  Options options = tree_options(1);
  options.depth_limit = 2;
  const Stopped shallow = run_and_save(model, options);
  REQUIRE(shallow.result.status == Status::depth_limit);
  check_result(model, solve(model, resuming(tree_options(1), shallow.checkpoint)),
               solve(model, exact_options(1)).objective);
}

TEST_CASE("a damaged or foreign checkpoint is refused") {
  const auto refusal = [](const auto& attempt) -> std::string {
    try {
      std::ignore = attempt();
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  };
  Model model = hard_model(4);
  const Checkpoint checkpoint = run_and_save(model, {.node_limit = 20, .threads = 1}).checkpoint;
  const std::string bytes = checkpoint.to_bytes();
  CHECK_HAS(refusal([] { return Checkpoint::from_bytes("NAME model"); }), "not a checkpoint");
  for (std::size_t at = 17; at < bytes.size(); at += 1 + at / 8) {
    std::string flipped = bytes;
    flipped[at] = static_cast<char>(flipped[at] ^ 4);
    CHECK_HAS(refusal([&] { return Checkpoint::from_bytes(flipped); }), "damaged");
    CHECK_HAS(refusal([&] { return Checkpoint::from_bytes(bytes.substr(0, at)); }), "damaged");
  }
  const auto resume_with = [&](const Options& options) {
    return refusal([&] { return solve(model, resuming(options, checkpoint)); });
  };
  CHECK_HAS(resume_with({.relative_gap = 0.0}), "relative_gap");
  CHECK_HAS(resume_with({.objective_bound = 3.0}), "objective_bound");
  CHECK(resume_with({.node_limit = 1, .relative_gap = 0.1}) == "accepted");
  model.matrix.back().value += 1.0;
  CHECK_HAS(resume_with({}), "another model");
  const std::vector<Checkpoint> two{checkpoint, run_and_save(model, {.node_limit = 20}).checkpoint};
  CHECK_HAS(refusal([&] { return Checkpoint::merge(two); }), "not split from one search");
}

}  // namespace
}  // namespace bough::testing
