// bough/eigen.h: builds a model from Eigen's vectors and matrices, dense or sparse.
//
// Only a program that includes this header needs Eigen. Each function throws InputError, and changes nothing,
// if the sizes do not fit.
#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <string>
#include <type_traits>

#include "bough/error.h"
#include "bough/model.h"

namespace bough {
namespace detail {

inline void require_size(const char* what, Eigen::Index size, Eigen::Index expected) {
  if (size == expected) return;
  throw InputError(std::string(what) + " is " + std::to_string(size) + ", not " + std::to_string(expected));
}

template <class Matrix, class Visit>
void visit_nonzeros(const Eigen::EigenBase<Matrix>& matrix, const Visit& visit) {
  Eigen::SparseMatrix<double> sparse;
  if constexpr (std::is_base_of_v<Eigen::DenseBase<Matrix>, Matrix>) {
    const Eigen::MatrixXd dense = matrix.derived();
    for (int j = 0; j < dense.cols(); ++j) {
      for (int i = 0; i < dense.rows(); ++i) {
        if (dense(i, j) != 0.0) visit(i, j, dense(i, j));
      }
    }
  } else {
    sparse = matrix.derived();
  }
  for (int j = 0; j < sparse.outerSize(); ++j) {
    for (Eigen::SparseMatrix<double>::InnerIterator element(sparse, j); element; ++element)
      visit(static_cast<int>(element.row()), j, element.value());
  }
}

}  // namespace detail

// Returns the index of the first new column.
inline int add_columns(Model& model, const Eigen::Ref<const Eigen::VectorXd>& lower,
                       const Eigen::Ref<const Eigen::VectorXd>& upper,
                       const Eigen::Ref<const Eigen::VectorXd>& cost,
                       ColumnType type = ColumnType::continuous) {
  detail::require_size("the number of lower bounds", lower.size(), cost.size());
  detail::require_size("the number of upper bounds", upper.size(), cost.size());
  const int first = static_cast<int>(model.columns.size());
  for (int j = 0; j < cost.size(); ++j) model.columns.push_back({lower[j], upper[j], cost[j], type});
  return first;
}

// Adds lower <= matrix * x <= upper, where x is all the model's columns. Returns the first new row's index.
template <class Matrix>
int add_rows(Model& model, const Eigen::Ref<const Eigen::VectorXd>& lower,
             const Eigen::EigenBase<Matrix>& matrix, const Eigen::Ref<const Eigen::VectorXd>& upper) {
  detail::require_size("the number of lower bounds", lower.size(), matrix.rows());
  detail::require_size("the number of upper bounds", upper.size(), matrix.rows());
  detail::require_size("the number of the matrix's columns", matrix.cols(), std::ssize(model.columns));
  const int first = static_cast<int>(model.rows.size());
  for (int i = 0; i < lower.size(); ++i) model.rows.push_back({lower[i], upper[i]});
  detail::visit_nonzeros(matrix, [&](int i, int j, double value) {
    model.matrix.push_back({first + i, j, value});
  });
  return first;
}

// Makes x'Hx / 2 the objective's quadratic part. H is given whole, with both triangles.
template <class Matrix>
void set_hessian(Model& model, const Eigen::EigenBase<Matrix>& hessian) {
  detail::require_size("the number of the Hessian's rows", hessian.rows(), std::ssize(model.columns));
  detail::require_size("the number of the Hessian's columns", hessian.cols(), std::ssize(model.columns));
  model.hessian.clear();
  detail::visit_nonzeros(hessian, [&](int i, int j, double value) {
    model.hessian.push_back({i, j, i == j ? value : 0.5 * value});
  });
}

}  // namespace bough
