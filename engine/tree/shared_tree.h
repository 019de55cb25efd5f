// tree/shared_tree.h: all that the workers of one tree share, behind one lock.
//
// Invariant: every part of the root that may hold an improving solution is in the queue, is held by a worker,
// or was abandoned, and bound() covers all three. A worker is idle only while the queue is empty or the
// search has halted; it never waits.
#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <optional>
#include <vector>

#include "branching/pseudocosts.h"
#include "conflict/learner.h"
#include "search/scope.h"
#include "search/stage.h"
#include "tree/node_queue.h"

namespace bough::engine {

// What a worker hands over in one step.
struct Findings {
  std::vector<Node> open{};
  double held_bound = kInf;  // the least among the nodes that it keeps
  std::vector<Observation> observations{};
  Lessons lessons{};
  std::vector<BoundChange> root_bounds{};
  // A node that could be neither solved nor split, or that a limit forbids splitting.
  double abandoned_bound = kInf;
  Status abandoned_for = Status::numerical_trouble;
};

// What it gets with a node.
struct Assignment {
  Node node{};
  double tree_bound = -kInf;
  std::int64_t open_nodes = 0;
  std::vector<BoundChange> root_bounds{};
  std::vector<std::shared_ptr<const Lessons>> lessons{};
};

class SharedTree {
 public:
  // Worker 0 starts out busy, and the root is in the queue.
  SharedTree(Scope& scope, const Stage& stage, Pseudocosts pseudocosts, double root_bound);

  // False if there is nothing to do: the worker is then idle until publish() names it.
  [[nodiscard]] bool take(int worker, Assignment& assignment, Pseudocosts& pseudocosts);
  // Empties the findings. Returns the idle workers that now have a node to take.
  [[nodiscard]] std::vector<int> publish(int worker, Findings& findings);

  // Whether a worker is idle for want of a node.
  [[nodiscard]] bool is_hungry() const { return is_hungry_.load(std::memory_order_relaxed); }
  [[nodiscard]] bool is_halted() const {
    return is_halted_.load(std::memory_order_relaxed) || scope_.is_stopped();
  }
  // The first reason counts. None means that the search is to start again from a smaller problem.
  void halt(std::optional<Status> reason);

  // Once every worker is idle. The status is `optimal` if nothing is left to search.
  [[nodiscard]] std::optional<Status> ending();
  [[nodiscard]] double bound();
  [[nodiscard]] const std::vector<BoundChange>& root_bounds() const { return root_bounds_; }
  [[nodiscard]] const Pseudocosts& pseudocosts() const { return pseudocosts_; }

 private:
  struct Seat {
    double held_bound = kInf;
    std::size_t root_bounds_seen = 0;
    std::int64_t pseudocosts_seen = 0;
    std::vector<std::shared_ptr<const Lessons>> unread{};
  };

  [[nodiscard]] double open_bound();
  void follow_incumbent();
  [[nodiscard]] bool pop_unsolved(Node& node);

  Scope& scope_;
  const Stage& stage_;
  std::mutex mutex_;
  NodeQueue queue_;
  std::vector<Seat> seats_;
  std::vector<int> idle_;
  Pseudocosts pseudocosts_;
  std::int64_t pseudocosts_version_ = 0;
  std::vector<BoundChange> root_bounds_;
  double proved_bound_;
  double cutoff_seen_ = kInf;
  double abandoned_bound_ = kInf;
  Status abandoned_for_ = Status::numerical_trouble;
  std::optional<Status> halted_for_;
  alignas(64) std::atomic<bool> is_hungry_;
  std::atomic<bool> is_halted_ = false;
};

}  // namespace bough::engine
