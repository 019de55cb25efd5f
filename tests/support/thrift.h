// support/thrift.h: the slowest tests divide their seeds by this, since sanitizers make them ten times
// slower.
#pragma once

namespace bough::testing {

#if defined(NDEBUG)
inline constexpr int kThrift = 1;
#else
inline constexpr int kThrift = 3;
#endif

}  // namespace bough::testing
