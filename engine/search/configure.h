// search/configure.h: from the caller's options to the settings of the main search.
#pragma once

#include "bough/solve.h"
#include "problem/problem.h"
#include "search/memory.h"
#include "search/settings.h"

namespace bough::engine {

// With the classic limits and the thread count worked out.
[[nodiscard]] Options resolve_options(const Options& options, const Model& model, const Callbacks& callbacks);

// Takes threads away until half the memory limit is left for the tree, or one remains. False if even that
// one does not fit.
[[nodiscard]] bool fit_into_memory(const Problem& problem, Options& options, TreeMemory& tree);

// Lazy constraints and a pool switch off whatever discards solutions for being no better than others.
[[nodiscard]] SearchSettings settings_of(const Options& options, const Problem& problem, bool convex,
                                         LazyRows* lazy_rows, Witness* witness);

}  // namespace bough::engine
