// cuts/flow_cover.cpp: lifted flow covers of the single-node flow sets that rows imply.
//
// A row becomes  inflows - outflows <= demand,  where each flow x is between 0 and m y for a literal y, or
// for the constant y = 1. A cover is a set of inflows and outflows whose capacities overshoot the demand by
// some e > 0. Then
//
//     sum over inflows in the cover    x - m y - min(m, e) (1 - y)
//   + sum over outflows in the cover   f(m) (1 - y)
//   + sum over the other inflows       x - m y + f(m) y,  or 0
//   - sum over the other outflows      e y,  or x                      <=  -e,
//
// where the superadditive function f is built from the capacities above e whose literal has the coefficient
// e.
//
// Method: Van Roy and Wolsey (Operations Research 35, 1987); Gu, Nemhauser and Savelsbergh (Mathematical
// Programming 85, 1999); f is the lifting function of Marchand and Wolsey (Mathematical Programming 85,
// 1999).
#include <algorithm>
#include <cmath>
#include <functional>

#include "cuts/cut_builder.h"
#include "cuts/separator.h"

namespace bough::engine {
namespace {

// Of the excess, relative to the capacities it is the difference of; and of the violation, relative to the
// excess.
constexpr double kLeastRelativeExcess = 1e-7;
constexpr double kLeastViolation = 1e-3;

// The flow is slope * (x[column] - origin) + fixed_part * y.
struct Arc {
  int column = -1;
  double slope = 0.0;
  double origin = 0.0;
  double fixed_part = 0.0;
  Literal literal{-1};  // negative if the arc is always open
  double capacity = kInf;
  double flow = 0.0;  // at the point
  double open = 1.0;  // likewise
  bool is_inflow = true;
  bool in_cover = false;

  [[nodiscard]] bool is_switched() const { return literal.code >= 0; }
  // Whether it is nearer to its capacity than to zero, so that it may belong to the cover.
  [[nodiscard]] bool is_saturated() const { return flow > kAtBound && 2.0 * flow >= capacity * open; }
  // The share of the excess that is lost by putting an inflow into the cover, or leaving an outflow out of
  // it.
  [[nodiscard]] double loss() const { return is_inflow ? 1.0 - open : open; }
};

// What one arc adds to the left side of a cut.
struct Share {
  double flow = 0.0;
  double open = 0.0;
  double constant = 0.0;
};

class FlowCoverSeparator final : public Separator {
 public:
  std::vector<Cut> separate(const RelaxationView& lp, WorkBudget& budget) override {
    std::vector<Cut> cuts;
    for (int i = 0; i < lp.problem().rows() && !budget.exhausted(); ++i) {
      if (lp.is_variable_bound(i) || !is_promising(lp, lp.row(i), budget)) continue;
      for (const double sign : {1.0, -1.0}) {
        const double side = sign > 0.0 ? lp.activity(i).upper : -lp.activity(i).lower;
        if (std::isinf(side)) continue;
        budget.charge(10 * lp.row(i).length());
        if (!build_arcs(lp, lp.row(i), sign, side)) continue;
        for (const bool by_ratio : {true, false}) {
          if (find_cover(by_ratio) && is_violated() && emit(lp, cuts, budget)) break;
        }
      }
    }
    return cuts;
  }

 private:
  static bool is_promising(const RelaxationView& lp, const RowView& row, WorkBudget& budget) {
    budget.charge(row.length());
    const auto is_split = [&](int j) {
      return j >= 0 && lp.is_binary(j) && lp[j].bound_distance() > kAtBound;
    };
    const auto has_split_switch = [&](int j) {
      return is_split(j) || is_split(lp.variable_upper(j).integer) || is_split(lp.variable_lower(j).integer);
    };
    return !std::all_of(row.index.begin(), row.index.end(), [&](int j) { return lp.is_binary(j); }) &&
           std::any_of(row.index.begin(), row.index.end(), has_split_switch);
  }

  bool build_arcs(const RelaxationView& lp, const RowView& row, double sign, double side) {
    arcs_.clear();
    demand_ = CarefulSum(side);
    on_binaries_.reset(lp.columns());
    for (int k = 0; k < row.length(); ++k) {
      if (lp.is_binary(row.index[k])) on_binaries_.add(row.index[k], sign * row.value[k]);
    }
    for (int k = 0; k < row.length(); ++k) {
      if (!lp.is_binary(row.index[k]) && !add_flow(lp, row.index[k], sign * row.value[k])) return false;
    }
    for (const int j : on_binaries_.listed()) {
      const double a = on_binaries_[j];
      if (a == 0.0) continue;
      arcs_.push_back({.fixed_part = std::abs(a),
                       .literal = Literal::of(j, true),
                       .capacity = std::abs(a),
                       .flow = std::abs(a) * lp[j].value,
                       .open = lp[j].value,
                       .is_inflow = a > 0.0});
    }
    return true;
  }

  // Whether the variable bound, at one value of a binary, pins the column to its opposite simple bound.
  static bool closes(const RelaxationView& lp, const VariableBound& bound, double direction, double origin) {
    return bound.exists() && lp.is_binary(bound.integer) &&
           direction * (bound.constant - origin) + std::min(0.0, direction * bound.slope) <= 0.0;
  }

  bool add_flow(const RelaxationView& lp, int j, double a) {
    const Variable& column = lp[j];
    const bool closes_down = column.lower > -kInf && closes(lp, lp.variable_upper(j), 1.0, column.lower);
    const bool closes_up = column.upper < kInf && closes(lp, lp.variable_lower(j), -1.0, column.upper);
    const bool from_lower =
        closes_down || (!closes_up && column.value - column.lower <= column.upper - column.value);
    const double direction = from_lower ? 1.0 : -1.0;
    Arc arc{
        .column = j, .slope = direction * std::abs(a), .origin = from_lower ? column.lower : column.upper};
    if (std::isinf(arc.origin)) return false;
    demand_.add(-a * arc.origin);
    if (column.is_fixed()) return true;
    arc.is_inflow = direction * a > 0.0;
    arc.capacity = std::abs(a) * (column.upper - column.lower);
    if (closes_down || closes_up) {
      const VariableBound& bound = from_lower ? lp.variable_upper(j) : lp.variable_lower(j);
      arc.literal = Literal::of(bound.integer, direction * bound.slope > 0.0);
      arc.open = arc.literal.at(lp.point());
      const double level = bound.constant + (arc.literal.value() ? bound.slope : 0.0);
      arc.capacity = std::clamp(arc.slope * (level - arc.origin), 0.0, arc.capacity);
      // The binary's own term joins the flow if it pushes the same way.
      const double own = on_binaries_[bound.integer];
      if (arc.literal.value() && own != 0.0 && (own > 0.0) == arc.is_inflow) {
        arc.fixed_part = std::abs(own);
        arc.capacity += arc.fixed_part;
        on_binaries_.add(bound.integer, -own);
      }
    }
    arc.flow = arc.slope * (column.value - arc.origin) + arc.fixed_part * arc.open;
    arcs_.push_back(arc);
    return true;
  }

  // Starts from the least excess, raises it greedily until it is positive, and takes back what was not
  // needed.
  bool find_cover(bool by_ratio) {
    CarefulSum excess(-demand_.value() - demand_.error());
    order_.clear();
    for (Arc& arc : arcs_) {
      const bool saturated = arc.is_saturated();
      const bool undecided = saturated && arc.open < 1.0 - kAtBound;
      arc.in_cover = saturated && !(undecided && arc.is_inflow);
      if (arc.in_cover) excess.add(arc.is_inflow ? arc.capacity : -arc.capacity);
      if (undecided) order_.push_back(&arc);
    }
    std::stable_sort(order_.begin(), order_.end(), [&](const Arc* a, const Arc* b) {
      return by_ratio ? a->loss() / a->capacity < b->loss() / b->capacity : a->loss() < b->loss();
    });
    const auto least = [&] {
      return 10.0 * kRowTolerance + kLeastRelativeExcess * std::abs(demand_.value());
    };
    int raised = 0;
    for (; raised < std::ssize(order_) && excess.value() <= least(); ++raised) {
      order_[raised]->in_cover = order_[raised]->is_inflow;
      excess.add(order_[raised]->capacity);
    }
    while (raised-- > 0) {
      if (excess.value() - order_[raised]->capacity <= least()) continue;
      order_[raised]->in_cover = !order_[raised]->is_inflow;
      excess.add(-order_[raised]->capacity);
    }
    excess_ = excess.value() - excess.error();
    return excess_ > least();
  }

  [[nodiscard]] bool has_full_coefficient(const Arc& arc) const {
    if (!arc.is_switched() || arc.capacity <= excess_) return false;
    return arc.is_inflow ? arc.in_cover : !arc.in_cover && excess_ * arc.open <= arc.flow + kAtBound;
  }

  // Also prepares lifted().
  bool is_violated() {
    sums_.clear();
    for (const Arc& arc : arcs_) {
      if (has_full_coefficient(arc)) sums_.push_back(arc.capacity);
    }
    if (sums_.empty()) return false;
    std::sort(sums_.begin(), sums_.end(), std::greater<>());
    for (std::size_t k = 1; k < sums_.size(); ++k) sums_[k] += sums_[k - 1];
    double violation = excess_;
    for (const Arc& arc : arcs_) {
      const Share share = share_of(arc);
      violation += share.flow * arc.flow + share.open * arc.open + share.constant;
    }
    return violation > kLeastViolation * excess_;
  }

  // Flat, but for a rise by the excess just before each partial sum; after the last it keeps rising.
  [[nodiscard]] double lifted(double capacity) const {
    const auto next = std::lower_bound(sums_.begin(), sums_.end() - 1, capacity);
    return static_cast<double>(next - sums_.begin()) * excess_ + std::max(0.0, capacity - *next + excess_);
  }

  [[nodiscard]] Share share_of(const Arc& arc) const {
    if (arc.is_inflow && arc.in_cover) {
      const double step = std::min(arc.capacity, excess_);
      return {.flow = 1.0, .open = step - arc.capacity, .constant = -step};
    }
    if (!arc.is_inflow && !arc.in_cover)
      return has_full_coefficient(arc) ? Share{.open = -excess_} : Share{.flow = -1.0};
    if (!arc.is_switched()) return {};
    const double gain = lifted(arc.capacity);
    if (arc.in_cover) return {.open = -gain, .constant = gain};
    const bool helps =
        gain > 0.0 && (arc.column < 0 || arc.flow + (gain - arc.capacity) * arc.open > kAtBound);
    return helps ? Share{.flow = 1.0, .open = gain - arc.capacity} : Share{};
  }

  bool emit(const RelaxationView& lp, std::vector<Cut>& cuts, WorkBudget& budget) {
    builder_.start(lp, -excess_);
    for (const Arc& arc : arcs_) {
      const Share share = share_of(arc);
      if (arc.column >= 0) builder_.add(arc.column, share.flow * arc.slope);
      builder_.add_constant(share.constant - share.flow * arc.slope * arc.origin);
      if (arc.is_switched()) {
        builder_.add(arc.literal, share.open);
        builder_.add(arc.literal, share.flow * arc.fixed_part);
      } else {
        builder_.add_constant(share.open);
      }
    }
    return builder_.finish(cuts, budget);
  }

  SparseSum on_binaries_;
  std::vector<Arc> arcs_;
  std::vector<Arc*> order_;
  CarefulSum demand_;
  double excess_ = 0.0;
  std::vector<double> sums_;  // partial sums of the capacities with a full coefficient, greatest first
  CutBuilder builder_;
};

}  // namespace

std::unique_ptr<Separator> make_flow_cover_separator() { return std::make_unique<FlowCoverSeparator>(); }

}  // namespace bough::engine
