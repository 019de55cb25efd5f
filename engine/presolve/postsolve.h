// presolve/postsolve.h: maps solutions of a presolved problem back to the original.
//
// Invariant: undoing the steps from last to first turns a solution of the problem as it was after a step into
// one of the problem as it was before. Steps use original indices throughout.
// Threads: const, so any number of threads may share one.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "bough/qp/relaxation.h"
#include "presolve/steps.h"

namespace bough::engine {

// Variables are numbered and multipliers signed as in qp::Relaxation: columns first, then rows.
struct BasicSolution {
  std::vector<double> point{};  // columns only
  std::vector<double> multipliers{};
  std::vector<qp::State> states{};
};

class Postsolve {
 public:
  Postsolve() = default;
  explicit Postsolve(presolving::History history) : history_(std::move(history)) {}

  [[nodiscard]] const presolving::History& history() const { return history_; }

  // Reads a value for each reduced column; integer columns should have been rounded.
  [[nodiscard]] std::vector<double> point(std::span<const double> reduced) const;

  // The other way: the reduced point that an original one stands for, if presolve has kept it.
  [[nodiscard]] std::vector<double> reduced_point(std::span<const double> original) const;

  // For a continuous problem with a linear objective: maps an optimal basic solution, as qp::Relaxation gives
  // it. The result is a basis of the original at an optimal point; where that point is degenerate, a few
  // pivots may remain before the multipliers are optimal too. The spans are empty if nothing was left to
  // solve.
  [[nodiscard]] BasicSolution basis(std::span<const double> values, std::span<const double> multipliers,
                                    std::span<const qp::State> states) const;

 private:
  presolving::History history_;
};

}  // namespace bough::engine
