// Odd-cycle cuts on products of two binaries.
//
// Each product is an edge, whose ends differ by d = x + x' - 2 x x'. Around a cycle an even number of edges
// differ. So if an odd set of them is called crossed, the sum of 1 - d over those and of d over the others is
// at least 1. Triangles are the shortest case.
//
// Method: shortest paths in a graph with an even and an odd copy of each node (Barahona and Mahjoub,
// Mathematical Programming 36, 1986), for the polytope of Padberg (Mathematical Programming 45, 1989).
#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "quadratic/products.h"

namespace bough::engine {
namespace {

constexpr double kLongestViolated = 0.98;
constexpr double kEdgeLength = 1e-3;  // so that of two equally violated cycles the shorter wins
constexpr int kCyclesPerSource = 6;

class CycleSearch {
 public:
  CycleSearch(const Linearised& linearised, std::span<const double> point)
      : products_(linearised.products), arcs_(linearised.problem.columns()), labels_(2 * arcs_.size()) {
    for (int p = 0; p < std::ssize(products_); ++p) {
      const Product& product = products_[p];
      if (!linearised.problem.is_binary(product.other)) continue;
      const double differs =
          std::clamp(point[product.binary] + point[product.other] - 2.0 * point[product.column], 0.0, 1.0);
      arcs_[product.binary].push_back({product.other, p, differs});
      arcs_[product.other].push_back({product.binary, p, differs});
    }
  }

  void search_from(int source, std::vector<ProductCut>& cuts, WorkBudget& budget) {
    if (arcs_[source].size() < 2) return;
    for (const int copy : reached_) labels_[copy] = {};
    reached_.clear();
    queue_ = {};
    reach(2 * source, {0.0, -1, -1});
    for (int found = 0; !queue_.empty() && found < kCyclesPerSource;) {
      const auto [distance, copy] = queue_.top();
      queue_.pop();
      if (distance > labels_[copy].distance) continue;
      labels_[copy].is_settled = true;
      if (labels_[copy ^ 1].is_settled) {
        if (distance + labels_[copy ^ 1].distance < kLongestViolated) {
          cuts.push_back(cut_through(copy));
          ++found;
        }
        continue;
      }
      for (const Arc& arc : arcs_[copy / 2]) {
        const int same = 2 * arc.head + (copy & 1);
        reach(same, {distance + arc.differs + kEdgeLength, copy, arc.product});
        reach(same ^ 1, {distance + 1.0 - arc.differs + kEdgeLength, copy, arc.product});
      }
      budget.charge(30 + 3 * std::ssize(arcs_[copy / 2]));
    }
  }

 private:
  struct Arc {
    int head;
    int product;
    double differs;
  };
  struct Label {
    double distance = kLongestViolated;
    int previous = -1;
    int product = -1;
    bool is_settled = false;
  };

  void reach(int copy, const Label& label) {
    if (label.distance >= labels_[copy].distance) return;
    labels_[copy] = label;
    reached_.push_back(copy);
    queue_.emplace(label.distance, copy);
  }

  // Joins the paths to the two copies of a node, from where they part. Every coefficient is halved.
  [[nodiscard]] ProductCut cut_through(int copy) const {
    ProductCut cut{.upper = -0.5};
    for (int a = copy, b = copy ^ 1; a != b; a = labels_[a].previous) {
      if (labels_[a].distance < labels_[b].distance) std::swap(a, b);
      const Product& product = products_[labels_[a].product];
      const bool is_crossed = ((a ^ labels_[a].previous) & 1) != 0;
      const double half = is_crossed ? 0.5 : -0.5;
      cut.terms.insert(cut.terms.end(),
                       {{product.binary, half}, {product.other, half}, {product.column, -2.0 * half}});
      if (is_crossed) cut.upper += 0.5;
    }
    normalise(cut.terms);
    return cut;
  }

  const std::vector<Product>& products_;
  std::vector<std::vector<Arc>> arcs_;
  std::vector<Label> labels_;  // a node's even copy, then its odd one
  std::vector<int> reached_;
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> queue_;
};

}  // namespace

void separate_odd_cycles(const Linearised& linearised, std::span<const double> point,
                         std::vector<ProductCut>& cuts, WorkBudget& budget) {
  CycleSearch search(linearised, point);
  for (int j = 0; j < linearised.problem.columns() && !budget.exhausted(); ++j)
    search.search_from(j, cuts, budget);
}

}  // namespace bough::engine
