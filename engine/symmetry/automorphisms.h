// symmetry/automorphisms.h: generators of the automorphism group of a graph.
//
// Invariant: every generator was checked edge by edge. Given work enough they generate all that the group
// does to the leading vertices, unless the graph is so regular that a search meets too many dead ends.
//
// Method: individualisation and refinement (McKay, Congressus Numerantium 30, 1981), on a pair of partitions
// so that a sparse generator is found in time proportional to what it moves (Darga, Sakallah and Markov,
// Design Automation Conference, 2008).
#pragma once

#include <vector>

#include "problem/work_budget.h"
#include "symmetry/graph.h"
#include "symmetry/permutation.h"

namespace bough::engine {

[[nodiscard]] std::vector<Permutation> find_automorphisms(const Graph& graph, WorkBudget& budget);

}  // namespace bough::engine
