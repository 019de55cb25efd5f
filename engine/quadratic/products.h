// quadratic/products.h: a problem in which new columns stand for products with a binary.
//
// Invariant: setting each such column to its product extends a feasible point of the original problem to one
// of this problem, with the same objective. An inequality on the products is valid if it holds at those
// points.
#pragma once

#include <optional>
#include <vector>

#include "problem/problem.h"
#include "problem/work_budget.h"
#include "propagation/clique_table.h"
#include "quadratic/editing.h"

namespace bough::engine {

struct Product {
  int binary = 0;
  int other = 0;
  int column = 0;
};

struct Linearised {
  Problem problem{};
  int original_rows = 0;
  std::vector<Product> products{};
  CliqueTable cliques{0};
};

// sum of terms <= upper
struct ProductCut {
  std::vector<Coefficient> terms{};
  double upper = 0.0;
  auto operator<=>(const ProductCut&) const = default;  // NOLINT(modernize-use-nullptr)
};

// Moves every product with a binary out of the Hessian. The other factor must have both bounds.
//
// Method: the inequalities of McCormick (Mathematical Programming 10, 1976), on the side that the objective
// presses against. Where a clique row times a binary implies them, that row is used instead (Liberti, 4OR 5,
// 2007).
[[nodiscard]] Linearised linearise(const Problem& problem, WorkBudget& budget);

// The two McCormick inequalities that bound sign * (the product's column) from below.
[[nodiscard]] std::vector<ProductCut> envelope(const Problem& problem, const Product& product, double sign);

// Each of these appends valid inequalities that the point violates.
void separate_row_products(const Linearised& linearised, std::span<const double> point,
                           std::vector<ProductCut>& cuts, WorkBudget& budget);
void separate_odd_cycles(const Linearised& linearised, std::span<const double> point,
                         std::vector<ProductCut>& cuts, WorkBudget& budget);

// Runs rounds of those cuts and keeps the ones that bind as rows. Returns the bound reached, if any.
std::optional<double> add_product_cuts(Linearised& linearised, WorkBudget& budget);

}  // namespace bough::engine
