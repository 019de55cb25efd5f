// search/lazy_rows.h: the constraints that the caller's callback has named so far.
//
// Invariant: a point is accepted only if the callback has seen it and it breaks none of these rows. Rows are
// only ever added. Each is kept as one or two inequalities on the model's columns.
// Threads: any.
#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "propagation/bound_change.h"
#include "search/control.h"

namespace bough::engine {

class LazyRows {
 public:
  LazyRows(Control& control, int columns, double tolerance)
      : control_(control), columns_(columns), tolerance_(tolerance) {}

  // Reads the model's columns, which come first. A faulty constraint fails the solve with an InputError.
  [[nodiscard]] bool accepts(std::span<const double> point);
  // The rows that the point breaks, the worst first and a few dozen at most. Adds what that took to `work`.
  [[nodiscard]] std::vector<Inequality> broken_by(std::span<const double> point, std::int64_t& work) const;

 private:
  void add(const Constraint& constraint);

  Control& control_;
  int columns_;
  double tolerance_;
  mutable std::mutex mutex_;
  std::vector<Inequality> rows_;
};

}  // namespace bough::engine
