// quadratic/secants.h: hands an MIQP whose quadratic part is a sum of squares of integers to the simplex
// method.
//
// Between neighbouring whole numbers a square is replaced by its secant. That is the tightest outer
// approximation of the integer points, and exact at each of them, so it never needs refining. Squares of
// continuous columns are left to the active-set method, which solves their nodes no slower than the simplex
// method solves those of an approximation.
//
// Invariant: as in reformulate.h.
//
// Method: the incremental form of a convex piecewise linear function: a column for each piece, not a row.
#pragma once

#include <optional>

#include "problem/problem.h"

namespace bough::engine {

// The result is linear. There is none unless every term of the Hessian is a convex square of an integer
// column, and the secants are few beside the matrix.
[[nodiscard]] std::optional<Problem> replace_squares_by_secants(const Problem& problem);

}  // namespace bough::engine
