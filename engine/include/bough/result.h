// bough/result.h: what a solve returns. Objectives, bounds and multipliers are in the model's own sense.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#pragma GCC visibility push(default)
namespace bough {

// `optimal`, `infeasible` and `unbounded` are claims of proof.
enum class Status : std::uint8_t {
  optimal,
  infeasible,
  unbounded,
  cutoff,  // nothing beats Options::objective_bound
  first_solution,
  local_optimum,
  time_limit,
  node_limit,
  depth_limit,
  iteration_limit,
  hessian_limit,
  memory_limit,
  interrupted,
  numerical_trouble,
};

// How the root's continuous relaxation ended.
enum class RootState : std::uint8_t {
  unsolved,  // the solve was stopped first, or needed no relaxation
  optimal,
  weak_minimum,  // optimal, with a zero multiplier: the minimiser may not be unique
  dead_point,    // indefinite Hessian: first-order conditions hold, but a local minimum is not certain
  unbounded,
  infeasible,
  iteration_limit,
  hessian_limit,
};

// A column's or a row's place in the working set.
enum class BoundState : std::uint8_t {
  free,
  at_lower,
  at_upper,
  fixed,
  temporarily_fixed,  // held between its bounds, with a zero multiplier
  below_lower,
  above_upper,
};

// One column or row at a solved node.
struct Activity {
  double value = 0.0;
  double lower = 0.0;  // the bounds in force at that node
  double upper = 0.0;
  BoundState state = BoundState::free;
  double multiplier = 0.0;  // the objective's rate of change with the active bound
  double residual = 0.0;    // distance to the nearer bound: negative if violated, infinite if there is none
};

struct NodeSolution {
  double objective = 0.0;
  std::vector<Activity> columns{};
  std::vector<Activity> rows{};
};

struct Solution {
  double objective = 0.0;
  std::vector<double> values{};
};

struct Result {
  Status status = Status::interrupted;
  std::optional<double> objective{};  // set exactly when there is a solution
  std::optional<double> bound{};      // no solution is better than this
  std::optional<double> gap{};        // |objective - bound| / |objective|
  std::vector<double> values{};       // the solution, checked on the original model; empty without one
  // The node that gave the solution; without one, the root where it ended. Empty if it was never solved.
  NodeSolution details{};
  RootState root_state = RootState::unsolved;
  std::int64_t nodes = 0;
  std::int64_t iterations = 0;
  double seconds = 0.0;
  int threads = 0;
  std::int64_t work = 0;  // in the units of Options::work_limit
  // With Options::pool_size above 1: solutions that differ in an integer column, best first.
  std::vector<Solution> pool{};
};

// The enumerator's own name.
[[nodiscard]] std::string_view to_string(Status status);
[[nodiscard]] std::string_view to_string(RootState state);
[[nodiscard]] std::string_view to_string(BoundState state);

}  // namespace bough
#pragma GCC visibility pop
