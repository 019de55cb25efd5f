#include "classic/ending.h"

#include <fmt/core.h>

namespace bough::c {

Ending ending_of(const Result& result, const Options& options, long stop) {
  const auto setting = [&options](std::string_view name) {
    return fmt::format("{} = {}", name, get_option(options, name));
  };
  const auto incomplete = [&result](bough_code with_solution, bough_code without, const std::string& cause) {
    return result.objective
               ? Ending{with_solution, cause + "; a solution was found, but a better one may exist"}
               : Ending{without, cause + "; no solution was found, but one may exist"};
  };
  const auto reached = [&](std::string_view limit) { return "the search reached " + setting(limit); };

  if (!result.objective && result.status != Status::interrupted) {
    if (result.root_state == RootState::infeasible) {
      return {BOUGH_ROOT_INFEASIBLE, "even without integrality, no point meets every bound within " +
                                         setting("feasibility_tolerance")};
    }
    if (result.root_state == RootState::iteration_limit) {
      return {BOUGH_ROOT_ITERATION_LIMIT, "the root was not solved within " + setting("iteration_limit")};
    }
    if (result.root_state == RootState::hessian_limit) {
      return {BOUGH_ROOT_HESSIAN_LIMIT,
              "the root needs a reduced Hessian larger than " + setting("hessian_limit")};
    }
  }
  if (result.status == Status::unbounded ||
      (result.root_state == RootState::unbounded && !result.objective)) {
    return {BOUGH_ROOT_UNBOUNDED, "without integrality, the objective has no lower bound"};
  }
  switch (result.status) {
    case Status::infeasible:
      return {BOUGH_NO_INTEGER_POINT,
              "no feasible point is integral within " + setting("integrality_tolerance")};
    case Status::cutoff:
      return {BOUGH_NO_INTEGER_POINT, "no solution is better than " + setting("objective_bound")};
    case Status::local_optimum:
      return incomplete(BOUGH_NONCONVEX_SOLUTION, BOUGH_NONCONVEX_NONE, "hessian is indefinite");
    case Status::time_limit:
      return incomplete(BOUGH_TIME_LIMIT_SOLUTION, BOUGH_TIME_LIMIT_NONE, reached("time_limit"));
    case Status::node_limit:
      return incomplete(BOUGH_NODE_LIMIT_SOLUTION, BOUGH_NODE_LIMIT_NONE, reached("node_limit"));
    case Status::depth_limit:
      return incomplete(BOUGH_DEPTH_LIMIT_SOLUTION, BOUGH_DEPTH_LIMIT_NONE, reached("depth_limit"));
    case Status::iteration_limit:
      return incomplete(BOUGH_ITERATION_LIMIT_SOLUTION, BOUGH_ITERATION_LIMIT_NONE,
                        reached("iteration_limit"));
    case Status::hessian_limit:
      return incomplete(BOUGH_HESSIAN_LIMIT_SOLUTION, BOUGH_HESSIAN_LIMIT_NONE, reached("hessian_limit"));
    case Status::numerical_trouble:
      return incomplete(BOUGH_ILL_CONDITIONED_SOLUTION, BOUGH_ILL_CONDITIONED_NONE,
                        "a node was too ill-conditioned to solve within " + setting("feasibility_tolerance"));
    case Status::memory_limit:
      return incomplete(BOUGH_NO_MEMORY, BOUGH_NO_MEMORY, "the search ran out of memory");
    case Status::interrupted:
      return {BOUGH_USER_STOP, fmt::format("product ended the solve by setting context->stop to {}", stop)};
    case Status::optimal:
    case Status::first_solution:
    case Status::unbounded:
      break;
  }
  return {};
}

}  // namespace bough::c
