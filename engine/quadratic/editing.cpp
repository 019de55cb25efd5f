#include "quadratic/editing.h"

#include <algorithm>
#include <utility>

namespace bough::engine {

SparseMatrix matrix_of(std::vector<Element> elements, int lines) {
  std::stable_sort(elements.begin(), elements.end(), [](const Element& a, const Element& b) {
    return std::pair(a.line, a.index) < std::pair(b.line, b.index);
  });
  SparseMatrix matrix;
  auto next = elements.begin();
  for (int j = 0; j < lines; ++j) {
    while (next != elements.end() && next->line == j) {
      const int index = next->index;
      double value = 0.0;
      for (; next != elements.end() && next->line == j && next->index == index; ++next) value += next->value;
      if (value != 0.0) matrix.push(index, value);
    }
    matrix.end_line();
  }
  return matrix;
}

std::vector<Element> elements_of(const SparseMatrix& matrix) {
  std::vector<Element> elements;
  for (int j = 0; j < matrix.lines(); ++j) {
    for (int e = matrix.start[j]; e < matrix.start[j + 1]; ++e)
      elements.push_back({j, matrix.index[e], matrix.value[e]});
  }
  return elements;
}

void normalise(std::vector<Coefficient>& terms) {
  std::sort(terms.begin(), terms.end());
  std::size_t kept = 0;
  for (const Coefficient& term : terms) {
    if (kept > 0 && terms[kept - 1].column == term.column) {
      terms[kept - 1].value += term.value;
    } else {
      terms[kept++] = term;
    }
  }
  terms.resize(kept);
  std::erase_if(terms, [](const Coefficient& term) { return term.value == 0.0; });
}

int append_column(Problem& problem, double lower, double upper, double cost, bool is_integer) {
  problem.lower.push_back(lower);
  problem.upper.push_back(upper);
  problem.cost.push_back(cost);
  problem.is_integer.push_back(static_cast<std::uint8_t>(is_integer));
  return problem.columns() - 1;
}

void append_row(Problem& problem, std::vector<Coefficient> terms, double lower, double upper) {
  normalise(terms);
  for (const Coefficient& term : terms) problem.by_row.push(term.column, term.value);
  problem.by_row.end_line();
  problem.row_lower.push_back(lower);
  problem.row_upper.push_back(upper);
}

qp::Outcome solve_within(qp::Relaxation& relaxation, WorkBudget& budget) {
  const std::int64_t before = relaxation.work();
  const qp::Outcome outcome = relaxation.solve({.work = budget.remaining()});
  budget.charge(relaxation.work() - before);
  return outcome;
}

std::function<bool()> stop_check(WorkBudget& budget) {
  return [&budget] {
    constexpr std::int64_t kEnoughToPoll = 100'000;
    budget.charge(kEnoughToPoll);
    return budget.exhausted();
  };
}

}  // namespace bough::engine
