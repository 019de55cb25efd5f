// tree/node.h: the search tree. A node is its bound changes and a working set, not a copy of the problem.
//
// Invariant: a node's bounds are the root's, tightened by each fork above it and by the side taken there.
// A fork is not changed once a node refers to it, except that the last child to start frees its working set.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "bough/qp/relaxation.h"
#include "propagation/bound_change.h"
#include "search/memory.h"

namespace bough::engine {

struct Cuts;

// A solved node that was split.
struct Fork {
  Fork() = default;
  Fork(const Fork&) = delete;
  Fork& operator=(const Fork&) = delete;
  // Frees a long chain of ancestors without recursion.
  ~Fork() {
    if (memory != nullptr) memory->add(-bytes);
    while (parent != nullptr && parent.use_count() == 1) {
      const std::shared_ptr<Fork> next = std::move(parent);
      parent = next->parent;
    }
  }

  // Counts it, once it is complete, with what its children take in the queue.
  void count_against(TreeMemory& limit, std::int64_t other_bytes = 0) {
    constexpr std::int64_t kOverhead = 250;
    if (!limit.is_limited()) return;
    bytes = static_cast<std::int64_t>(sizeof(Fork) + changes.capacity() * sizeof(BoundChange)) +
            working_set.size() / 4 + kOverhead + other_bytes;
    memory = &limit;
    limit.add(bytes);
  }

  // For each child, once it has loaded the working set.
  void note_started_child() {
    if (waiting_children.fetch_sub(1, std::memory_order_acq_rel) != 1) return;
    if (memory != nullptr) {
      memory->add(-working_set.size() / 4);
      bytes -= working_set.size() / 4;
    }
    working_set = {};
    cuts.reset();
  }

  // What was proved at the node itself, for both children.
  [[nodiscard]] std::span<const BoundChange> tightenings() const {
    return std::span(changes).first(starts[0]);
  }
  [[nodiscard]] std::span<const BoundChange> side(int which) const {
    return std::span(changes).subspan(starts[which], starts[which + 1] - starts[which]);
  }

  TreeMemory* memory = nullptr;
  std::int64_t bytes = 0;
  std::shared_ptr<Fork> parent;
  int side_of_parent = 0;
  int depth = 0;
  std::int64_t number = 0;
  std::vector<BoundChange> changes;
  std::array<int, 3> starts{};
  int first_side = 0;
  int column = -1;  // as in Split
  double value = 0.0;
  double objective = 0.0;
  qp::WorkingSet working_set;
  std::shared_ptr<const Cuts> cuts;  // the rows that the working set was saved with; freed with it
  std::atomic<int> waiting_children = 2;
};

struct Node {
  static constexpr int kBothSides = -1;

  std::shared_ptr<Fork> fork{};  // none at the root
  int side = 0;                  // kBothSides stands for the fork itself, solved but not yet branched on
  double bound = -qp::kInf;
  double estimate = -qp::kInf;  // of the best solution below

  [[nodiscard]] bool is_solved() const { return side == kBothSides; }
  [[nodiscard]] int depth() const { return fork == nullptr ? 0 : fork->depth + (is_solved() ? 0 : 1); }
};

}  // namespace bough::engine
