// bench/service/measures.h: what a service cares about. Each prints a table, and returns whether its bar
// holds.
#pragma once

#include <algorithm>
#include <chrono>
#include <string>
#include <vector>

namespace bough::bench {

using Files = std::vector<std::string>;

bool measure_stops(const Files& models);
bool measure_callers();
bool measure_resolves();
bool simulate_workers(const Files& models);

inline double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

inline double quantile(std::vector<double> values, double share) {
  std::sort(values.begin(), values.end());
  return values.at(
      std::min(values.size() - 1, static_cast<std::size_t>(share * static_cast<double>(values.size()))));
}

inline std::string name_of(const std::string& path) {
  const std::string file = path.substr(path.rfind('/') + 1);
  return file.substr(0, file.find('.'));
}

}  // namespace bough::bench
