// cuts/thinning.h: decides which of the root's cuts are worth slowing every node for.
//
// The time of a search is taken to be the cost of a node times a number of nodes that falls exponentially
// with the share of the gap that is closed. Ever smaller sets of cuts are tried, and the one that promises
// the least time stays.
#pragma once

#include "bough/qp/relaxation.h"
#include "cuts/active_cuts.h"
#include "cuts/cut_pool.h"
#include "problem/problem.h"

namespace bough::engine {

// In proportion to the work of a node whose relaxation has these cuts.
[[nodiscard]] double node_cost(const Problem& problem, const SparseMatrix& cuts);

// Needs the relaxation solved to optimality, and returns the outcome of its last solve. `first_objective` is
// its value without cuts. The cuts that go are moved to the pool.
[[nodiscard]] qp::Outcome thin_cuts(const Problem& problem, double first_objective, double cutoff,
                                    ActiveCuts& active, CutPool& pool, qp::Relaxation& relaxation);

}  // namespace bough::engine
