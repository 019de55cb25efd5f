// io/input/memory_hints.h: hints that keep a reader's speed once its tables outgrow the caches. None changes
// a result.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <iterator>
#include <vector>

namespace bough::io {

inline void prefetch_address(const void* address) {
  __builtin_prefetch(address);
  // To GCC a function that only prefetches has no effect, so it would drop the call.
  asm volatile("");
}

// reserve(), on huge pages where the system has them: a large table otherwise misses the address cache at
// every look-up.
template <class Item>
void reserve_large(std::vector<Item>& items, std::size_t capacity) {
  std::vector<Item> larger;
  larger.reserve(capacity);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = std::size_t{1} << 21U;
  char* const begin = reinterpret_cast<char*>(larger.data());
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(begin) % kHugePage;
  const std::size_t bytes = capacity * sizeof(Item);
  if (bytes >= lead + kHugePage)
    ::madvise(begin + lead, (bytes - lead) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
  larger.assign(std::make_move_iterator(items.begin()), std::make_move_iterator(items.end()));
  items.swap(larger);
}

}  // namespace bough::io
