// io/input/entry_order.h: puts matrix entries in order, in linear time.
#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

#include "bough/model.h"

namespace bough::io {

// A stable counting sort by `key`, which is &Entry::row or &Entry::column and is below `key_count`.
[[nodiscard]] inline std::vector<Entry> sorted_by(int Entry::*key, std::size_t key_count,
                                                  const std::vector<Entry>& entries) {
  std::vector<std::size_t> next(key_count + 1, 0);
  for (const Entry& entry : entries) ++next[entry.*key + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Entry> sorted(entries.size());
  for (const Entry& entry : entries) sorted[next[entry.*key]++] = entry;
  return sorted;
}

}  // namespace bough::io
