// tree/tree_access.h: all that a worker knows of the tree that it works on.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "branching/pseudocosts.h"
#include "conflict/learner.h"
#include "tree/node.h"

namespace bough::engine {

// What a worker hands over in one step.
struct Findings {
  std::vector<Node> open{};
  std::vector<Node> held{};  // copies of those that it keeps
  std::vector<Observation> observations{};
  Lessons lessons{};
  std::vector<BoundChange> root_bounds{};
  // Nodes that could be neither solved nor split, or that a limit forbids splitting. They are listed only if
  // checkpoints are wanted.
  std::vector<Node> abandoned{};
  double abandoned_bound = kInf;
  Status abandoned_for = Status::numerical_trouble;
};

// What it gets with a node.
struct Assignment {
  Node node{};
  double tree_bound = -kInf;
  std::int64_t open_nodes = 0;
  bool is_depth_first = false;  // memory is short, so the dive should finish the node's subtree
  std::vector<BoundChange> root_bounds{};
  std::vector<std::shared_ptr<const Lessons>> lessons{};
};

class TreeAccess {
 public:
  virtual ~TreeAccess() = default;

  // False if there is nothing to do: the worker is then idle until publish() names it.
  [[nodiscard]] virtual bool take(int worker, Assignment& assignment, Pseudocosts& pseudocosts) = 0;
  // Empties the findings. Returns the idle workers that now have a node to take.
  [[nodiscard]] virtual std::vector<int> publish(int worker, Findings& findings) = 0;

  // Whether a worker is idle for want of a node.
  [[nodiscard]] virtual bool is_hungry() const = 0;
  [[nodiscard]] virtual bool is_halted() const = 0;
  // The first reason counts. None means that the search is to start again from a smaller problem.
  virtual void halt(std::optional<Status> reason) = 0;
  // Whether the worker should publish and return, to go on with the same dive later.
  [[nodiscard]] virtual bool wants_pause() const { return false; }
  // Whether it may offer nodes to the HeuristicSchedule, which all workers share.
  [[nodiscard]] virtual bool allows_heuristics() const { return true; }
};

}  // namespace bough::engine
