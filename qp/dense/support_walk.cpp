#include "bough/qp/support_walk.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "dense/kernels.h"
#include "dense/metric.h"

namespace bough::qp {
namespace dense {
namespace {

constexpr double kPenalty = 1e4;      // on a row of unit norm, relative to the Hessian's largest element
constexpr double kLeastPivot = 1e-9;  // relative to the diagonal before any elimination
constexpr double kValueMargin = 1e-9;
constexpr double kMasked = 1e150;
constexpr std::int64_t kWorkBetweenReports = 200'000;

// value + gradient'x + x'Sx / 2 in the first few columns. `lower` holds S below its diagonal.
struct Remainder {
  Matrix lower;
  Vector diagonal, gradient;
  double value = 0.0;

  explicit Remainder(int size) : diagonal(padded(size), 0.0), gradient(padded(size), 0.0) {
    lower.assign_zero(size, size);
  }
};

class Walk final : public SupportWalk {
 public:
  Walk(int listed, int size) : kernels_(kernels_for(widest_instruction_set())), listed_(listed), size_(size) {
    levels_.emplace_back(size);
  }

  // `place` is negative for the columns that play no part. Returns false if the others are not determined.
  bool build(const Program& program, std::span<const int> place) {
    Remainder& all = levels_[0];
    const auto add = [&](int p, int q, double element) {
      if (p == q) all.diagonal[p] += element;
      if (p > q) all.lower[p][q] += element;
    };
    double largest = 0.0;
    for (int j = 0; j < program.columns(); ++j) {
      if (place[j] < 0) continue;
      all.gradient[place[j]] = program.cost[j];
      for (int e = program.hessian.start[j]; e < program.hessian.start[j + 1]; ++e) {
        add(place[j], place[program.hessian.index[e]], program.hessian.value[e]);
        largest = std::max(largest, program.hessian.value[e]);
      }
    }
    const SparseMatrix by_row = program.by_column.transposed(program.rows());
    for (int i = 0; i < program.rows(); ++i) {
      const auto columns = by_row.indices(i);
      const auto values = by_row.values(i);
      const double side = program.row_upper[i];
      if (program.row_lower[i] != side || columns.empty() ||
          std::any_of(columns.begin(), columns.end(), [&](int j) { return place[j] < 0; }))
        continue;
      double squares = 0.0;
      for (const double a : values) squares += a * a;
      const double weight = kPenalty * largest / squares;
      all.value += 0.5 * weight * side * side;
      for (std::size_t a = 0; a < columns.size(); ++a) {
        all.gradient[place[columns[a]]] -= weight * side * values[a];
        for (std::size_t b = 0; b < columns.size(); ++b)
          add(place[columns[a]], place[columns[b]], weight * values[a] * values[b]);
      }
    }
    const double penalty = all.value;
    first_value_ = all.value += program.offset;
    margin_ = kValueMargin * (penalty + std::abs(program.offset));
    for (int p = 0; p < size_; ++p) least_pivot_.push_back(kLeastPivot * all.diagonal[p]);
    for (int p = size_ - 1; p >= listed_; --p) {
      if (all.diagonal[p] == 0.0 && all.gradient[p] == 0.0) continue;
      if (!is_pivot(all, p)) return false;
      eliminate(all, p, all);
    }
    return true;
  }

  [[nodiscard]] int rank() const override {
    Remainder rest = levels_[0];
    int rank = 0;
    for (int p = listed_ - 1; p >= 0; --p) {
      if (!is_pivot(rest, p)) continue;
      eliminate(rest, p, rest);
      ++rank;
    }
    return rank;
  }

  bool run(SupportVisitor& visitor) override {
    visitor_ = &visitor;
    levels_.resize(std::max(visitor.most, 1), Remainder(listed_));
    support_.clear();
    pivotings_.resize(listed_);
    return offer(levels_[0].value) && (visitor.most == 0 || extend(listed_)) && visitor.spend(work_);
  }

 private:
  [[nodiscard]] bool is_pivot(const Remainder& from, int p) const {
    return from.diagonal[p] > least_pivot_[p];
  }

  // The least value when this column alone is free. Nothing is known if it depends on the earlier ones.
  [[nodiscard]] double value_with(const Remainder& from, int p) const {
    return is_pivot(from, p) ? from.value - 0.5 * from.gradient[p] * from.gradient[p] / from.diagonal[p]
                             : -kInf;
  }

  // Minimises over column p, which leaves the columns before it. `to` may be `from`.
  void eliminate(const Remainder& from, int p, Remainder& to, bool with_matrix = true) const {
    const double inverse = is_pivot(from, p) ? 1.0 / from.diagonal[p] : 0.0;
    const double* row = from.lower[p];
    to.value = value_with(from, p);
    for (int q = 0; q < p; ++q) {
      const double weight = -row[q] * inverse;
      to.diagonal[q] = from.diagonal[q] + weight * row[q];
      to.gradient[q] = from.gradient[q] + weight * from.gradient[p];
      if (with_matrix) kernels_.add_rows(to.lower[q], from.lower[q], row, &weight, 1, padded(q));
    }
  }

  [[nodiscard]] double loose_cutoff() const {
    return visitor_->cutoff + margin_ + kValueMargin * std::abs(first_value_ - visitor_->cutoff);
  }

  bool offer(double value) {
    return std::ssize(support_) < visitor_->least || value > loose_cutoff() || visitor_->visit(support_);
  }

  // Walks the supports that add columns before `end` to the present one.
  bool extend(int end) {
    const int left = visitor_->most - static_cast<int>(support_.size());
    if (left == 2) return extend_by_pairs(end);
    for (int p = 0; p < end; ++p) {
      if (!extend_by(p, left)) return false;
    }
    return true;
  }

  bool extend_by(int p, int left) {
    const std::size_t depth = support_.size();
    support_.push_back(p);
    if (!offer(value_with(levels_[depth], p))) return false;
    if (left > 1) {
      eliminate(levels_[depth], p, levels_[depth + 1], left > 2);
      if (!extend(p)) return false;
    }
    support_.pop_back();
    return true;
  }

  // Nearly all of the time goes here. One pass of a kernel rules out a column with each of its partners.
  bool extend_by_pairs(int end) {
    work_ += 100 + std::int64_t{end} * (end / 3 + 20);
    if (work_ > kWorkBetweenReports && !visitor_->spend(std::exchange(work_, 0))) return false;
    const Remainder& here = levels_[support_.size()];
    open_diagonal_.assign(padded(end), kMasked);
    const double wanted = 2.0 * (here.value - loose_cutoff());
    for (int p = 0; p < end; ++p) {
      const double inverse = 1.0 / here.diagonal[p];
      const double step = here.gradient[p] * inverse;
      pivotings_[p] = {inverse, step, wanted - step * here.gradient[p]};
      open_diagonal_[p] = here.diagonal[p] - least_pivot_[p];
    }
    for (int p = end - 1; p >= 0; --p) {
      const bool is_pivot = open_diagonal_[p] > 0.0;
      open_diagonal_[p] = kMasked;
      if (is_pivot && pivotings_[p].wanted > 0.0 &&
          !kernels_.any_gain_reaches(here.lower[p], open_diagonal_.data(), here.gradient.data(),
                                     pivotings_[p], padded(p)))
        continue;
      if (!extend_by(p, 2)) return false;
    }
    return true;
  }

  Kernels kernels_;
  int listed_;
  int size_;
  std::vector<Remainder> levels_;  // after each number of the support's columns
  std::vector<double> least_pivot_;
  double first_value_ = 0.0;
  double margin_ = 0.0;

  SupportVisitor* visitor_ = nullptr;
  std::vector<int> support_;
  Vector open_diagonal_;  // of the possible partners, less the least pivot; the later columns are masked
  std::vector<Pivoting> pivotings_;
  std::int64_t work_ = 0;
};

}  // namespace
}  // namespace dense

std::unique_ptr<SupportWalk> make_support_walk(const Program& program, std::span<const int> columns,
                                               std::span<const int> others) {
  if (columns.size() + others.size() > dense::kMostColumns || !program.is_quadratic()) return nullptr;
  std::vector<int> place(program.columns(), -1);
  int size = 0;
  for (const std::span<const int> list : {columns, others}) {
    for (const int j : list) place[j] = size++;
  }
  auto walk = std::make_unique<dense::Walk>(static_cast<int>(columns.size()), size);
  return walk->build(program, place) ? std::move(walk) : nullptr;
}

}  // namespace bough::qp
