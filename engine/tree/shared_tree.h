// tree/shared_tree.h: all that the workers of one tree share, behind one lock.
//
// Invariant: every part of the root that may hold an improving solution is in the queue, is held by a worker,
// or was abandoned; bound() and snapshot() cover all three, at any moment. A worker is idle only while the
// queue is empty or the search has halted; it never waits. An exception under the lock closes the tree for
// good.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <vector>

#include "search/scope.h"
#include "search/stage.h"
#include "tree/node_queue.h"
#include "tree/tree_access.h"

namespace bough::engine {

// What is left of a search.
struct OpenTree {
  std::vector<Node> nodes{};
  std::vector<BoundChange> root_bounds{};
  Pseudocosts pseudocosts{0};
  double bound = -kInf;
};

class SharedTree final : public TreeAccess {
 public:
  // Worker 0 starts out busy.
  SharedTree(Scope& scope, const Stage& stage, int workers, OpenTree start);

  [[nodiscard]] bool take(int worker, Assignment& assignment, Pseudocosts& pseudocosts) override;
  [[nodiscard]] std::vector<int> publish(int worker, Findings& findings) override;
  [[nodiscard]] bool is_hungry() const override { return is_hungry_.load(std::memory_order_relaxed); }
  [[nodiscard]] bool is_halted() const override {
    return is_halted_.load(std::memory_order_relaxed) || scope_.is_stopped();
  }
  void halt(std::optional<Status> reason) override;

  // For a worker that is not idle: the news without a node, and further nodes, at most its share of the
  // queue.
  void catch_up(int worker, Assignment& assignment, Pseudocosts& pseudocosts);
  void take_more(int worker, int count, std::vector<Node>& nodes);

  // None if the tree was closed by an exception.
  [[nodiscard]] std::optional<OpenTree> snapshot();

  // Once every worker is idle. The status is `optimal` if nothing is left to search.
  [[nodiscard]] std::optional<Status> ending();
  [[nodiscard]] double bound();
  [[nodiscard]] const std::vector<BoundChange>& root_bounds() const { return root_bounds_; }
  [[nodiscard]] const Pseudocosts& pseudocosts() const { return pseudocosts_; }

 private:
  struct Seat {
    std::vector<Node> held{};
    double held_bound = kInf;
    std::size_t root_bounds_seen = 0;
    std::int64_t pseudocosts_seen = 0;
    std::vector<std::shared_ptr<const Lessons>> unread{};
  };
  class Change;

  [[nodiscard]] double open_bound();
  void follow_incumbent();
  void follow_memory();
  [[nodiscard]] bool pop_unsolved(Seat& seat, Node& node);
  void tell_news(Seat& seat, Assignment& assignment, Pseudocosts& pseudocosts);

  Scope& scope_;
  const Stage& stage_;
  std::mutex mutex_;
  bool is_broken_ = false;
  NodeQueue queue_;
  std::vector<Seat> seats_;
  std::vector<int> idle_;
  Pseudocosts pseudocosts_;
  std::int64_t pseudocosts_version_ = 0;
  std::vector<BoundChange> root_bounds_;
  double proved_bound_;
  double cutoff_seen_ = kInf;
  std::vector<Node> abandoned_;
  double abandoned_bound_ = kInf;
  Status abandoned_for_ = Status::numerical_trouble;
  std::optional<Status> halted_for_;
  alignas(64) std::atomic<bool> is_hungry_;
  std::atomic<bool> is_halted_ = false;
};

}  // namespace bough::engine
