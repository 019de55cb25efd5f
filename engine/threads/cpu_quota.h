// threads/cpu_quota.h: the CPU time that Linux control groups allow this process.
#pragma once

#include <optional>
#include <string>

namespace bough::engine {

// In cores, rounded up: the least quota of the process's group and those above it, under either version of
// control groups. None if there is no quota. `root` is put in front of /proc and /sys.
[[nodiscard]] std::optional<int> cpu_quota(const std::string& root = {});

}  // namespace bough::engine
