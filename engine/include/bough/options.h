// bough/options.h: the settings of a solve, and the one table that names them.
//
// Flags, options files, the bindings and the reference page all go through option_table(), set_option() and
// get_option(), so they share names, ranges and messages. docs/options.md describes each field.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "bough/model.h"

#pragma GCC visibility push(default)
namespace bough {

inline constexpr std::int64_t kNoLimit = std::numeric_limits<std::int64_t>::max();  // spelt `none`
// Spelt `classic`. For n columns and m rows: a depth of max(10, 3n/2), or max(50, 5(n+m)) iterations.
inline constexpr std::int64_t kClassicLimit = -1;

enum class NodeSelection : std::uint8_t {
  plunge,  // best bound, diving from each node taken
  least_objective,
  deep,
  broad,
  deep_then_least_objective,
  deep_then_broad,
};
enum class VariableSelection : std::uint8_t { reliability, first, nearest_half, priority };
enum class BranchDirection : std::uint8_t { automatic, left, right, initial };
// `progress` is the table printed about once a second; the other six are the classic print levels.
enum class PrintLevel : std::uint8_t {
  progress,
  none,
  solution,
  solution_root,
  nodes,
  solution_nodes,
  solution_root_nodes,
};

class Arena;       // bough/arena.h
class Checkpoint;  // bough/checkpoint.h

struct Options {
  // Limits.
  double time_limit = kInfinity;
  std::int64_t node_limit = kNoLimit;
  std::int64_t work_limit = kNoLimit;
  std::int64_t memory_limit = kNoLimit;  // megabytes
  std::int64_t depth_limit = kNoLimit;
  std::int64_t iteration_limit = kNoLimit;  // for each node
  std::int64_t hessian_limit = kNoLimit;
  bool first_solution = false;
  double objective_bound = kInfinity;  // in the model's sense; either infinity means none

  // Tolerances.
  double relative_gap = 1e-4;
  double solution_tolerance = 0.0;
  double feasibility_tolerance = 1e-6;
  double integrality_tolerance = 1e-5;
  double rank_tolerance = 1.11e-14;
  double infinite_bound = 1e20;

  // The search.
  std::int64_t threads = 0;
  std::int64_t seed = 0;
  bool deterministic = false;
  std::int64_t pool_size = 1;
  bool relax = false;
  NodeSelection node_selection = NodeSelection::plunge;
  VariableSelection variable_selection = VariableSelection::reliability;
  BranchDirection branch_direction = BranchDirection::automatic;
  bool presolve = true;
  bool cuts = true;
  bool propagation = true;
  bool heuristics = true;
  bool objective_rounding = true;
  bool early_cutoff = true;
  std::string disable{};  // names of single techniques, separated by commas

  // Reports. solve() prints nothing: these are for the printers in the io layer.
  PrintLevel print_level = PrintLevel::progress;
  bool list_parameters = false;
  std::string output_file{};

  // Seconds between calls of Callbacks::on_progress and of Callbacks::on_checkpoint.
  double progress_interval = 1.0;
  double checkpoint_interval = 60.0;

  // One value for each column, or empty. They belong to one model, so they are not in the table.
  std::vector<double> priorities{};     // the larger is branched on first, under any variable selection
  std::vector<double> initial_point{};  // NaN where the value is unknown
  // For debugging: on_warning names the first deduction that excludes this solution.
  std::vector<double> known_solution{};

  // Objects, so not in the table either.
  std::shared_ptr<Arena> arena{};              // takes turns with the other solves there
  std::shared_ptr<const Checkpoint> resume{};  // carries on with that search
};

// The defaults and rules of the classic dense routine: a plain search on one thread.
[[nodiscard]] Options classic_options();

// "default" is Options{} and "classic" is classic_options(). Throws InputError for any other name.
[[nodiscard]] Options preset_options(std::string_view name);

// `options` with each kClassicLimit replaced by its value for this model.
[[nodiscard]] Options resolve_limits(Options options, const Model& model);

struct OptionInfo {
  enum class Kind : std::uint8_t { boolean, integer, real, choice, text };
  std::string name{};  // with underscores; a flag spells it with hyphens
  Kind kind = Kind::boolean;
  std::string allowed{};  // the range or the choices, in words
  std::string help{};
};

[[nodiscard]] std::vector<OptionInfo> option_table();

// Parses and range-checks `text`. Names and choices ignore case, and take hyphens for underscores. Throws
// InputError, naming the allowed values or the nearest valid name, and then leaves `options` unchanged.
void set_option(Options& options, std::string_view name, std::string_view text);

// The value as text that set_option() reads back exactly.
[[nodiscard]] std::string get_option(const Options& options, std::string_view name);

// The one of `names` that a misspelt option most likely means; empty only if `names` is.
[[nodiscard]] std::string nearest_option_name(std::string_view misspelt,
                                              const std::vector<std::string>& names);

// Throws InputError if a field is out of its range or does not fit the model.
void validate(const Options& options, const Model& model);

}  // namespace bough
#pragma GCC visibility pop
