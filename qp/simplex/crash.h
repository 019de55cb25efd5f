// simplex/crash.h: a first basis in which short columns replace the logical variables of equations, each of
// which would otherwise take a pivot to leave (Bixby, ORSA Journal on Computing 4, 1992).
//
// Invariant: the basis is triangular, and no basic variable has a cost. So the reduced costs are those of the
// logical basis, and the dual method starts no further from feasibility.
#pragma once

#include <vector>

#include "bough/qp/relaxation.h"
#include "simplex/scaled_program.h"

namespace bough::qp {

struct CrashBasis {
  std::vector<State> states;
  // By basic variable: the squared norm of its row of the inverse, leaving out the products of different
  // paths.
  std::vector<double> edge_weight;
};

[[nodiscard]] CrashBasis crash(const ScaledProgram& program);

}  // namespace bough::qp
