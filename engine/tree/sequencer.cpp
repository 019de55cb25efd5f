#include "tree/sequencer.h"

#include <algorithm>
#include <deque>
#include <mutex>
#include <utility>

#include "search/tasks.h"
#include "tree/worker_view.h"

namespace bough::engine {
namespace {

constexpr std::int64_t kLeastSlice = 600'000;
constexpr std::int64_t kNodesPerSlice = 4;

class Sequencer {
 public:
  Sequencer(const TreeStart& start, SharedTree& tree, HeuristicSchedule& heuristics)
      : scope_(start.solver->scope()),
        control_(scope_.control),
        start_(start),
        tree_(tree),
        heuristics_(heuristics),
        search_work_(scope_.work()),
        tasks_(control_, false) {
    for (int id = 0; id < sequenced_workers(scope_.settings.threads); ++id) slots_.emplace_back(*this, id);
  }

  void run() {
    tasks_.run_and_wait([this] {
      const std::lock_guard lock(mutex_);
      issue({0});
    });
    scope_.charge(search_work_ - scope_.work());
    if (!control_.has_failed()) return;
    for (Slot& slot : slots_) {
      if (slot.view != nullptr) slot.view->exchange_solutions();
    }
  }

 private:
  struct Slot final : Pacer {
    enum class State : std::uint8_t { idle, ready, running, finished };

    Slot(Sequencer& sequencer, int number) : owner(sequencer), id(number) {}
    void note_work(std::int64_t work) noexcept override {
      const std::int64_t reached = (work - first_work) / lap_work;
      if (reached > laps.load(std::memory_order_relaxed)) owner.move_back(*this, reached);
    }
    [[nodiscard]] std::pair<std::int64_t, std::int64_t> place() const { return {first_lap + laps, issued}; }

    Sequencer& owner;
    int id;
    State state = State::idle;
    std::int64_t issued = 0, first_lap = 0, first_work = 0, lap_work = kNoLimit, nodes = 0;
    std::atomic<std::int64_t> laps = 1;
    std::unique_ptr<WorkerView> view;  // last, since it may charge work as it ends
  };

  [[nodiscard]] std::int64_t nodes_for_slice() const {
    if (scope_.settings.node_limit == kNoLimit) return kNoLimit;
    std::int64_t left = scope_.settings.node_limit - control_.nodes;
    for (const Slot& slot : slots_) left -= slot.state == Slot::State::idle ? 0 : slot.nodes;
    return left <= 0 ? 0 : (left - 1) / std::ssize(slots_) + 1;
  }

  void issue(std::vector<int> workers) {
    // Each gets one node before any gets more.
    std::erase_if(workers, [this](int id) {
      std::unique_ptr<WorkerView>& view = slots_[id].view;
      if (view == nullptr) view = std::make_unique<WorkerView>(id, start_, tree_, heuristics_, slots_[id]);
      return !view->refill();
    });
    const std::int64_t work =
        std::max(kLeastSlice, kNodesPerSlice * node_work_ / std::max<std::int64_t>(nodes_, 1));
    for (const int id : workers) {
      Slot& slot = slots_[id];
      // The schedule reads the main scope's work, so that moves only while no slice has the schedule.
      if (schedule_holder_ < 0) {
        schedule_holder_ = id;
        scope_.charge(search_work_ - scope_.work());
      }
      slot.nodes = nodes_for_slice();
      slot.view->prepare({work, search_work_, slot.nodes, schedule_holder_ == id});
      slot.issued = ++issued_;
      slot.first_lap = lap_;
      slot.laps = 1;
      slot.first_work = search_work_;
      slot.lap_work = work * std::ssize(slots_) / scope_.settings.threads;
      slot.state = Slot::State::ready;
      ready_.push_back(&slot);
      tasks_.spawn([this] { run_oldest_slice(); }, Phase::tree);
    }
  }

  void run_oldest_slice() {
    std::unique_lock lock(mutex_);
    Slot& slot = *ready_.front();
    ready_.pop_front();
    slot.state = Slot::State::running;
    lock.unlock();
    slot.view->run_slice();
    lock.lock();
    slot.state = Slot::State::finished;
    merge_what_is_due();
  }

  void move_back(Slot& slot, std::int64_t laps) noexcept {
    try {
      const std::lock_guard lock(mutex_);
      if (slot.state != Slot::State::running) return;
      slot.laps = std::max(slot.laps.load(), laps);
      merge_what_is_due();
    } catch (...) {
      control_.fail();
    }
  }

  // That stop interrupts the other slices wherever they happen to be, so they are left out.
  void merge_what_is_due() {
    while (control_.reason() != Status::first_solution && !control_.has_failed()) {
      Slot* next = nullptr;
      for (Slot& slot : slots_) {
        if (slot.state != Slot::State::idle && (next == nullptr || slot.place() < next->place()))
          next = &slot;
      }
      if (next == nullptr || next->state != Slot::State::finished) return;
      merge(*next);
    }
  }

  void merge(Slot& slot) {
    lap_ = slot.place().first;
    slot.state = Slot::State::idle;
    WorkerView& view = *slot.view;
    search_work_ += view.slice_work();
    control_.nodes += view.slice_nodes();
    if (schedule_holder_ == slot.id) {
      schedule_holder_ = -1;
    } else {
      node_work_ += view.slice_work();
      nodes_ += view.slice_nodes();
    }
    std::vector<int> workers = view.exchange();
    workers.insert(workers.begin(), slot.id);
    issue(std::move(workers));
  }

  Scope& scope_;
  Control& control_;
  const TreeStart& start_;
  SharedTree& tree_;
  HeuristicSchedule& heuristics_;
  std::mutex mutex_;
  std::deque<Slot> slots_;
  std::deque<Slot*> ready_;
  std::int64_t issued_ = 0, lap_ = 0;
  std::int64_t search_work_;
  std::int64_t node_work_ = 0, nodes_ = 0;  // of the slices without heuristics
  int schedule_holder_ = -1;
  TaskGroup tasks_;
};

}  // namespace

int sequenced_workers(int threads) { return threads + (threads + 1) / 2; }

void run_in_sequence(const TreeStart& start, SharedTree& tree, HeuristicSchedule& heuristics) {
  Sequencer(start, tree, heuristics).run();
}

}  // namespace bough::engine
