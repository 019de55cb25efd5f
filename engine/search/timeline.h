// search/timeline.h: turns each thread's changes of phase into spans.
//
// Invariant: a thread's spans are in order and do not overlap. A stretch of a few microseconds counts toward
// the span before it, so that a solve has thousands of spans and not millions.
// Threads: any.
#pragma once

#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "bough/solve.h"

namespace bough::engine {

class Timeline {
 public:
  // Of the calling thread; none while it is idle.
  [[nodiscard]] std::optional<Phase> phase();
  // Returns a span if this completes one. Allocates only when a thread first gets a phase.
  [[nodiscard]] std::optional<Span> change(std::optional<Phase> phase, double now);
  // Once all threads are idle: the next of their last spans.
  [[nodiscard]] std::optional<Span> take_last();

 private:
  struct Track {
    std::thread::id thread;
    std::optional<Phase> phase{};
    double since = 0.0;
    std::optional<Span> growing{};
  };

  [[nodiscard]] Track* own_track();

  std::mutex mutex_;
  std::vector<Track> tracks_;
};

}  // namespace bough::engine
