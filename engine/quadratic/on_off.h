// quadratic/on_off.h: finds the columns that a binary can switch off.
//
// Invariant: at every feasible point where `binary` differs from `on_value`, `column` equals `rest`.
#pragma once

#include <vector>

#include "problem/problem.h"

namespace bough::engine {

struct OnOff {
  int column = 0;
  int binary = 0;
  bool on_value = true;
  double rest = 0.0;
  double on_lower = -kInf;  // the column's bounds while it is on
  double on_upper = kInf;
};

// At most one for each column. Reads rows with two elements, rows that a binary makes forcing, and switches.
[[nodiscard]] std::vector<OnOff> find_on_off_columns(const Problem& problem, bool only_in_hessian = true);

}  // namespace bough::engine
