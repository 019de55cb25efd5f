// search/scope.h: one search, which may run inside another: its settings, what it has spent, and its end.
//
// Invariant: a search stops when the solve does, when it is closed, or when a search around it stops.
// Threads: any.
#pragma once

#include <algorithm>
#include <atomic>
#include <functional>

#include "search/control.h"
#include "search/settings.h"

namespace bough::engine {

// Hears how far the work of a scope, with that of the searches now running inside it, has come.
class Pacer {
 public:
  virtual ~Pacer() = default;
  virtual void note_work(std::int64_t work) noexcept = 0;
};

class Scope {
 public:
  Scope(Control& solve, const SearchSettings& own, const Scope* outer = nullptr)
      : control(solve),
        settings(own),
        outer_(outer),
        pacer_(outer == nullptr ? nullptr : outer->pacer_),
        work_limit_(outer == nullptr || !outer->is_main() ? own.work_limit
                                                          : std::min(own.work_limit, outer->work_left())),
        node_limit_(own.node_limit) {}
  // One worker's view of the main search, with accounts of its own: see tree/worker_view.h.
  Scope(const Scope& main, Pacer& pacer) : Scope(main.control, main.settings) { pacer_ = &pacer; }

  [[nodiscard]] bool is_main() const { return outer_ == nullptr; }
  void close() { is_closed_ = true; }
  // Does not read the clock.
  [[nodiscard]] bool is_stopped() const {
    return is_closed_.load(std::memory_order_relaxed) ||
           (is_main() ? control.is_stopped() : outer_->is_stopped());
  }
  [[nodiscard]] bool should_stop() const { return control.should_stop() || is_stopped(); }
  [[nodiscard]] std::function<bool()> stop_check() const {
    return [this] { return should_stop(); };
  }

  void charge(std::int64_t work) {
    work_.fetch_add(work, std::memory_order_relaxed);
    if (!is_paced()) return;
    std::int64_t sum = 0;
    for (const Scope* scope = this; scope != nullptr; scope = scope->outer_) sum += scope->work();
    pacer_->note_work(sum);
  }
  [[nodiscard]] bool is_paced() const { return pacer_ != nullptr; }
  // For a worker's view: it starts again from this much work, and may admit this many nodes.
  void reopen_accounts(std::int64_t work, std::int64_t nodes) {
    work_ = work;
    nodes_ = 0;
    node_limit_ = nodes;
  }
  [[nodiscard]] std::int64_t own_nodes() const { return nodes_; }
  [[nodiscard]] std::int64_t work() const { return work_.load(std::memory_order_relaxed); }
  [[nodiscard]] std::int64_t work_left() const { return std::max<std::int64_t>(work_limit_ - work(), 0); }

  // Counts a node, unless the node limit forbids it.
  [[nodiscard]] bool admit_node() {
    std::atomic<std::int64_t>& count = is_main() && !is_paced() ? control.nodes : nodes_;
    if (count.fetch_add(1, std::memory_order_relaxed) < node_limit_) return true;
    count.fetch_sub(1, std::memory_order_relaxed);
    return false;
  }

  [[nodiscard]] qp::Settings relaxation_settings() const {
    // A share of the tolerance is kept for what rounding and postsolve add.
    const double tolerance = settings.feasibility_tolerance;
    return {.feasibility_tolerance = std::max(std::min(0.5 * tolerance, 1e-7), 0.9 * (tolerance - 1e-6)),
            .rank_tolerance = settings.rank_tolerance,
            .hessian_limit = settings.hessian_limit,
            .convex = settings.convex,
            .seed = settings.seed,
            .should_stop = stop_check()};
  }

  Control& control;
  const SearchSettings settings;

 private:
  const Scope* outer_;
  Pacer* pacer_;
  std::int64_t work_limit_, node_limit_;
  std::atomic<bool> is_closed_ = false;
  alignas(64) std::atomic<std::int64_t> work_ = 0;
  std::atomic<std::int64_t> nodes_ = 0;
};

}  // namespace bough::engine
