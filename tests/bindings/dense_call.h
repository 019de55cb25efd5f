// tests/bindings/dense_call.h: the arguments of bough_classic_solve(), to change one at a time.
#pragma once

#include <vector>

#include "bough/c_classic.h"

namespace bough::test {

inline constexpr double kNone = 1e20;

// By default, silently: minimise -3x - 4y over the integers with 2x + 5y <= 15, 2x - 2y <= 5 and 3x + 2y
// >= 5. An empty array is passed as NULL.
struct DenseCall {
  DenseCall() {
    bough_classic_options_init(&options);
    options.list_parameters = 0;
    options.print_level = BOUGH_PRINT_NONE;
  }
  DenseCall(const DenseCall&) = delete;
  DenseCall& operator=(const DenseCall&) = delete;
  ~DenseCall() { bough_classic_options_free(&options); }

  int solve() {
    const auto data = [](auto& array) { return array.empty() ? nullptr : array.data(); };
    return bough_classic_solve(columns, rows, data(matrix), matrix_stride, data(lower), data(upper),
                               data(is_integer), data(cost), data(hessian), hessian_stride, product, data(x),
                               &objective, &options, &context, &error);
  }

  long columns = 2;
  long rows = 3;
  std::vector<double> matrix{2, 5, 2, -2, 3, 2};
  long matrix_stride = 2;
  std::vector<double> lower{0, 0, -kNone, -kNone, 5};
  std::vector<double> upper{kNone, kNone, 15, 5, kNone};
  std::vector<int> is_integer{1, 1};
  std::vector<double> cost{-3, -4};
  std::vector<double> hessian{};
  long hessian_stride = 2;
  bough_classic_product product = nullptr;
  std::vector<double> x{1, 1};
  double objective = 0.0;
  bough_classic_options options{};
  bough_classic_context context{};
  bough_error error{};
};

}  // namespace bough::test
