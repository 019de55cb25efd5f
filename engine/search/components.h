// search/components.h: solves the small independent parts of a problem on their own.
//
// Invariant: a part is fixed only at a point proved optimal for it, and shares no row, Hessian element,
// switch or ordered set with the rest, so the optimal value stays as it was.
//
// Method: Gamrath, Koch, Martin, Miltenberger and Weninger (Mathematical Programming Computation 7, 2015).
#pragma once

#include <optional>

#include "problem/problem.h"
#include "search/scope.h"

namespace bough::engine {

struct SolvedComponents {
  bool is_infeasible = false;
  std::optional<Problem>
      rest{};  // with the solved parts' columns fixed and their rows freed; none if none was
};

// The largest part is always left.
[[nodiscard]] SolvedComponents solve_small_components(Scope& scope, const Problem& problem);

}  // namespace bough::engine
