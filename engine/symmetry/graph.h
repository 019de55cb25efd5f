// symmetry/graph.h: a problem as a graph with coloured vertices and edges.
//
// Invariant: the first vertices are the columns. An automorphism maps columns to columns, and so maps each
// feasible point to a feasible point with the same objective value. Numbers match only if they are equal.
//
// Method: the usual bipartite graph of rows and columns (Margot, 50 Years of Integer Programming, 2010), with
// colours on the edges instead of extra vertices.
#pragma once

#include <cstdint>
#include <vector>

#include "problem/problem.h"

namespace bough::engine {

struct Graph {
  // A line for each vertex, with every edge stored at both ends. An element's value is the edge's colour.
  SparseMatrix edges{};
  // Colours are numbered from 0 without gaps. Those below `leading_colours` belong to the columns that
  // branching can restrict: integer columns and those in switches and ordered sets.
  std::vector<int> colour{};
  int leading_colours = 0;

  [[nodiscard]] int vertices() const { return edges.lines(); }
  [[nodiscard]] bool is_leading(int vertex) const { return colour[vertex] < leading_colours; }
};

[[nodiscard]] Graph graph_of(const Problem& problem);

}  // namespace bough::engine
