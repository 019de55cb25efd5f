#include "symmetry/graph.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace bough::engine {
namespace {

enum class Kind : std::uint8_t { integer_column, logic_column, other_column, row, link, ordered_set };

struct Label {
  Kind kind = Kind::row;
  double lower = 0.0;
  double upper = 0.0;
  double cost = 0.0;
  double curvature = 0.0;

  [[nodiscard]] auto key() const { return std::tie(kind, lower, upper, cost, curvature); }
};

// The colours of a switch's edges. They add up if both lead to one column.
constexpr double kBinaryEdge = 1.0;
constexpr double kTargetEdge = 2.0;

// A row and its negation say the same, so one of them is chosen by a rule that ignores the columns' order.
double orientation(const Problem& problem, int i) {
  if (problem.row_upper[i] != -problem.row_lower[i])
    return problem.row_upper[i] < -problem.row_lower[i] ? 1.0 : -1.0;
  int positives = 0;
  double least = kInf;
  double most = -kInf;
  for (const double a : problem.by_row.values(i)) {
    positives += a > 0.0 ? 1 : -1;
    least = std::min(least, a);
    most = std::max(most, a);
  }
  return (positives != 0 ? positives > 0 : most >= -least) ? 1.0 : -1.0;
}

std::vector<Label> label_columns(const Problem& problem) {
  std::vector<Label> labels;
  labels.reserve(problem.columns() + problem.rows());
  for (int j = 0; j < problem.columns(); ++j) {
    labels.push_back({problem.is_integer[j] != 0 ? Kind::integer_column : Kind::other_column,
                      problem.lower[j], problem.upper[j], problem.cost[j]});
  }
  const auto mark = [&](int j) { labels[j].kind = std::min(labels[j].kind, Kind::logic_column); };
  for (const Switch& link : problem.switches) mark(link.target);
  for (const OrderedSet& set : problem.ordered_sets)
    std::for_each(set.members.begin(), set.members.end(), mark);
  return labels;
}

// A line for each row, switch and ordered set, whose labels are appended.
SparseMatrix constraint_edges(const Problem& problem, std::vector<Label>& labels) {
  SparseMatrix edges = problem.by_row;
  for (int i = 0; i < problem.rows(); ++i) {
    if (orientation(problem, i) > 0.0) {
      labels.push_back({Kind::row, problem.row_lower[i], problem.row_upper[i]});
      continue;
    }
    labels.push_back({Kind::row, -problem.row_upper[i], -problem.row_lower[i]});
    for (int k = edges.start[i]; k < edges.start[i + 1]; ++k) edges.value[k] = -edges.value[k];
  }
  for (const Switch& link : problem.switches) {
    labels.push_back({Kind::link, link.value ? 1.0 : 0.0});
    if (link.target == link.binary) {
      edges.push(link.binary, kBinaryEdge + kTargetEdge);
    } else {
      edges.push(link.binary, kBinaryEdge);
      edges.push(link.target, kTargetEdge);
    }
    edges.end_line();
  }
  for (const OrderedSet& set : problem.ordered_sets) {
    labels.push_back({Kind::ordered_set, static_cast<double>(set.width)});
    // The order of the members matters only if neighbours may be nonzero together.
    for (int k = 0; k < std::ssize(set.members); ++k)
      edges.push(set.members[k], set.width == 1 ? 1.0 : 1.0 + k);
    edges.end_line();
  }
  return edges;
}

void append_edges(const SparseMatrix& from, int line, int offset, SparseMatrix& to) {
  for (int k = from.start[line]; k < from.start[line + 1]; ++k)
    to.push(offset + from.index[k], from.value[k]);
}

}  // namespace

Graph graph_of(const Problem& problem) {
  std::vector<Label> labels = label_columns(problem);
  const SparseMatrix by_constraint = constraint_edges(problem, labels);
  const SparseMatrix by_column = by_constraint.transposed(problem.columns());
  Graph graph;
  for (int j = 0; j < problem.columns(); ++j) {
    for (int k = 0; problem.is_quadratic() && k < problem.hessian.length(j); ++k) {
      const int other = problem.hessian.indices(j)[k];
      if (other == j) {
        labels[j].curvature = problem.hessian.values(j)[k];
      } else {
        graph.edges.push(other, problem.hessian.values(j)[k]);
      }
    }
    append_edges(by_column, j, problem.columns(), graph.edges);
    graph.edges.end_line();
  }
  for (int i = 0; i < by_constraint.lines(); ++i) {
    append_edges(by_constraint, i, 0, graph.edges);
    graph.edges.end_line();
  }

  std::vector<int> order(labels.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) { return labels[a].key() < labels[b].key(); });
  graph.colour.resize(labels.size());
  int colour = 0;
  for (std::size_t k = 0; k < order.size(); ++k) {
    if (k > 0 && labels[order[k]].key() != labels[order[k - 1]].key()) ++colour;
    graph.colour[order[k]] = colour;
    if (labels[order[k]].kind < Kind::other_column) graph.leading_colours = colour + 1;
  }
  return graph;
}

}  // namespace bough::engine
