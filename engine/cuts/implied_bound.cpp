// cuts/implied_bound.cpp: the linear form of what a literal implies about a bound.
//
// If x <= u always, and x <= b while the literal y is true, then x + (u - b) y <= u. Likewise, if at most one
// of some members of an ordered set can be nonzero, then the sum of x / u over them is at most 1.
//
// Method: Savelsbergh (ORSA Journal on Computing 6, 1994).
#include <cmath>

#include "cuts/cut_builder.h"
#include "cuts/separator.h"

namespace bough::engine {
namespace {

class ImpliedBoundSeparator final : public Separator {
 public:
  std::vector<Cut> separate(const RelaxationView& lp, WorkBudget& budget) override {
    std::vector<Cut> cuts;
    budget.charge(lp.columns());
    for (int column = 0; column < lp.columns() && !budget.exhausted(); ++column) {
      if (!lp.is_binary(column)) continue;
      for (const bool value : {false, true}) separate_literal(lp, Literal::of(column, value), cuts, budget);
    }
    for (const OrderedSet& set : lp.problem().ordered_sets) {
      for (int first = 0; first < set.width; ++first) separate_set(lp, set, first, cuts, budget);
    }
    return cuts;
  }

 private:
  void separate_literal(const RelaxationView& lp, Literal literal, std::vector<Cut>& cuts,
                        WorkBudget& budget) {
    const double truth = literal.at(lp.point());
    if (truth <= kAtBound) return;
    budget.charge(2 * std::ssize(lp.cliques().implications(literal)));
    for (const Implication& implied : lp.cliques().implications(literal)) {
      const Variable& target = lp[implied.column];
      const double sign = implied.is_upper ? 1.0 : -1.0;
      const double always = implied.is_upper ? target.upper : -target.lower;
      const double gain = always - sign * implied.bound;
      if (std::isinf(always) || gain <= 0.0 || sign * target.value + gain * truth <= always + kAtBound)
        continue;
      builder_.start(lp, always);
      builder_.add(implied.column, sign);
      builder_.add(literal, gain);
      builder_.finish(cuts, budget);
    }
  }

  // Of the members that are `width` apart, only one can be nonzero.
  void separate_set(const RelaxationView& lp, const OrderedSet& set, int first, std::vector<Cut>& cuts,
                    WorkBudget& budget) {
    builder_.start(lp, 1.0);
    for (int k = first; k < std::ssize(set.members); k += set.width) {
      const Variable& member = lp[set.members[k]];
      const double reach = member.value < -kAtBound ? member.lower : member.upper;
      const bool is_usable = member.value < -kAtBound
                                 ? reach < -kAtBound
                                 : reach > kAtBound && (member.value > kAtBound || member.lower >= 0.0);
      if (is_usable && !std::isinf(reach)) builder_.add(set.members[k], 1.0 / reach);
    }
    builder_.finish(cuts, budget);
  }

  CutBuilder builder_;
};

}  // namespace

std::unique_ptr<Separator> make_implied_bound_separator() {
  return std::make_unique<ImpliedBoundSeparator>();
}

}  // namespace bough::engine
