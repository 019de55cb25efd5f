// convexity.cpp: the test for a positive semidefinite matrix.
//
// Method: each connected block is scaled to a unit diagonal. It passes if it is diagonally dominant, or if it
// has a Cholesky factor once the diagonal is raised by what rounding could have taken away. That allowance
// follows the number of decimal digits that the block was written with, so exact data gets next to none.
#include "bough/qp/convexity.h"

#include <Eigen/Cholesky>
#include <Eigen/SparseCholesky>
#include <algorithm>
#include <cmath>
#include <vector>

#include "bough/qp/program.h"

namespace bough::qp {
namespace {

// The relative error granted to every element, and the most that is granted to one written with few digits.
constexpr double kArithmeticError = 1e-10;
constexpr double kLargestDigitError = 5e-6;
// Numbers shorter than the first were meant exactly; longer than the second, kArithmeticError covers them.
constexpr int kFewestRoundedDigits = 6;
constexpr int kMostRoundedDigits = 12;
// A block that is fuller than this is factored as a dense matrix.
constexpr double kDenseShare = 0.1;

int significant_digits(double number) {
  double mantissa = std::abs(number) / std::pow(10.0, std::floor(std::log10(std::abs(number))));
  int digits = 1;
  for (; digits < kMostRoundedDigits; ++digits, mantissa *= 10.0) {
    if (std::abs(mantissa - std::round(mantissa)) <= 1e-14 * mantissa) break;
  }
  return digits;
}

class BlockTest {
 public:
  BlockTest(const SparseMatrix& matrix, const std::vector<double>& diagonal)
      : matrix_(matrix), diagonal_(diagonal), scale_(diagonal), place_(matrix.lines(), -1) {
    for (double& scale : scale_) scale = scale > 0.0 ? 1.0 / std::sqrt(scale) : 0.0;
    members_.reserve(matrix.lines());
  }

  // Tests the block that holds this line, unless an earlier call did.
  bool passes(int line, bool forgives_digits) {
    if (place_[line] >= 0) return true;
    gather(line);
    if (is_dominant() || has_cholesky_factor(kArithmeticError)) return true;
    const double error = forgives_digits ? digit_error() : 0.0;
    return error > kArithmeticError && has_cholesky_factor(error);
  }

 private:
  void gather(int first) {
    members_.assign(1, first);
    place_[first] = 0;
    for (std::size_t next = 0; next < members_.size(); ++next) {
      for (const int i : matrix_.indices(members_[next])) {
        if (place_[i] >= 0) continue;
        place_[i] = static_cast<int>(members_.size());
        members_.push_back(i);
      }
    }
  }

  [[nodiscard]] double scaled(int line, int element) const {
    return matrix_.value[element] * scale_[line] * scale_[matrix_.index[element]];
  }

  [[nodiscard]] bool is_dominant() const {
    return std::all_of(members_.begin(), members_.end(), [this](int j) {
      double sum = 0.0;
      for (const double v : matrix_.values(j)) sum += std::abs(v);
      return sum <= 2.0 * diagonal_[j];
    });
  }

  [[nodiscard]] double digit_error() const {
    int digits = 0;
    bool whole = true;
    bool units_digit_used = false;
    for (const int j : members_) {
      for (const double v : matrix_.values(j)) {
        if (v == 0.0) continue;
        digits = std::max(digits, significant_digits(v));
        whole = whole && v == std::round(v);
        units_digit_used = units_digit_used || std::fmod(v, 10.0) != 0.0;
      }
    }
    if (digits < kFewestRoundedDigits || (whole && units_digit_used)) return 0.0;
    // One digit is not trusted: doubling or halving a rounded number can add it.
    return std::min(kLargestDigitError, 5.0 * std::pow(10.0, 1 - digits));
  }

  // Independent errors in the elements move the eigenvalues by about the error times the 2-norm of a line.
  [[nodiscard]] bool has_cholesky_factor(double element_error) const {
    const int size = static_cast<int>(members_.size());
    double elements = 0.0;
    for (const int j : members_) elements += matrix_.length(j);
    const bool is_dense = elements > kDenseShare * size * size;
    Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(is_dense ? size : 0, is_dense ? size : 0);
    std::vector<Eigen::Triplet<double>> lower;
    const auto set = [&](int row, int column, double value) {
      if (is_dense) {
        dense(row, column) = value;
      } else {
        lower.emplace_back(row, column, value);
      }
    };
    for (const int j : members_) {
      double squares = 0.0;
      for (int e = matrix_.start[j]; e < matrix_.start[j + 1]; ++e) {
        const double v = scaled(j, e);
        if (!(std::abs(v) <= 2.0)) return false;
        squares += v * v;
        if (place_[matrix_.index[e]] > place_[j]) set(place_[matrix_.index[e]], place_[j], v);
      }
      set(place_[j], place_[j], 1.0 + element_error * std::sqrt(squares));
    }
    if (is_dense) {
      const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> factor(dense);
      return factor.info() == Eigen::Success && dense.diagonal().allFinite();
    }
    Eigen::SparseMatrix<double> sparse(size, size);
    sparse.setFromTriplets(lower.begin(), lower.end());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factor(sparse);
    return factor.info() == Eigen::Success && (factor.vectorD().array() > 0.0).all();
  }

  const SparseMatrix& matrix_;
  const std::vector<double>& diagonal_;
  std::vector<double> scale_;
  std::vector<int> place_;  // of a line within its block
  std::vector<int> members_;
};

bool is_semidefinite(const SparseMatrix& symmetric, bool forgives_digits) {
  std::vector<double> diagonal(symmetric.lines(), 0.0);
  for (int j = 0; j < symmetric.lines(); ++j) {
    for (int e = symmetric.start[j]; e < symmetric.start[j + 1]; ++e) {
      if (symmetric.index[e] == j) diagonal[j] = symmetric.value[e];
    }
    // Rounding to significant digits never changes a sign or produces a zero.
    if (symmetric.length(j) > 0 && !(diagonal[j] > 0.0)) return false;
  }
  BlockTest test(symmetric, diagonal);
  for (int j = 0; j < symmetric.lines(); ++j) {
    if (!test.passes(j, forgives_digits)) return false;
  }
  return true;
}

}  // namespace

bool is_positive_semidefinite(const SparseMatrix& symmetric) { return is_semidefinite(symmetric, true); }

bool is_semidefinite_as_computed(const SparseMatrix& symmetric) { return is_semidefinite(symmetric, false); }

}  // namespace bough::qp
