// search/memory.h: what a solve counts against its memory limit.
//
// A library cannot tell one solve's allocations from another's, so the problem and the workers are estimated
// once from the problem's size, and the tree, which is all that grows, is counted fork by fork.
// Threads: any.
#pragma once

#include <atomic>
#include <cstdint>

#include "problem/problem.h"

namespace bough::engine {

struct MemoryEstimate {
  std::int64_t shared = 0;  // bytes for the problem at its stages, presolve and the root
  std::int64_t each_worker = 0;
};

[[nodiscard]] inline MemoryEstimate estimate_memory(const Problem& problem) {
  const std::int64_t elements = std::int64_t{problem.by_row.nonzeros()} + problem.hessian.nonzeros();
  const std::int64_t lines = std::int64_t{problem.columns()} + problem.rows();
  return {.shared = 250 * elements + 700 * lines, .each_worker = 500'000 + 250 * elements + 1200 * lines};
}

class TreeMemory {
 public:
  void allow(std::int64_t bytes) { allowed_ = bytes; }
  [[nodiscard]] bool is_limited() const { return allowed_ > 0; }
  void add(std::int64_t bytes) { used_.fetch_add(bytes, std::memory_order_relaxed); }
  [[nodiscard]] double share_used() const {
    return is_limited()
               ? static_cast<double>(used_.load(std::memory_order_relaxed)) / static_cast<double>(allowed_)
               : 0.0;
  }

 private:
  std::int64_t allowed_ = 0;
  alignas(64) std::atomic<std::int64_t> used_ = 0;
};

}  // namespace bough::engine
