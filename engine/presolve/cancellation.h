// presolve/cancellation.h: keeps a substitution from leaving coefficients that are mostly rounding error.
//
// Two nearly parallel rows differ by little, and their difference has lost that many digits. Later steps
// would take it for exact, and a solver would scale it up until the lost digits decide the optimum.
#pragma once

#include <cmath>
#include <span>

#include "presolve/workspace.h"

namespace bough::engine::presolving {

// Whether eliminating column j through row i, whose other terms these are, nearly cancels a coefficient.
[[nodiscard]] inline bool nearly_cancels(Workspace& space, int i, int j, double pivot,
                                         std::span<const Coefficient> others) {
  constexpr double kLeastRemainder = 1e-5;
  for (const Element& updated : space.scan_column(j)) {
    if (updated.index == i) continue;
    for (const Coefficient& other : others) {
      const int position = space.find(updated.index, other.index);
      if (position < 0) continue;
      const double added = -updated.value / pivot * other.value;
      const double sum = cancelling_sum(space.matrix().row(updated.index)[position].value, added, kRounding);
      if (sum != 0.0 && std::abs(sum) < kLeastRemainder * std::abs(added)) return true;
    }
  }
  return false;
}

}  // namespace bough::engine::presolving
