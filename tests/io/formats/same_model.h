// tests/io/formats/same_model.h: whether two models are equal to the last bit, apart from their names.
#pragma once

#include <algorithm>
#include <map>
#include <utility>

#include "bough/model.h"

namespace bough::test {

inline std::map<std::pair<int, int>, double> by_position(const std::vector<Entry>& entries, bool symmetric) {
  std::map<std::pair<int, int>, double> sums;
  for (const Entry& entry : entries) {
    const bool flip = symmetric && entry.row < entry.column;
    sums[flip ? std::pair(entry.column, entry.row) : std::pair(entry.row, entry.column)] += entry.value;
  }
  std::erase_if(sums, [](const auto& sum) { return sum.second == 0.0; });
  return sums;
}

inline bool same_model(const Model& a, const Model& b) {
  const auto same = [](const auto& left, const auto& right, const auto& equal) {
    return std::equal(left.begin(), left.end(), right.begin(), right.end(), equal);
  };
  return a.sense == b.sense && a.offset == b.offset &&
         same(a.columns, b.columns,
              [](const Column& x, const Column& y) {
                return x.lower == y.lower && x.upper == y.upper && x.cost == y.cost && x.type == y.type;
              }) &&
         same(a.rows, b.rows,
              [](const Row& x, const Row& y) { return x.lower == y.lower && x.upper == y.upper; }) &&
         same(a.special_ordered_sets, b.special_ordered_sets,
              [](const SpecialOrderedSet& x, const SpecialOrderedSet& y) {
                return x.type == y.type && x.members == y.members;
              }) &&
         std::is_permutation(a.indicators.begin(), a.indicators.end(), b.indicators.begin(),
                             b.indicators.end()) &&
         by_position(a.matrix, false) == by_position(b.matrix, false) &&
         by_position(a.hessian, true) == by_position(b.hessian, true);
}

}  // namespace bough::test
