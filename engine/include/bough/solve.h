// bough/solve.h: the solver's entry point and the events it emits.
//
// A solve shares no state with any other, prints nothing, and leaves no thread working after it returns.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stop_token>
#include <string_view>
#include <vector>

#include "bough/error.h"
#include "bough/expression.h"
#include "bough/model.h"
#include "bough/options.h"
#include "bough/result.h"

#pragma GCC visibility push(default)
namespace bough {

struct Progress {
  std::int64_t nodes = 0;
  std::int64_t open_nodes = 0;
  std::int64_t iterations = 0;
  std::optional<double> objective{};
  std::optional<double> bound{};
  std::optional<double> gap{};
  double seconds = 0.0;
  std::string_view found_by{};  // what found the solution, if this event announces a new one; else empty
};

// `terminated`: a limit or numerical trouble stopped the node's relaxation.
enum class NodeStatus : std::uint8_t { open, integer, cutoff, infeasible, terminated };
[[nodiscard]] std::string_view to_string(NodeStatus status);

struct NodeRecord {
  std::int64_t node = 0;    // from 1, in the order solved
  std::int64_t parent = 0;  // 0 at the root
  int depth = 0;
  NodeStatus status = NodeStatus::open;
  std::optional<double> objective{};
  int column = -1;  // branched on to make this node; -1 at the root, or if it is not one of the model's
  double value_before = 0.0;  // that column's value at the parent,
  double lower = 0.0;         // its bounds here,
  double upper = 0.0;
  double value_after = 0.0;  // and its value here
};

enum class Phase : std::uint8_t { presolve, root, cuts, heuristics, tree, polish };
[[nodiscard]] std::string_view to_string(Phase phase);

// What one thread did for a while. A thread's spans never overlap, and between them it was idle.
struct Span {
  Phase phase = Phase::presolve;
  int thread = 0;      // from 0, in the order in which they joined the solve
  double start = 0.0;  // seconds since the solve began
  double end = 0.0;
};

// Callbacks may run on any of the solve's threads, but never two at once. An exception from one ends the
// solve and comes out of solve().
struct Callbacks {
  std::function<void(const Progress&)> on_progress{};  // each progress_interval, and at each new solution
  std::function<void(const NodeRecord&)> on_node{};
  std::function<void(RootState, const NodeSolution&)> on_root{};  // before the root's on_node
  std::function<void(std::string_view)> on_warning{};
  std::function<void(const Solution&)> on_solution{};  // each one that is the best so far
  std::function<void(const Span&)> on_span{};
  std::function<void(const Checkpoint&)> on_checkpoint{};  // each checkpoint_interval, and at the end
  std::function<void(const Result&)> on_finish{};          // last of all, unless the solve throws

  // Sees each point before it counts as a solution, and returns constraints that hold for all true solutions.
  // The point is rejected if it breaks one of them. They stay for the rest of the solve.
  std::function<std::vector<Constraint>(std::span<const double> values)> lazy_constraints{};
  // Asked about every 10 ms for a solution found elsewhere: a value for each column, or none.
  std::function<std::vector<double>()> poll_solution{};
};

// Throws InputError if the model or the options are invalid. A stop request ends the solve as `interrupted`,
// and a failed allocation as `memory_limit`, each with its best solution and a valid bound.
[[nodiscard]] Result solve(const Model& model, const Options& options = {}, const Callbacks& callbacks = {},
                           std::stop_token stop = {});

[[nodiscard]] std::string_view version();

}  // namespace bough
#pragma GCC visibility pop
