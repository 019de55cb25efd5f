#include <doctest/doctest.h>

#include <cmath>

#include "bough/check.h"
#include "bough/solve.h"

namespace bough {
namespace {

Model two_columns() {
  Model model;
  model.add_column({0.0, 4.0, 1.0, ColumnType::continuous, "x"});
  model.add_column({0.0, 1.0, 2.0, ColumnType::integer, "y"});
  model.add_row({1.0, 3.0, "r"}, {{0, 1.0}, {1, 1.0}});
  return model;
}

TEST_CASE("a model with no valid meaning is refused, by name") {
  Model model = two_columns();
  const char* expected = "";
  SUBCASE("NaN cost") {
    model.columns[0].cost = std::nan("");
    expected = "the cost of column 0 ('x') is NaN";
  }
  SUBCASE("NaN bound") {
    model.rows[0].upper = std::nan("");
    expected = "the upper bound of row 0 ('r') is NaN";
  }
  SUBCASE("infinite coefficient") {
    model.matrix[1].value = kInfinity;
    expected = "the coefficient of column 1 ('y') in row 0 ('r') is infinite";
  }
  SUBCASE("entries that overflow when added") {
    model.matrix.insert(model.matrix.end(), 2, {0, 0, 1e308});
    expected = "the entries at row 0, column 0 overflow";
  }
  SUBCASE("index") {
    model.hessian.push_back({0, 2, 1.0});
    expected = "a Hessian entry refers to column 2, but the model has 2 columns";
  }
  SUBCASE("indicator") {
    model.indicators.push_back({0, 0, true});
    expected = "the indicator of row 0 ('r') is column 0 ('x'), which is not binary";
  }
  SUBCASE("set") {
    model.special_ordered_sets.push_back({1, {{0, 1.0}, {0, 2.0}}});
    expected = "special ordered set 0 lists column 0 ('x') twice";
  }
  CHECK_THROWS_WITH_AS((void)solve(model), expected, InputError);
}

TEST_CASE("the check finds each kind of violation, largest first") {
  Model model = two_columns();
  model.special_ordered_sets.push_back({1, {{0, 1.0}, {1, 2.0}}});
  const CheckResult check = check_solution(model, std::vector{5.0, 0.7});
  CHECK(check.objective == doctest::Approx(6.4));
  REQUIRE(check.violations.size() == 4);
  CHECK(check.violations[0].kind == Violation::Kind::row);
  CHECK(check.violations[0].amount == doctest::Approx(2.7));
  CHECK(check.violations[1].kind == Violation::Kind::bound);
  CHECK(check.violations[2].kind == Violation::Kind::special_ordered_set);
  CHECK(check.violations[3].kind == Violation::Kind::integrality);
  CHECK(check_solution(model, std::vector{2.0, 0.0}).feasible());
  CHECK(!check_solution(model, std::vector{std::nan(""), 0.0}).feasible());
}

TEST_CASE("a factor gives R'R, whatever lies below its diagonal") {
  Model model = two_columns();
  model.set_hessian_factor(std::vector{1.0, 2.0, 99.0, 3.0}, 2, 2);
  CHECK(model.hessian == std::vector<Entry>{{0, 0, 1.0}, {0, 1, 2.0}, {1, 1, 13.0}});
  CHECK(convexity(model) == Convexity::convex);
  model.sense = Sense::maximize;
  CHECK(convexity(model) == Convexity::nonconvex);
  CHECK_THROWS_AS(model.set_dense_hessian(std::vector{1.0, 2.0, 3.0}, 2, 2), InputError);
}

TEST_CASE("a Hessian product gets the unit-column hint, and can stop the solve") {
  Model model = two_columns();
  std::vector<int> hints;
  bool goes_on = true;
  model.hessian_product.multiply = [&](std::span<const double> x, int unit, std::span<double> product) {
    hints.push_back(unit);
    product[0] = 4.0 * x[0];
    return goes_on;
  };
  CHECK(solve(model).objective.value() == doctest::Approx(2.0));
  CHECK(hints == std::vector{0, 1});
  goes_on = false;
  CHECK(solve(model).status == Status::interrupted);
}

}  // namespace
}  // namespace bough
