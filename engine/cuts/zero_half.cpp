// cuts/zero_half.cpp: Chvátal-Gomory cuts whose row weights are 0 or 1/2.
//
// With each integer column measured from its nearest bound, a sum of integral rows with an odd side gives a
// cut that is violated if the slacks of the rows and the distances of the odd columns add up to less than 1.
// Gaussian elimination modulo 2 looks for such sums, clearing the farthest columns first.
//
// Method: Caprara and Fischetti (Mathematical Programming 74, 1996); Koster, Zymolka and Kutschka
// (Algorithmica 55, 2009).
#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "bough/qp/random.h"
#include "cuts/bit_matrix.h"
#include "cuts/mixed_integer_rounding.h"
#include "cuts/separator.h"

namespace bough::engine {
namespace {

constexpr double kHeaviestSum = 0.95;
constexpr int kMostRows = 2000;
constexpr int kMostColumns = 4000;
constexpr int kMostSums = 200;

bool is_odd(double whole) { return std::abs(whole) < 0x1.0p52 && (std::llrint(whole) & 1) != 0; }

double nearest_bound(const Variable& variable) {
  return variable.value - variable.lower <= variable.upper - variable.value ? variable.lower : variable.upper;
}

class ZeroHalfSeparator final : public Separator {
 public:
  std::vector<Cut> separate(const RelaxationView& lp, WorkBudget& budget) override {
    choose_rows(lp, budget);
    build_system(lp, budget);
    sums_.clear();
    seen_.clear();
    eliminate(budget);

    std::stable_sort(sums_.begin(), sums_.end(),
                     [](const Sum& a, const Sum& b) { return a.score > b.score; });
    if (std::ssize(sums_) > kMostSums) sums_.resize(kMostSums);
    std::vector<Cut> cuts;
    for (const Sum& sum : sums_) {
      identity_.reset(lp.variables());
      for (const int i : sum.rows) {
        const Variable& activity = lp.activity(i);
        lp.add_row(i, (nearest_bound(activity) == activity.upper ? 0.5 : -0.5) / activity.step, identity_);
        budget.charge(lp.row(i).length());
      }
      rounding_.separate(lp, identity_, 1.0, cuts, budget);
      if (budget.exhausted()) break;
    }
    return cuts;
  }

 private:
  struct Source {
    int row;
    double slack;
    int length;
  };
  // What is known of one row of the system, beside its bits.
  struct Equation {
    std::uint64_t signature;  // of the set of sources
    double slack;             // these two may count a source that has cancelled
    int length;
    bool odd;
    bool was_pivot;
  };
  struct Sum {
    double score;
    std::vector<int> rows;
  };

  void choose_rows(const RelaxationView& lp, WorkBudget& budget) {
    sources_.clear();
    for (int i = 0; i < lp.rows(); ++i) {
      const Variable& activity = lp.activity(i);
      if (activity.step == 0.0 || activity.bound_distance() >= kHeaviestSum * activity.step) continue;
      const RowView row = lp.row(i);
      budget.charge(row.length());
      if (std::all_of(row.index.begin(), row.index.end(),
                      [&](int j) { return lp[j].bound_distance() <= kAtBound; })) {
        continue;
      }
      const double slack = activity.bound_distance() / activity.step;
      sources_.push_back({i, slack > kAtBound ? slack : 0.0, row.length()});
    }
    std::stable_sort(sources_.begin(), sources_.end(), [](const Source& a, const Source& b) {
      return a.slack != b.slack ? a.slack < b.slack : a.length < b.length;
    });
    if (std::ssize(sources_) > kMostRows) sources_.resize(kMostRows);
  }

  // The bits of an equation are its odd columns, farthest from their bounds first, and then its sources.
  void build_system(const RelaxationView& lp, WorkBudget& budget) {
    SparseMatrix odd_columns;
    std::vector<int> columns;
    position_.assign(lp.columns(), -1);
    equations_.clear();
    for (const Source& source : sources_) {
      if (std::ssize(columns) > kMostColumns) break;
      const Variable& activity = lp.activity(source.row);
      const RowView row = lp.row(source.row);
      bool odd = is_odd(nearest_bound(activity) / activity.step);
      for (int k = 0; k < row.length(); ++k) {
        const int j = row.index[k];
        if (lp[j].value == 0.0 && lp[j].lower == 0.0) continue;
        if (!is_odd(row.value[k] / activity.step)) continue;
        odd = odd != is_odd(nearest_bound(lp[j]));
        if (lp[j].bound_distance() <= kAtBound) continue;
        odd_columns.push(j, 1.0);
        if (position_[j] < 0) columns.push_back(j);
        position_[j] = 0;
      }
      odd_columns.end_line();
      equations_.push_back({qp::Random(source.row).next(), source.slack, source.length, odd, false});
      budget.charge(2 * row.length());
    }
    std::stable_sort(columns.begin(), columns.end(),
                     [&](int a, int b) { return lp[a].bound_distance() > lp[b].bound_distance(); });
    columns_ = static_cast<int>(columns.size());
    weights_.clear();
    for (const int j : columns) {
      position_[j] = static_cast<int>(weights_.size());
      weights_.push_back(lp[j].bound_distance());
    }
    const int size = odd_columns.lines();
    bits_.reset(size, columns_ + size);
    for (int e = 0; e < size; ++e) {
      for (const int j : odd_columns.indices(e)) bits_.set(e, position_[j]);
      bits_.set(e, columns_ + e);
      weights_.push_back(sources_[e].slack);
    }
    budget.charge(static_cast<std::int64_t>(size) * bits_.words() / 2);
  }

  void eliminate(WorkBudget& budget) {
    const int size = static_cast<int>(equations_.size());
    for (int e = 0; e < size; ++e) consider(e, budget);
    // Half of the budget is kept for turning sums into cuts.
    const std::int64_t reserve = budget.remaining() / 2;
    for (int column = 0; column < columns_ && budget.remaining() > reserve; ++column) {
      holders_.clear();
      int pivot = -1;
      for (int e = 0; e < size; ++e) {
        if (!bits_.test(e, column)) continue;
        holders_.push_back(e);
        if (!equations_[e].was_pivot && (pivot < 0 || is_better_pivot(equations_[e], equations_[pivot])))
          pivot = e;
      }
      budget.charge(size / 2);
      if (pivot < 0 || equations_[pivot].slack >= weights_[column]) continue;
      equations_[pivot].was_pivot = true;
      for (const int e : holders_) {
        if (e == pivot) continue;
        add_equation(pivot, e);
        consider(e, budget);
      }
      budget.charge(std::ssize(holders_) * (bits_.words() / 2 + 2));
    }
  }

  static bool is_better_pivot(const Equation& a, const Equation& b) {
    return a.slack != b.slack ? a.slack < b.slack : a.length < b.length;
  }

  void add_equation(int from, int to) {
    const std::span<const std::uint64_t> source = bits_.row(from);
    const std::span<std::uint64_t> target = bits_.row(to);
    for (std::size_t w = 0; w < target.size(); ++w) target[w] ^= source[w];
    Equation& sum = equations_[to];
    constexpr int kLongest = 1 << 29;
    sum.signature ^= equations_[from].signature;
    sum.slack += equations_[from].slack;
    sum.length = std::min(kLongest, sum.length + equations_[from].length);
    sum.odd = sum.odd != equations_[from].odd;
  }

  void consider(int e, WorkBudget& budget) {
    if (!equations_[e].odd) return;
    double weight = 0.0;
    int length = 0;
    rows_.clear();
    const bool light = bits_.visit(e, [&](int bit) {
      weight += weights_[bit];
      if (bit >= columns_) {
        rows_.push_back(sources_[bit - columns_].row);
        length += sources_[bit - columns_].length;
      }
      return weight < kHeaviestSum;
    });
    budget.charge(bits_.words() / 2 + 2 * std::ssize(rows_));
    if (light && seen_.insert(equations_[e].signature).second)
      sums_.push_back({(1.0 - weight) / std::sqrt(length), rows_});
  }

  std::vector<Source> sources_;
  std::vector<Equation> equations_;
  BitMatrix bits_;
  int columns_ = 0;
  std::vector<double> weights_;  // what each set bit takes from the violation
  std::vector<int> position_;
  std::vector<int> holders_;
  std::vector<int> rows_;
  std::vector<Sum> sums_;
  std::unordered_set<std::uint64_t> seen_;
  SparseSum identity_;
  MixedIntegerRounding rounding_;
};

}  // namespace

std::unique_ptr<Separator> make_zero_half_separator() { return std::make_unique<ZeroHalfSeparator>(); }

}  // namespace bough::engine
