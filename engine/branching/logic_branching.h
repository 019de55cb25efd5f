// branching/logic_branching.h: splits on switches and ordered sets, which the relaxation does not know.
//
// Invariant: each side of a split tightens the domain, so a path holds finitely many.
//
// Method: Beale and Tomlin (Proceedings of the Fifth IFORS Conference, 1970) for ordered sets.
#pragma once

#include <span>

#include "branching/split.h"
#include "propagation/domain.h"

namespace bough::engine {

// Splits on the switch or set that the point breaks most. False if it breaks none by more than the tolerance.
[[nodiscard]] bool split_broken_logic(const Problem& problem, const Domain& domain, std::span<const double> x,
                                      double tolerance, Split& split);

// Splits on any that some point of the domain could break. False if the bounds alone satisfy them all.
[[nodiscard]] bool split_undecided_logic(const Problem& problem, const Domain& domain, Split& split);

}  // namespace bough::engine
