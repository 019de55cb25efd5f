#include "tableau/tableau.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bough::qp::tableau {
namespace {

constexpr double kNoiseElement = 1e-13;
constexpr double kLeastExchangePivot = 1e-6;
constexpr int kElementsPerWork = 6;

}  // namespace

bool Tableau::build(const ScaledProgram& program, std::span<const State> states) {
  const int columns = program.columns();
  state.assign(states.begin(), states.end());
  basic.resize(program.rows());
  nonbasic.resize(columns);
  std::iota(basic.begin(), basic.end(), columns);
  std::iota(nonbasic.begin(), nonbasic.end(), 0);
  listed_.resize(rows() + 2);
  factors_.resize(rows() + 2);
  elements_.assign_zero(rows() + 1, columns);
  const SparseMatrix& a = program.by_column;
  for (int j = 0; j < columns; ++j) {
    for (int k = a.start[j]; k < a.start[j + 1]; ++k) elements_[a.index[k]][j] = -a.value[k];
    costs()[j] = program.cost[j];
  }
  work += a.nonzeros() + std::int64_t{rows()} * length() / kElementsPerWork;
  const bool is_regular = move_to(states);
  exchanges = 0;
  return is_regular;
}

bool Tableau::move_to(std::span<const State> states) {
  wanted_.clear();
  for (int q = 0; q < std::ssize(nonbasic); ++q) {
    if (states[nonbasic[q]] == State::basic) wanted_.push_back(q);
  }
  for (int p = 0; p < rows(); ++p) {
    if (states[basic[p]] == State::basic) continue;
    const double* elements = row(p);
    const auto largest = std::max_element(wanted_.begin(), wanted_.end(), [&](int a, int b) {
      return std::abs(elements[a]) < std::abs(elements[b]);
    });
    if (largest == wanted_.end() || !(std::abs(elements[*largest]) >= kLeastExchangePivot)) return false;
    work += std::ssize(wanted_);
    gather_column(*largest);
    exchange(p, *largest);
    *largest = wanted_.back();
    wanted_.pop_back();
  }
  state.assign(states.begin(), states.end());
  work += 2 * std::ssize(states);
  return wanted_.empty();
}

void Tableau::gather_column(int q) {
  const double* element = elements_[0] + q;
  int count = 0;
  for (int p = 0, end = rows(), stride = length(); p <= end; ++p, element += stride) {
    listed_[count] = p;
    factors_[count] = *element;
    count += static_cast<int>(std::abs(*element) > kNoiseElement);
  }
  count_ = count;
  work += rows();
}

void Tableau::exchange(int p, int q) {
  const auto own = std::lower_bound(listed_.begin(), listed_.begin() + count_, p) - listed_.begin();
  --count_;
  listed_[own] = listed_[count_];
  factors_[own] = factors_[count_];
  double* source = row(p);
  const double inverse = 1.0 / source[q];
  for (int k = 0, end = length(); k < end; ++k) source[k] *= -inverse;
  kernels.add_to_rows(elements_[0], listed_.data(), factors_.data(), count_, source, length());
  source[q] = inverse;
  for (int k = 0; k < count_; ++k) elements_[listed_[k]][q] = factors_[k] * inverse;
  std::swap(basic[p], nonbasic[q]);
  ++exchanges;
  work += 20 + (count_ + 2) * (2 + length() / kElementsPerWork);
}

void Tableau::price(const ScaledProgram& program) {
  for (int q = 0; q < std::ssize(nonbasic); ++q) costs()[q] = program.cost[nonbasic[q]];
  const int last = rows();
  for (int p = 0; p < rows(); ++p) {
    if (program.cost[basic[p]] == 0.0) continue;
    kernels.add_to_rows(elements_[0], &last, &program.cost[basic[p]], 1, row(p), length());
    work += 5 + length() / kElementsPerWork;
  }
}

}  // namespace bough::qp::tableau
