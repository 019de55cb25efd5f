#include <cmath>
#include <random>

#include "bough/solution_file.h"
#include "io/formats/reading.h"

namespace bough::test {
namespace {

class RandomModels {
 public:
  explicit RandomModels(int seed) : random_(seed) {}

  Model model() {
    Model model{.objective_name = name(),
                .sense = below(2) == 0 ? Sense::minimize : Sense::maximize,
                .offset = number()};
    const int columns = below(8);
    const int rows = below(6);
    for (int j = 0; j < columns; ++j) {
      const auto [lower, upper] = limits();
      model.columns.push_back({lower, upper, number(), static_cast<ColumnType>(below(4)), name()});
    }
    for (int i = 0; i < rows; ++i) {
      const auto [lower, upper] = limits();
      model.rows.push_back({std::min(lower, upper), std::max(lower, upper), name()});
      if (columns == 0 || below(5) > 0) continue;
      const int binary = below(columns);
      model.columns[binary] = {0, 1, number(), ColumnType::integer, name()};
      model.indicators.push_back({i, binary, below(2) == 0});
    }
    if (columns == 0) return model;
    for (int k = below(4 * rows + 1); k > 0; --k)
      model.matrix.push_back({below(rows), below(columns), number()});
    for (int k = below(2) * below(8); k > 0; --k)
      model.hessian.push_back({below(columns), below(columns), number()});
    for (int k = below(2) * below(3); k > 0; --k) {
      SpecialOrderedSet set{.type = 1 + below(2), .name = name()};
      for (int j = below(columns); j >= 0; j -= 1 + below(2)) set.members.push_back({j, j - 2.5});
      model.special_ordered_sets.push_back(set);
    }
    return model;
  }

 private:
  int below(int count) { return static_cast<int>(random_() % count); }
  double number() {
    if (below(2) == 0) return below(5) - 2;
    const double mantissa = static_cast<double>(random_() >> 11U) * (below(2) == 0 ? 1 : -1);
    return std::ldexp(mantissa, below(3) == 0 ? -below(200) : -50 - below(5));
  }
  std::pair<double, double> limits() {
    return {below(4) == 0 ? -kInfinity : number(), below(4) == 0 ? kInfinity : number()};
  }
  std::string name() {
    const std::vector<std::string> odd{"",
                                       "x",
                                       "x_2",
                                       "C1",
                                       "R2",
                                       "obj",
                                       "end",
                                       "st",
                                       "free",
                                       "inf",
                                       "e1",
                                       "1",
                                       "2e5",
                                       "a b",
                                       "a_b",
                                       "x[0]",
                                       "x(0)",
                                       "a-b",
                                       "a:b",
                                       "$a",
                                       "*a",
                                       "\\",
                                       "RHS",
                                       "BND",
                                       "'MARKER'",
                                       "S1",
                                       "x~upper",
                                       "\xc3\xa9",
                                       "\xc2\xa0",
                                       "a\nb",
                                       std::string(300, 'n')};
    return below(2) == 0 ? odd[below(static_cast<int>(odd.size()))]
                         : std::string("v").append(std::to_string(below(1000)));
  }

  std::mt19937_64 random_;
};

TEST_CASE("a written model reads back to the last bit, and writes the same text again") {
  int renamed = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    const Model model = RandomModels(seed).model();
    for (const ModelFormat format : {ModelFormat::mps, ModelFormat::lp}) {
      bool warned = false;
      const std::string text =
          format_model(model, {format, [&warned](const std::string&) { warned = true; }});
      INFO("seed ", seed, "\n", text);
      const Model again = parse_model(text);
      REQUIRE(same_model(model, again));
      const auto kept = [](const auto& before, const auto& after) {
        return before.name.empty() || before.name == after.name;
      };
      CHECK((warned || (std::equal(model.columns.begin(), model.columns.end(), again.columns.begin(), kept) &&
                        std::equal(model.rows.begin(), model.rows.end(), again.rows.begin(), kept))));
      if (again.hessian.empty()) CHECK(format_model(again, {format}) == text);
      renamed += warned ? 1 : 0;
    }
  }
  CHECK(renamed > 500);
  CHECK(renamed < 2900);
}

TEST_CASE("a rewritten name does not take another's") {
  const Model model{.columns = {{.name = "x[0]"}, {.name = "x(0)"}, {}, {.name = "C3"}}};
  std::string warnings;
  const Model again = parse_model(
      format_model(model, {ModelFormat::lp, [&](const std::string& warning) { warnings += warning; }}));
  CHECK(again.columns[0].name == "x(0)_1");
  CHECK(again.columns[1].name == "x(0)");
  CHECK(again.columns[2].name == "C3_3");
  CHECK(has(warnings, "column 'x[0]' is written as 'x(0)_1'"));
}

TEST_CASE("a row with crossed limits stays infeasible") {
  const Model model{.columns = {{}}, .rows = {{2, 1}}, .matrix = {{0, 0, 1}}};
  check_same(format_model(model), "min\nx - x\nst\nx >= 2\nx <= 1\nend");
  CHECK(same_model(parse_model(format_model(model, {ModelFormat::lp})), model));
}

TEST_CASE("a model that no file can hold is refused") {
  for (const Model& model : {Model{.columns = {{.cost = std::nan("")}}}, Model{.columns = {{.cost = 1e25}}},
                             Model{.columns = {{.lower = kInfinity}}},
                             Model{.hessian_product = {[](auto, int, auto) { return true; }}}}) {
    CHECK_THROWS_AS(static_cast<void>(format_model(model)), InputError);
  }
}

Model solved_model() { return {.columns = {{.name = "x"}, {.name = "two words"}, {}}}; }

TEST_CASE("each solver's solution file is read") {
  const std::vector<double> values{1.5, 0.0, -2.0};
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): a long file is one literal on several lines
  for (const std::string& text : std::vector<std::string>{
           format_solution(solved_model(), values, 7),
           "\xef\xbb\xbf# Solution for model m\r\n# Objective value = 7\r\nx 1.5\r\ntwo words 0\r\nC3 -2",
           "solution status: optimal solution found\nobjective value:   7\nx   1.5 \t(obj:3)\nindslack_r 4 "
           "\t(obj:0)\nC3  -2 \t(obj:0)\n",
           "Optimal - objective value 7.00000000\n      0 x   1.5   0\n**    2 C3   -2   1\n",
           "Stopped on time - objective value 7\n 0 row 4 0\n 1 two words 3 0\n 0 x 1.5 0\n 2 C3 -2 0\n",
           "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 7\n# Columns 3\nx "
           "1.5\ntwo words 0\nC3 -2\n# Rows 1\nx 9\n",
           "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 7\n# Columns -2 sparse\nx "
           "1.5 0\nC3 -2 2\n",
           "Columns\n Index Status Lower Upper Primal Dual Type Name\n 0 0 inf 1.5 Continuous x\n 1 LB 0 1 0 "
           "3 Integer two words\n"
           " 2 -inf 0 -2 Integer C3\nRows\n 0 0 1 1 r\n\nObjective value: 7\n",
       }) {
    INFO(text);
    const SolutionFile solution = parse_solution(text, "s", solved_model());
    CHECK(solution.values == values);
    CHECK(solution.objective == 7.0);
  }
  // NOLINTEND(bugprone-suspicious-missing-comma)
}

TEST_CASE("a plain list leaves the other columns unknown") {
  const SolutionFile solution = parse_solution("two words 1\n", "s", solved_model());
  CHECK(std::isnan(solution.values[0]));
  CHECK(solution.values[1] == 1.0);
  CHECK(!solution.objective);
}

TEST_CASE("a faulty solution file is refused at its line") {
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {"x 1\ntwo wrods 1", "s:2: the model has no column 'two wrods'; did you mean 'two words'?"},
           {"x 1\nx 2", "s:2: column 'x' has a second value"},
           {"x nan", "s:1: expected a number"},
           {"x inf", "s:1: expected a finite value"},
           {"x", "s:1: expected a column's name and its value"},
           {"", "s:1: the file is empty"},
           {"=infeas=", "no solution"},
           {"solution status: infeasible\nno solution available", "no solution"},
           {"Model status\nInfeasible\n# Primal solution values\nNone", "no solution"},
           {"Model status\nOptimal\n# Columns 2\nx 1", "s:4: expected another column"},
           {"Optimal - objective value 1\n 0 w 1 0\n 1 x 1 0", "s:2: the model has no column 'w'"},
       }) {
    CHECK_THROWS_WITH_AS(static_cast<void>(parse_solution(fault.first, "s", solved_model())),
                         doctest::Contains(fault.second.c_str()), FileError);
  }
}

}  // namespace
}  // namespace bough::test
