#include "bough/options.h"

#include <doctest/doctest.h>

#include <cmath>
#include <set>

#include "bough/error.h"

namespace bough {
namespace {

Model model_of_size(int columns, int rows) {
  Model model;
  model.columns.resize(columns);
  model.rows.resize(rows);
  return model;
}

std::vector<std::string> all_values(const Options& options) {
  std::vector<std::string> values;
  for (const OptionInfo& info : option_table()) values.push_back(get_option(options, info.name));
  return values;
}

TEST_CASE("both presets are valid and survive being written as text") {
  for (const bool to_classic : {false, true}) {
    const Options source = to_classic ? classic_options() : Options{};
    Options copy = to_classic ? Options{} : classic_options();
    CHECK_NOTHROW(validate(source, model_of_size(2, 1)));
    for (const OptionInfo& info : option_table()) set_option(copy, info.name, get_option(source, info.name));
    CHECK(all_values(copy) == all_values(source));
    CHECK(copy.feasibility_tolerance == source.feasibility_tolerance);
  }
}

TEST_CASE("each option has a name and a field of its own") {
  const std::vector<OptionInfo> table = option_table();
  const std::vector<std::string> defaults = all_values(Options{});
  std::set<std::string> names;
  for (std::size_t k = 0; k < table.size(); ++k) {
    CAPTURE(table[k].name);
    CHECK(names.insert(table[k].name).second);
    std::vector<std::string> expected = defaults;
    switch (table[k].kind) {
      case OptionInfo::Kind::boolean:
        expected[k] = defaults[k] == "on" ? "off" : "on";
        break;
      case OptionInfo::Kind::real:
        expected[k] = "0.375";
        break;
      case OptionInfo::Kind::choice:
      case OptionInfo::Kind::text:
        expected[k] = table[k].allowed.substr(table[k].allowed.rfind(' ') + 1);
        break;
      default:
        expected[k] = "7";
    }
    Options options;
    set_option(options, table[k].name, expected[k]);
    CHECK(all_values(options) == expected);
  }
}

TEST_CASE("choices are named in the order of their enumerators") {
  const auto with = [](const char* name, const char* text) {
    Options options;
    set_option(options, name, text);
    return options;
  };
  CHECK(with("node_selection", "deep").node_selection == NodeSelection::deep);
  CHECK(with("node_selection", "broad").node_selection == NodeSelection::broad);
  CHECK(with("Node-Selection", "Deep-Then-Broad").node_selection == NodeSelection::deep_then_broad);
  CHECK(with("variable_selection", "nearest_half").variable_selection == VariableSelection::nearest_half);
  CHECK(with("branch_direction", "right").branch_direction == BranchDirection::right);
  CHECK(with("print_level", "solution_root").print_level == PrintLevel::solution_root);
  CHECK(with("print_level", "nodes").print_level == PrintLevel::nodes);
}

TEST_CASE("numbers take their usual spellings") {
  Options options;
  set_option(options, "node_limit", "1e6");
  set_option(options, "objective_bound", " -2.5E+1 ");
  set_option(options, "time_limit", "+3");
  set_option(options, "depth_limit", "CLASSIC");
  CHECK(options.node_limit == 1000000);
  CHECK(options.objective_bound == -25.0);
  CHECK(options.time_limit == 3.0);
  CHECK(options.depth_limit == kClassicLimit);
  set_option(options, "node_limit", "none");
  set_option(options, "time_limit", "inf");
  CHECK(options.node_limit == kNoLimit);
  CHECK(options.time_limit == kInfinity);
}

TEST_CASE("a bad value is refused with the range, and changes nothing") {
  const std::pair<const char*, const char*> bad[] = {{"threads", "1025"},
                                                     {"threads", "none"},
                                                     {"threads", "1.5"},
                                                     {"threads", ""},
                                                     {"node_limit", "0"},
                                                     {"node_limit", "classic"},
                                                     {"node_limit", "1e300"},
                                                     {"depth_limit", "-1"},
                                                     {"time_limit", "-1"},
                                                     {"time_limit", "3s"},
                                                     {"objective_bound", "nan"},
                                                     {"objective_bound", "+-1"},
                                                     {"relative_gap", "none"},
                                                     {"rank_tolerance", "1"},
                                                     {"feasibility_tolerance", "0"},
                                                     {"infinite_bound", "0"},
                                                     {"relax", "maybe"},
                                                     {"integrality_tolerance", "1"},
                                                     {"node_selection", "best"},
                                                     {"output_file", "two\nlines"}};
  Options options;
  for (const auto& entry : bad) {
    CAPTURE(std::string(entry.first) + " " + entry.second);
    CHECK_THROWS_AS(set_option(options, entry.first, entry.second), InputError);
  }
  CHECK(all_values(options) == all_values(Options{}));
  CHECK_THROWS_WITH(set_option(options, "threads", "-2"),
                    "threads cannot be '-2'; expected a whole number from 0 to 1024");
  CHECK_THROWS_WITH(set_option(options, "rank_tolerance", "2"),
                    "rank_tolerance cannot be '2'; expected a number from 0 and below 1");
}

TEST_CASE("an unknown name gets the nearest") {
  Options options;
  CHECK_THROWS_WITH(set_option(options, "timelimt", "1"),
                    "unknown option 'timelimt'; the nearest is 'time_limit'");
  CHECK_THROWS_WITH(set_option(options, "gap", "1"), "unknown option 'gap'; the nearest is 'relative_gap'");
}

TEST_CASE("classic limits follow the model's size") {
  const Options small = resolve_limits(classic_options(), model_of_size(6, 3));
  CHECK(small.depth_limit == 10);
  CHECK(small.iteration_limit == 50);
  const Options large = resolve_limits(classic_options(), model_of_size(21, 9));
  CHECK(large.depth_limit == 31);
  CHECK(large.iteration_limit == 150);
  CHECK(resolve_limits({}, model_of_size(21, 9)).depth_limit == kNoLimit);
}

TEST_CASE("fields set directly are validated") {
  const auto refuses = [](const Options& options, const char* cause) {
    CHECK_THROWS_WITH_AS(validate(options, model_of_size(2, 0)), doctest::Contains(cause), InputError);
  };
  refuses({.time_limit = std::nan("")}, "time_limit");
  refuses({.node_limit = kClassicLimit}, "node_limit");
  refuses({.node_selection = static_cast<NodeSelection>(99)}, "node_selection cannot be '99'");
  refuses({.variable_selection = VariableSelection::priority}, "no priorities");
  refuses({.branch_direction = BranchDirection::initial}, "no initial point");
  refuses({.priorities = {1.0}}, "priorities has 1 values for 2 columns");
  refuses({.priorities = {1.0, std::nan("")}}, "priorities[1]");
  refuses({.initial_point = {1.0, 2.0, 3.0}}, "initial_point has 3");
  refuses({.initial_point = {kInfinity, 0.0}}, "initial_point[0]");
  CHECK_NOTHROW(validate(Options{.initial_point = {std::nan(""), 0.0}}, model_of_size(2, 0)));
}

}  // namespace
}  // namespace bough
