// The gives are the diagonal of a Schur complement of G (see Metric), on the listed columns and the
// equations.
#include "dense/held_factor.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace bough::qp {
namespace dense {
namespace {

// G is scaled up, and its diagonal a little more. A Schur complement grows with its matrix, so that covers
// the rounding errors of G and of the eliminations, and no pivot vanishes.
constexpr double kInverseMargin = 1.0 + 1e-4;
constexpr double kDiagonalMargin = 1.0 + 1e-7;

class HeldFactor final : public Curvature {
 public:
  HeldFactor(Metric& metric, std::span<const int> variables, int columns, const Kernels& kernels)
      : kernels_(kernels), columns_(columns), weights_(variables.size()) {
    const int size = static_cast<int>(variables.size());
    held_.reserve(size);
    gram_.assign_zero(size, size);
    rows_.allocate(size, size);
    diagonals_.allocate(size + 1, size);
    for (int a = 0; a < size; ++a) {
      const double* response = metric.response(variables[a]);
      for (int b = 0; b < size; ++b) gram_[a][b] = kInverseMargin * response[variables[b]];
      diagonals_[0][a] = gram_[a][a] *= kDiagonalMargin;
    }
    for (int a = columns; a < size; ++a) hold(a);
    equations_ = size - columns;
  }

  void hold(int place) override {
    const int count = static_cast<int>(held_.size());
    for (int t = 0; t < count; ++t) weights_[t] = -rows_[t][place];
    double* row = rows_[count];
    kernels_.add_rows(row, gram_[place], rows_[0], weights_.data(), count, rows_.stride());
    const double* before = diagonals_[count];
    double* after = diagonals_[count + 1];
    const double inverse = 1.0 / std::sqrt(before[place]);
    for (int k = 0, size = static_cast<int>(weights_.size()); k < size; ++k) {
      row[k] *= inverse;
      after[k] = before[k] - row[k] * row[k];
    }
    held_.push_back(place);
    work_ += 10 + (count + 6) * rows_.stride() / 12;
  }

  void release_to(int count) override { held_.resize(equations_ + count); }
  [[nodiscard]] std::span<const int> held() const override { return std::span(held_).subspan(equations_); }
  [[nodiscard]] std::span<const double> give() const override {
    return {diagonals_[static_cast<int>(held_.size())], static_cast<std::size_t>(columns_)};
  }
  [[nodiscard]] std::int64_t work() const override { return work_; }

 private:
  Kernels kernels_;
  int columns_;
  int equations_ = 0;  // they are held first, for good
  Matrix gram_;
  Matrix rows_;       // of the Cholesky factor, one for each hold
  Matrix diagonals_;  // after each number of holds
  std::vector<int> held_;
  std::vector<double> weights_;
  std::int64_t work_ = 0;
};

// The Hessian's blocks that hold the listed columns, which come first, and the equations among their columns.
// Empty if that is too large.
Program blocks_of(const Program& program, std::span<const int> columns) {
  std::vector<int> members(columns.begin(), columns.end());
  std::vector<int> place(program.columns(), -1);
  for (int p = 0; p < std::ssize(members); ++p) place[members[p]] = p;
  Program part;
  for (std::size_t next = 0; next < members.size(); ++next) {
    if (std::ssize(members) > kMostColumns) return {};
    const int j = members[next];
    for (int e = program.hessian.start[j]; e < program.hessian.start[j + 1]; ++e) {
      const int k = program.hessian.index[e];
      if (place[k] < 0) {
        place[k] = static_cast<int>(members.size());
        members.push_back(k);
      }
      part.hessian.push(place[k], program.hessian.value[e]);
    }
    part.hessian.end_line();
  }
  part.cost.assign(members.size(), 0.0);
  const SparseMatrix by_row = program.by_column.transposed(program.rows());
  SparseMatrix equations;
  for (int i = 0; i < program.rows() && equations.lines() < part.columns(); ++i) {
    const auto indices = by_row.indices(i);
    if (program.row_lower[i] != program.row_upper[i] ||
        std::any_of(indices.begin(), indices.end(), [&](int j) { return place[j] < 0; }))
      continue;
    for (int e = by_row.start[i]; e < by_row.start[i + 1]; ++e)
      equations.push(place[by_row.index[e]], by_row.value[e]);
    equations.end_line();
  }
  part.by_column = equations.transposed(part.columns());
  part.row_lower = part.row_upper = std::vector<double>(equations.lines(), 0.0);
  return part;
}

}  // namespace

std::unique_ptr<Curvature> curvature_in(Metric& metric, const Program& program, std::span<const int> columns,
                                        const Kernels& kernels) {
  std::vector<int> variables(columns.begin(), columns.end());
  for (int i = 0; i < program.rows(); ++i) {
    const int k = program.columns() + i;
    if (program.row_lower[i] == program.row_upper[i] && metric.self_response(k) > 0.0) variables.push_back(k);
  }
  return std::make_unique<HeldFactor>(metric, variables, static_cast<int>(columns.size()), kernels);
}

}  // namespace dense

std::unique_ptr<Curvature> make_curvature(const Program& program, std::span<const int> columns) {
  const Program part = dense::blocks_of(program, columns);
  const dense::Kernels kernels = dense::kernels_for(dense::widest_instruction_set());
  dense::Metric metric(kernels);
  if (part.columns() == 0 || !metric.build(part)) return nullptr;
  std::vector<int> leading(columns.size());
  for (int p = 0; p < std::ssize(leading); ++p) leading[p] = p;
  return dense::curvature_in(metric, part, leading, kernels);
}

}  // namespace bough::qp
