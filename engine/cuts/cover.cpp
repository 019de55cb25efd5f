// cuts/cover.cpp: lifted cover inequalities of the binary knapsacks that rows imply.
//
// Items that together overfill a knapsack cannot all be packed. That inequality is set up on the fractional
// items of such a cover, with its other items packed, and then lifted exactly, one item at a time: the other
// fractional items up, the packed items down, and the items at zero up.
//
// Method: Gu, Nemhauser and Savelsbergh (INFORMS Journal on Computing 10, 1998), with the table of least
// weights of Zemel (Mathematics of Operations Research 14, 1989).
#include <algorithm>
#include <cmath>

#include "cuts/cut_builder.h"
#include "cuts/separator.h"

namespace bough::engine {
namespace {

constexpr int kLargestTable = 2000;
constexpr double kLeastViolation = 1e-3;

struct Item {
  Literal literal;
  double weight = 0.0;
  double value = 0.0;  // at the point
  int coefficient = 0;
};

// For each value of the inequality's left side, the least weight of the items so far that reaches it.
class LeastWeights {
 public:
  void reset() { weights_.assign(1, 0.0); }
  [[nodiscard]] int size() const { return static_cast<int>(weights_.size()); }
  // Needs a capacity that is not negative.
  [[nodiscard]] int best_within(double capacity) const {
    return static_cast<int>(std::upper_bound(weights_.begin(), weights_.end(), capacity) - weights_.begin()) -
           1;
  }
  // Values beyond `limit` are no longer of interest.
  void add(const Item& item, int limit) {
    weights_.resize(std::min(size() + item.coefficient, limit + 1), kInf);
    for (int value = size() - 1; value > 0; --value) {
      weights_[value] =
          std::min(weights_[value], weights_[std::max(0, value - item.coefficient)] + item.weight);
    }
  }

 private:
  std::vector<double> weights_;
};

class CoverSeparator final : public Separator {
 public:
  std::vector<Cut> separate(const RelaxationView& lp, WorkBudget& budget) override {
    std::vector<Cut> cuts;
    for (int i = 0; i < lp.problem().rows() && !budget.exhausted(); ++i) {
      if (lp.row(i).length() <= 2) continue;
      for (const double sign : {1.0, -1.0}) {
        if (!relax_to_knapsack(lp, i, sign, budget)) continue;
        for (const bool by_ratio : {false, true}) {
          if (find_cover(by_ratio) && lift(budget) && emit(lp, cuts, budget)) break;
        }
      }
    }
    return cuts;
  }

 private:
  // Returns whether the knapsack could have a violated cover.
  bool relax_to_knapsack(const RelaxationView& lp, int i, double sign, WorkBudget& budget) {
    const double side = sign > 0.0 ? lp.activity(i).upper : -lp.activity(i).lower;
    if (std::isinf(side)) return false;
    const RowView row = lp.row(i);
    budget.charge(3 * row.length());
    CarefulSum capacity(side);
    on_binaries_.reset(lp.columns());
    for (int k = 0; k < row.length(); ++k) {
      const int j = row.index[k];
      const double a = sign * row.value[k];
      if (lp.is_binary(j)) {
        on_binaries_.add(j, a);
        continue;
      }
      const double bound = a > 0.0 ? lp[j].lower : lp[j].upper;
      const VariableBound& varying = a > 0.0 ? lp.variable_lower(j) : lp.variable_upper(j);
      if (varying.exists() && lp.is_binary(varying.integer) &&
          varying.distance <= std::abs(lp[j].value - bound) + kAtBound) {
        on_binaries_.add(varying.integer, a * varying.slope);
        capacity.add(-a * varying.constant);
      } else if (std::isinf(bound)) {
        return false;
      } else {
        capacity.add(-a * bound);
      }
    }
    return split_items(lp, capacity);
  }

  bool split_items(const RelaxationView& lp, CarefulSum capacity) {
    full_.clear();
    fractional_.clear();
    empty_.clear();
    double lightest = kInf;
    double heaviest = 0.0;
    double support = 0.0;
    for (const int j : on_binaries_.listed()) {
      const double a = on_binaries_[j];
      if (a < 0.0) capacity.add(-a);
      const Literal literal = Literal::of(j, a > 0.0);
      const Item item{literal, std::abs(a), literal.at(lp.point())};
      (item.value <= kAtBound ? empty_ : item.value >= 1.0 - kAtBound ? full_ : fractional_).push_back(item);
      if (item.value > kAtBound) support += item.weight;
      lightest = std::min(lightest, item.weight);
      heaviest = std::max(heaviest, item.weight);
    }
    // With equal weights, the only cut is the row with its side rounded down.
    if (lightest == heaviest && std::fmod(capacity.value(), heaviest) == 0.0) return false;
    capacity_ = capacity.value() + capacity.error() + kRowTolerance + kCancellation * support;
    return !fractional_.empty() && capacity_ >= 0.0 && support > capacity_;
  }

  // Packs the full items and splits the fractional ones into a minimal cover of the room left, and the
  // others.
  bool find_cover(bool by_ratio) {
    std::stable_sort(fractional_.begin(), fractional_.end(), [&](const Item& a, const Item& b) {
      if (by_ratio) return (1.0 - a.value) / a.weight < (1.0 - b.value) / b.weight;
      return a.value != b.value ? a.value > b.value : a.weight > b.weight;
    });
    room_ = capacity_;
    for (const Item& item : full_) room_ -= item.weight;
    if (room_ < 0.0) return false;
    cover_.clear();
    others_.clear();
    packed_ = full_;
    double excess = -room_;
    for (const Item& item : fractional_) {
      (excess > 0.0 ? others_ : cover_).push_back(item);
      if (excess <= 0.0) excess += item.weight;
    }
    if (excess <= 0.0) return false;
    const auto by_value = [](const Item& a, const Item& b) { return a.value > b.value; };
    std::stable_sort(cover_.begin(), cover_.end(), by_value);
    for (auto k = std::ssize(cover_) - 1; k >= 0; --k) {
      if (cover_[k].weight >= excess) continue;
      excess -= cover_[k].weight;
      others_.push_back(cover_[k]);
      cover_.erase(cover_.begin() + k);
    }
    std::stable_sort(others_.begin(), others_.end(), by_value);
    std::stable_sort(packed_.begin(), packed_.end(),
                     [](const Item& a, const Item& b) { return a.weight > b.weight; });
    if (cover_.size() == 1 && !packed_.empty()) {
      cover_.push_back(packed_.back());
      room_ += packed_.back().weight;
      packed_.pop_back();
    }
    return true;
  }

  // Returns whether the lifted inequality is violated.
  bool lift(WorkBudget& budget) {
    lifted_.clear();
    postponed_.clear();
    table_.reset();
    activity_ = 0.0;
    budget.charge(10 * std::ssize(fractional_));
    for (const Item& item : cover_) {
      if (!enter(item, 1, kLargestTable, budget)) return false;
    }
    side_ = table_.best_within(room_);
    for (const Item& item : others_) {
      if (item.weight > room_) {
        postponed_.push_back(item);
      } else if (!enter(item, up_coefficient(item), kLargestTable, budget)) {
        return false;
      }
    }
    for (const Item& item : packed_) {
      room_ += item.weight;
      const int gain = table_.best_within(room_) - side_;
      side_ += gain;
      if (!enter(item, gain, kLargestTable, budget)) return false;
    }
    for (const Item& item : postponed_) enter(item, up_coefficient(item), side_, budget);
    if (activity_ < side_ + kLeastViolation) return false;
    std::stable_sort(empty_.begin(), empty_.end(),
                     [](const Item& a, const Item& b) { return a.weight > b.weight; });
    budget.charge(10 * std::ssize(empty_));
    for (const Item& item : empty_) enter(item, up_coefficient(item), side_, budget);
    return true;
  }

  [[nodiscard]] int up_coefficient(const Item& item) const {
    return item.weight > room_ ? std::max(side_, 1) : side_ - table_.best_within(room_ - item.weight);
  }

  // Returns whether the table is still complete.
  bool enter(Item item, int coefficient, int limit, WorkBudget& budget) {
    if (coefficient == 0) return true;
    item.coefficient = coefficient;
    lifted_.push_back(item);
    activity_ += coefficient * item.value;
    table_.add(item, limit);
    budget.charge(table_.size());
    return table_.size() <= limit;
  }

  bool emit(const RelaxationView& lp, std::vector<Cut>& cuts, WorkBudget& budget) {
    builder_.start(lp, side_);
    for (const Item& item : lifted_) builder_.add(item.literal, item.coefficient);
    return builder_.finish(cuts, budget);
  }

  // The knapsack, with its items grouped by their value at the point.
  SparseSum on_binaries_;
  std::vector<Item> full_;
  std::vector<Item> fractional_;
  std::vector<Item> empty_;
  double capacity_ = 0.0;

  // The inequality lifted_ <= side_, valid while the items not yet lifted leave room_.
  std::vector<Item> cover_;
  std::vector<Item> others_;
  std::vector<Item> packed_;
  std::vector<Item> postponed_;
  std::vector<Item> lifted_;
  LeastWeights table_;
  double room_ = 0.0;
  double activity_ = 0.0;
  int side_ = 0;
  CutBuilder builder_;
};

}  // namespace

std::unique_ptr<Separator> make_cover_separator() { return std::make_unique<CoverSeparator>(); }

}  // namespace bough::engine
