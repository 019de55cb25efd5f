// heuristics/site.h: where a heuristic runs.
//
// Invariant: a heuristic leaves the solver's domain as it found it, and charges all its effort to the solver.
// It may move the relaxation's working set; the caller restores that.
#pragma once

#include "bough/qp/random.h"
#include "branching/pseudocosts.h"
#include "tree/node_solver.h"

namespace bough::engine {

struct HeuristicSite {
  NodeSolver& solver;
  const Pseudocosts& pseudocosts;
  qp::Random& random;
};

}  // namespace bough::engine
