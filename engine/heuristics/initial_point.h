// heuristics/initial_point.h: makes a first solution of the caller's start.
//
// A feasible start is taken as it is. A partial one is completed by a short search with the given integer
// columns fixed. One that cannot be completed is reported, and the search then looks near it.
#pragma once

#include "bough/model.h"
#include "search/scope.h"
#include "search/stage.h"

namespace bough::engine {

void use_initial_point(Scope& scope, const Stage& outermost, const Model& model);

}  // namespace bough::engine
