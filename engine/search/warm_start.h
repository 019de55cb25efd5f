// search/warm_start.h: what one solve leaves for the next, and the short search that it allows.
//
// After a small change, presolve, cuts and heuristics often cost more than the tree. So a warm solve first
// searches the problem as given, from the last working set, solution and pseudocosts. If that takes half of
// what the last full search did, the full search follows, and the short one sits out more and more solves.
//
// Invariant: all of this is only hints. The result is right whatever has changed in between.
#pragma once

#include <optional>
#include <vector>

#include "search/search.h"

namespace bough::engine {

struct WarmStart {
  // Forgets what cannot fit this problem.
  void adapt_to(const Problem& problem);
  [[nodiscard]] bool is_convex(const Problem& problem);

  int columns = -1;
  int rows = 0;
  std::vector<double> solution{};
  qp::WorkingSet working_set{};  // of the root
  Pseudocosts pseudocosts{0};
  std::optional<std::int64_t> full_work{};
  int failures = 0;  // of the short search, in a row
  int solves_to_skip = 0;
  SparseMatrix tested_hessian{};
  bool is_tested_convex = true;
};

struct WarmEnd {
  SearchResult result{};
  RootState root_state = RootState::unsolved;
};

// Offers the last solution in any case. Empty unless the solve is over.
[[nodiscard]] std::optional<WarmEnd> search_warm(Scope& scope, const Stage& outermost, WarmStart& warm);

}  // namespace bough::engine
