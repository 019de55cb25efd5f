// cuts/cut_builder.h: turns a valid inequality on the variables into a cut that is safe to give to a
// relaxation.
//
// Invariant: every step keeps the inequality valid within the view's bounds. A small coefficient goes only by
// relaxing the right side with the column's bound. The one exception is what rounding leaves of an exact
// cancellation, on a column with no bound.
#pragma once

#include <vector>

#include "cuts/careful_sum.h"
#include "cuts/cut.h"
#include "cuts/relaxation_view.h"

namespace bough::engine {

class CutBuilder {
 public:
  // Begins the inequality 0 <= upper.
  void start(const RelaxationView& lp, double upper);
  // These add to the left side.
  void add(int variable, double coefficient);
  void add(Literal literal, double coefficient);
  void add_constant(double constant) { upper_.add(-constant); }

  // Appends the cut if it can be made safe and is still clearly violated; returns whether it did.
  bool finish(std::vector<Cut>& cuts, WorkBudget& budget);

 private:
  struct Element {
    int column;
    double value;
  };
  void collect();
  [[nodiscard]] bool tighten_coefficients();
  [[nodiscard]] bool limit_dynamism();
  [[nodiscard]] bool scale_to_integers();
  void scale(double factor);
  [[nodiscard]] bool change_coefficient(Element& element, double value);
  [[nodiscard]] double largest() const;
  [[nodiscard]] bool is_clearly_violated() const;

  const RelaxationView* lp_ = nullptr;
  SparseSum sum_;
  CarefulSum upper_;
  std::vector<Element> elements_;
  std::vector<double> values_;
  std::int64_t work_ = 0;
};

}  // namespace bough::engine
