#include "cuts/probing.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "cuts/relaxation_view.h"

namespace bough::engine {
namespace {

// For each literal, so that the table stays quick to search.
constexpr int kMostPairs = 200;

}  // namespace

Probing::Probing(const Problem& problem)
    : problem_(problem),
      bounds_(problem),
      was_probed_(problem.columns(), 0),
      position_(problem.columns(), -1) {}

bool Probing::run(std::span<const double> point, std::span<const double> lower, std::span<const double> upper,
                  CliqueTable& table, WorkBudget& budget) {
  budget.charge(2 * problem_.columns());
  for (int j = 0; j < problem_.columns(); ++j) bounds_.restrict(j, lower[j], upper[j]);
  if (!bounds_.propagate(budget)) return false;
  bounds_.keep();
  for (const int column : candidates(point)) {
    if (budget.exhausted()) break;
    if (was_probed_[column] != 0 || !bounds_.is_binary(column)) continue;
    was_probed_[column] = 1;
    if (!probe(column, table, budget)) return false;
  }
  return true;
}

// The most fractional first.
std::vector<int> Probing::candidates(std::span<const double> point) const {
  std::vector<int> columns;
  for (int j = 0; j < problem_.columns(); ++j) {
    if (was_probed_[j] == 0 && bounds_.is_binary(j) && std::abs(point[j] - 0.5) < 0.5 - kAtBound)
      columns.push_back(j);
  }
  std::stable_sort(columns.begin(), columns.end(),
                   [&](int a, int b) { return std::abs(point[a] - 0.5) < std::abs(point[b] - 0.5); });
  for (const Switch& link : problem_.switches) {
    if (std::abs(point[link.target]) > kAtBound) columns.push_back(link.binary);
  }
  return columns;
}

bool Probing::probe(int column, CliqueTable& table, WorkBudget& budget) {
  if (!follow(Literal::of(column, true), if_true_, budget)) {
    bounds_.restrict(column, 0.0, 0.0);
  } else if (!follow(Literal::of(column, false), if_false_, budget)) {
    bounds_.restrict(column, 1.0, 1.0);
  } else {
    // What both values imply holds always.
    for (int k = 0; k < std::ssize(if_false_); ++k) position_[if_false_[k].column] = k;
    for (const Consequence& one : if_true_) {
      if (position_[one.column] < 0) continue;
      const Consequence& zero = if_false_[position_[one.column]];
      bounds_.restrict(one.column, std::min(zero.lower, one.lower), std::max(zero.upper, one.upper));
    }
    for (const Consequence& zero : if_false_) position_[zero.column] = -1;
    record(Literal::of(column, false), if_false_, table, budget);
    record(Literal::of(column, true), if_true_, table, budget);
  }
  if (!bounds_.propagate(budget)) return false;
  bounds_.keep();
  return true;
}

// Returns false if the literal cannot be true.
bool Probing::follow(Literal literal, std::vector<Consequence>& consequences, WorkBudget& budget) {
  const double value = literal.value() ? 1.0 : 0.0;
  bounds_.restrict(literal.column(), value, value);
  const bool feasible = bounds_.propagate(budget);
  consequences.clear();
  for (const TrialBounds::Change& change : bounds_.changes()) {
    const int j = change.column;
    if (j != literal.column()) consequences.push_back({j, lower()[j], upper()[j], change.is_direct});
  }
  bounds_.undo();
  return feasible;
}

void Probing::record(Literal literal, std::span<const Consequence> consequences, CliqueTable& table,
                     WorkBudget& budget) const {
  int pairs = 0;
  for (const Consequence& implied : consequences) {
    const int j = implied.column;
    if (!bounds_.is_binary(j)) {
      if (implied.lower > lower()[j]) table.add_implication(literal, {j, false, implied.lower});
      if (implied.upper < upper()[j]) table.add_implication(literal, {j, true, implied.upper});
    } else if (implied.lower == implied.upper && !implied.is_direct && pairs < kMostPairs) {
      // A column that this very probe made binary may not be fixed. What a single row implies is among the
      // cliques of the rows.
      const std::array pair{literal, Literal::of(j, implied.upper == 0.0)};
      budget.charge(5 + std::ssize(table.cliques_of(pair[1])));
      if (table.excludes(pair[0], pair[1])) continue;
      table.add_clique(pair);
      ++pairs;
    }
  }
  budget.charge(2 * std::ssize(consequences));
}

}  // namespace bough::engine
