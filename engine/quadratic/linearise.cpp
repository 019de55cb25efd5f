#include <algorithm>
#include <map>
#include <utility>

#include "quadratic/products.h"

namespace bough::engine {
namespace {

class Lineariser {
 public:
  Lineariser(const Problem& problem, WorkBudget& budget)
      : original_(problem),
        budget_(budget),
        result_{problem, problem.rows(), {}, CliqueTable(problem.columns())},
        problem_(result_.problem),
        partners_(problem.columns()) {}

  Linearised run() {
    result_.cliques.add_row_cliques(original_, original_.lower, original_.upper, budget_);
    for (int i = 0; i < original_.rows(); ++i) is_clique_row_.push_back(is_clique_row(i));
    std::vector<Element> rest = take_products();
    multiply_clique_rows();
    add_envelopes();
    problem_.hessian = matrix_of(std::move(rest), problem_.columns());
    problem_.fill_by_column();
    return std::move(result_);
  }

 private:
  // Which of a product's McCormick inequalities the rows already imply.
  struct Implied {
    bool below_binary = false;
    bool below_other = false;
    bool above_sum = false;
  };

  [[nodiscard]] bool is_clique_row(int i) const {
    const auto columns = original_.by_row.indices(i);
    const auto values = original_.by_row.values(i);
    return !columns.empty() &&
           std::all_of(columns.begin(), columns.end(), [&](int j) { return original_.is_binary(j); }) &&
           std::all_of(values.begin(), values.end(), [&](double a) { return a == values[0]; }) &&
           (values[0] > 0.0 ? original_.row_upper[i] : original_.row_lower[i]) == values[0];
  }
  [[nodiscard]] bool is_partition(int i) const {
    return is_clique_row_[i] && original_.row_lower[i] == original_.row_upper[i];
  }
  [[nodiscard]] bool excludes(int j, bool j_value, int k, bool k_value) const {
    return result_.cliques.excludes(Literal::of(j, j_value), Literal::of(k, k_value));
  }

  std::vector<Element> take_products() {
    std::vector<Element> rest;
    for (const auto& [j, k, value] : elements_of(original_.hessian)) {
      if (!original_.is_binary(j)) {
        if (!original_.is_binary(k)) rest.push_back({j, k, value});
      } else if (j == k) {
        problem_.cost[j] += 0.5 * value;
      } else if (!original_.is_binary(k) || (j < k && !excludes(j, true, k, true))) {
        add_product(j, k, value);
      }
    }
    budget_.charge(std::int64_t{50} * original_.hessian.nonzeros());
    return rest;
  }

  void add_product(int j, int k, double cost) {
    const int column = append_column(problem_, std::min(original_.lower[k], 0.0),
                                     std::max(original_.upper[k], 0.0), cost, false);
    if (original_.is_binary(k)) partners_[j][k] = partners_[k][j] = static_cast<int>(result_.products.size());
    result_.products.push_back({j, k, column});
    implied_.emplace_back();
  }

  // The clique rows that hold a partner of this binary, but not the binary.
  [[nodiscard]] std::vector<int> rows_near(int j) const {
    std::vector<int> rows;
    for (const auto& [k, product] : partners_[j]) {
      for (const int i : original_.by_column.indices(k)) {
        if (is_clique_row_[i]) rows.push_back(i);
      }
    }
    budget_.charge(10 * std::ssize(rows));
    std::sort(rows.begin(), rows.end());
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    const auto own = original_.by_column.indices(j);
    std::erase_if(rows, [&](int i) { return std::binary_search(own.begin(), own.end(), i); });
    return rows;
  }

  [[nodiscard]] bool& is_below(int product, int factor) {
    return result_.products[product].binary == factor ? implied_[product].below_binary
                                                      : implied_[product].below_other;
  }

  // A partition row times a binary is an equation if every product in it is known. Any clique row bounds the
  // sum of its known products by the binary.
  void multiply_clique_rows() {
    std::vector<std::pair<int, std::vector<int>>> equations;
    for (int j = 0; j < original_.columns() && !budget_.exhausted(); ++j) {
      for (const int i : rows_near(j)) {
        std::vector<int> known;
        bool is_exact = is_partition(i);
        int pressed_up = 0;
        for (const int k : original_.by_row.indices(i)) {
          const auto found = partners_[j].find(k);
          is_exact = is_exact && (found != partners_[j].end() || excludes(j, true, k, true));
          if (found == partners_[j].end()) continue;
          known.push_back(found->second);
          pressed_up += static_cast<int>(problem_.cost[result_.products[found->second].column] < 0.0);
        }
        budget_.charge(std::int64_t{30} * original_.by_row.length(i));
        if (!is_exact && pressed_up < 2) continue;
        std::vector<Coefficient> terms{{j, -1.0}};
        for (const int product : known) {
          terms.push_back({result_.products[product].column, 1.0});
          is_below(product, j) = true;
        }
        append_row(problem_, std::move(terms), is_exact ? 0.0 : -kInf, 0.0);
        if (is_exact) equations.emplace_back(j, std::move(known));
      }
    }
    // If each product of an equation is zero with its other factor, the one that is left equals the binary.
    for (const auto& [j, known] : equations) {
      const bool is_pinned = std::all_of(known.begin(), known.end(), [this](int product) {
        return implied_[product].below_binary && implied_[product].below_other;
      });
      for (const int product : known) implied_[product].above_sum |= is_pinned;
    }
  }

  void add_envelopes() {
    for (std::size_t p = 0; p < result_.products.size(); ++p) {
      const Product& product = result_.products[p];
      const double cost = problem_.cost[product.column];
      std::vector<ProductCut> sides = envelope(problem_, product, cost > 0.0 ? 1.0 : -1.0);
      // An inequality on the product alone is its bound.
      if (sides[0].terms.size() > 1 && (cost > 0.0 || !implied_[p].below_binary))
        append_row(problem_, sides[0].terms, -kInf, sides[0].upper);
      if (!(cost > 0.0 ? implied_[p].above_sum : implied_[p].below_other))
        append_row(problem_, sides[1].terms, -kInf, sides[1].upper);
    }
  }

  const Problem& original_;
  WorkBudget& budget_;
  Linearised result_;
  Problem& problem_;
  std::vector<bool> is_clique_row_;
  std::vector<std::map<int, int>> partners_;  // of a binary: each binary that it multiplies, and the product
  std::vector<Implied> implied_;
};

}  // namespace

// The first is exact where the binary is 0, and the second where it is 1.
std::vector<ProductCut> envelope(const Problem& problem, const Product& product, double sign) {
  const double least = sign * (sign > 0.0 ? problem.lower : problem.upper)[product.other];
  const double most = sign * (sign > 0.0 ? problem.upper : problem.lower)[product.other];
  std::vector<ProductCut> sides{
      {{{product.column, -sign}, {product.binary, least}}, 0.0},
      {{{product.column, -sign}, {product.other, sign}, {product.binary, most}}, most}};
  for (ProductCut& side : sides) normalise(side.terms);
  return sides;
}

Linearised linearise(const Problem& problem, WorkBudget& budget) { return Lineariser(problem, budget).run(); }

}  // namespace bough::engine
