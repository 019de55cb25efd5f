// tree/node_queue.h: the open nodes, in the order of a node-selection rule.
//
// Invariant: pop() gives the least node by the rule's key; on a tie an unsolved node goes first, then the
// older. Two heaps, by that key and by bound, share the nodes, and each skips those that the other has taken.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "bough/options.h"
#include "tree/node.h"

namespace bough::engine {

class NodeQueue {
 public:
  explicit NodeQueue(NodeSelection rule) : rule_(rule) {}

  [[nodiscard]] bool empty() const { return size() == 0; }
  [[nodiscard]] std::int64_t size() const { return std::ssize(slots_) - std::ssize(free_slots_); }
  // Infinite if there is no node.
  [[nodiscard]] double least_bound();

  void push(Node node);
  [[nodiscard]] Node pop();
  // The two-phase rules change their order here.
  void note_first_solution();
  // While set, the deepest node comes first, whatever the rule.
  void set_depth_first(bool is_depth_first);
  [[nodiscard]] bool is_depth_first() const { return is_depth_first_; }
  void drop_above(double cutoff);
  void append_nodes_to(std::vector<Node>& nodes) const;

 private:
  struct Slot {
    Node node;
    std::int64_t age;  // negative while the slot is free
  };
  struct Entry {
    double key;
    std::int64_t tie;
    int slot;
  };
  enum Order : std::uint8_t { by_rule, by_bound };

  [[nodiscard]] Entry entry_for(int slot, Order order) const;
  [[nodiscard]] int top(Order order);
  Node release(int slot);
  void rebuild();

  NodeSelection rule_;
  bool is_depth_first_ = false;
  std::vector<Slot> slots_;
  std::vector<int> free_slots_;
  std::array<std::vector<Entry>, 2> heaps_;
  std::int64_t pushes_ = 0, pops_ = 0;
};

}  // namespace bough::engine
