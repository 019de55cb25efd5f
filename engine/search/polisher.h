// search/polisher.h: the gate that every solution passes, and the final polish.
//
// Invariant: a point is accepted only as the caller's own model finds it, within the caller's tolerances. Its
// integer columns are exactly whole, unless the caller loosened that tolerance and rounding would break a
// row. Threads: any.
#pragma once

#include <optional>
#include <vector>

#include "model/checker.h"
#include "search/continuous.h"

namespace bough::engine {

class Polisher {
 public:
  Polisher(const Model& model, const Problem& problem, const Options& options, const Scope& scope);

  [[nodiscard]] bool is_feasible(std::span<const double> point) const;
  // Rounds the point, and solves for its continuous part again if it then fails the check.
  [[nodiscard]] bool verify(std::vector<double>& point) const;
  // Fixes all that is discrete as the point has it and solves for the rest. The result's point is checked.
  // After a deadline or a stop request it gets only a few milliseconds.
  [[nodiscard]] std::optional<ContinuousSolution> solve_rest(std::span<const double> point) const;

 private:
  void round(std::vector<double>& point) const;
  [[nodiscard]] bool repair_through_presolve(std::span<const double> rounded,
                                             std::vector<double>& point) const;
  [[nodiscard]] std::optional<Problem> with_discrete_part_of(std::span<const double> point) const;

  const Model& model_;
  const Problem& problem_;
  const Scope& scope_;
  Tolerances tolerances_;
};

}  // namespace bough::engine
