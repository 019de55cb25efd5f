// quadratic/factors.h: readies the factors of products for linearise().
#pragma once

#include "problem/problem.h"
#include "problem/work_budget.h"

namespace bough::engine {

// Gives the columns of the Hessian the bounds that the rows imply, where they lack one or have a wide range.
//
// Method: each bound is the optimum of a linear program.
void bound_factors(Problem& problem, WorkBudget& budget);

// Writes each general integer with a short range in binary digits, which are new columns, and moves its
// products with bounded columns to those digits. Returns whether there was any.
bool expand_integer_factors(Problem& problem);

// Whether every column that multiplies a binary has bounds small enough to serve as coefficients.
[[nodiscard]] bool has_bounded_factors(const Problem& problem);

// Whether the Hessian is convex without the rows and columns of the binaries.
[[nodiscard]] bool is_convex_without_binaries(const Problem& problem);

}  // namespace bough::engine
