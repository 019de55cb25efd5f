// bough/check.h: measures a point against a model, using nothing of the solver.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bough/model.h"

#pragma GCC visibility push(default)
namespace bough {

struct Violation {
  enum class Kind : std::uint8_t { bound, integrality, row, special_ordered_set };
  Kind kind = Kind::bound;
  int index = 0;        // of the column, row or set
  double amount = 0.0;  // absolute; infinite for a value that is not finite
};

struct CheckResult {
  double objective = 0.0;
  std::vector<Violation> violations{};  // those beyond the tolerances, largest first
  [[nodiscard]] bool feasible() const { return violations.empty(); }
};

// Tolerances are absolute; a row is also allowed the rounding error of its own terms. Throws InputError
// unless there is one value for each column.
[[nodiscard]] CheckResult check_solution(const Model& model, std::span<const double> values,
                                         double feasibility_tolerance = 1e-6,
                                         double integrality_tolerance = 1e-5);

}  // namespace bough
#pragma GCC visibility pop
