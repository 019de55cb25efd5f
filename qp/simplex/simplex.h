// simplex/simplex.h: the Relaxation for a linear objective.
//
// Invariant: `optimal` is returned only for a basis that is primal and dual feasible for the program's own
// costs and bounds, and whose residuals were measured. The dual and primal methods take turns until it is.
#pragma once

#include <memory>

#include "bough/qp/relaxation.h"

namespace bough::qp {

// Ignores the program's Hessian.
[[nodiscard]] std::unique_ptr<Relaxation> make_simplex(const Program& program, const Settings& settings);

}  // namespace bough::qp
