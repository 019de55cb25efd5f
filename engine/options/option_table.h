// engine/options/option_table.h: every named option, one to a line. Defaults are read from Options{}.
//
// To add an option: give Options a field, add its line here, switch it off in classic_options() if it changes
// the search, and run `build/bough options --markdown > docs/options.md`.
#pragma once

#include <array>
#include <string_view>

#include "options/option_kinds.h"

namespace bough::option_kinds {

struct Option {
  std::string_view name;
  AnyKind kind;
  std::string_view help;
};

template <class... Names>
constexpr auto names(const Names&... words) {
  return std::array{std::string_view(words)...};
}

inline constexpr auto kNodeSelections =
    names("plunge", "least_objective", "deep", "broad", "deep_then_least_objective", "deep_then_broad");
inline constexpr auto kVariableSelections = names("reliability", "first", "nearest_half", "priority");
inline constexpr auto kBranchDirections = names("automatic", "left", "right", "initial");
inline constexpr auto kPrintLevels =
    names("progress", "none", "solution", "solution_root", "nodes", "solution_nodes", "solution_root_nodes");

inline constexpr std::int64_t kMostThreads = 1024;
inline constexpr std::int64_t kLargestPool = 1'000'000;

constexpr Count limit(std::int64_t Options::*field, std::int64_t least) {
  return {field, least, kNoLimit, Count::Words::none};
}
constexpr Count sized_limit(std::int64_t Options::*field) {
  return {field, 0, kNoLimit, Count::Words::none_or_classic};
}

// clang-format off
inline constexpr std::array kOptionTable{
    Option{"time_limit", Real{&Options::time_limit, {0.0}}, "Wall-clock seconds allowed."},
    Option{"node_limit", limit(&Options::node_limit, 1), "Stop after solving this many nodes."},
    Option{"work_limit", limit(&Options::work_limit, 1), "Stop, as iteration_limit, after about this many work units. Unlike a time limit it is reproducible."},
    Option{"memory_limit", limit(&Options::memory_limit, 1), "Megabytes for the problem, the workers and the tree. Near it the search turns depth-first."},
    Option{"depth_limit", sized_limit(&Options::depth_limit), "Make no node deeper than this; classic is max(10, 3n/2) for n columns."},
    Option{"iteration_limit", sized_limit(&Options::iteration_limit), "Iterations allowed at each node; classic is max(50, 5(n+m)) for n columns and m rows."},
    Option{"hessian_limit", limit(&Options::hessian_limit, 1), "Stop if a node needs a reduced Hessian of more rows than this."},
    Option{"first_solution", Switch{&Options::first_solution}, "Stop at the first solution found."},
    Option{"objective_bound", Real{&Options::objective_bound}, "Look only for solutions better than this value."},

    Option{"relative_gap", Real{&Options::relative_gap, {0.0}, {1.0}}, "Stop once the solution is proven within this fraction of the optimum."},
    Option{"solution_tolerance", Real{&Options::solution_tolerance, {0.0}, below(kInfinity)}, "A new solution must beat the last by this much: the absolute gap."},
    Option{"feasibility_tolerance", Real{&Options::feasibility_tolerance, above(0.0), below(kInfinity)}, "How far a solution may break a row or a bound."},
    Option{"integrality_tolerance", Real{&Options::integrality_tolerance, above(0.0), below(1.0)}, "How far from a whole number an integer column may be."},
    Option{"rank_tolerance", Real{&Options::rank_tolerance, {0.0}, below(1.0)}, "A pivot of the reduced Hessian's factor this small, relative to the largest, counts as zero."},
    Option{"infinite_bound", Real{&Options::infinite_bound, above(0.0)}, "A bound of this size or more is no bound."},

    Option{"threads", Count{&Options::threads, 0, kMostThreads}, "Threads for this solve; 0 uses every core that the process or the arena has."},
    Option{"seed", Count{&Options::seed}, "Seeds every random choice."},
    Option{"deterministic", Switch{&Options::deterministic}, "Give the same result on every run with the same thread count."},
    Option{"pool_size", Count{&Options::pool_size, 1, kLargestPool}, "Find this many best solutions that differ in an integer column."},
    Option{"relax", Switch{&Options::relax}, "Drop integrality and solve the continuous problem."},
    Option{"node_selection", choice<&Options::node_selection>(kNodeSelections), "Which open node comes next. plunge dives from the best bound; deep_then_* changes rule at the first solution."},
    Option{"variable_selection", choice<&Options::variable_selection>(kVariableSelections), "Which fractional column to branch on. priority needs priorities."},
    Option{"branch_direction", choice<&Options::branch_direction>(kBranchDirections), "Which child comes first: left rounds down, right up, initial toward the initial point."},
    Option{"presolve", Switch{&Options::presolve}, "Simplify the model before the search."},
    Option{"cuts", Switch{&Options::cuts}, "Strengthen the relaxation with cutting planes."},
    Option{"propagation", Switch{&Options::propagation}, "Tighten bounds at each node."},
    Option{"heuristics", Switch{&Options::heuristics}, "Look for solutions outside the tree."},
    Option{"objective_rounding", Switch{&Options::objective_rounding}, "Round bounds when the objective moves in whole steps."},
    Option{"early_cutoff", Switch{&Options::early_cutoff}, "Abandon a node as soon as it cannot beat the best solution."},
    Option{"disable", TechniqueList{{&Options::disable}}, "Single techniques to switch off."},

    Option{"print_level", choice<&Options::print_level>(kPrintLevels), "What to print: a progress table, or any of the root's tables, a line for each node and the solution's tables."},
    Option{"list_parameters", Switch{&Options::list_parameters}, "Print every option's value before solving."},
    Option{"output_file", Path{&Options::output_file}, "Append the printed report to this file instead."},
    Option{"progress_interval", Real{&Options::progress_interval, above(0.0)}, "Seconds between progress reports."},
    Option{"checkpoint_interval", Real{&Options::checkpoint_interval, above(0.0)}, "Seconds between checkpoints."},
};
// clang-format on

}  // namespace bough::option_kinds
