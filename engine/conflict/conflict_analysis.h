// conflict/conflict_analysis.h: finds a few of a node's bounds that are enough to make it hopeless.
//
// Invariant: no point within the root's bounds satisfies the domain's constraints and all bounds of the
// conflict. An empty conflict therefore refutes the root.
//
// Method: resolution back to the first unique implication point (Achterberg, Discrete Optimization 4, 2007).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "propagation/domain.h"

namespace bough::engine {

class ConflictAnalysis {
 public:
  // Each returns false if it finds no conflict of at most `longest` bounds.
  [[nodiscard]] bool explain_failure(const Problem& problem, const Domain& domain, int longest,
                                     Conflict& conflict);
  // The inequality must be valid, and is of use if the domain's bounds violate it.
  [[nodiscard]] bool explain_violation(const Problem& problem, const Domain& domain,
                                       const Inequality& inequality, int longest, Conflict& conflict);
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  struct Cause {
    double rise;  // of the least activity, over the root's
    int step;
  };

  void start(const Domain& domain);
  void include(int step);
  void include_bounds(const Domain& domain, const Conflict& bounds, int before, int except_side);
  bool include_causes(const Domain& domain, std::span<const Domain::Term> terms, double threshold, int before,
                      int except_column);
  void replace_by_causes(const Problem& problem, const Domain& domain, int step);
  bool resolve(const Problem& problem, const Domain& domain, int longest, Conflict& conflict);

  std::vector<int> open_;  // a heap of steps, latest first
  std::vector<std::uint8_t> is_included_;
  std::vector<Cause> causes_;
  std::vector<Domain::Term> terms_;
  std::int64_t work_ = 0;
};

}  // namespace bough::engine
