// checkpoint/resume.h: carries on with a saved search.
//
// Invariant: a resumed search stays in the saved space and never restarts, so its own checkpoints can be
// merged with those of the other parts of that search.
#pragma once

#include "checkpoint/checkpointer.h"
#include "checkpoint/space.h"
#include "search/search.h"

namespace bough::engine {

// Throws InputError, saying what differs, unless a search with this identity may carry on with the saved one.
void check_resumable(const SavedSearch& saved, const SearchIdentity& identity);

// Throws InputError if one of the saved solutions fails its check.
void restore_solutions(const SavedSearch& saved, Incumbent& incumbent, Control& control);

// `space` is the saved one, decoded.
[[nodiscard]] SearchResult resume_tree(Scope& scope, const SavedSearch& saved, Space& space,
                                       Checkpointer* checkpoints);

}  // namespace bough::engine
