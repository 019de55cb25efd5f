// simplex/certificates.h: proofs that are computed from the program's own data, not from the factors.
//
// Invariant: each holds for any row weights at all, so drift in the basis can spoil a proof but not forge
// one.
#pragma once

#include "simplex/basis.h"

namespace bough::qp {

// The Lagrangian bound of the row duals on the program's scaled objective. A reduced cost within the dual
// tolerance counts as zero toward a missing bound.
[[nodiscard]] double proved_bound(Basis& basis);

// Whether sign * weights' [-A I] z is positive, by more than `margin` and rounding, for all z within the
// working bounds. It is zero wherever the rows hold.
[[nodiscard]] bool proves_infeasible(Basis& basis, const WorkVector& weights, double sign, double margin);

}  // namespace bough::qp
