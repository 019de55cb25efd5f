// Builds one model from dense matrices and from sparse ones.
#include <bough/eigen.h>
#include <bough/solve.h>

#include <iostream>

namespace {

template <class Rows, class Hessian>
double optimum(const Rows& rows, const Hessian& hessian) {
  bough::Model model;
  add_columns(model, Eigen::Vector2d(0, 0), Eigen::Vector2d(9, 9), Eigen::Vector2d(-9, -8),
              bough::ColumnType::integer);
  add_rows(model, Eigen::Vector2d::Constant(-bough::kInfinity), rows, Eigen::Vector2d(4, 1));
  set_hessian(model, hessian);
  return solve(model).objective.value();
}

void show() {
  const Eigen::Matrix2d rows{{1, 2}, {1, 0}};
  const Eigen::Matrix2d hessian{{2, 1}, {1, 4}};
  const Eigen::SparseMatrix<double, Eigen::RowMajor> sparse_rows = rows.sparseView();
  const Eigen::SparseMatrix<double> sparse_hessian = hessian.sparseView();
  std::cout << optimum(rows, hessian) << ' ' << optimum(sparse_rows, sparse_hessian);
  try {
    optimum(rows, Eigen::Matrix3d::Zero());
  } catch (const bough::InputError& error) {
    std::cout << ' ' << error.what() << '\n';
  }
}

}  // namespace

int main() {
  try {
    show();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
