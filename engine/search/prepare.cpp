#include "search/prepare.h"

namespace bough::engine {

Prepared prepare(Scope& scope, const Stage& /*outermost*/) { return {.is_convex = scope.settings.convex}; }

}  // namespace bough::engine
