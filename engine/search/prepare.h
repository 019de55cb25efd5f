// search/prepare.h: rewrites a quadratic problem into the form that the search should see.
#pragma once

#include <deque>

#include "search/scope.h"
#include "search/stage.h"

namespace bough::engine {

struct Prepared {
  std::deque<Stage> stages{};  // the last is to be searched; none if the problem stays as it is
  bool is_convex = true;
};

[[nodiscard]] Prepared prepare(Scope& scope, const Stage& outermost);

}  // namespace bough::engine
