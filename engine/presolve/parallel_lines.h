// presolve/parallel_lines.h: finds the rows, or the columns, that are multiples of one another.
//
// Invariant: each line of a class is its `scale` times one common vector, up to rounding.
// Method: a hash of the normalised line, then an exact comparison (Bixby and Wagner, Operations Research
// Letters 6, 1987, pose the problem).
#pragma once

#include <vector>

#include "presolve/workspace.h"

namespace bough::engine::presolving {

struct ScaledLine {
  int line = 0;
  double scale = 1.0;
};
using ParallelClass = std::vector<ScaledLine>;  // at least two lines

[[nodiscard]] std::vector<ParallelClass> parallel_rows(Workspace& space);
// Among the plain columns.
[[nodiscard]] std::vector<ParallelClass> parallel_columns(Workspace& space);

}  // namespace bough::engine::presolving
