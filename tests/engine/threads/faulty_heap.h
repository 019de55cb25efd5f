// faulty_heap.h: this program's operator new, which counts what is in use and fails on request.
#pragma once

#include <cstdint>

namespace bough::testing {

[[nodiscard]] std::int64_t blocks_in_use();

// The calling thread's allocation after this many fails, once. A negative number means none.
void fail_own_allocation(std::int64_t after);
// On threads that have never called the function above, about one allocation in this many fails; 0 means
// none.
void fail_other_allocations(std::int64_t period);

}  // namespace bough::testing
