#include <doctest/doctest.h>

#include <cmath>

#include "bough/qp/program.h"
#include "dense_matrix.h"

namespace bough::qp::testing {
namespace {

bool is_convex(Dense matrix, double scale = 1.0) {
  for (auto& line : matrix) {
    for (double& v : line) v *= scale;
  }
  return is_positive_semidefinite(compress(matrix));
}

double rounded(double v, int digits) {
  if (v == 0.0) return v;
  const double shift = std::pow(10.0, digits - 1 - std::floor(std::log10(std::abs(v))));
  return std::round(v * shift) / shift;
}

TEST_CASE("convexity of small matrices") {
  CHECK(is_positive_semidefinite(SparseMatrix{}));
  CHECK(is_convex({{0, 0}, {0, 1e-30}}));
  CHECK(is_convex({{1, 2}, {2, 4}}));
  CHECK_FALSE(is_convex({{1e9, 0}, {0, -1e-9}}));
  CHECK_FALSE(is_convex({{0, 1e-9}, {1e-9, 1}}));
  CHECK_FALSE(is_convex({{1, 1.0001}, {1.0001, 1}}));
}

TEST_CASE("a large penalty does not hide exact negative curvature") {
  CHECK_FALSE(is_convex({{2000000, 2000001}, {2000001, 2000000}}));
}

TEST_CASE("singular matrices are convex at any scale until a diagonal is lowered") {
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const bool sparse = seed % 2 == 0;
    const int size = sparse ? 150 : random.integer(4, 30);
    Dense matrix = gram(random_dense(random, size, size / 2, sparse ? 0.025 : 0.9, false));
    for (const double scale : {1e-8, 1.0, 1e9}) CHECK(is_convex(matrix, scale));
    for (int j = 0; j < size; ++j) matrix[j][j] *= 0.999;
    for (const double scale : {1e-8, 1.0, 1e9}) CHECK_FALSE(is_convex(matrix, scale));
  }
}

TEST_CASE("a singular covariance matrix stays convex when written with few digits") {
  for (int seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Dense matrix = gram(random_dense(random, 40, 10, 1.0, false));
    for (auto& line : matrix) {
      for (double& v : line) v = rounded(v, 6 + seed % 5);
    }
    for (const double scale : {1e-8, 1.0, 2.0, 1e12}) CHECK(is_convex(matrix, scale));
  }
}

}  // namespace
}  // namespace bough::qp::testing
