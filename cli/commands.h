// cli/commands.h: the subcommands, a file each. `arguments` are those after the subcommand's name.
//
// Each returns the exit code. exit_code_of() turns an InputError or a bad flag into kBadInput, and any other
// exception into kFailure.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace bough::cli {

inline constexpr int kSuccess = 0;
inline constexpr int kFailure = 1;
inline constexpr int kBadInput = 2;
inline constexpr int kContradiction = 3;  // of a known answer

int exit_code_of(const std::function<int()>& command);

int run_solve(const std::vector<std::string>& arguments);
int run_batch(const std::vector<std::string>& arguments);
int run_check(const std::vector<std::string>& arguments);
int run_convert(const std::vector<std::string>& arguments);
int run_explain(const std::vector<std::string>& arguments);
int run_info(const std::vector<std::string>& arguments);
int run_options(const std::vector<std::string>& arguments);
int run_report(const std::vector<std::string>& arguments);

}  // namespace bough::cli
