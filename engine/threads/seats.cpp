#include "threads/seats.h"

#include <chrono>
#include <string>
#include <utility>

#include "bough/error.h"

namespace bough {
namespace engine {

void Seats::take(Party& party) {
  constexpr std::chrono::milliseconds kPatience{10};
  std::unique_lock lock(mutex_);
  if (std::exchange(party.has_spare_, false)) {
    ++party.seated_;
    return;
  }
  Waiter waiter{&party};
  Waiter** last = &first_;
  while (*last != nullptr) last = &(*last)->next;
  *last = &waiter;
  ++waiting_;
  while (!waiter.is_seated) {
    if (taken_ < count_ || party.must_end()) {
      ++taken_;
      seat(waiter);
      party.begin_turn();
    } else {
      waiter.signal.wait_for(lock, kPatience);
    }
  }
}

void Seats::seat(Waiter& waiter) {
  Waiter** link = &first_;
  while (*link != &waiter) link = &(*link)->next;
  *link = waiter.next;
  --waiting_;
  ++waiter.party->seated_;
  waiter.is_seated = true;
  waiter.signal.notify_one();
}

void Seats::pass_on() {
  if (first_ == nullptr || taken_ > count_) {
    --taken_;
    return;
  }
  first_->party->begin_turn();
  seat(*first_);
}

void Seats::pause(Party& party) {
  const std::lock_guard lock(mutex_);
  if (--party.seated_ > 0) return pass_on();
  for (Waiter* waiter = first_; waiter != nullptr; waiter = waiter->next) {
    if (waiter->party == &party) return seat(*waiter);
  }
  party.has_spare_ = true;
}

void Seats::leave(Party& party) {
  const std::lock_guard lock(mutex_);
  --party.seated_;
  pass_on();
}

}  // namespace engine

Arena::Arena(int threads) {
  if (threads < 0) throw InputError("an arena cannot have " + std::to_string(threads) + " threads");
  seats_ = std::make_unique<engine::Seats>(threads == 0 ? available_threads() : threads);
}

Arena::~Arena() = default;

int Arena::threads() const { return seats_->count(); }
int Arena::working() const { return seats_->taken(); }
int Arena::waiting() const { return seats_->waiting(); }

}  // namespace bough
