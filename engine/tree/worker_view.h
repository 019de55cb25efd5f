// tree/worker_view.h: a worker with a private copy of all that it would share with others.
//
// Invariant: a slice of work reads and writes nothing that another worker can change, so its outcome follows
// from what the view held when it began. Only exchange() and refill() touch the main search.
// Threads: one at a time.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "tree/shared_tree.h"
#include "tree/worker.h"

namespace bough::engine {

struct SlicePlan {
  std::int64_t work = 0;         // after this much, the worker pauses at the next node
  std::int64_t search_work = 0;  // of all workers so far
  std::int64_t nodes = kNoLimit;
  bool allows_heuristics = false;
};

class WorkerView final : private TreeAccess {
 public:
  WorkerView(int id, const TreeStart& start, SharedTree& tree, HeuristicSchedule& heuristics, Pacer& pacer);

  // False if the worker has nothing to do, and is now idle.
  [[nodiscard]] bool refill();
  void prepare(const SlicePlan& plan);
  void run_slice();
  [[nodiscard]] std::int64_t slice_work() const { return scope_.work() - plan_.search_work; }
  [[nodiscard]] std::int64_t slice_nodes() const { return scope_.own_nodes(); }
  // Hands the slice's results to the tree. Returns the idle workers that now have a node to take.
  [[nodiscard]] std::vector<int> exchange();
  void exchange_solutions() { incumbent_->exchange(main_incumbent_); }

 private:
  bool take(int worker, Assignment& assignment, Pseudocosts& pseudocosts) override;
  std::vector<int> publish(int worker, Findings& findings) override;
  [[nodiscard]] bool is_hungry() const override { return is_hungry_; }
  [[nodiscard]] bool is_halted() const override { return is_halted_ || halted_for_ || scope_.is_stopped(); }
  void halt(std::optional<Status> reason) override;
  [[nodiscard]] bool wants_pause() const override;
  [[nodiscard]] bool allows_heuristics() const override { return plan_.allows_heuristics; }

  int id_;
  SharedTree& tree_;
  Incumbent& main_incumbent_;
  Scope scope_;
  std::unique_ptr<Incumbent> incumbent_;
  Stage stage_;
  SlicePlan plan_;
  std::int64_t pause_at_ = 0;
  bool is_hungry_ = false, is_halted_ = false, is_diving_ = false;
  std::optional<std::optional<Status>> halted_for_;
  Assignment news_;
  std::vector<Node> batch_;  // the nodes that the slice may take, in order
  std::size_t taken_ = 0;
  int wanted_nodes_ = 1;
  Findings findings_;
  Worker worker_;
};

}  // namespace bough::engine
