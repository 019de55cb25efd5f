// cuts/aggregation.cpp: mixed-integer rounding of rows, alone and added up along paths.
//
// A continuous column that is far from all its bounds spoils a rounding cut. From each starting row, the
// worst such column is eliminated with another tight row, and so on for a few steps; each sum on the way is
// rounded.
//
// Method: Marchand and Wolsey (Operations Research 49, 2001); Wolter (diploma thesis, TU Berlin, 2006).
#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "bough/qp/random.h"
#include "cuts/mixed_integer_rounding.h"
#include "cuts/separator.h"

namespace bough::engine {
namespace {

// The weight of an added row, times its norm, is within this factor of the starting row's norm.
constexpr double kWidestWeight = 1e5;
constexpr int kMostRowsOfColumn = 30;
constexpr int kLongestPath = 6;
// The greatest distance of the point from a row that starts a path, and from one that is added.
constexpr double kLoosestStart = 0.1;
constexpr double kLoosestStep = 1e-6;
// Adding a row costs 1 for each column that it leaves to eliminate, and this much for each element.
constexpr double kElementCost = 0.01;
// A general integer is eliminated only after the continuous columns.
constexpr double kIntegerHarm = 0.01;
// Choices are randomised by up to this factor, so that later rounds take other paths.
constexpr double kSpread = 2.0;

// Whether the column, or the integer that bounds it from above, is off its bounds.
bool is_moving(const RelaxationView& lp, int j) {
  const VariableBound& upper = lp.variable_upper(j);
  return lp[j].bound_distance() > kAtBound ||
         (upper.exists() && lp[upper.integer].bound_distance() > kAtBound);
}

class AggregationSeparator final : public Separator {
 public:
  explicit AggregationSeparator(std::uint64_t seed) : random_(seed) {}

  std::vector<Cut> separate(const RelaxationView& lp, WorkBudget& budget) override {
    std::vector<Cut> cuts;
    survey(lp, budget);
    seen_.clear();
    for (const int row : starts_) {
      if (budget.exhausted()) break;
      follow_path(lp, row, cuts, budget);
    }
    return cuts;
  }

 private:
  struct Step {
    int row = -1;
    double weight = 0.0;
  };

  // Finds the columns worth eliminating, the rows that can do it, and the rows to start from.
  void survey(const RelaxationView& lp, WorkBudget& budget) {
    distance_.resize(lp.columns());
    for (int j = 0; j < lp.columns(); ++j) {
      const bool flows = !lp.is_binary(j);
      const double distance = flows ? substitution_distance(lp, j) : 0.0;
      distance_[j] = distance > kAtBound ? distance : 0.0;
    }
    SparseMatrix loose_of_row;
    starts_.clear();
    cost_.resize(lp.rows());
    for (int i = 0; i < lp.rows(); ++i) {
      const RowView row = lp.row(i);
      const double slack = lp.activity(i).bound_distance() / lp.activity(i).norm;
      const bool is_cut = i >= lp.problem().rows();
      if (slack <= (is_cut ? kAtBound : kLoosestStart) && !lp.is_variable_bound(i)) {
        bool moving = false;
        for (int k = 0; k < row.length(); ++k) {
          const int j = row.index[k];
          moving = moving || is_moving(lp, j);
          if (distance_[j] > 0.0 && !is_cut && slack <= kLoosestStep) loose_of_row.push(j, row.value[k]);
        }
        if (moving) starts_.push_back(i);
        budget.charge(row.length());
      }
      loose_of_row.end_line();
      cost_[i] = loose_of_row.length(i) + kElementCost * row.length();
    }
    rows_of_loose_ = loose_of_row.transposed(lp.columns());
    for (int k = static_cast<int>(starts_.size()) - 1; k > 0; --k)
      std::swap(starts_[k], starts_[random_.integer(0, k)]);
    std::stable_partition(starts_.begin(), starts_.end(), [&](int i) { return i < lp.problem().rows(); });
    budget.charge(2 * lp.variables());
  }

  void follow_path(const RelaxationView& lp, int start, std::vector<Cut>& cuts, WorkBudget& budget) {
    identity_.reset(lp.variables());
    path_.clear();
    std::uint64_t signature = 0;
    for (Step step{start, 1.0}; step.row >= 0; step = next_step(lp, budget)) {
      lp.add_row(step.row, step.weight, identity_);
      path_.push_back(step.row);
      budget.charge(lp.row(step.row).length());
      // The same rows, reached from another start, would nearly always give the same sum.
      signature += qp::Random(step.row).next();
      if (seen_.insert(signature).second) rounding_.separate(lp, identity_, 0.0, cuts, budget);
      if (std::ssize(path_) >= kLongestPath) return;
    }
  }

  Step next_step(const RelaxationView& lp, WorkBudget& budget) {
    Step best;
    double best_harm = 0.0;
    budget.charge(std::ssize(identity_.listed()));
    for (const int j : identity_.listed()) {
      if (j >= lp.columns() || distance_[j] == 0.0 || identity_.has_cancelled(j)) continue;
      const double harm = std::abs(identity_[j]) * distance_[j] * random_.uniform(1.0, kSpread) *
                          (lp.is_integer(j) ? kIntegerHarm : 1.0);
      if (harm <= best_harm) continue;
      const Step step = eliminating_step(lp, j, budget);
      if (step.row < 0) continue;
      best = step;
      best_harm = harm;
    }
    return best;
  }

  Step eliminating_step(const RelaxationView& lp, int column, WorkBudget& budget) {
    Step best;
    double best_cost = kInf;
    const int length = rows_of_loose_.length(column);
    const int tries = std::min(length, kMostRowsOfColumn);
    const int offset = length > tries ? random_.integer(0, length - tries) : 0;
    budget.charge(2 * tries);
    for (int k = offset; k < offset + tries; ++k) {
      const int row = rows_of_loose_.indices(column)[k];
      const double weight = -identity_[column] / rows_of_loose_.values(column)[k];
      const double relative = std::abs(weight) * lp.activity(row).norm / lp.activity(path_[0]).norm;
      const double cost = cost_[row] * random_.uniform(1.0, kSpread);
      if (cost >= best_cost || relative > kWidestWeight || relative * kWidestWeight < 1.0) continue;
      if (std::find(path_.begin(), path_.end(), row) != path_.end()) continue;
      best = {row, weight};
      best_cost = cost;
    }
    return best;
  }

  qp::Random random_;
  std::vector<double> distance_;  // of each column worth eliminating from its bounds, else 0
  SparseMatrix rows_of_loose_;    // the tight rows of those columns
  std::vector<double> cost_;      // of adding each row
  std::vector<int> starts_;
  std::vector<int> path_;
  std::unordered_set<std::uint64_t> seen_;
  SparseSum identity_;
  MixedIntegerRounding rounding_;
};

}  // namespace

std::unique_ptr<Separator> make_aggregation_separator(std::uint64_t seed) {
  return std::make_unique<AggregationSeparator>(seed);
}

}  // namespace bough::engine
