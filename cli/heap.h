// cli/heap.h: sets the C library's allocator up for a process that solves one model.
//
// Page faults are a large part of a short solve, most of all in a virtual machine. Only the command may do
// this: the library leaves its host's allocator alone.
#pragma once

namespace bough::cli {

// Keeps freed blocks for reuse, and asks for huge pages under the start of the heap. Call it before any
// thread starts.
void prepare_heap();

}  // namespace bough::cli
