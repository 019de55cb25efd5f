#include "propagation/clique_table.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace bough::engine {
namespace {

// Two literals conflict only if together they overfill the row by more than a solution is allowed to.
constexpr double kAbsoluteMargin = 1e-6;
constexpr double kRelativeMargin = 1e-9;
// The further cliques of a row can be quadratic in its length, so they get this many entries for each
// element.
constexpr std::ptrdiff_t kEntriesPerElement = 8;

struct Item {
  double weight;
  Literal literal;
};

// Writes sign * row <= sign * side as a knapsack on literals and returns its capacity, margin included.
double knapsack_of(const Problem& problem, int row, double sign, std::span<const double> lower,
                   std::span<const double> upper, std::vector<Item>& items) {
  double capacity = sign > 0.0 ? problem.row_upper[row] : -problem.row_lower[row];
  double magnitude = std::abs(capacity);
  items.clear();
  const SparseMatrix& rows = problem.by_row;
  for (int k = rows.start[row]; k < rows.start[row + 1] && capacity < kInf; ++k) {
    const int j = rows.index[k];
    const double a = sign * rows.value[k];
    const double least = a * (a > 0.0 ? lower[j] : upper[j]);
    capacity -= least;
    magnitude += std::abs(least);
    if (problem.is_integer[j] != 0 && lower[j] == 0.0 && upper[j] == 1.0) {
      items.push_back({std::abs(a), Literal::of(j, a > 0.0)});
    }
  }
  return capacity + kAbsoluteMargin + kRelativeMargin * magnitude;
}

void add_knapsack_cliques(std::vector<Item>& items, double capacity, CliqueTable& table) {
  const auto heavy = [&](const Item& item) { return 2.0 * item.weight > capacity; };
  if (items.size() < 2 || std::none_of(items.begin(), items.end(), heavy)) return;
  std::sort(items.begin(), items.end(), [](const Item& a, const Item& b) {
    return a.weight != b.weight ? a.weight > b.weight : a.literal < b.literal;
  });
  std::vector<Literal> clique{items[0].literal};
  std::size_t next = 1;
  for (; next < items.size() && items[next - 1].weight + items[next].weight > capacity; ++next) {
    clique.push_back(items[next].literal);
  }
  if (clique.size() < 2) return;
  table.add_clique(clique);

  // Each lighter item forms a clique with the heaviest members of the first.
  std::ptrdiff_t allowance = kEntriesPerElement * std::ssize(items);
  for (; next < items.size() && allowance > 0; ++next) {
    clique.pop_back();
    while (!clique.empty() && items[clique.size() - 1].weight + items[next].weight <= capacity)
      clique.pop_back();
    if (clique.empty()) return;
    clique.push_back(items[next].literal);
    table.add_clique(clique);
    allowance -= std::ssize(clique);
  }
}

}  // namespace

CliqueTable::CliqueTable(int columns)
    : cliques_of_(2 * static_cast<std::size_t>(columns)),
      implications_(2 * static_cast<std::size_t>(columns)) {}

void CliqueTable::add_row_cliques(const Problem& problem, std::span<const double> lower,
                                  std::span<const double> upper, WorkBudget& budget) {
  std::vector<Item> items;
  for (int row = 0; row < problem.rows() && !budget.exhausted(); ++row) {
    const std::int64_t before = entries();
    for (const double sign : {1.0, -1.0}) {
      const double capacity = knapsack_of(problem, row, sign, lower, upper, items);
      add_knapsack_cliques(items, capacity, *this);
    }
    budget.charge(problem.by_row.length(row) + entries() - before);
  }
  first_deduced_ = size();
}

void CliqueTable::add_clique(std::span<const Literal> literals) {
  for (const Literal literal : literals) cliques_of_[literal.code].push_back(size());
  literals_.insert(literals_.end(), literals.begin(), literals.end());
  start_.push_back(static_cast<int>(literals_.size()));
}

void CliqueTable::add_implication(Literal literal, const Implication& implication) {
  implications_[literal.code].push_back(implication);
}

bool CliqueTable::excludes(Literal first, Literal second) const {
  if (first == second.negated()) return true;
  std::span<const int> few = cliques_of(first);
  std::span<const int> many = cliques_of(second);
  if (few.size() > many.size()) std::swap(few, many);
  auto from = many.begin();
  for (const int number : few) {
    from = std::lower_bound(from, many.end(), number);
    if (from == many.end()) return false;
    if (*from == number) return true;
  }
  return false;
}

}  // namespace bough::engine
