// dense/dense.h: the dense method for small strictly convex programs, with the sparse one in reserve.
#pragma once

#include <memory>

#include "bough/qp/relaxation.h"

namespace bough::qp {

// Null if the program is too large or too sparse, or its Hessian is not clearly positive definite. The
// relaxation changes to the sparse method for good if a solve fails or added rows make it too large.
[[nodiscard]] std::unique_ptr<Relaxation> make_dense_if_suited(const Program& program,
                                                               const Settings& settings);

}  // namespace bough::qp
