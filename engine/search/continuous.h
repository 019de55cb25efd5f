// search/continuous.h: solves a problem's continuous relaxation, through presolve where that keeps the duals.
//
// Invariant: the outcome and the details always come from a solve of the problem as given; presolve only
// supplies its starting basis.
#pragma once

#include <span>

#include "search/scope.h"

namespace bough::engine {

struct ContinuousSolution {
  qp::Outcome outcome = qp::Outcome::failed;
  NodeSolution details{};  // where the solve ended; empty if it failed or was interrupted
  std::int64_t iterations = 0;
  std::int64_t work = 0;

  [[nodiscard]] std::vector<double> point() const;
};

struct ContinuousRequest {
  qp::Settings settings{};
  qp::Limits limits{};
  const PresolveSettings* presolve = nullptr;  // none: no presolve
  std::span<const double> start{};
  qp::WorkingSet* working_set = nullptr;  // to start from unless it is empty; receives the last one
};

// Ignores integrality, switches and ordered sets.
[[nodiscard]] ContinuousSolution solve_continuous(Problem problem, const ContinuousRequest& request);

}  // namespace bough::engine
