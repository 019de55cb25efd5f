// Cuts from multiplying a row by a binary or by its complement. A product with no column of its own is
// replaced by whichever McCormick estimate is best at the point.
//
// Method: the reformulation-linearisation technique of Sherali and Adams (SIAM Journal on Discrete
// Mathematics 3, 1990).
#include <algorithm>
#include <cmath>
#include <utility>

#include "quadratic/products.h"

namespace bough::engine {
namespace {

constexpr double kLeastViolation = 1e-4;  // relative to the row's largest coefficient
constexpr double kLargestBound = 1e4;     // of a column whose product is estimated
constexpr int kUnknown = -1;
constexpr int kZero = -2;

class RowProducts {
 public:
  RowProducts(const Linearised& linearised, std::span<const double> point)
      : linearised_(linearised),
        problem_(linearised.problem),
        point_(point),
        product_with_(problem_.columns(), kUnknown) {}

  void run(std::vector<ProductCut>& cuts, WorkBudget& budget) {
    std::vector<std::vector<std::pair<int, int>>> partners(problem_.columns());
    for (const Product& product : linearised_.products) {
      partners[product.binary].emplace_back(product.other, product.column);
      if (problem_.is_binary(product.other))
        partners[product.other].emplace_back(product.binary, product.column);
    }
    std::vector<int> seen_for(linearised_.original_rows, -1);
    for (int j = 0; j < problem_.columns() && !budget.exhausted(); ++j) {
      if (partners[j].empty() || std::min(point_[j], 1.0 - point_[j]) < kLeastViolation) continue;
      for (const int clique : linearised_.cliques.cliques_of(Literal::of(j, true))) {
        for (const Literal literal : linearised_.cliques.clique(clique)) {
          if (literal.value()) note(literal.column(), kZero);
        }
      }
      for (const auto& [other, column] : partners[j]) note(other, column);
      note(j, j);
      for (const auto& [other, column] : partners[j]) {
        for (const int i : problem_.by_column.indices(other)) {
          if (i >= linearised_.original_rows || std::exchange(seen_for[i], j) == j) continue;
          for (const bool value : {true, false}) {
            multiply(i, 1.0, problem_.row_upper[i], Literal::of(j, value), cuts);
            multiply(i, -1.0, -problem_.row_lower[i], Literal::of(j, value), cuts);
          }
          budget.charge(std::int64_t{16} * problem_.by_row.length(i));
        }
      }
      for (const int k : noted_) product_with_[k] = kUnknown;
      budget.charge(std::ssize(noted_));
      noted_.clear();
    }
  }

 private:
  void note(int column, int product) {
    product_with_[column] = product;
    noted_.push_back(column);
  }

  // Adds to the left side a lower estimate of factor * (column k) * (binary j), if there is one.
  bool add_product(double factor, int k, int j) {
    if (product_with_[k] != kUnknown) {
      if (product_with_[k] != kZero) cut_.terms.push_back({product_with_[k], factor});
      return true;
    }
    const double near = factor > 0.0 ? problem_.lower[k] : problem_.upper[k];
    const double far = factor > 0.0 ? problem_.upper[k] : problem_.lower[k];
    const double if_off = std::abs(near) <= kLargestBound ? factor * near * point_[j] : -kInf;
    const double if_on =
        std::abs(far) <= kLargestBound ? factor * (point_[k] - far * (1.0 - point_[j])) : -kInf;
    if (if_on > if_off) {
      cut_.terms.push_back({k, factor});
      cut_.terms.push_back({j, factor * far});
      cut_.upper += factor * far;
    } else if (if_off > -kInf) {
      cut_.terms.push_back({j, factor * near});
    }
    return std::max(if_on, if_off) > -kInf;
  }

  // (sign * row <= limit) times the literal.
  void multiply(int row, double sign, double limit, Literal literal, std::vector<ProductCut>& cuts) {
    if (limit == kInf) return;
    const int j = literal.column();
    const double way = literal.value() ? 1.0 : -1.0;
    cut_.terms.assign(1, {j, -way * limit});
    cut_.upper = literal.value() ? 0.0 : limit;
    double largest = 0.0;
    for (int e = problem_.by_row.start[row]; e < problem_.by_row.start[row + 1]; ++e) {
      const double a = sign * problem_.by_row.value[e];
      largest = std::max(largest, std::abs(a));
      if (!literal.value()) cut_.terms.push_back({problem_.by_row.index[e], a});
      if (!add_product(way * a, problem_.by_row.index[e], j)) return;
    }
    double violation = -cut_.upper;
    for (const Coefficient& term : cut_.terms) violation += term.value * point_[term.column];
    if (violation <= kLeastViolation * largest) return;
    normalise(cut_.terms);
    // What rounding leaves of a cancellation would spoil the row's scaling.
    const auto is_residue = [&](const Coefficient& term) { return std::abs(term.value) < 1e-7 * largest; };
    if (std::none_of(cut_.terms.begin(), cut_.terms.end(), is_residue)) cuts.push_back(cut_);
  }

  const Linearised& linearised_;
  const Problem& problem_;
  std::span<const double> point_;
  std::vector<int> product_with_;  // the column that is this one times the present binary
  std::vector<int> noted_;
  ProductCut cut_;
};

}  // namespace

void separate_row_products(const Linearised& linearised, std::span<const double> point,
                           std::vector<ProductCut>& cuts, WorkBudget& budget) {
  RowProducts(linearised, point).run(cuts, budget);
}

}  // namespace bough::engine
