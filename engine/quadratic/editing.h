// quadratic/editing.h: small edits to a Problem that the reformulations share.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "bough/qp/relaxation.h"
#include "problem/problem.h"
#include "problem/work_budget.h"

namespace bough::engine {

struct Element {
  int line;
  int index;
  double value;
};

struct Coefficient {
  int column;
  double value;
  auto operator<=>(const Coefficient&) const = default;  // NOLINT(modernize-use-nullptr)
};

// Elements at one position add up, and zeros are left out.
[[nodiscard]] SparseMatrix matrix_of(std::vector<Element> elements, int lines);
[[nodiscard]] std::vector<Element> elements_of(const SparseMatrix& matrix);
// Sorts by column, adds up repeats and removes zeros.
void normalise(std::vector<Coefficient>& terms);

// After these two, the caller must extend the Hessian's lines and call fill_by_column().
int append_column(Problem& problem, double lower, double upper, double cost, bool is_integer);
void append_row(Problem& problem, std::vector<Coefficient> terms, double lower, double upper);

// Solves within what is left of the budget, and charges it.
[[nodiscard]] qp::Outcome solve_within(qp::Relaxation& relaxation, WorkBudget& budget);
// For a relaxation or a smaller budget that should stop with this one. Each call is charged a little.
[[nodiscard]] std::function<bool()> stop_check(WorkBudget& budget);

}  // namespace bough::engine
