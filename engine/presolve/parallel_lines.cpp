#include "presolve/parallel_lines.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "bough/qp/random.h"

namespace bough::engine::presolving {
namespace {

using Line = std::span<const Element>;

// The element of the lowest index, which parallel lines share.
double leading_value(Line line) {
  return std::min_element(line.begin(), line.end(),
                          [](const Element& a, const Element& b) { return a.index < b.index; })
      ->value;
}

// Independent of the order of the elements, and of all but the first 20 bits of their mantissas.
std::uint64_t hash_of(Line line, double scale) {
  std::uint64_t hash = 0;
  const double inverse = 1.0 / scale;
  for (const Element& element : line) {
    const std::uint64_t rounded =
        (std::bit_cast<std::uint64_t>(element.value * inverse) + (1ULL << 31U)) >> 32U;
    hash += qp::Random((rounded << 32U) + element.index).next();
  }
  return hash;
}

// `line_at` gives no elements for a line that is to be left out. `width` bounds the indices.
template <typename LineAt>
std::vector<ParallelClass> find_classes(int lines, int width, LineAt line_at) {
  struct Slot {
    std::uint32_t check = 0;
    int first = -1;
  };
  std::vector<Slot> table(std::bit_ceil(2U * lines + 1));
  std::vector<double> scale(lines, 0.0);
  std::vector<int> class_of(lines, -1);
  std::vector<double> dense(width, 0.0);
  const auto are_parallel = [&](int first, int second) {
    const Line a = line_at(first);
    const Line b = line_at(second);
    for (const Element& element : a) dense[element.index] = element.value / scale[first];
    const bool same = a.size() == b.size() && std::all_of(b.begin(), b.end(), [&](const Element& element) {
                        return nearly_equal(dense[element.index], element.value / scale[second]);
                      });
    for (const Element& element : a) dense[element.index] = 0.0;
    return same;
  };

  std::vector<ParallelClass> classes;
  for (int k = 0; k < lines; ++k) {
    const Line line = line_at(k);
    if (line.empty()) continue;
    scale[k] = leading_value(line);
    const std::uint64_t hash = hash_of(line, scale[k]);
    const auto check = static_cast<std::uint32_t>(hash >> 32U);
    std::size_t at = hash & (table.size() - 1);
    while (table[at].first >= 0 && table[at].check != check) at = (at + 1) & (table.size() - 1);
    const int first = table[at].first;
    if (first < 0) {
      table[at] = {check, k};
    } else if (are_parallel(first, k)) {
      if (class_of[first] < 0) {
        class_of[first] = static_cast<int>(classes.size());
        classes.push_back({{first, scale[first]}});
      }
      classes[class_of[first]].push_back({k, scale[k]});
    }
  }
  return classes;
}

}  // namespace

std::vector<ParallelClass> parallel_rows(Workspace& space) {
  return find_classes(space.rows(), space.columns(), [&](int i) { return space.scan_row(i); });
}

std::vector<ParallelClass> parallel_columns(Workspace& space) {
  return find_classes(space.columns(), space.rows(),
                      [&](int j) { return space.column(j).is_plain() ? space.scan_column(j) : Line{}; });
}

}  // namespace bough::engine::presolving
