#include "model/checker.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "bough/error.h"

namespace bough {
namespace engine {
namespace {

constexpr double kRoundingShare = 4e-16;  // of the sum of a row's terms' sizes

double distance_outside(double x, double lower, double upper, const Tolerances& tolerances) {
  if (!std::isfinite(x)) return kInfinity;
  return std::max({lower <= -tolerances.infinite_bound ? 0.0 : lower - x,
                   upper >= tolerances.infinite_bound ? 0.0 : x - upper, 0.0});
}

void check_columns(const Model& model, std::span<const double> x, const Tolerances& tolerances,
                   std::vector<Violation>& found) {
  for (int j = 0; j < static_cast<int>(x.size()); ++j) {
    const Column& column = model.columns[j];
    double outside = distance_outside(x[j], column.lower, column.upper, tolerances);
    if (column.type == ColumnType::semi_continuous || column.type == ColumnType::semi_integer) {
      outside = tolerances.relaxed ? distance_outside(x[j], std::min(column.lower, 0.0),
                                                      std::max(column.upper, 0.0), tolerances)
                                   : std::min(outside, std::abs(x[j]));
    }
    if (outside > tolerances.feasibility) found.push_back({Violation::Kind::bound, j, outside});
    if (tolerances.relaxed || (column.type != ColumnType::integer && column.type != ColumnType::semi_integer))
      continue;
    const double fraction = std::abs(x[j] - std::round(x[j]));
    if (fraction > tolerances.integrality) found.push_back({Violation::Kind::integrality, j, fraction});
  }
}

void check_rows(const Model& model, std::span<const double> x, const Tolerances& tolerances,
                std::vector<Violation>& found) {
  std::vector<long double> activity(model.rows.size(), 0.0L);
  std::vector<double> size(model.rows.size(), 0.0);
  for (const Entry& entry : model.matrix) {
    if (x[entry.column] == 0.0) continue;
    activity[entry.row] += static_cast<long double>(entry.value) * x[entry.column];
    size[entry.row] += std::abs(entry.value * x[entry.column]);
  }
  // A row with several indicators binds when any of them says so.
  std::vector<bool> binds(model.rows.size(), true);
  for (const Indicator& indicator : model.indicators) binds[indicator.row] = false;
  for (const Indicator& indicator : model.indicators) {
    const double wanted = indicator.value ? 1.0 : 0.0;
    if (!tolerances.relaxed && std::abs(x[indicator.column] - wanted) < 0.5) binds[indicator.row] = true;
  }
  for (int i = 0; i < static_cast<int>(model.rows.size()); ++i) {
    const double outside = distance_outside(static_cast<double>(activity[i]), model.rows[i].lower,
                                            model.rows[i].upper, tolerances);
    if (binds[i] && (outside == kInfinity || outside > tolerances.feasibility + kRoundingShare * size[i])) {
      found.push_back({Violation::Kind::row, i, outside});
    }
  }
}

// The largest member that must vanish when the best run of neighbours is kept.
double set_violation(const SpecialOrderedSet& set, std::span<const double> x) {
  const std::vector<int> members = members_in_order(set);
  const int count = static_cast<int>(members.size());
  std::vector<double> largest_from(count + 1, 0.0);
  for (int k = count - 1; k >= 0; --k)
    largest_from[k] = std::max(largest_from[k + 1], std::abs(x[members[k]]));
  double least = largest_from[0];
  double largest_before = 0.0;
  for (int k = 0; k < count; ++k) {
    least = std::min(least, std::max(largest_before, largest_from[std::min(k + set.type, count)]));
    largest_before = std::max(largest_before, std::abs(x[members[k]]));
  }
  return least;
}

double objective_at(const Model& model, std::span<const double> x) {
  long double sum = model.offset;
  for (std::size_t j = 0; j < x.size(); ++j) sum += static_cast<long double>(model.columns[j].cost) * x[j];
  for (const Entry& entry : model.hessian) {
    sum += (entry.row == entry.column ? 0.5L : 1.0L) * entry.value * x[entry.row] * x[entry.column];
  }
  if (model.hessian_product.multiply) {
    const std::size_t size = model.hessian_product.size < 0 ? x.size() : model.hessian_product.size;
    std::vector<double> product(size, 0.0);
    if (!model.hessian_product(x.first(size), -1, product)) return std::nan("");
    for (std::size_t j = 0; j < size; ++j) sum += 0.5L * x[j] * product[j];
  }
  return static_cast<double>(sum);
}

}  // namespace

std::vector<int> members_in_order(const SpecialOrderedSet& set) {
  std::vector<Term> sorted = set.members;
  std::stable_sort(sorted.begin(), sorted.end(),
                   [](const Term& a, const Term& b) { return a.value < b.value; });
  std::vector<int> members;
  members.reserve(sorted.size());
  for (const Term& member : sorted) members.push_back(member.index);
  return members;
}

std::vector<Violation> find_violations(const Model& model, std::span<const double> values,
                                       const Tolerances& tolerances) {
  std::vector<Violation> found;
  check_columns(model, values, tolerances, found);
  check_rows(model, values, tolerances, found);
  if (tolerances.relaxed) return found;
  for (int s = 0; s < static_cast<int>(model.special_ordered_sets.size()); ++s) {
    const double amount = set_violation(model.special_ordered_sets[s], values);
    if (amount > tolerances.feasibility) found.push_back({Violation::Kind::special_ordered_set, s, amount});
  }
  return found;
}

}  // namespace engine

CheckResult check_solution(const Model& model, std::span<const double> values, double feasibility_tolerance,
                           double integrality_tolerance) {
  validate(model);
  if (values.size() != model.columns.size()) {
    throw InputError("the point has " + std::to_string(values.size()) + " values, but the model has " +
                     std::to_string(model.columns.size()) + " columns");
  }
  CheckResult result{engine::objective_at(model, values),
                     engine::find_violations(model, values, {feasibility_tolerance, integrality_tolerance})};
  std::stable_sort(result.violations.begin(), result.violations.end(),
                   [](const Violation& a, const Violation& b) { return a.amount > b.amount; });
  return result;
}

}  // namespace bough
