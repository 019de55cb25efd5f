// search/unbounded.h: decides a node whose relaxation is unbounded.
//
// Invariant: `unbounded` is returned only with an integer-feasible point in hand. With rational data the
// relaxation's ray, scaled to whole steps, then leads from it through feasible points of ever lower value
// (Meyer, Mathematical Programming 7, 1974).
#pragma once

#include "tree/node_solver.h"

namespace bough::engine {

// The node's bounds must decide all switches and ordered sets. Returns `unbounded`, `infeasible`, or why
// neither was proved.
[[nodiscard]] Status settle_unbounded_node(NodeSolver& solver);

}  // namespace bough::engine
