// A continuous column with a missing bound is a constraint on the row multipliers. Propagating those
// constraints bounds the multipliers, and a column whose reduced cost then has one sign goes to a bound
// (Andersen and Andersen, Mathematical Programming 71, 1995).
//
// Each deduction stands for a direction along which only the columns it was derived from, its sources, make
// up for the one that is fixed. A source is never fixed, so the deduction also holds when there is no
// optimum, and for an integer column.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

constexpr int kRounds = 3;
constexpr double kLargestMultiplier = 1e9;
constexpr double kLeastGain = 1e-3;

class DualBounds {
 public:
  explicit DualBounds(Workspace& space)
      : space_(space),
        limit_(2 * static_cast<std::size_t>(space.rows())),
        sign_used_(space.rows(), 0),
        relaxed_(limit_.size(), 0),
        open_(2 * static_cast<std::size_t>(space.columns()), 0),
        is_source_(space.columns(), 0) {
    // A multiplier can be positive only at a lower side.
    for (int i = 0; i < space.rows(); ++i) {
      for (const int direction : kDirections)
        limit_[code_of(i, direction)] = space.row(i).has(-direction) ? kInf : 0.0;
    }
  }

  void run() {
    list_open_moves(true);
    if (bound_by_singletons()) fix_columns();
    moves_.clear();
    list_open_moves(false);
    for (int round = 0; round < kRounds && !space_.finished(); ++round) {
      bool changed = false;
      for (const int code : moves_) changed = propagate(code) || changed;
      if (!changed) break;
      fix_columns();
    }
    if (!space_.is_discrete()) make_equations();
  }

 private:
  // Lists the directions in which a continuous column has no bound, or one that the rows imply.
  void list_open_moves(bool singletons) {
    for (int j = 0; j < space_.columns(); ++j) {
      const Column& column = space_.column(j);
      if (column.integer || !column.is_plain() || (space_.column_length(j) == 1) != singletons) continue;
      for (const int direction : kDirections) {
        if (column.limit(direction) < kInf && !relax(j, direction)) continue;
        open_[code_of(j, direction)] = 1;
        moves_.push_back(code_of(j, direction));
      }
    }
  }

  // Treats an implied bound as missing. No activity that counts on it may imply another bound afterwards.
  bool relax(int j, int direction) {
    const Column& column = space_.column(j);
    const auto elements = space_.scan_column(j);
    const bool implied = std::any_of(elements.begin(), elements.end(), [&](const Element& element) {
      return relaxed_[code_of(element.index, -sign_of(element.value) * direction)] == 0 &&
             std::abs(element.value) >= kFirmCoefficient &&
             space_.row(element.index).reach(column, element.value, direction) <= column.limit(direction);
    });
    if (!implied) return false;
    for (const Element& element : elements)
      relaxed_[code_of(element.index, sign_of(element.value) * direction)] = 1;
    return true;
  }

  // Only the singleton that gives a multiplier its tightest bound becomes a source.
  bool bound_by_singletons() {
    std::vector<int> source(limit_.size(), -1);
    for (const int code : moves_) {
      const int j = line_of(code);
      const Element element = space_.matrix().column(j)[0];
      const int bounded = code_of(element.index, sign_of(element.value) * direction_of(code));
      const double limit = direction_of(code) * space_.column(j).cost / std::abs(element.value);
      if (limit >= limit_[bounded] || !is_acceptable(bounded, limit)) continue;
      limit_[bounded] = limit;
      source[bounded] = j;
    }
    bool any = false;
    for (const int j : source) {
      if (j >= 0) is_source_[j] = 1;
      any = any || j >= 0;
    }
    return any;
  }

  // Crossed bounds would mean that there is no optimum, which is left for the solver to prove.
  [[nodiscard]] bool is_acceptable(int bounded, double limit) const {
    return std::abs(limit) <= kLargestMultiplier && limit >= -limit_[bounded ^ 1];
  }

  struct ReducedCost {
    Extreme most{};
    double scale = 0.0;
  };
  // The most that the reduced cost of a move can be.
  ReducedCost reduced_cost(int code) {
    const Column& column = space_.column(line_of(code));
    ReducedCost result;
    result.most.finite.add(direction_of(code) * column.cost);
    result.scale = std::abs(column.cost);
    for (const Element& element : space_.matrix().column(line_of(code))) {
      space_.budget().charge(1);
      const double limit = limit_[code_of(element.index, -sign_of(element.value) * direction_of(code))];
      result.most.add(std::abs(element.value), limit, 1);
      if (limit < kInf) result.scale = std::max(result.scale, std::abs(element.value * limit));
      if (result.most.infinite > 1) break;
    }
    return result;
  }

  // The reduced cost of an open move cannot be negative.
  bool propagate(int code) {
    const int j = line_of(code);
    const ReducedCost cost = reduced_cost(code);
    if (cost.most.infinite > 1) return false;
    const auto elements = space_.scan_column(j);
    int tightened = 0;
    int last_row = -1;
    for (const Element& element : elements) {
      const double size = std::abs(element.value);
      const int bounded = code_of(element.index, sign_of(element.value) * direction_of(code));
      const double limit = cost.most.without(size, limit_[bounded ^ 1]).plus(kNoise * cost.scale) / size;
      if (size < kFirmCoefficient || !is_acceptable(bounded, limit)) continue;
      if (limit + kLeastGain * std::max(std::abs(limit), kLeastGain) >= limit_[bounded]) continue;
      limit_[bounded] = limit;
      last_row = element.index;
      ++tightened;
    }
    if (tightened == 0) return false;
    is_source_[j] = 1;
    for (const Element& element : elements) {
      const int used = code_of(element.index, -sign_of(element.value) * direction_of(code));
      if (limit_[used] == 0.0 && (tightened > 1 || element.index != last_row)) sign_used_[element.index] = 1;
    }
    return true;
  }

  void fix_columns() {
    for (int j = 0; j < space_.columns(); ++j) {
      const Column& column = space_.column(j);
      if (!column.is_plain() || is_source_[j] != 0) continue;
      for (const int direction : {-1, 1}) {
        const int code = code_of(j, direction);
        if (column.limit(direction) == kInf || open_[code] != 0) continue;
        const ReducedCost cost = reduced_cost(code);
        if (cost.most.plus(0.0) > kCancellation * cost.scale) continue;
        if (!space_.is_safe_value(j, column.limit(direction))) continue;
        space_.fix_at_limit(j, direction);
        ++space_.counts().dual_bounds;
        break;
      }
    }
  }

  // A row whose multiplier cannot be zero is tight.
  void make_equations() {
    for (int i = 0; i < space_.rows(); ++i) {
      const Row& row = space_.row(i);
      const int side = row.only_side();
      if (!row.alive || side == 0 || sign_used_[i] != 0 || std::abs(row.limit(side)) > kLargeTerm) continue;
      if (limit_[code_of(i, side)] > -kLeastGain * kLeastGain) continue;
      space_.make_equation(i, side);
      ++space_.counts().dual_bounds;
    }
  }

  Workspace& space_;
  std::vector<double> limit_;            // by row and direction: of the multiplier
  std::vector<std::uint8_t> sign_used_;  // by row: its slack is a source
  std::vector<std::uint8_t> relaxed_;    // by row and side: that extreme counts on a bound treated as missing
  std::vector<std::uint8_t> open_;       // by column and direction
  std::vector<std::uint8_t> is_source_;
  std::vector<int> moves_;
};

}  // namespace

void fix_by_dual_bounds(Workspace& space) { DualBounds(space).run(); }

}  // namespace bough::engine::presolving
