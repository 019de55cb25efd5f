#include "problem/lanes.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>
#include <utility>

namespace bough::engine {
namespace {

class JobList {
 public:
  JobList(int count, const std::function<void(int)>& job) : count_(count), job_(&job) {}

  void take_jobs() {
    for (int number = next_++; number < count_; number = next_++) {
      std::exception_ptr failure;
      try {
        (*job_)(number);
      } catch (...) {
        failure = std::current_exception();
      }
      const std::lock_guard lock(mutex_);
      if (failure) failure_ = std::exchange(failure, nullptr);
      if (++ended_ == count_) all_ended_.notify_one();
    }
  }

  void finish(const std::function<void(bool)>& set_waiting) {
    take_jobs();
    std::unique_lock lock(mutex_);
    const bool tells = ended_ < count_ && set_waiting;
    if (tells) set_waiting(true);
    all_ended_.wait(lock, [&] { return ended_ == count_; });
    lock.unlock();
    if (tells) set_waiting(false);
    // A helper may outlive this call, and must not be the one that frees the exception.
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

 private:
  int count_;
  const std::function<void(int)>* job_;  // dangles once every job has ended
  std::atomic<int> next_ = 0;
  std::mutex mutex_;
  std::condition_variable all_ended_;
  int ended_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

void Lanes::for_each(int count, const std::function<void(int)>& job) const {
  if (std::min(width, count) <= 1) {
    for (int number = 0; number < count; ++number) job(number);
    return;
  }
  const auto jobs = std::make_shared<JobList>(count, job);
  try {
    for (int helper = 1; helper < std::min(width, count); ++helper)
      start_helper([jobs] { jobs->take_jobs(); });
  } catch (...) {
    jobs->finish(set_waiting);
    throw;
  }
  jobs->finish(set_waiting);
}

}  // namespace bough::engine
