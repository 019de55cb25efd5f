// tableau/row_kernels.h: the inner loops of the simplex method on a dense tableau.
//
// Invariant: both sets of kernels give the same bits, because both sum in four lanes and neither fuses a
// multiply with an add. Rows are those of a dense::Matrix, and every other array is a dense::Vector as long.
#pragma once

#include "dense/kernels.h"

namespace bough::qp::tableau {

struct RowKernels {
  // Adds factors[k] * source to row listed[k] of `rows`, for each k < count.
  void (*add_to_rows)(double* rows, const int* listed, const double* factors, int count, const double* source,
                      int length);
  // out[i] = row i times x, for each i < count.
  void (*multiply)(const double* rows, int count, const double* x, double* out, int length);
  double (*sum_of_squares)(const double* row, int length);
  // With size = sign * row[k] * direction[k] and slack = max(cost[k] * direction[k], 0), sets steps[k] to
  // (slack + tolerance) / size, or to infinity if the size is at most `least`.
  void (*find_steps)(const double* row, const double* cost, const double* direction, double sign,
                     double least, double tolerance, double* steps, int length);
  // The place of the least element, or -1 if all are infinite.
  int (*place_of_least)(const double* values, int length);
};

[[nodiscard]] RowKernels row_kernels_for(dense::InstructionSet set);

}  // namespace bough::qp::tableau
