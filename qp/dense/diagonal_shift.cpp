// Maximises minimum(u) + barrier * log det(H + diag(u)) for a falling barrier, where minimum(u) is the least
// of the objective plus the sum of u (x^2 - x) / 2. With W the inverse of H + diag(u) and s = x - 1/2, the
// gradient is (x^2 - x) / 2 + barrier * diag(W). The curvature is that of barrier * W.W + (ss').W, with
// elementwise products; active rows and bounds can only lessen it, so the step errs on the short side.
#include "bough/qp/diagonal_shift.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bough/qp/relaxation.h"
#include "dense/cholesky.h"

namespace bough::qp {
namespace {

constexpr double kLeastPivotShare = 1e-7;  // so that rounding cannot hide a negative eigenvalue
constexpr int kMostStartDoublings = 40;
constexpr int kMostSteps = 100;
constexpr int kMostHalvings = 8;
constexpr double kBarrierFall = 0.25;
constexpr double kCentred = 1.0;  // the squared Newton decrement
// The search ends when the barrier may cost this share of the gap that the shifts open at x = 1/2.
constexpr double kLastBarrierShare = 2e-3;

class ShiftSearch {
 public:
  ShiftSearch(const Program& program, std::span<const int> columns,
              const std::function<bool(std::int64_t)>& spend)
      : original_(program),
        columns_(columns),
        spend_(spend),
        place_(program.columns(), -1),
        cholesky_(dense::kernels_for(dense::widest_instruction_set())) {
    for (const int j : columns) place_[j] = size_++;
    for (int j = 0; j < program.columns(); ++j) {
      if (place_[j] < 0 && program.in_hessian(j)) place_[j] = size_++;
    }
    hessian_.assign_zero(size_, size_);
    const SparseMatrix& hessian = program.hessian;
    for (int j = 0; j < hessian.lines(); ++j) {
      for (int e = hessian.start[j]; e < hessian.start[j + 1]; ++e)
        hessian_[place_[j]][place_[hessian.index[e]]] = hessian.value[e];
    }
  }

  std::optional<double> run(Program& result) {
    if (!start()) return {};
    const double count = static_cast<double>(columns_.size());
    for (int step = 0; step < kMostSteps && !stopped_; ++step) {
      const bool moved = newton_step();
      if (moved) continue;
      if (barrier_ * count <= kLastBarrierShare * depth_) break;
      barrier_ *= kBarrierFall;
    }
    result = shifted(point_.shift);
    return point_.minimum;
  }

 private:
  struct Point {
    std::vector<double> shift;
    std::vector<double> x;  // of the shifted columns
    double minimum = 0.0;
    double log_determinant = 0.0;
  };

  void charge(std::int64_t work) { stopped_ = spend_(work) || stopped_; }

  [[nodiscard]] Program shifted(const std::vector<double>& shift) const {
    Program program = original_;
    const SparseMatrix& old = original_.hessian;
    program.hessian = {};
    for (int j = 0; j < old.lines(); ++j) {
      const int place = place_[j];
      bool pending = place >= 0 && place < std::ssize(columns_);
      if (pending) program.cost[j] -= 0.5 * shift[place];
      const auto push_diagonal = [&] {
        if (std::exchange(pending, false)) program.hessian.push(j, hessian_[place][place] + shift[place]);
      };
      for (int e = old.start[j]; e < old.start[j + 1]; ++e) {
        const bool is_replaced = pending && old.index[e] == j;
        if (old.index[e] >= j) push_diagonal();
        if (!is_replaced) program.hessian.push(old.index[e], old.value[e]);
      }
      push_diagonal();
      program.hessian.end_line();
    }
    return program;
  }

  bool factor(const std::vector<double>& shift) {
    scratch_ = hessian_;
    for (int p = 0; p < std::ssize(shift); ++p) scratch_[p][p] += shift[p];
    charge(std::int64_t{size_} * size_ * (size_ / 24 + 2));
    return cholesky_.factor(scratch_, size_, kLeastPivotShare);
  }

  bool evaluate(Point& point) {
    if (!factor(point.shift)) return false;
    point.log_determinant = cholesky_.log_determinant();
    const auto relaxation =
        make_relaxation(shifted(point.shift), {.should_stop = [this] { return spend_(kPollWork); }});
    if (working_set_.size() > 0) relaxation->load_working_set(working_set_);
    const Outcome outcome = relaxation->solve({});
    charge(relaxation->work());
    if (outcome != Outcome::optimal) return false;
    relaxation->save_working_set(working_set_);
    point.minimum = relaxation->objective();
    point.x.clear();
    for (const int j : columns_) point.x.push_back(relaxation->values()[j]);
    return true;
  }

  // A uniform shift, of about twice what definiteness needs.
  bool start() {
    const int count = static_cast<int>(columns_.size());
    double largest = 0.0;
    for (int p = 0; p < count; ++p) {
      for (int q = 0; q < size_; ++q) largest = std::max(largest, std::abs(hessian_[p][q]));
    }
    point_.shift.resize(count);
    const auto set_level = [&](double level) {
      for (int p = 0; p < count; ++p) point_.shift[p] = level;
    };
    double level = 1e-3 * largest;
    for (int doubling = 0; set_level(level), !factor(point_.shift); ++doubling, level *= 2.0) {
      if (doubling == kMostStartDoublings || stopped_) return false;
    }
    set_level(2.0 * level);
    barrier_ = level / 8.0;
    depth_ = level * count / 8.0;
    return evaluate(point_);
  }

  // Returns false if the point is as good as this barrier allows.
  bool newton_step() {
    const int count = static_cast<int>(columns_.size());
    if (!factor(point_.shift)) return false;
    cholesky_.invert(inverse_);
    std::vector<double> gradient(count);
    scratch_.assign_zero(count, count);
    for (int p = 0; p < count; ++p) {
      const double x = point_.x[p];
      gradient[p] = 0.5 * (x * x - x) + barrier_ * inverse_[p][p];
      for (int q = 0; q < count; ++q)
        scratch_[p][q] = inverse_[p][q] * (barrier_ * inverse_[p][q] + (x - 0.5) * (point_.x[q] - 0.5));
    }
    charge(std::int64_t{size_} * size_ * (size_ / 8 + 4));
    if (!cholesky_.factor(scratch_, count, 1e-14)) return false;
    std::vector<double> direction = gradient;
    cholesky_.solve(direction);
    double slope = 0.0;
    for (int p = 0; p < count; ++p) slope += gradient[p] * direction[p];
    if (slope <= kCentred * barrier_) return false;
    const auto merit = [this](const Point& point) {
      return point.minimum + barrier_ * point.log_determinant;
    };
    Point next = point_;
    double length = 1.0;
    for (int halving = 0; halving < kMostHalvings && !stopped_; ++halving, length /= 2.0) {
      for (int p = 0; p < count; ++p) next.shift[p] = point_.shift[p] + length * direction[p];
      if (!evaluate(next) || merit(next) < merit(point_) + 0.1 * length * slope) continue;
      point_ = std::move(next);
      return true;
    }
    return false;
  }

  static constexpr std::int64_t kPollWork = 100'000;
  const Program& original_;
  std::span<const int> columns_;
  const std::function<bool(std::int64_t)>& spend_;
  std::vector<int> place_;  // in hessian_, where the shifted columns come first
  int size_ = 0;
  dense::Matrix hessian_, inverse_, scratch_;
  dense::Cholesky cholesky_;
  WorkingSet working_set_;
  Point point_;
  double barrier_ = 0.0;
  double depth_ = 0.0;
  bool stopped_ = false;
};

}  // namespace

std::optional<double> shift_diagonal(Program& program, std::span<const int> columns,
                                     const std::function<bool(std::int64_t)>& spend) {
  return ShiftSearch(program, columns, spend).run(program);
}

}  // namespace bough::qp
