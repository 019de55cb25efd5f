// cuts/cut.h: one inequality on the columns of a problem.
//
// Invariant: the columns are ascending, and no coefficient is zero.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

namespace bough::engine {

// sum of value[k] * x[index[k]] <= upper
struct Cut {
  std::vector<int> index{};
  std::vector<double> value{};
  double upper = 0.0;

  [[nodiscard]] int length() const { return static_cast<int>(index.size()); }
  [[nodiscard]] double violation(std::span<const double> x) const {
    double sum = -upper;
    for (std::size_t k = 0; k < index.size(); ++k) sum += value[k] * x[index[k]];
    return sum;
  }
};

// Sees each cut as it is found, with the name of its family.
using CutAudit = std::function<void(const Cut&, std::string_view)>;

}  // namespace bough::engine
