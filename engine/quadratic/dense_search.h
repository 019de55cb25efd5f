// quadratic/dense_search.h: finishes a small strictly convex MIQP before anything else is set up.
//
// Such a tree has nodes of about a microsecond, and often ends sooner than presolve alone would. So it is
// first searched depth first on the dense relaxation, with the curvature bound and nothing else, for a
// limited amount of work.
//
// Invariant: it claims a proof only if every node was closed by a checked bound and the stage accepted its
// best point at the value that it found. Otherwise only its solutions remain, and the ordinary search starts
// over.
#pragma once

#include <cstdint>
#include <optional>

#include "quadratic/early_end.h"

namespace bough::engine {

// Empty unless the search is over: proved, or stopped with the whole solve.
[[nodiscard]] std::optional<EarlyEnd> search_densely(Scope& scope, const Stage& stage, std::int64_t work);

}  // namespace bough::engine
