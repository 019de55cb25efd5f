// cuts/base_row.h: a combination of rows, rewritten on the distances of its variables from their nearest
// bounds.
//
// Invariant: at every integer-feasible point, the sum of coefficient * distance is within error() of side();
// each distance lies in [0, range] unless its term is free, and is an integer if its term is.
//
// Method: bound substitution (Marchand and Wolsey, Operations Research 49, 2001).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cuts/careful_sum.h"
#include "cuts/cut_builder.h"
#include "cuts/relaxation_view.h"

namespace bough::engine {

// What a distance is measured from. A free integer is measured from zero, and may be negative.
enum class Origin : std::uint8_t { lower, upper, variable_lower, variable_upper, free };

struct Term {
  double coefficient = 0.0;
  double distance = 0.0;  // at the point
  double range = kInf;
  double weight = 1.0;  // about the squared norm of the distance as a function of the columns
  int variable = 0;
  Origin origin = Origin::lower;
};

// How far a variable is from the nearest of its bounds, variable bounds included.
[[nodiscard]] double substitution_distance(const RelaxationView& lp, int variable);

class BaseRow {
 public:
  // Rewrites sign * identity = 0. Returns false if a continuous variable has no bound. Where two bounds are
  // equally near, the one that makes the coefficient positive is taken, so the two signs can give different
  // rows.
  [[nodiscard]] bool substitute(const RelaxationView& lp, const SparseSum& identity, double sign);
  // Whether the other sign would choose other bounds.
  [[nodiscard]] bool had_ties() const { return had_ties_; }

  // The first moving() of these are off their bounds at the point.
  [[nodiscard]] std::span<const Term> integers() const { return integers_; }
  [[nodiscard]] int moving() const { return moving_; }
  [[nodiscard]] std::span<const Term> continuous() const { return continuous_; }
  [[nodiscard]] double side() const { return side_.value(); }
  [[nodiscard]] double error() const { return side_.error(); }
  // How far the sum may be from side() at a solution that uses the tolerance on rows.
  [[nodiscard]] double tolerance() const { return tolerance_; }

  // Measures an integer term with a finite range from its other bound.
  void complement(int integer);
  // Adds coefficient * distance to the left side of a cut.
  void add_to(CutBuilder& cut, const Term& term, double coefficient) const;

 private:
  [[nodiscard]] bool add_continuous(int k, double a);
  void add_variable_bound(int column, double a, bool is_upper);
  void add_integer(int k, double a);
  void neglect(int k, double a);

  const RelaxationView* lp_ = nullptr;
  std::vector<Term> integers_;
  std::vector<Term> continuous_;
  SparseSum on_integers_;
  CarefulSum side_;
  double tolerance_ = 0.0;
  int moving_ = 0;
  bool had_ties_ = false;
};

}  // namespace bough::engine
