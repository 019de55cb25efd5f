// propagation/reduced_costs.h: bounds that follow from a relaxation's multipliers and the cutoff.
//
// Invariant: with a convex objective, moving a column off its bound costs at least its multiplier for each
// unit, so only points above the cutoff are removed.
//
// Method: reduced-cost fixing (Crowder, Johnson and Padberg, Operations Research 31, 1983).
#pragma once

#include <vector>

#include "propagation/bound_change.h"
#include "tree/node_solver.h"

namespace bough::engine {

class ReducedCosts {
 public:
  // Adds the multipliers of the unfixed integer columns, after an optimal solve. Those that cannot give a
  // bound under `cutoff` are left out.
  void record(NodeSolver& solver, double cutoff = -kInf);
  // Adds what the recorded multipliers say under this cutoff, where the domain does not know it yet.
  void find_bounds(const Domain& domain, double cutoff, std::vector<BoundChange>& bounds) const;
  void clear() { entries_.clear(); }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }

 private:
  struct Entry {
    int column;
    double multiplier;
    double value;
    double objective;
  };
  std::vector<Entry> entries_;
};

}  // namespace bough::engine
