#include "cuts/active_cuts.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bough::engine {
namespace {

void append_line(const Cut& cut, SparseMatrix& matrix) {
  matrix.index.insert(matrix.index.end(), cut.index.begin(), cut.index.end());
  matrix.value.insert(matrix.value.end(), cut.value.begin(), cut.value.end());
  matrix.end_line();
}

}  // namespace

ActiveCuts::ActiveCuts(SparseMatrix rows, std::vector<double> upper)
    : rows_(std::move(rows)), upper_(std::move(upper)) {
  for (int k = 0; k < rows_.lines(); ++k) {
    const std::span<const int> index = rows_.indices(k);
    const std::span<const double> value = rows_.values(k);
    cuts_.push_back({{{index.begin(), index.end()}, {value.begin(), value.end()}, upper_[k]}});
  }
}

void ActiveCuts::append_row(const Cut& cut) {
  append_line(cut, rows_);
  upper_.push_back(cut.upper);
}

void ActiveCuts::add(std::vector<PooledCut> cuts, qp::Relaxation& relaxation) {
  if (cuts.empty()) return;
  SparseMatrix added;
  for (PooledCut& pooled : cuts) {
    append_line(pooled.cut, added);
    append_row(pooled.cut);
    cuts_.push_back(std::move(pooled));
  }
  const std::vector<double> lower(cuts.size(), -kInf);
  relaxation.add_rows(added, lower, upper().last(cuts.size()));
}

void ActiveCuts::note_binding(const qp::Relaxation& relaxation) {
  const std::span<const qp::State> states = relaxation.states().last(cuts_.size());
  for (int k = 0; k < size(); ++k) cuts_[k].is_binding = states[k] != qp::State::basic;
}

std::vector<std::uint8_t> ActiveCuts::mark_slack() const {
  std::vector<std::uint8_t> marks(size());
  for (int k = 0; k < size(); ++k) marks[k] = static_cast<std::uint8_t>(!cuts_[k].is_binding);
  return marks;
}

std::vector<std::uint8_t> ActiveCuts::mark_excess(qp::Relaxation& relaxation, double allowance,
                                                  double row_cost) const {
  const std::span<const double> multipliers = relaxation.multipliers().last(cuts_.size());
  std::vector<double> merit(size());
  std::vector<int> order;
  for (int k = 0; k < size(); ++k) {
    // What the cut adds to the bound is about its multiplier times the depth at which it was found.
    merit[k] = std::abs(multipliers[k]) * cuts_[k].violation / (row_cost + rows_.length(k));
    if (cuts_[k].is_binding) order.push_back(k);
  }
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
    return merit[a] != merit[b] ? merit[a] > merit[b] : rows_.length(a) < rows_.length(b);
  });
  std::vector<std::uint8_t> marks(size(), 1);
  for (const int k : order) {
    const double cost = row_cost + rows_.length(k);
    if (cost > allowance) continue;
    allowance -= cost;
    marks[k] = 0;
  }
  return marks;
}

void ActiveCuts::drop(std::span<const std::uint8_t> marks, qp::Relaxation& relaxation, CutPool& pool) {
  if (std::count(marks.begin(), marks.end(), 1) == 0) return;
  std::vector<std::uint8_t> row_marks(relaxation.rows(), 0);
  std::copy(marks.begin(), marks.end(), row_marks.end() - size());
  relaxation.drop_rows(row_marks);

  std::vector<PooledCut> before = std::exchange(cuts_, {});
  rows_ = {};
  upper_.clear();
  for (std::size_t k = 0; k < before.size(); ++k) {
    if (marks[k] != 0) {
      pool.add(std::move(before[k].cut), before[k].source);
    } else {
      append_row(before[k].cut);
      cuts_.push_back(std::move(before[k]));
    }
  }
}

}  // namespace bough::engine
