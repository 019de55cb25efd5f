#include "symmetry/partition.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "bough/qp/random.h"

namespace bough::engine {
namespace {

constexpr int kEdgeWork = 4;

std::uint64_t scramble(std::uint64_t value) { return qp::Random(value).next(); }

}  // namespace

Partition::Partition(const Graph& graph)
    : graph_(&graph),
      vertex_(graph.vertices()),
      position_(graph.vertices()),
      cell_(graph.vertices()),
      size_(graph.vertices(), 0),
      is_queued_(graph.vertices(), 0),
      key_(graph.vertices(), 0),
      touched_(graph.vertices(), 0) {
  std::vector<int> first(graph.vertices() + 1, 0);
  for (const int colour : graph.colour) ++first[colour + 1];
  std::partial_sum(first.begin(), first.end(), first.begin());
  for (int v = 0; v < graph.vertices(); ++v) {
    cell_[v] = first[graph.colour[v]];
    position_[v] = cell_[v] + size_[cell_[v]]++;
    vertex_[position_[v]] = v;
  }
  for (int cell = 0; cell < graph.vertices(); cell += size_[cell]) enqueue(cell);
}

void Partition::place(int vertex, int position) {
  const int displaced = std::exchange(vertex_[position], vertex);
  vertex_[position_[vertex]] = displaced;
  position_[displaced] = position_[vertex];
  position_[vertex] = position;
}

void Partition::enqueue(int cell) {
  if (std::exchange(is_queued_[cell], 1) == 0) queue_.push_back(cell);
}

// The members from this position on become a new cell.
void Partition::split_off(int cell, int position) {
  const int end = cell + size_[cell];
  size_[cell] = position - cell;
  size_[position] = end - position;
  splits_.push_back(position);
  for (int p = position; p < end; ++p) {
    cell_[vertex_[p]] = position;
    moved_.push_back(vertex_[p]);
  }
}

void Partition::isolate(int vertex) {
  const int cell = cell_[vertex];
  const int last = cell + size_[cell] - 1;
  place(vertex, last);
  split_off(cell, last);
  enqueue(last);
}

void Partition::undo(Mark mark) {
  for (; std::ssize(splits_) > mark.splits; splits_.pop_back()) {
    const int cell = splits_.back();
    const int parent = cell_[vertex_[cell - 1]];
    for (int p = cell; p < cell + size_[cell]; ++p) cell_[vertex_[p]] = parent;
    size_[parent] += size_[cell];
  }
  moved_.resize(mark.moved);
}

bool Partition::refine(const Partition* model, WorkBudget& budget) {
  trace_.clear();
  bool agrees = true;
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    is_queued_[queue_[next]] = 0;
    if (!agrees) continue;
    budget.charge(kEdgeWork * count_edges_from(queue_[next]));
    std::sort(touched_cells_.begin(), touched_cells_.end());
    std::uint64_t hash = 0;
    for (const int cell : touched_cells_) hash = scramble(hash + split_by_keys(cell));
    touched_cells_.clear();
    trace_.push_back(hash);
    agrees = !budget.exhausted() &&
             (model == nullptr || (next < model->trace_.size() && model->trace_[next] == hash));
  }
  queue_.clear();
  return agrees && (model == nullptr || model->mark().splits == mark().splits);
}

// Returns how many vertices and edges it visited.
std::int64_t Partition::count_edges_from(int cell) {
  const SparseMatrix& edges = graph_->edges;
  splitter_.assign(vertex_.begin() + cell, vertex_.begin() + cell + size_[cell]);
  std::int64_t visited = 0;
  for (const int from : splitter_) {
    visited += 1 + edges.length(from);
    for (int k = edges.start[from]; k < edges.start[from + 1]; ++k) {
      const int v = edges.index[k];
      const int home = cell_[v];
      if (size_[home] == 1) continue;
      const int untouched_end = home + size_[home] - touched_[home];
      if (position_[v] < untouched_end) {
        if (touched_[home]++ == 0) touched_cells_.push_back(home);
        place(v, untouched_end - 1);
        key_[v] = 0;
      }
      key_[v] += scramble(std::bit_cast<std::uint64_t>(edges.value[k]));
    }
  }
  return visited;
}

// Returns a hash of the parts.
std::uint64_t Partition::split_by_keys(int cell) {
  const int end = cell + size_[cell];
  const int first = end - std::exchange(touched_[cell], 0);
  std::sort(vertex_.begin() + first, vertex_.begin() + end, [&](int a, int b) { return key_[a] < key_[b]; });
  std::uint64_t hash = 0;
  for (int p = end - 1; p >= first; --p) {
    position_[vertex_[p]] = p;
    if (p > first && key_[vertex_[p]] == key_[vertex_[p - 1]]) continue;
    hash = scramble(hash + key_[vertex_[p]] + p);
    if (p > cell) split_off(cell, p);
  }
  // Edges into the largest part follow from those into the whole and the other parts.
  int skipped = cell;
  for (int part = cell; part < end && is_queued_[cell] == 0; part += size_[part]) {
    if (size_[part] > size_[skipped]) skipped = part;
  }
  for (int part = cell; part < end; part += size_[part]) {
    if (part != skipped) enqueue(part);
  }
  return hash;
}

}  // namespace bough::engine
