// dense_matrix.h: small dense matrices for building test problems.
#pragma once

#include <vector>

#include "bough/qp/random.h"
#include "bough/qp/sparse_matrix.h"

namespace bough::qp::testing {

using Dense = std::vector<std::vector<double>>;  // by lines

inline SparseMatrix compress(const Dense& lines) {
  SparseMatrix matrix;
  for (const auto& line : lines) {
    for (int i = 0; i < static_cast<int>(line.size()); ++i) {
      if (line[i] != 0.0) matrix.push(i, line[i]);
    }
    matrix.end_line();
  }
  return matrix;
}

inline Dense random_dense(Random& random, int lines, int width, double density, bool whole) {
  Dense matrix(lines, std::vector<double>(width, 0.0));
  for (auto& line : matrix) {
    for (double& v : line) {
      if (random.chance(density)) v = whole ? random.integer(-3, 3) : random.uniform(-3.0, 3.0);
    }
  }
  return matrix;
}

// The products of every pair of lines: positive semidefinite, with a rank of at most the lines' width.
inline Dense gram(const Dense& factor) {
  Dense product(factor.size(), std::vector<double>(factor.size(), 0.0));
  for (std::size_t i = 0; i < factor.size(); ++i) {
    for (std::size_t j = 0; j < factor.size(); ++j) {
      for (std::size_t k = 0; k < factor[i].size(); ++k) product[i][j] += factor[i][k] * factor[j][k];
    }
  }
  return product;
}

}  // namespace bough::qp::testing
