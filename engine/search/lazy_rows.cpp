#include "search/lazy_rows.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

namespace bough::engine {

void LazyRows::add(const Constraint& constraint) {
  if (!(constraint.lower < kInf && constraint.upper > -kInf))
    throw InputError("a lazy constraint has a side that is NaN, or infinite the wrong way");
  std::map<int, double> sums;
  for (const Term& term : constraint.terms) {
    if (term.index < 0 || term.index >= columns_) {
      throw InputError("a lazy constraint refers to column " + std::to_string(term.index) +
                       ", but the model has " + std::to_string(columns_) + " columns");
    }
    if (!std::isfinite(sums[term.index] += term.value)) {
      throw InputError("a lazy constraint's coefficient of column " + std::to_string(term.index) +
                       " is not finite");
    }
  }
  for (const double sign : {1.0, -1.0}) {
    Inequality row{.rhs = sign > 0.0 ? constraint.upper : -constraint.lower};
    if (row.rhs == kInf) continue;
    for (const auto& [column, value] : sums) {
      if (value == 0.0) continue;
      row.column.push_back(column);
      row.value.push_back(sign * value);
    }
    const std::lock_guard lock(mutex_);
    const auto is_same = [&](const Inequality& known) {
      return known.rhs == row.rhs && known.column == row.column && known.value == row.value;
    };
    if (std::none_of(rows_.begin(), rows_.end(), is_same)) rows_.push_back(std::move(row));
  }
}

bool LazyRows::accepts(std::span<const double> point) {
  std::int64_t work = 0;
  if (!broken_by(point, work).empty()) return false;
  std::vector<Constraint> named;
  if (!control_.call_back([&] { named = control_.callbacks().lazy_constraints(point.first(columns_)); }))
    return false;
  for (const Constraint& constraint : named) add(constraint);
  return named.empty() || broken_by(point, work).empty();
}

std::vector<Inequality> LazyRows::broken_by(std::span<const double> point, std::int64_t& work) const {
  constexpr std::size_t kMostAtOnce = 50;
  constexpr double kRoundoff = 1e-15;
  std::vector<std::pair<double, std::size_t>> slacks;
  const std::lock_guard lock(mutex_);
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Inequality& row = rows_[i];
    double slack = row.rhs;
    double size = std::abs(row.rhs);
    for (std::size_t k = 0; k < row.column.size(); ++k) {
      slack -= row.value[k] * point[row.column[k]];
      size += std::abs(row.value[k] * point[row.column[k]]);
    }
    work += std::ssize(row.column);
    if (slack < -tolerance_ - kRoundoff * size) slacks.emplace_back(slack, i);
  }
  std::sort(slacks.begin(), slacks.end());
  slacks.resize(std::min(slacks.size(), kMostAtOnce));
  std::vector<Inequality> broken;
  broken.reserve(slacks.size());
  for (const auto& slack : slacks) broken.push_back(rows_[slack.second]);
  return broken;
}

}  // namespace bough::engine
