// cli/solve_request.h: what the arguments of `bough solve` ask for.
//
// Options are layered: the preset, then the options file, then the flags.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "bough/model_file.h"
#include "bough/solve.h"

namespace bough::cli {

// An empty path means that its flag was not given.
struct SolveRequest {
  bool help = false;
  bool json = false;
  std::string model_path{};
  std::string priorities_path{};
  std::string initial_point_path{};
  std::string known_solution_path{};
  std::string solution_path{};
  std::string node_log_path{};
  std::string page_path{};
  std::string saved_options_path{};
  std::string checkpoint_path{};
  std::string resume_path{};
  std::string preset = "default";
  Options options{};
  ReadOptions reading{};
};

// Reads the options file, if one is named. Throws InputError or boost::program_options::error.
[[nodiscard]] SolveRequest parse_solve_request(const std::vector<std::string>& arguments);

[[nodiscard]] std::string solve_help();

[[nodiscard]] ReadOptions read_options_for(const SolveRequest& request);

// `bough solve`, with this function in the place of solve(). Returns the exit code.
using SolveFunction =
    std::function<Result(const Model&, const Options&, const Callbacks&, const std::stop_token&)>;
[[nodiscard]] int run_solve_request(const SolveRequest& request, const SolveFunction& solver);

// For the commands that have flags of their own, each with a value, and may share those that set options.
struct OwnFlag {
  const char* name;
  const char* placeholder;
  const char* help;
};
struct FlagSet {
  std::vector<OwnFlag> own{};
  bool has_options = false;  // also --preset, the solver's options and the flags for reading a model
};
struct SortedArguments {
  bool help = false;
  std::vector<std::string> files{};
  std::vector<std::pair<std::string, std::string>> own{};  // names and values, in the order given
  std::vector<std::string> options{};                      // words for parse_solve_request()

  // The value of the last flag of that name; empty without one.
  [[nodiscard]] std::string value_of(std::string_view flag) const;
  // The same as a number. Throws InputError unless it is finite and at least `least`.
  [[nodiscard]] double number_of(std::string_view flag, double least, double otherwise) const;
};

[[nodiscard]] SortedArguments sort_arguments(const std::vector<std::string>& arguments, const FlagSet& flags);
[[nodiscard]] std::string describe(const FlagSet& flags);  // the own flags, for a command's help

}  // namespace bough::cli
