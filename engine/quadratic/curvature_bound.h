// quadratic/curvature_bound.h: what the objective's curvature says about a solved node of the tree.
//
// An integer column that must move raises the bound by at least its MoveCost. That bounds a child before it
// is solved, narrows every integer column to what the cutoff allows, and ranks the columns to branch on.
//
// Invariant: the columns that are held are fixed at the node. Threads: one instance per worker.
//
// Method: see bough/qp/curvature.h.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "bough/qp/curvature.h"
#include "propagation/bound_change.h"
#include "tree/node_solver.h"

namespace bough::engine {

class CurvatureBound {
 public:
  explicit CurvatureBound(const NodeSolver& solver);

  // After an optimal solve; the other two speak of that solve.
  void update(NodeSolver& solver);
  // Adds the bounds that only points above the cutoff break. Those of one column may cross.
  void find_bounds(NodeSolver& solver, double cutoff, std::vector<BoundChange>& bounds) const;
  // The least rise of the objective when this basic column moves so far. Zero if nothing is known.
  [[nodiscard]] double gain(int column, double distance) const;

 private:
  std::vector<int> columns_;  // the integer columns of the Hessian
  std::vector<int> place_;    // of each column in that list, or -1
  std::vector<std::uint8_t> is_held_;
  // The factor is made once the solver has done this much work, so it never costs more than the rest.
  std::int64_t due_ = qp::kUnlimited;
  std::unique_ptr<qp::Curvature> curvature_;
};

}  // namespace bough::engine
