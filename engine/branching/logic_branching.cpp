#include "branching/logic_branching.h"

#include <algorithm>
#include <cmath>

namespace bough::engine {
namespace {

bool is_zero(const Domain& domain, int j) { return domain.lower(j) == 0.0 && domain.upper(j) == 0.0; }

void require_value(std::vector<BoundChange>& side, int j, double value) {
  side.push_back(at_most(j, value));
  side.push_back(at_least(j, value));
}

void start_split(Split& split) {
  for (std::vector<BoundChange>& side : split.sides) side.clear();
  split.bound = {-kInf, -kInf};
  split.column = -1;
  split.first_side = 0;
}

bool can_be_on(const Domain& domain, const Switch& logic) {
  return logic.value ? domain.upper(logic.binary) > 0.5 : domain.lower(logic.binary) < 0.5;
}

void split_switch(const Switch& logic, Split& split) {
  start_split(split);
  const double on = logic.value ? 1.0 : 0.0;
  require_value(split.sides[0], logic.binary, 1.0 - on);
  require_value(split.sides[1], logic.binary, on);
  require_value(split.sides[1], logic.target, 0.0);
}

// Where a set's members have weight: the first and last such place, and the centre of mass.
struct Support {
  int first = -1;
  int last = -1;
  double mass = 0.0;
  double moment = 0.0;
  double heaviest_run = 0.0;
};

template <class Weight>
Support support_of(const OrderedSet& set, const Weight& weight) {
  Support support;
  double previous = 0.0;
  for (int k = 0; k < static_cast<int>(set.members.size()); ++k) {
    const double w = weight(set.members[k]);
    support.heaviest_run = std::max(support.heaviest_run, set.width == 2 ? w + previous : w);
    previous = w;
    if (w == 0.0) continue;
    if (support.first < 0) support.first = k;
    support.last = k;
    support.mass += w;
    support.moment += w * k;
  }
  return support;
}

// One side keeps the members up to a place, the other those after it, or for a width of two, from it.
void split_set(const OrderedSet& set, const Support& support, Split& split) {
  start_split(split);
  const double centre = support.moment / support.mass;
  const int place = std::clamp(static_cast<int>(centre + 0.5 * (set.width - 1)),
                               support.first + set.width - 1, support.last - 1);
  for (int k = 0; k < static_cast<int>(set.members.size()); ++k) {
    if (k > place) require_value(split.sides[0], set.members[k], 0.0);
    if (k <= place - (set.width - 1)) require_value(split.sides[1], set.members[k], 0.0);
  }
  split.first_side = centre > place + 0.5 * (2 - set.width) ? 1 : 0;
}

}  // namespace

bool split_broken_logic(const Problem& problem, const Domain& domain, std::span<const double> x,
                        double tolerance, Split& split) {
  const auto weight = [&](int j) {
    return std::abs(x[j]) > tolerance && !is_zero(domain, j) ? std::abs(x[j]) : 0.0;
  };
  double worst = 0.0;
  for (const Switch& logic : problem.switches) {
    const bool is_on = (x[logic.binary] > 0.5) == logic.value;
    if (!is_on || weight(logic.target) <= worst) continue;
    worst = weight(logic.target);
    split_switch(logic, split);
  }
  for (const OrderedSet& set : problem.ordered_sets) {
    const Support support = support_of(set, weight);
    const double excess = std::max(support.mass - support.heaviest_run, 1e-300);
    if (support.last - support.first < set.width || excess <= worst) continue;
    worst = excess;
    split_set(set, support, split);
  }
  return worst > 0.0;
}

bool split_undecided_logic(const Problem& problem, const Domain& domain, Split& split) {
  for (const Switch& logic : problem.switches) {
    if (!can_be_on(domain, logic) || is_zero(domain, logic.target)) continue;
    split_switch(logic, split);
    return true;
  }
  for (const OrderedSet& set : problem.ordered_sets) {
    const Support support = support_of(set, [&](int j) { return is_zero(domain, j) ? 0.0 : 1.0; });
    if (support.last - support.first < set.width) continue;
    split_set(set, support, split);
    return true;
  }
  return false;
}

}  // namespace bough::engine
