#include "bough/report.h"

#include <doctest/doctest.h>

#include <array>

#include "support/process.h"
#include "support/text.h"

namespace bough {
namespace {

using test::has;
using test::squeezed;

Model one_by_one() {
  return {.name = "tiny",
          .columns = {{0.0, 4.0, -1.0, ColumnType::integer, "x"}},
          .rows = {{-kInfinity, 5.0}},
          .matrix = {{0, 0, 2.0}}};
}

Result solved_result() {
  return {.status = Status::optimal,
          .objective = -2.0,
          .bound = -2.0,
          .gap = 0.0,
          .values = {2.0},
          .details = {-2.0,
                      {{2.0, 0.0, 2.0, BoundState::at_upper, -1.0, 0.0}},
                      {{4.0, -kInfinity, 5.0, BoundState::free, -0.0, 1.0}}},
          .root_state = RootState::optimal,
          .nodes = 3,
          .threads = 1};
}

// Plays a solve's events to a report, and returns its text.
std::string played(const Options& options, const Result& result = solved_result(),
                   const PrintHandler& print = {}) {
  const Model model = one_by_one();
  std::string text;
  Report report(
      model, options, [&text](std::string_view lines) { text += lines; }, print);
  const Callbacks callbacks = report.callbacks();
  if (callbacks.on_root) callbacks.on_root(RootState::weak_minimum, result.details);
  if (callbacks.on_node) {
    callbacks.on_node({.node = 1, .objective = -2.5});
    callbacks.on_node({2, 1, 1, NodeStatus::integer, -2.0, 0, 2.5, 0.0, 2.0, 2.0});
    callbacks.on_node({3, 1, 1, NodeStatus::infeasible, {}, 0, 2.5, 3.0, kInfinity, 2.5});
    callbacks.on_node({4, 1, 1, NodeStatus::cutoff, 7.0, 0, 2.5, 3.0, 4.0, 3.0});
  }
  if (callbacks.on_progress) callbacks.on_progress({12, 5, 40, -2.0, -2.5, 0.25, 1.04, "rounding"});
  report.finish(result);
  return squeezed(text);
}

TEST_CASE("the default report shows the size, the progress and a summary") {
  const std::string text = played({});
  CHECK_HAS(text, "tiny: minimize, 1 row, 1 column (1 integer), 1 nonzero\n");
  CHECK_HAS(text, "Nodes Open Incumbent Bound Gap Time Found by\n12 5 -2 -2.5 25.00% 1.0s rounding\n");
  CHECK_HAS(text, "Status optimal\nObjective -2\nBound -2\nGap 0.00%\nWork 3 nodes");
  CHECK_HAS(text, "\nx 2\n");
}

TEST_CASE("each classic print level shows its parts, as text or to a handler") {
  struct Level {
    PrintLevel level;
    bool root, nodes, solution;
  };
  for (const Level& expected : std::to_array<Level>({{PrintLevel::none, false, false, false},
                                                     {PrintLevel::solution, false, false, true},
                                                     {PrintLevel::solution_root, true, false, true},
                                                     {PrintLevel::nodes, false, true, false},
                                                     {PrintLevel::solution_nodes, false, true, true},
                                                     {PrintLevel::solution_root_nodes, true, true, true}})) {
    const Options options{.print_level = expected.level};
    const std::string text = played(options);
    CHECK(has(text, "Root node: weak_minimum") == expected.root);
    CHECK(has(text, "Parent") == expected.nodes);
    CHECK(has(text, "Final solution") == expected.solution);
    CHECK(text.empty() == (expected.level == PrintLevel::none));

    std::array<int, 3> events{};
    CHECK(played(options, solved_result(), [&](const PrintEvent& event) {
            ++events.at(static_cast<int>(event.kind));
          }).empty());
    CHECK(events == std::array{expected.root ? 1 : 0, expected.nodes ? 4 : 0, expected.solution ? 1 : 0});
  }
}

TEST_CASE("node lines and tables have the classic columns") {
  const std::string text = played({.print_level = PrintLevel::solution_nodes});
  CHECK_HAS(text,
            "1 -2.500e+00\n2 1 -2.000e+00 1 2.50e+00 0.00e+00 2.00e+00 2.00e+00 1\n*** Integer Solution ***\n"
            "3 1 Infeasible 1 2.50e+00 3.00e+00 None 2.50e+00 1\n4 1 7.000e+00 CO 1 2.50e+00 3.00e+00 "
            "4.00e+00 3.00e+00 1\n");
  CHECK_HAS(text,
            "Varbl State Value Lower Bound Upper Bound Lagr Mult Residual\nx UL 2.00000e+00 0.0000e+00 "
            "2.0000e+00 -1.000e+00 0.000e+00\n");
  CHECK_HAS(text, "C 1 FR 4.00000e+00 None 5.0000e+00 0.000e+00 1.000e+00\n");

  Result result = solved_result();
  for (const auto& entry : {std::pair{BoundState::at_lower, "x LL"},
                            {BoundState::fixed, "x EQ"},
                            {BoundState::temporarily_fixed, "x TF"},
                            {BoundState::below_lower, "x --"},
                            {BoundState::above_upper, "x ++"}}) {
    result.details.columns[0].state = entry.first;
    CHECK_HAS(played({.print_level = PrintLevel::solution}, result), entry.second);
  }
}

TEST_CASE("a search cut short says so, and whether it has a solution") {
  Result result = solved_result();
  result.status = Status::depth_limit;
  CHECK_HAS(played({}, result), "depth_limit (the search is incomplete, so a better solution may exist)");
  result.objective.reset();
  result.values.clear();
  const std::string text = played({.print_level = PrintLevel::solution}, result);
  CHECK_HAS(text, "no solution was found, but one may exist");
  CHECK_HAS(text, "so the root follows");
  CHECK_FALSE(has(text, "Objective"));
}

TEST_CASE("the parameter listing has every option, with the classic limits worked out") {
  const std::string text = played(classic_options());
  for (const OptionInfo& option : option_table()) CHECK_HAS(text, '\n' + option.name + " .");
  CHECK_HAS(text, squeezed(parameter_line("depth_limit", "10")));
  CHECK_HAS(text, squeezed(parameter_line("iteration_limit", "50")));
}

TEST_CASE("JSON has null for what is missing, and survives any name") {
  Model model = one_by_one();
  model.name = "a\"b\xff";
  const std::string json = to_json(Result{.status = Status::time_limit, .bound = -kInfinity}, model);
  CHECK_HAS(json, R"({"status":"time_limit","objective":null,"bound":null,"gap":null,"nodes":0,)");
  CHECK_HAS(json, "\"model\":\"a\\\"b\xef\xbf\xbd\"");
  CHECK(to_json(NodeRecord{3, 1, 1, NodeStatus::infeasible, {}, 0, 2.5, 3.0, kInfinity, 2.5}) ==
        R"({"node":3,"parent":1,"depth":1,"variable":1,"status":"infeasible","objective":null,)"
        R"("value_before":2.5,"lower":3,"upper":null,"value_after":2.5})"
        "\n");
}

TEST_CASE("solve_and_print appends to the output file, and still calls the caller back") {
  const test::ScratchFolder folder;
  Options options = classic_options();
  options.output_file = folder.write("log", "earlier\n");
  std::int64_t nodes = 0;
  const Result result =
      solve_and_print(one_by_one(), options, {.on_node = [&nodes](const NodeRecord&) { ++nodes; }});
  CHECK(result.objective == -2.0);
  CHECK(nodes == 3);
  CHECK(test::read_text(options.output_file).starts_with("earlier\ntiny"));
  CHECK_HAS(test::read_text(options.output_file), "Final solution");

  for (const std::string& path : {folder.path("missing/log"), std::string("/dev/full")}) {
    options.output_file = path;
    CHECK_THROWS_AS(static_cast<void>(solve_and_print(one_by_one(), options)), OutputError);
  }
}

}  // namespace
}  // namespace bough
