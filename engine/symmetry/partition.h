// symmetry/partition.h: an ordered partition of a graph's vertices that can be refined and taken back.
//
// Invariant: a cell is a run of positions and is named by the first of them. Which cells there are, and the
// trace, do not depend on how the vertices are numbered.
//
// Method: colour refinement that skips the largest part of each split (Hopcroft, 1971; McKay, Congressus
// Numerantium 30, 1981).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "problem/work_budget.h"
#include "symmetry/graph.h"

namespace bough::engine {

class Partition {
 public:
  struct Mark {
    int splits = 0;
    int moved = 0;
  };

  // Starts from the colours. The graph must outlive the partition.
  explicit Partition(const Graph& graph);

  [[nodiscard]] int cell_of(int vertex) const { return cell_[vertex]; }
  [[nodiscard]] int size(int cell) const { return size_[cell]; }
  [[nodiscard]] int at(int position) const { return vertex_[position]; }
  [[nodiscard]] bool is_alone(int vertex) const { return size_[cell_[vertex]] == 1; }
  // The vertices that splits have moved to new cells, oldest first.
  [[nodiscard]] std::span<const int> moved() const { return moved_; }

  // Gives a vertex that is not alone a cell of its own.
  void isolate(int vertex);
  // Splits cells until the members of each have equally many edges of each colour into each cell. Returns
  // false if the budget runs out, or as soon as the splits differ from those of the last refinement of
  // `model`.
  [[nodiscard]] bool refine(const Partition* model, WorkBudget& budget);

  [[nodiscard]] Mark mark() const {
    return {static_cast<int>(splits_.size()), static_cast<int>(moved_.size())};
  }
  void undo(Mark mark);

 private:
  void place(int vertex, int position);
  void enqueue(int cell);
  void split_off(int cell, int position);
  [[nodiscard]] std::int64_t count_edges_from(int cell);
  [[nodiscard]] std::uint64_t split_by_keys(int cell);

  const Graph* graph_;
  std::vector<int> vertex_;    // by position
  std::vector<int> position_;  // by vertex
  std::vector<int> cell_;      // by vertex
  std::vector<int> size_;      // by cell
  std::vector<int> splits_;    // the cells that were split off, oldest first
  std::vector<int> moved_;
  std::vector<std::uint64_t> trace_;  // a hash for each cell that the last refinement split others by

  std::vector<int> queue_;
  std::vector<std::uint8_t> is_queued_;
  std::vector<int> splitter_;
  std::vector<std::uint64_t> key_;  // by vertex: a hash of its edges into the splitter
  std::vector<int> touched_;        // by cell: how many members, gathered at its end, have such edges
  std::vector<int> touched_cells_;
};

}  // namespace bough::engine
