// problem/lanes.h: lets a technique at the root use the threads that happen to be free.
//
// Invariant: jobs are numbered and share nothing that they write, so their results do not depend on which
// thread runs which. The caller takes jobs too, and waits only for those that another thread has begun: a
// helper that starts late finds nothing left.
#pragma once

#include <functional>

namespace bough::engine {

struct Lanes {
  int width = 1;  // how many jobs are worth running at once
  std::function<void(std::function<void()>)> start_helper{};
  std::function<void(bool)> set_waiting{};  // told when the caller begins and ends its wait; must not throw

  // Runs job(0) to job(count - 1). An exception from one is rethrown once none is running.
  void for_each(int count, const std::function<void(int)>& job) const;
};

}  // namespace bough::engine
