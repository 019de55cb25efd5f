// bough/qp/convexity.h: the test for convexity of a matrix that was computed rather than read.
#pragma once

#include "bough/qp/sparse_matrix.h"

namespace bough::qp {

// Like is_positive_semidefinite(), but allows only for the rounding of arithmetic, not of decimal digits.
[[nodiscard]] bool is_semidefinite_as_computed(const SparseMatrix& symmetric);

}  // namespace bough::qp
