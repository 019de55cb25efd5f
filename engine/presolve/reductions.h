// presolve/reductions.h: the techniques. Each has a file of its own in reductions/, which gives its
// reasoning.
//
// Invariant: each leaves the workspace consistent, and is valid alone and in any order. The caller checks the
// technique's switch and, for those marked so, that dual reductions are allowed or the problem is discrete.
#pragma once

#include "presolve/workspace.h"

namespace bough::engine::presolving {

// On one live row. The others assume that remove_redundant_sides() has just passed it.
void remove_redundant_sides(Workspace& space, int i);
void convert_singleton_row(Workspace& space, int i);
void fix_forcing_row(Workspace& space, int i);
void eliminate_doubleton(Workspace& space, int i);
void tighten_bounds(Workspace& space, int i);        // discrete
void tighten_coefficients(Workspace& space, int i);  // discrete
void round_by_gcd(Workspace& space, int i);          // discrete
void drop_idle_terms(Workspace& space, int i);       // discrete
void stuff_singletons(Workspace& space, int i);      // discrete, dual

// On one plain column.
void fix_by_locks(Workspace& space, int j);             // dual
void absorb_singleton_column(Workspace& space, int j);  // dual

// On the whole problem.
void simplify_logic(Workspace& space);
void merge_parallel_rows(Workspace& space);
void remove_dominated_rows(Workspace& space);
void substitute_free_columns(Workspace& space);
void substitute_residuals(Workspace& space);
void merge_parallel_columns(Workspace& space);     // dual
void fix_dominated_columns(Workspace& space);      // dual
void fix_by_dual_bounds(Workspace& space);         // dual
void find_implied_integers(Workspace& space);      // discrete
void sparsify(Workspace& space);                   // discrete
void tighten_to_subset_sums(Workspace& space);     // discrete
void probe(Workspace& space, const Lanes& lanes);  // discrete
void merge_cliques(Workspace& space);              // discrete

}  // namespace bough::engine::presolving
