// simplex/bound_flipping.h: the ratio test of the dual simplex method.
//
// Invariant: the step keeps every reduced cost within its tolerance once the listed variables have flipped,
// and the dual objective does not fall.
//
// Method: long steps (Maros, European Journal of Operational Research 149, 2003) over groups of breakpoints
// formed by the two passes of Harris (Mathematical Programming 5, 1973), backing up to a group with a large
// pivot, as in Koberstein's thesis (2005).
#pragma once

#include <span>
#include <vector>

#include "simplex/basis.h"

namespace bough::qp {

class BoundFlipping {
 public:
  struct Breakpoint {
    double size;   // of the row's element
    double slack;  // how far the reduced cost is from changing sign
    int variable;
    int place;  // in the row
  };

  // Returns the entering variable's place in `row`, or -1 if no move can make up the leaving variable's
  // `excess` over its bound, which is negative at a lower bound. Elements below `least_pivot` are ignored.
  [[nodiscard]] int choose(Basis& basis, const PivotRow& row, double excess, double tolerance,
                           double least_pivot);
  // The variables that the last choice passed, which must go to their other bound.
  [[nodiscard]] std::span<const Breakpoint> passed() const {
    return {points_.data(), static_cast<std::size_t>(passed_)};
  }

 private:
  int collect(const Basis& basis, const PivotRow& row, double sign, double least_pivot, double& first_step);
  int keep_reachable(Basis& basis, int count, double slope, double first_step);

  std::vector<Breakpoint> points_;
  std::vector<int> group_ends_;
  int passed_ = 0;
};

}  // namespace bough::qp
