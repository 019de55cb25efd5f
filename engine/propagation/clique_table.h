// propagation/clique_table.h: what the values of binary columns exclude and imply.
//
// Invariant: at every feasible point at most one literal of each clique is true, and each implication of a
// true literal holds. A clique has at least two literals, on distinct columns. Nothing is ever removed.
// Threads: the const members may be called from several threads at once.
//
// Method: cliques of a knapsack row as in Atamtürk, Nemhauser and Savelsbergh (European Journal of
// Operational Research 121, 2000).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "problem/problem.h"
#include "problem/work_budget.h"

namespace bough::engine {

// The statement that a binary column has a given value. Codes run from 0 to twice the number of columns.
struct Literal {
  int code = 0;

  [[nodiscard]] static Literal of(int column, bool value) { return {2 * column + static_cast<int>(value)}; }
  [[nodiscard]] int column() const { return code >> 1; }
  [[nodiscard]] bool value() const { return (code & 1) != 0; }
  [[nodiscard]] Literal negated() const { return {code ^ 1}; }
  // How true it is at a fractional point.
  [[nodiscard]] double at(std::span<const double> x) const {
    return value() ? x[column()] : 1.0 - x[column()];
  }
  bool operator==(const Literal&) const = default;
  bool operator<(const Literal& other) const { return code < other.code; }
};

// A bound that a column obeys while some literal is true.
struct Implication {
  int column = 0;
  bool is_upper = true;
  double bound = 0.0;
};

class CliqueTable {
 public:
  explicit CliqueTable(int columns);

  // Adds the cliques that single rows imply. An integer column with the bounds 0 and 1 here counts as binary.
  // Comes before any other clique.
  void add_row_cliques(const Problem& problem, std::span<const double> lower, std::span<const double> upper,
                       WorkBudget& budget);
  void add_clique(std::span<const Literal> literals);
  // For columns that are not binary: between binaries, an implication is a clique of two.
  void add_implication(Literal literal, const Implication& implication);

  [[nodiscard]] int size() const { return static_cast<int>(start_.size()) - 1; }
  // The cliques from this one on say more than any single row.
  [[nodiscard]] int first_deduced() const { return first_deduced_; }
  [[nodiscard]] std::int64_t entries() const { return start_.back(); }
  [[nodiscard]] std::span<const Literal> clique(int number) const {
    return {literals_.data() + start_[number], literals_.data() + start_[number + 1]};
  }
  // The numbers of the cliques that hold this literal, ascending.
  [[nodiscard]] std::span<const int> cliques_of(Literal literal) const { return cliques_of_[literal.code]; }
  [[nodiscard]] std::span<const Implication> implications(Literal literal) const {
    return implications_[literal.code];
  }
  // Whether two distinct literals are known never to be true together.
  [[nodiscard]] bool excludes(Literal first, Literal second) const;

 private:
  int first_deduced_ = 0;
  std::vector<int> start_{0};
  std::vector<Literal> literals_;
  std::vector<std::vector<int>> cliques_of_;
  std::vector<std::vector<Implication>> implications_;
};

}  // namespace bough::engine
