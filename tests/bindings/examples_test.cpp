// Runs the C example programs. The expected trees and tables are those of the classic manual's worked
// examples.
#include <doctest/doctest.h>

#include "support/process.h"
#include "support/text.h"

namespace bough::test {
namespace {

std::string output_of(const std::string& example, std::vector<std::string> words = {},
                      const std::string& input = "") {
  words.insert(words.begin(), BOUGH_C_EXAMPLES "/" + example);
  const Outcome outcome = Process(words, input).wait();
  REQUIRE_MESSAGE(outcome.code == 0, outcome.err);
  return squeezed(outcome.out);
}

TEST_CASE("two variables: the tree and the final tables") {
  const std::string text = output_of("two_variables");
  CHECK_HAS(text, R"(
1 -1.750e+01
2 1 -1.620e+01 1 3.93e+00 0.00e+00 3.00e+00 3.00e+00 1
3 1 Infeasible 1 3.93e+00 4.00e+00 None 3.93e+00 1
4 2 -1.300e+01 2 1.80e+00 0.00e+00 1.00e+00 1.00e+00 2
*** Integer Solution ***
5 2 -1.550e+01 2 1.80e+00 2.00e+00 None 2.00e+00 2
6 5 -1.480e+01 1 2.50e+00 0.00e+00 2.00e+00 2.00e+00 3
7 5 Infeasible 1 2.50e+00 3.00e+00 3.00e+00 2.50e+00 3
8 6 -1.400e+01 2 2.20e+00 2.00e+00 2.00e+00 2.00e+00 4
*** Integer Solution ***
9 6 -1.200e+01 CO 2 2.20e+00 3.00e+00 None 3.00e+00 4
)");
  CHECK_HAS(text, R"(
V 1 UL 2.00000e+00 0.0000e+00 2.0000e+00 -3.000e+00 0.000e+00
V 2 EQ 2.00000e+00 2.0000e+00 2.0000e+00 -4.000e+00 0.000e+00
)");
  CHECK_HAS(text, R"(
C 1 FR 1.40000e+01 None 1.5000e+01 0.000e+00 1.000e+00
C 2 FR 0.00000e+00 None 5.0000e+00 0.000e+00 5.000e+00
C 3 FR 1.00000e+01 5.0000e+00 None 0.000e+00 5.000e+00
)");
  CHECK_HAS(text, "The maximum is 14, at x = 2 and y = 2.");
}

TEST_CASE("the diet: five runs, their trees and their final tables") {
  const std::string text = output_of("diet");
  CHECK_HAS(text, R"(
OATMEAL EQ 4.00000e+00 4.0000e+00 4.0000e+00 3.000e+00 0.000e+00
CHICKEN LL 0.00000e+00 0.0000e+00 3.0000e+00 2.400e+01 0.000e+00
EGGS LL 0.00000e+00 0.0000e+00 2.0000e+00 1.300e+01 0.000e+00
MILK LL 5.00000e+00 5.0000e+00 8.0000e+00 9.000e+00 0.000e+00
PIE EQ 2.00000e+00 2.0000e+00 2.0000e+00 2.000e+01 0.000e+00
BACON LL 0.00000e+00 0.0000e+00 2.0000e+00 1.900e+01 0.000e+00
)");
  CHECK_HAS(text, R"(
ENERGY FR 2.08000e+03 2.0000e+03 None 0.000e+00 8.000e+01
PROTEIN FR 6.40000e+01 5.5000e+01 None 0.000e+00 9.000e+00
CALCIUM FR 1.47700e+03 8.0000e+02 None 0.000e+00 6.770e+02
)");
  CHECK_HAS(text, "Cheapest diet: 97 after 27 nodes");
  CHECK_HAS(text, R"(
22 3 9.444e+01 5 1.74e+00 0.00e+00 1.00e+00 1.00e+00 2
23 3 9.400e+01 5 1.74e+00 2.00e+00 2.00e+00 2.00e+00 2
*** Integer Solution ***
Less energy, depth first: 94 after 23 nodes)");
  CHECK_HAS(text, R"(
2 1 9.176e+01 4 4.31e+00 5.00e+00 8.00e+00 5.00e+00 1
3 1 9.165e+01 4 4.31e+00 0.00e+00 4.00e+00 4.00e+00 1
4 2 9.400e+01 5 1.74e+00 2.00e+00 2.00e+00 2.00e+00 2
*** Integer Solution ***
5 2 9.444e+01 CO 5 1.74e+00 0.00e+00 1.00e+00 1.00e+00 2
)");
  CHECK_HAS(text, "Again, toward that solution: 94 after 11 nodes");
  CHECK_HAS(text, "== Fractional servings\nFractional servings: 90.8125 after 1 nodes");
  CHECK_HAS(text, R"(
8 6 Infeasible 6 1.92e-01 0.00e+00 0.00e+00 1.92e-01 4
9 6 -3.750e+01 CO 6 1.92e-01 1.00e+00 2.00e+00 1.00e+00 4
)");
  CHECK_HAS(text, R"(
OATMEAL FR 4.00000e+00 0.0000e+00 4.0000e+00 0.000e+00 0.000e+00
CHICKEN FR 0.00000e+00 0.0000e+00 3.0000e+00 0.000e+00 0.000e+00
EGGS FR 0.00000e+00 0.0000e+00 2.0000e+00 0.000e+00 0.000e+00
MILK LL 5.00000e+00 5.0000e+00 8.0000e+00 1.375e+00 0.000e+00
PIE FR 2.00000e+00 0.0000e+00 2.0000e+00 0.000e+00 0.000e+00
BACON FR 0.00000e+00 0.0000e+00 2.0000e+00 0.000e+00 0.000e+00
)");
  CHECK_HAS(text, "\nENERGY FR 2.08000e+03 1.9700e+03 None 0.000e+00 1.100e+02\n");
  CHECK_HAS(text, "Nearest whole servings: -38.125 after 9 nodes");
  CHECK_HAS(text, "The same by the default search: -38.125 after");
}

TEST_CASE("the dense reader lists the file and feeds the dense solve") {
  const std::string diet = source_path("instances/diet.mps");
  const std::string text = output_of("read_dense", {diet});
  CHECK_HAS(text, "\n4 ROWS\n5 N PRICE\n");
  CHECK_HAS(text, "DIET without integers: PRICE = 92.5\n");
  CHECK_HAS(text, "DIET with integers: PRICE = 97\n");
  CHECK_HAS(output_of("read_dense", {}, read_text(diet)), "DIET with integers: PRICE = 97\n");
}

TEST_CASE("the sparse reader takes its options and then a named problem from one stream") {
  // With H = [2 1; 1 2], the gradient of -4x - 5y + x'Hx / 2 vanishes at (1, 2), which is feasible.
  const std::string text = output_of("read_sparse", {"-", "-"}, R"(begin e04mzc
  prob_name = "..QP 2.."
  obj_name = ..COST..
end
NAME          OTHER
ROWS
ENDATA
NAME          ..QP 2..
ROWS
 N  FREE ROW
 L  TOTAL
 N  ..COST..
COLUMNS
    X         FREE ROW             9   TOTAL                1
    X         ..COST..            -4
    Y         TOTAL                1   ..COST..            -5
RHS
    RHS       TOTAL               10
ENDATA
)");
  CHECK_HAS(text, "\nReader parameters\n");
  CHECK_HAS(text, "optimal, with objective -7\nX 1.0000\nY 2.0000\n");
}

TEST_CASE("the handles solve a knapsack, and print nothing themselves") {
  CHECK(output_of("knapsack") == "optimal: 23\ntent\nstove\n");
}

}  // namespace
}  // namespace bough::test
