// quadratic/support_search.h: solves a model that picks a few of many columns by trying every choice.
//
// Where the objective has low rank, as in tracking an index or fitting with more features than observations,
// the relaxation fits perfectly until nearly every column is decided, and a tree is no better than a list of
// all choices. qp::SupportWalk goes through that list at about a nanosecond each, and only the choices that
// it cannot rule out are solved.
//
// Invariant: it claims a proof only if each choice was ruled out by a bound, or solved and accepted at its
// value. Otherwise only its solutions remain.
#pragma once

#include <optional>

#include "quadratic/early_end.h"

namespace bough::engine {

// Needs a convex objective. Empty unless the search is over: proved, or stopped with the whole solve.
[[nodiscard]] std::optional<EarlyEnd> search_supports(Scope& scope, const Stage& stage);

}  // namespace bough::engine
