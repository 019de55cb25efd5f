#include <algorithm>
#include <cmath>
#include <string>

#include "bough/error.h"
#include "bough/model.h"

namespace bough {
namespace {

template <class Item>
std::string label(const char* kind, const std::vector<Item>& items, std::size_t index) {
  const std::string& name = items[index].name;
  return std::string(kind) + " " + std::to_string(index) + (name.empty() ? "" : " ('" + name + "')");
}

[[noreturn]] void refuse_number(const std::string& what, double value) {
  throw InputError(what + " is " + (std::isnan(value) ? "NaN" : "infinite"));
}

bool is_within(int index, std::size_t count) { return index >= 0 && static_cast<std::size_t>(index) < count; }

[[noreturn]] void refuse_index(const std::string& owner, const char* kind, int index, std::size_t count) {
  throw InputError(owner + " refers to " + kind + " " + std::to_string(index) + ", but the model has " +
                   std::to_string(count) + " " + kind + "s");
}

template <class Item>
void validate_bounds(const char* kind, const std::vector<Item>& items) {
  for (std::size_t k = 0; k < items.size(); ++k) {
    if (std::isnan(items[k].lower))
      refuse_number("the lower bound of " + label(kind, items, k), items[k].lower);
    if (std::isnan(items[k].upper))
      refuse_number("the upper bound of " + label(kind, items, k), items[k].upper);
  }
}

void validate_matrices(const Model& model) {
  const std::size_t columns = model.columns.size();
  for (const Entry& entry : model.matrix) {
    if (!is_within(entry.row, model.rows.size()))
      refuse_index("a matrix entry", "row", entry.row, model.rows.size());
    if (!is_within(entry.column, columns)) refuse_index("a matrix entry", "column", entry.column, columns);
    if (std::isfinite(entry.value)) continue;
    refuse_number("the coefficient of " + label("column", model.columns, entry.column) + " in " +
                      label("row", model.rows, entry.row),
                  entry.value);
  }
  for (const Entry& entry : model.hessian) {
    for (const int j : {entry.row, entry.column}) {
      if (!is_within(j, columns)) refuse_index("a Hessian entry", "column", j, columns);
    }
    if (std::isfinite(entry.value)) continue;
    refuse_number("the Hessian's element for " + label("column", model.columns, entry.row) + " and " +
                      label("column", model.columns, entry.column),
                  entry.value);
  }
  const int size = model.hessian_product.size;
  if (size < -1 || size > static_cast<int>(columns)) {
    throw InputError("the Hessian product has size " + std::to_string(size) + ", but the model has " +
                     std::to_string(columns) + " columns");
  }
}

void validate_set(const Model& model, std::size_t index) {
  const SpecialOrderedSet& set = model.special_ordered_sets[index];
  const std::string name = label("special ordered set", model.special_ordered_sets, index);
  if (set.type != 1 && set.type != 2)
    throw InputError(name + " has type " + std::to_string(set.type) + ", not 1 or 2");
  std::vector<int> columns;
  for (const Term& member : set.members) {
    if (!is_within(member.index, model.columns.size()))
      refuse_index(name, "column", member.index, model.columns.size());
    if (!std::isfinite(member.value)) refuse_number("a weight in " + name, member.value);
    columns.push_back(member.index);
  }
  std::sort(columns.begin(), columns.end());
  const auto repeated = std::adjacent_find(columns.begin(), columns.end());
  if (repeated != columns.end())
    throw InputError(name + " lists " + label("column", model.columns, *repeated) + " twice");
}

void validate_indicator(const Model& model, const Indicator& indicator) {
  if (!is_within(indicator.row, model.rows.size()))
    refuse_index("an indicator", "row", indicator.row, model.rows.size());
  if (!is_within(indicator.column, model.columns.size())) {
    refuse_index("an indicator", "column", indicator.column, model.columns.size());
  }
  const Column& column = model.columns[indicator.column];
  if (column.type != ColumnType::integer || column.lower <= -1.0 || column.upper >= 2.0) {
    throw InputError("the indicator of " + label("row", model.rows, indicator.row) + " is " +
                     label("column", model.columns, indicator.column) + ", which is not binary");
  }
}

}  // namespace

void validate(const Model& model) {
  if (!std::isfinite(model.offset)) refuse_number("the objective's constant", model.offset);
  validate_bounds("column", model.columns);
  validate_bounds("row", model.rows);
  for (std::size_t j = 0; j < model.columns.size(); ++j) {
    const double cost = model.columns[j].cost;
    if (!std::isfinite(cost)) refuse_number("the cost of " + label("column", model.columns, j), cost);
  }
  validate_matrices(model);
  for (std::size_t s = 0; s < model.special_ordered_sets.size(); ++s) validate_set(model, s);
  for (const Indicator& indicator : model.indicators) validate_indicator(model, indicator);
}

}  // namespace bough
