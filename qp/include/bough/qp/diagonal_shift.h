// bough/qp/diagonal_shift.h: the convex objective with the highest minimum among those that differ by
// multiples of x^2 - x.
//
// Method: the semidefinite program of Billionnet and Elloumi (Mathematical Programming 109, 2007), by
// Newton's method on its dual with a logarithmic barrier. The program's own rows and bounds are left to a QP
// solve.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "bough/qp/program.h"

namespace bough::qp {

// Adds a multiple of x^2 - x for each listed column, all of which must be in the Hessian, and returns the new
// minimum. The Hessian is then positive definite on its columns. Changes nothing if no shift achieves that or
// the minimum was not found. `spend` is told of the work done, and returns true to end the search early.
// The effort is cubic in the Hessian's columns.
[[nodiscard]] std::optional<double> shift_diagonal(Program& program, std::span<const int> columns,
                                                   const std::function<bool(std::int64_t)>& spend);

}  // namespace bough::qp
