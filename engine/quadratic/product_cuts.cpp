// Rounds of cuts on a linearised problem. They run before presolve, while each product is still a column.
#include <algorithm>
#include <cmath>
#include <utility>

#include "quadratic/products.h"

namespace bough::engine {
namespace {

constexpr int kMostRounds = 100;
constexpr int kStallRounds = 4;
constexpr double kStallShare = 0.003;  // of the whole gain
constexpr int kOldest = 2;             // rounds for which a cut may be slack
constexpr double kCutsPerProduct = 0.5;
constexpr double kLeastEfficacy = 1e-4;

class Rounds {
 public:
  Rounds(Linearised& linearised, WorkBudget& budget)
      : linearised_(linearised),
        problem_(linearised.problem),
        budget_(budget),
        relaxation_(qp::make_relaxation(problem_, {.should_stop = stop_check(budget)})) {}

  std::optional<double> run() {
    std::vector<double> bounds;
    while (solve_within(*relaxation_, budget_) == qp::Outcome::optimal) {
      bounds.push_back(relaxation_->objective());
      const auto values = relaxation_->values();
      const std::vector<double> point(values.begin(), values.begin() + problem_.columns());
      drop_old_cuts();
      if (has_stalled(bounds) || !add_cuts(point)) break;
    }
    for (Active& active : cuts_) {
      if (active.age == 0) append_row(problem_, std::move(active.cut.terms), -kInf, active.cut.upper);
    }
    problem_.fill_by_column();
    return bounds.empty() ? std::nullopt : std::optional(bounds.back());
  }

 private:
  struct Active {
    ProductCut cut;
    int age = -1;  // rounds since it was binding; negative before its first
  };

  static bool has_stalled(const std::vector<double>& bounds) {
    const int rounds = static_cast<int>(bounds.size()) - 1;
    const double noise = 1e-9 * std::abs(bounds.back());
    return rounds >= kMostRounds ||
           (rounds >= 2 * kStallRounds && bounds.back() - bounds[rounds - kStallRounds] <=
                                              kStallShare * (bounds.back() - bounds.front()) + noise);
  }

  void drop_old_cuts() {
    const auto states = relaxation_->states().subspan(problem_.columns() + problem_.rows());
    std::vector<std::uint8_t> marks(problem_.rows(), 0);
    for (std::size_t k = 0; k < cuts_.size(); ++k) {
      Active& active = cuts_[k];
      const bool binds = states[k] != qp::State::basic;
      active.age = binds ? 0 : std::max(active.age, 0) + 1;
      marks.push_back(static_cast<std::uint8_t>(active.age > kOldest));
    }
    if (std::erase_if(cuts_, [](const Active& active) { return active.age > kOldest; }) > 0)
      relaxation_->drop_rows(marks);
  }

  bool add_cuts(const std::vector<double>& point) {
    std::vector<ProductCut> found;
    const auto efficacy = [&point](const ProductCut& cut) {
      double violation = -cut.upper;
      double squares = 0.0;
      for (const Coefficient& term : cut.terms) {
        violation += term.value * point[term.column];
        squares += term.value * term.value;
      }
      return squares > 0.0 ? violation / std::sqrt(squares) : 0.0;
    };
    for (const Product& product : linearised_.products) {
      for (const double sign : {1.0, -1.0}) {
        for (ProductCut& side : envelope(problem_, product, sign)) {
          if (efficacy(side) > kLeastEfficacy) found.push_back(std::move(side));
        }
      }
    }
    separate_row_products(linearised_, point, found, budget_);
    separate_odd_cycles(linearised_, point, found, budget_);
    budget_.charge(100 * (std::ssize(linearised_.products) + std::ssize(found)));
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    std::vector<std::pair<double, int>> ranking;
    for (int k = 0; k < std::ssize(found); ++k) {
      if (const double score = efficacy(found[k]); score > kLeastEfficacy) ranking.emplace_back(-score, k);
    }
    std::sort(ranking.begin(), ranking.end());
    const double most = 100.0 + kCutsPerProduct * static_cast<double>(linearised_.products.size());
    ranking.resize(std::min(ranking.size(), static_cast<std::size_t>(most)));
    SparseMatrix rows;
    std::vector<double> upper;
    for (const auto& [score, k] : ranking) {
      for (const Coefficient& term : found[k].terms) rows.push(term.column, term.value);
      rows.end_line();
      upper.push_back(found[k].upper);
      cuts_.push_back({std::move(found[k])});
    }
    relaxation_->add_rows(rows, std::vector<double>(upper.size(), -kInf), upper);
    return !upper.empty();
  }

  const Linearised& linearised_;
  Problem& problem_;
  WorkBudget& budget_;
  std::unique_ptr<qp::Relaxation> relaxation_;
  std::vector<Active> cuts_;
};

}  // namespace

std::optional<double> add_product_cuts(Linearised& linearised, WorkBudget& budget) {
  return Rounds(linearised, budget).run();
}

}  // namespace bough::engine
