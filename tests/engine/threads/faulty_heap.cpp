#include "faulty_heap.h"

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <new>

namespace bough::testing {
namespace {

// Relaxed, so that they hide no race from ThreadSanitizer.
struct Heap {
  std::atomic<std::int64_t> blocks = 0;
  std::atomic<std::int64_t> period = 0;
  std::atomic<std::int64_t> others = 0;
};

Heap& heap() {
  static Heap one;
  return one;
}

struct Plan {
  bool is_own = false;
  std::int64_t countdown = -1;
};

Plan& plan() {
  thread_local Plan own;
  return own;
}

void* allocate(std::size_t size, std::size_t alignment) noexcept {
  const std::int64_t period = heap().period.load(std::memory_order_relaxed);
  const bool fails = plan().is_own
                         ? plan().countdown-- == 0
                         : period > 0 && heap().others.fetch_add(1, std::memory_order_relaxed) % period == 0;
  void* block = nullptr;
  if (fails || posix_memalign(&block, std::max(alignment, alignof(std::max_align_t)), size) != 0)
    return nullptr;
  heap().blocks.fetch_add(1, std::memory_order_relaxed);
  return block;
}

void* or_throw(void* block) {
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void release(void* block) {
  if (block != nullptr) heap().blocks.fetch_sub(1, std::memory_order_relaxed);
  std::free(block);
}

}  // namespace

std::int64_t blocks_in_use() { return heap().blocks; }
void fail_own_allocation(std::int64_t after) { plan() = {true, after}; }
void fail_other_allocations(std::int64_t period) { heap().period = period; }

}  // namespace bough::testing

using bough::testing::allocate;
using bough::testing::or_throw;
using bough::testing::release;

// Not inlined, since GCC would then take the free() for a mismatch.
[[gnu::noinline]] void* operator new(std::size_t size) { return or_throw(allocate(size, 0)); }
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  return allocate(size, 0);
}
[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
  return or_throw(allocate(size, static_cast<std::size_t>(alignment)));
}
[[gnu::noinline]] void operator delete(void* block) noexcept { release(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t) noexcept { release(block); }
[[gnu::noinline]] void operator delete(void* block, std::align_val_t) noexcept { release(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t, std::align_val_t) noexcept {
  release(block);
}
