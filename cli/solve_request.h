// cli/solve_request.h: what the arguments of `bough solve` ask for.
//
// Options are layered: the preset, then the options file, then the flags.
#pragma once

#include <string>
#include <vector>

#include "bough/model_file.h"
#include "bough/options.h"

namespace bough::cli {

// An empty path means that its flag was not given.
struct SolveRequest {
  bool help = false;
  bool json = false;
  std::string model_path{};
  std::string priorities_path{};
  std::string initial_point_path{};
  std::string solution_path{};
  std::string node_log_path{};
  std::string saved_options_path{};
  std::string preset = "default";
  Options options{};
  ReadOptions reading{};
};

// Reads the options file, if one is named. Throws InputError or boost::program_options::error.
[[nodiscard]] SolveRequest parse_solve_request(const std::vector<std::string>& arguments);

[[nodiscard]] std::string solve_help();

}  // namespace bough::cli
