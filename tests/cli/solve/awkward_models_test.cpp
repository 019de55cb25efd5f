// Numerically awkward models, with their optima from rational arithmetic.
#include <doctest/doctest.h>

#include <string>

#include "support/process.h"

namespace bough::test {
namespace {

// Four rows are parallel to within 1e-3 to 1e-7, so their differences are mostly rounding error.
constexpr const char* kNearlyParallelRows = R"(Minimize
 obj: - 7 C1 - 5 C2 - 5 C3 + 2 C4 + 0 C5 - 8 C6 + 10 C7 + 7 C8 - 2 C9 + 5 C10 - 8 C11
   + 3 C12 + 0 C13 + 5 C14 + 0 C15 + 5 C16 + 9 C17
Subject To
 R1: - 3e+07 C1 + 4 C11 <= 0
 R2: + 5000 C1 + 5000 C2 + 1000 C3 - 2000 C4 + 3000 C5 + 3000 C6 - 3000 C7 + 5000 C8
   - 4000 C9 + 2000 C10 - 4000 C11 - 5000 C12 + 4000 C13 - 5000 C14 - 4000 C15 - 5000 C16
   + 1000 C17 >= 46800
 R3: - C1 - 1.001 C2 - 0.2 C3 + 0.4 C4 - 0.6 C5 - 0.6 C6 + 0.6 C7 - C8 + 0.8 C9 - 0.4 C10
   + 0.8 C11 + C12 - 0.8 C13 + C14 + 0.8 C15 + C16 - 0.2 C17 = -9.36
 R4: - 3e+05 C2 + C13 + 4 C14 <= 4.8
 R5: + 3 C8 + 3 C10 - 1e+05 C12 + C13 + 4 C17 <= 56
 R6: + 1.5 C1 + 1.5 C2 + 0.3 C3 - 0.6 C4 + 0.9 C5 + 0.9 C6 - 0.9 C7 + 1.5 C8 - 1.2 C9
   + 0.6 C10 - 1.2 C11 - 1.5 C12 + 1.2 C13 - 1.50000015 C14 - 1.2 C15 - 1.5 C16 + 0.3 C17
   = 14.03999982
 R7: - 50000 C1 - 50000 C2 - 10000 C3 + 20000 C4 - 30000 C5 - 30000.03 C6 + 30000 C7
   - 50000 C8 + 40000 C9 - 20000 C10 + 40000 C11 + 50000 C12 - 40000 C13 + 50000 C14
   + 40000 C15 + 50000 C16 - 10000 C17 >= -487999.988
Bounds
 -2 <= C4 <= 1e+10
 -2 <= C6 <= 1e+09
 -1e+13 <= C8 <= 1e+13
 C9 = 0
 C10 <= 1e+13
 C11 <= 1e+07
 C13 <= 8
 -1e+15 <= C14 <= 1e+15
 C15 <= 7
 -2 <= C17 <= 14
Binaries
 C1 C2 C3 C5 C7 C12 C16
Generals
 C4 C8 C9 C10 C11 C13 C15 C17
End
)";

TEST_CASE("neither presolve nor a proof of infeasibility rests on the last digits of nearly parallel rows") {
  for (const char* presolve : {"on", "off"}) {
    CAPTURE(presolve);
    const Outcome outcome =
        run_bough({"solve", "-", "--threads", "1", "--node-limit", "200", "--presolve", presolve, "--json"},
                  kNearlyParallelRows);
    const std::string key = "\"objective\":";
    REQUIRE(outcome.out.find(key) != std::string::npos);
    CHECK(std::stod(outcome.out.substr(outcome.out.find(key) + key.size())) ==
          doctest::Approx(-9433311.8).epsilon(1e-4));
  }
}

}  // namespace
}  // namespace bough::test
