#include "threads/cpu_quota.h"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <thread>

#include "bough/arena.h"
#include "bough/model.h"

namespace bough {
namespace engine {
namespace {

// Infinite if the files are missing, or say "max" or -1.
double quota_in(const std::string& folder, bool is_version_2) {
  double quota = 0.0;
  double period = 0.0;
  if (is_version_2) {
    std::ifstream(folder + "/cpu.max") >> quota >> period;
  } else {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0.0 && period > 0.0 ? quota / period : kInfinity;
}

}  // namespace

std::optional<int> cpu_quota(const std::string& root) {
  constexpr double kMostCores = 1e6;
  double least = kInfinity;
  std::ifstream groups(root + "/proc/self/cgroup");
  // Each line is NUMBER:CONTROLLERS:PATH, with no controllers under version 2.
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (second == std::string::npos) continue;
    const std::string controllers = ',' + line.substr(first + 1, second - first - 1) + ',';
    const bool is_version_2 = second == first + 1;
    if (!is_version_2 && controllers.find(",cpu,") == std::string::npos) continue;
    const std::string mount = root + (is_version_2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu");
    for (std::string path = line.substr(second + 1);; path.resize(path.rfind('/'))) {
      least = std::min(least, quota_in(mount + path, is_version_2));
      if (path.find('/') == std::string::npos) break;
    }
  }
  return least < kMostCores ? std::optional(static_cast<int>(std::ceil(least))) : std::nullopt;
}

}  // namespace engine

int available_threads() {
  static const std::optional<int> quota = engine::cpu_quota();
  int cores = 0;
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  if (cores == 0) cores = static_cast<int>(std::thread::hardware_concurrency());
  return std::max(1, std::min(cores, quota.value_or(cores)));
}

}  // namespace bough
