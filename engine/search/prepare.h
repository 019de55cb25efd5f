// search/prepare.h: rewrites a quadratic problem into the form that the search should see.
#pragma once

#include <deque>

#include "quadratic/early_end.h"
#include "search/scope.h"
#include "search/stage.h"

namespace bough::engine {

struct Prepared {
  std::deque<Stage> stages{};  // the last is to be searched; none if the problem stays as it is
  bool is_convex = true;
  std::optional<EarlyEnd> finished{};  // if so, nothing is left to search
};

[[nodiscard]] Prepared prepare(Scope& scope, const Stage& outermost);

}  // namespace bough::engine
