// bindings/c/classic/dense_problem.h: the arguments of the dense solve, checked and turned into a Model.
#pragma once

#include "bough/c_classic.h"
#include "bough/options.h"

namespace bough::c {

// Named as in bough_classic_solve().
struct DenseProblem {
  long columns;
  long rows;
  const double* matrix;
  long matrix_stride;
  const double* lower;
  const double* upper;
  const int* is_integer;
  const double* cost;
  const double* hessian;
  long hessian_stride;
  bough_classic_product product;
  const double* x;
};

// Each throws Failure, naming the argument. Call them in this order.
void check_sizes(const DenseProblem& problem);
// The model's Hessian product refers to `context`.
[[nodiscard]] Model dense_model(const DenseProblem& problem, const bough_classic_options& options,
                                bough_classic_context& context);
[[nodiscard]] Options dense_options(const DenseProblem& problem, const bough_classic_options& options);

}  // namespace bough::c
