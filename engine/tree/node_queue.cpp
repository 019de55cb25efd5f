#include "tree/node_queue.h"

#include <algorithm>

namespace bough::engine {
namespace {

// Plunges start from the best estimate this often, and from the best bound otherwise.
constexpr int kEstimateInterval = 2;

constexpr auto kComesLater = [](const auto& a, const auto& b) {
  return a.key != b.key ? a.key > b.key : a.tie > b.tie;
};

}  // namespace

NodeQueue::Entry NodeQueue::entry_for(int slot, Order order) const {
  constexpr std::int64_t kSolvedComesLater = std::int64_t{1} << 62;
  const Node& node = slots_[slot].node;
  const std::int64_t age = slots_[slot].age;
  // Among equal plunges the youngest is deepest, and nearest to a solution.
  const std::int64_t tie =
      rule_ == NodeSelection::plunge ? -age : age + (node.is_solved() ? kSolvedComesLater : 0);
  if (order == by_bound) return {node.bound, tie, slot};
  switch (is_depth_first_ ? NodeSelection::deep : rule_) {
    case NodeSelection::plunge:
    case NodeSelection::least_objective:
      return {node.estimate, tie, slot};
    case NodeSelection::broad:
      return {static_cast<double>(node.depth()), tie, slot};
    default:
      return {-static_cast<double>(node.depth()), tie, slot};
  }
}

int NodeQueue::top(Order order) {
  std::vector<Entry>& heap = heaps_[order];
  while (slots_[heap.front().slot].age < 0 || entry_for(heap.front().slot, order).tie != heap.front().tie) {
    std::pop_heap(heap.begin(), heap.end(), kComesLater);
    heap.pop_back();
  }
  return heap.front().slot;
}

double NodeQueue::least_bound() { return empty() ? qp::kInf : slots_[top(by_bound)].node.bound; }

void NodeQueue::push(Node node) {
  if (free_slots_.empty()) {
    free_slots_.push_back(static_cast<int>(slots_.size()));
    slots_.emplace_back();
  }
  const int slot = free_slots_.back();
  free_slots_.pop_back();
  slots_[slot] = {std::move(node), pushes_++};
  for (const Order order : {by_rule, by_bound}) {
    heaps_[order].push_back(entry_for(slot, order));
    std::push_heap(heaps_[order].begin(), heaps_[order].end(), kComesLater);
  }
}

Node NodeQueue::release(int slot) {
  slots_[slot].age = -1;
  free_slots_.push_back(slot);
  return std::move(slots_[slot].node);
}

Node NodeQueue::pop() {
  if (std::ssize(heaps_[by_rule]) + std::ssize(heaps_[by_bound]) > 4 * size() + 1000) rebuild();
  const bool takes_best_bound =
      !is_depth_first_ && rule_ == NodeSelection::plunge && ++pops_ % kEstimateInterval != 0;
  return release(top(takes_best_bound ? by_bound : by_rule));
}

void NodeQueue::rebuild() {
  for (const Order order : {by_rule, by_bound}) {
    heaps_[order].clear();
    for (int slot = 0; slot < static_cast<int>(slots_.size()); ++slot) {
      if (slots_[slot].age >= 0) heaps_[order].push_back(entry_for(slot, order));
    }
    std::make_heap(heaps_[order].begin(), heaps_[order].end(), kComesLater);
  }
}

void NodeQueue::note_first_solution() {
  if (rule_ != NodeSelection::deep_then_least_objective && rule_ != NodeSelection::deep_then_broad) return;
  rule_ = rule_ == NodeSelection::deep_then_broad ? NodeSelection::broad : NodeSelection::least_objective;
  rebuild();
}

void NodeQueue::set_depth_first(bool is_depth_first) {
  if (std::exchange(is_depth_first_, is_depth_first) != is_depth_first) rebuild();
}

void NodeQueue::append_nodes_to(std::vector<Node>& nodes) const {
  for (const Slot& slot : slots_) {
    if (slot.age >= 0) nodes.push_back(slot.node);
  }
}

void NodeQueue::drop_above(double cutoff) {
  for (int slot = 0; slot < static_cast<int>(slots_.size()); ++slot) {
    if (slots_[slot].age >= 0 && slots_[slot].node.bound > cutoff) release(slot);
  }
}

}  // namespace bough::engine
