// model/checker.h: measures points against the caller's own model.
//
// Invariant: it reads nothing that the solver derived, so no fault in a reformulation can pass through it.
#pragma once

#include <span>
#include <vector>

#include "bough/check.h"

namespace bough::engine {

struct Tolerances {
  double feasibility = 1e-6;
  double integrality = 1e-5;
  double infinite_bound = kInfinity;  // a bound this far out is no bound
  bool relaxed = false;               // only the continuous relaxation must hold
};

// The violations beyond the tolerances, in no order. Needs a valid model and a value for each column.
[[nodiscard]] std::vector<Violation> find_violations(const Model& model, std::span<const double> values,
                                                     const Tolerances& tolerances);

// A set's columns by ascending weight; equal weights keep their order.
[[nodiscard]] std::vector<int> members_in_order(const SpecialOrderedSet& set);

}  // namespace bough::engine
