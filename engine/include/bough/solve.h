// bough/solve.h: the solver's entry point and the events it emits.
//
// A solve shares no state with any other, prints nothing, and leaves no thread working after it returns.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string_view>

#include "bough/error.h"
#include "bough/model.h"
#include "bough/options.h"
#include "bough/result.h"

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

// Callbacks may run on any of the solve's threads, but never two at once. An exception from one ends the
// solve and comes out of solve().
struct Callbacks {
  std::function<void(const Progress&)> on_progress{};  // about once a second, and at each new solution
  std::function<void(const NodeRecord&)> on_node{};
  std::function<void(RootState, const NodeSolution&)> on_root{};  // before the root's on_node
  std::function<void(std::string_view)> on_warning{};
};

// Throws InputError if the model or the options are invalid. A stop request ends the solve as `interrupted`,
// with its best solution and a valid bound.
[[nodiscard]] Result solve(const Model& model, const Options& options = {}, const Callbacks& callbacks = {},
                           std::stop_token stop = {});

[[nodiscard]] std::string_view version();

}  // namespace bough
