// How a Workspace changes the quadratic part of the objective.
#include <utility>

#include "presolve/workspace.h"

namespace bough::engine::presolving {

void Workspace::fold_hessian(int j, double value) {
  budget_.charge(hessian_.length(j));
  for (int k = hessian_.start[j]; k < hessian_.start[j + 1]; ++k) {
    const int other = hessian_.index[k];
    if (other == j) {
      offset_.add(0.5 * hessian_.value[k] * value * value);
    } else if (columns_[other].alive) {
      add_cost(other, hessian_.value[k] * value);
      --columns_[other].hessian_elements;
    }
  }
}

void Workspace::linearise(int j, double curvature, double value) {
  add_cost(j, curvature * value);
  offset_.add(-0.5 * curvature * value * value);
  columns_[j].hessian_elements = 0;
}

void Workspace::add_hessian_block(std::span<const int> columns, std::span<const double> block) {
  SparseMatrix merged;
  std::size_t next = 0;
  for (int j = 0; j < hessian_.lines(); ++j) {
    if (next < columns.size() && columns[next] == j) {
      for (std::size_t k = 0; k < columns.size(); ++k) {
        const double value = block[next * columns.size() + k];
        if (value == 0.0) continue;
        merged.push(columns[k], value);
        ++columns_[j].hessian_elements;
      }
      ++next;
    } else {
      for (int k = hessian_.start[j]; k < hessian_.start[j + 1]; ++k)
        merged.push(hessian_.index[k], hessian_.value[k]);
    }
    merged.end_line();
  }
  budget_.charge(merged.nonzeros());
  hessian_ = std::move(merged);
}

}  // namespace bough::engine::presolving
