#include "bough/options.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "bough/error.h"
#include "options/option_table.h"

namespace bough {
namespace {

using option_kinds::kOptionTable;
using option_kinds::Option;

// Levenshtein's distance, one row of the table at a time.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 1; k < row.size(); ++k) {
      const std::size_t replaced = diagonal + (letter == to[k - 1] ? 0 : 1);
      diagonal = row[k];
      row[k] = std::min({replaced, row[k] + 1, row[k - 1] + 1});
    }
  }
  return row.back();
}

constexpr std::size_t kLongestQuoted = 80;

std::string quoted(std::string_view text) {
  return "'" + std::string(text.substr(0, kLongestQuoted)) + (text.size() > kLongestQuoted ? "...'" : "'");
}

const Option& find_option(std::string_view name) {
  const std::string word = option_kinds::canonical_word(name);
  for (const Option& option : kOptionTable) {
    if (option.name == word) return option;
  }
  std::vector<std::string> names;
  names.reserve(kOptionTable.size());
  for (const Option& option : kOptionTable) names.emplace_back(option.name);
  throw InputError("unknown option " + quoted(name) + "; the nearest is " +
                   quoted(nearest_option_name(name, names)));
}

std::string allowed_values(const Option& option) {
  return std::visit([](const auto& kind) { return kind.allowed(); }, option.kind);
}

bool in_range(const Option& option, const Options& options) {
  return std::visit([&](const auto& kind) { return kind.holds(options); }, option.kind);
}

[[noreturn]] void refuse(const Option& option, std::string_view text) {
  throw InputError(std::string(option.name) + " cannot be " + quoted(text) + "; expected " +
                   allowed_values(option));
}

void require_one_per_column(const std::string& name, const std::vector<double>& values, const Model& model) {
  if (values.size() == model.columns.size()) return;
  throw InputError(name + " has " + std::to_string(values.size()) + " values for " +
                   std::to_string(model.columns.size()) + " columns");
}

}  // namespace

Options classic_options() {
  constexpr double kUnitRoundoff = 0x1p-53;
  Options options;
  options.depth_limit = kClassicLimit;
  options.iteration_limit = kClassicLimit;
  options.relative_gap = 0.0;
  options.solution_tolerance = std::sqrt(kUnitRoundoff);
  options.feasibility_tolerance = std::sqrt(kUnitRoundoff);
  options.threads = 1;
  options.node_selection = NodeSelection::least_objective;
  options.variable_selection = VariableSelection::first;
  options.branch_direction = BranchDirection::left;
  options.presolve = false;
  options.cuts = false;
  options.propagation = false;
  options.heuristics = false;
  options.objective_rounding = false;
  options.early_cutoff = false;
  options.print_level = PrintLevel::solution_nodes;
  options.list_parameters = true;
  return options;
}

Options preset_options(std::string_view name) {
  if (name == "default") return {};
  if (name == "classic") return classic_options();
  throw InputError("preset cannot be " + quoted(name) + "; expected default or classic");
}

Options resolve_limits(Options options, const Model& model) {
  constexpr std::int64_t kLeastDepth = 10;
  constexpr std::int64_t kLeastIterations = 50;
  const std::int64_t columns = std::ssize(model.columns);
  const std::int64_t rows = std::ssize(model.rows);
  if (options.depth_limit == kClassicLimit) options.depth_limit = std::max(kLeastDepth, 3 * columns / 2);
  if (options.iteration_limit == kClassicLimit) {
    options.iteration_limit = std::max(kLeastIterations, 5 * (columns + rows));
  }
  return options;
}

std::vector<OptionInfo> option_table() {
  std::vector<OptionInfo> table;
  table.reserve(kOptionTable.size());
  for (const Option& option : kOptionTable) {
    table.push_back({std::string(option.name),
                     std::visit([](const auto& kind) { return kind.kKind; }, option.kind),
                     allowed_values(option), std::string(option.help)});
  }
  return table;
}

void set_option(Options& options, std::string_view name, std::string_view text) {
  const Option& option = find_option(name);
  const auto read_into = [&](Options& target) {
    return std::visit([&](const auto& kind) { return kind.read(target, text); }, option.kind);
  };
  Options trial;
  if (!read_into(trial) || !in_range(option, trial)) refuse(option, text);
  read_into(options);
}

std::string get_option(const Options& options, std::string_view name) {
  return std::visit([&](const auto& kind) { return kind.write(options); }, find_option(name).kind);
}

std::string nearest_option_name(std::string_view misspelt, const std::vector<std::string>& names) {
  const std::string word = option_kinds::canonical_word(misspelt.substr(0, kLongestQuoted));
  // A name that contains the word, as relative_gap does "gap", is nearer than any that does not.
  const auto distance = [&word](const std::string& name) {
    const std::string candidate = option_kinds::canonical_word(name);
    return std::pair(candidate.find(word) == std::string::npos, edit_distance(word, candidate));
  };
  const auto nearest =
      std::min_element(names.begin(), names.end(),
                       [&](const std::string& a, const std::string& b) { return distance(a) < distance(b); });
  return nearest == names.end() ? std::string() : *nearest;
}

void validate(const Options& options, const Model& model) {
  for (const Option& option : kOptionTable) {
    if (!in_range(option, options)) refuse(option, get_option(options, option.name));
  }
  if (!model.columns.empty()) {
    if (options.variable_selection == VariableSelection::priority && options.priorities.empty()) {
      throw InputError("variable_selection is priority, but no priorities are given");
    }
    if (options.branch_direction == BranchDirection::initial && options.initial_point.empty()) {
      throw InputError("branch_direction is initial, but no initial point is given");
    }
  }
  if (!options.priorities.empty()) require_one_per_column("priorities", options.priorities, model);
  if (!options.initial_point.empty()) require_one_per_column("initial_point", options.initial_point, model);
  if (!options.known_solution.empty())
    require_one_per_column("known_solution", options.known_solution, model);
  for (std::size_t j = 0; j < options.known_solution.size(); ++j) {
    if (!std::isfinite(options.known_solution[j]))
      throw InputError("known_solution[" + std::to_string(j) + "] is not finite");
  }
  for (std::size_t j = 0; j < options.priorities.size(); ++j) {
    if (std::isnan(options.priorities[j])) throw InputError("priorities[" + std::to_string(j) + "] is NaN");
  }
  for (std::size_t j = 0; j < options.initial_point.size(); ++j) {
    if (std::isinf(options.initial_point[j]))
      throw InputError("initial_point[" + std::to_string(j) + "] is infinite");
  }
}

}  // namespace bough
