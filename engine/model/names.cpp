#include "bough/solve.h"

namespace bough {

std::string_view to_string(Status status) {
  switch (status) {
    case Status::optimal:
      return "optimal";
    case Status::infeasible:
      return "infeasible";
    case Status::unbounded:
      return "unbounded";
    case Status::cutoff:
      return "cutoff";
    case Status::first_solution:
      return "first_solution";
    case Status::local_optimum:
      return "local_optimum";
    case Status::time_limit:
      return "time_limit";
    case Status::node_limit:
      return "node_limit";
    case Status::depth_limit:
      return "depth_limit";
    case Status::iteration_limit:
      return "iteration_limit";
    case Status::hessian_limit:
      return "hessian_limit";
    case Status::memory_limit:
      return "memory_limit";
    case Status::interrupted:
      return "interrupted";
    case Status::numerical_trouble:
      return "numerical_trouble";
  }
  return "unknown";
}

std::string_view to_string(RootState state) {
  switch (state) {
    case RootState::unsolved:
      return "unsolved";
    case RootState::optimal:
      return "optimal";
    case RootState::weak_minimum:
      return "weak_minimum";
    case RootState::dead_point:
      return "dead_point";
    case RootState::unbounded:
      return "unbounded";
    case RootState::infeasible:
      return "infeasible";
    case RootState::iteration_limit:
      return "iteration_limit";
    case RootState::hessian_limit:
      return "hessian_limit";
  }
  return "unknown";
}

std::string_view to_string(BoundState state) {
  switch (state) {
    case BoundState::free:
      return "free";
    case BoundState::at_lower:
      return "at_lower";
    case BoundState::at_upper:
      return "at_upper";
    case BoundState::fixed:
      return "fixed";
    case BoundState::temporarily_fixed:
      return "temporarily_fixed";
    case BoundState::below_lower:
      return "below_lower";
    case BoundState::above_upper:
      return "above_upper";
  }
  return "unknown";
}

std::string_view to_string(NodeStatus status) {
  switch (status) {
    case NodeStatus::open:
      return "open";
    case NodeStatus::integer:
      return "integer";
    case NodeStatus::cutoff:
      return "cutoff";
    case NodeStatus::infeasible:
      return "infeasible";
    case NodeStatus::terminated:
      return "terminated";
  }
  return "unknown";
}

std::string_view to_string(Phase phase) {
  switch (phase) {
    case Phase::presolve:
      return "presolve";
    case Phase::root:
      return "root";
    case Phase::cuts:
      return "cuts";
    case Phase::heuristics:
      return "heuristics";
    case Phase::tree:
      return "tree";
    case Phase::polish:
      return "polish";
  }
  return "unknown";
}

std::string_view version() { return BOUGH_VERSION; }

}  // namespace bough
