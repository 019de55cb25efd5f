// A column whose bounds follow from the rows is eliminated through an equation, if the pivot is stable and
// the matrix does not grow by much. An inequality serves too when it alone stops the column from moving as
// its cost favours, because it is then tight at some optimum.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "presolve/cancellation.h"
#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

// A pivot is at least this share of the largest element in its row or in its column, and at least the
// second share of both.
constexpr double kPivotThreshold = 0.01;
constexpr double kWeakPivotThreshold = 1e-5;
constexpr int kMostGrowth = 4;  // in nonzeros, for one substitution
// A substitution that updates more elements than this, beyond those it removes, is not considered.
constexpr std::int64_t kMostUpdates = 400;
constexpr std::int64_t kWorkPerNonzero = 100;

struct Pivot {
  int row = 0;
  int side = 0;  // at which an inequality is tight; 0 for an equation
  double value = 0.0;
  std::int64_t growth = 0;  // if no update lands on an existing element
};

class Substituter {
 public:
  explicit Substituter(Workspace& space) : space_(space), marked_(space.columns(), 0) {}

  void run() {
    std::vector<std::pair<std::int64_t, int>> order;
    for (int j = 0; j < space_.columns(); ++j) {
      if (const std::optional<Pivot> pivot = choose_pivot(j)) order.emplace_back(pivot->growth, j);
    }
    std::sort(order.begin(), order.end());
    const Allowance allowance = space_.allow(kWorkPerNonzero);
    for (const auto& [growth, j] : order) {
      if (allowance.spent()) return;
      const std::optional<Pivot> pivot = choose_pivot(j);
      if (pivot && is_sparse(j, *pivot)) eliminate(j, *pivot);
    }
  }

 private:
  std::optional<Pivot> choose_pivot(int j) {
    const Column& column = space_.column(j);
    if (!column.is_plain() || !space_.is_limit_implied(j, -1) || !space_.is_limit_implied(j, 1)) return {};
    double largest = 0.0;
    for (const Element& element : space_.scan_column(j)) largest = std::max(largest, std::abs(element.value));
    std::optional<Pivot> best;
    const auto consider = [&](const Element& element, int side) {
      const std::int64_t others = space_.row_length(element.index) - 1;
      const std::int64_t updated = space_.column_length(j) - 1;
      const Pivot pivot{element.index, side, element.value, others * updated - others - updated - 1};
      // For a given column, growth and work both rise with the length of the row.
      if (pivot.growth > kMostUpdates || (best && others + 1 >= space_.row_length(best->row))) return;
      if (is_usable(j, pivot, largest)) best = pivot;
    };
    for (const Element& element : space_.scan_column(j)) {
      if (space_.row(element.index).is_equation()) consider(element, 0);
    }
    for (const int direction : kDirections) {
      if (!space_.settings().dual_reductions || !column.favours(direction)) continue;
      const Element* lock = space_.only_lock(j, direction);
      if (lock != nullptr) consider(*lock, sign_of(lock->value) * direction);
    }
    return best;
  }

  bool is_usable(int j, const Pivot& pivot, double largest_in_column) {
    const Row& row = space_.row(pivot.row);
    const double size = std::abs(pivot.value);
    if (size < kFirmCoefficient || size < kPivotThreshold * std::min(row.largest, largest_in_column) ||
        size < kWeakPivotThreshold * std::max(row.largest, largest_in_column)) {
      return false;
    }
    if (!row.can_determine(size)) return false;
    const double side = pivot.side > 0 ? row.upper : row.lower;
    if (std::abs(side) * largest_in_column > kLargeTerm * size) return false;
    return !space_.column(j).integer || space_.is_unit_of_row(pivot.row, j, pivot.value);
  }

  bool is_sparse(int j, const Pivot& pivot) {
    std::int64_t growth = pivot.growth;
    if (growth <= kMostGrowth) return true;
    const auto others = space_.row_without(pivot.row, j);
    for (const Coefficient& other : others) marked_[other.index] = 1;
    for (const Element& updated : space_.scan_column(j)) {
      if (updated.index == pivot.row) continue;
      for (const Element& element : space_.scan_row(updated.index)) growth -= marked_[element.index];
    }
    for (const Coefficient& other : others) marked_[other.index] = 0;
    return growth <= kMostGrowth;
  }

  void eliminate(int j, const Pivot& pivot) {
    if (nearly_cancels(space_, pivot.row, j, pivot.value, space_.row_without(pivot.row, j))) return;
    if (!space_.row(pivot.row).is_equation()) space_.make_equation(pivot.row, pivot.side);
    space_.substitute(j, pivot.value, space_.row_without(pivot.row, j), space_.row(pivot.row).lower,
                      pivot.row);
    ++space_.counts().substitution;
  }

  Workspace& space_;
  std::vector<std::uint8_t> marked_;
};

}  // namespace

void substitute_free_columns(Workspace& space) { Substituter(space).run(); }

}  // namespace bough::engine::presolving
