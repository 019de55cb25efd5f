#include "heap.h"

#include <cstdlib>
#include <memory>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace bough::cli {

void prepare_heap() {
#ifdef __GLIBC__
  constexpr int kHugePage = 2 << 20;
  constexpr int kLargestOnHeap = 32 << 20;  // the most that glibc allows
  // NOLINTBEGIN(concurrency-mt-unsafe): there is only one thread yet
  ::mallopt(M_MMAP_THRESHOLD, kLargestOnHeap);
  ::mallopt(M_TRIM_THRESHOLD, 2 * kLargestOnHeap);
  // NOLINTEND(concurrency-mt-unsafe)
  // The block is never touched. Once freed it is the top of the heap, from which later blocks are cut.
  std::size_t size = kLargestOnHeap - kHugePage;
  void* const block = std::malloc(size);
  void* start = block;
  if (block != nullptr && std::align(kHugePage, kHugePage, start, size) != nullptr)
    ::madvise(start, size, MADV_HUGEPAGE);
  std::free(block);
#endif
}

}  // namespace bough::cli
