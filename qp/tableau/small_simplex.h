// tableau/small_simplex.h: the Relaxation for a small program with a linear objective.
//
// The sparse simplex method solves it cold, and whenever anything but bounds has changed. Once warm solves
// have cost as much as writing out the tableau would, and a pivot there promises to be cheaper, they move
// to it. Invariant: one of the two holds the working set at any time, and the other is brought up to date
// when its turn comes.
#pragma once

#include <memory>

#include "bough/qp/relaxation.h"

namespace bough::qp {

[[nodiscard]] bool suits_small_simplex(const Program& program);
// An `eager` one uses the tableau from the second solve on, whatever that costs.
[[nodiscard]] std::unique_ptr<Relaxation> make_small_simplex(const Program& program, const Settings& settings,
                                                             bool eager = false);

}  // namespace bough::qp
