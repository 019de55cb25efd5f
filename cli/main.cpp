// cli/main.cpp: picks the subcommand.
#include <array>
#include <iomanip>
#include <iostream>

#include "bough/solve.h"
#include "commands.h"
#include "heap.h"

namespace bough::cli {
namespace {

struct Command {
  std::string_view name;
  int (*run)(const std::vector<std::string>&);
  std::string_view usage;
  std::string_view purpose;
};

constexpr std::array kCommands{
    Command{"solve", run_solve, "[solve] FILE", "Solve an MPS or LP file; - is standard input."},
    Command{"batch", run_batch, "batch PATH...", "Solve a collection of models, and keep the results."},
    Command{"check", run_check, "check MODEL SOLUTION", "Check a solution file against a model."},
    Command{"convert", run_convert, "convert IN OUT", "Write a model as MPS or LP."},
    Command{"explain", run_explain, "explain FILE", "Say why a model is infeasible."},
    Command{"info", run_info, "info FILE", "Describe a model."},
    Command{"options", run_options, "options", "List the solver's options."},
    Command{"report", run_report, "report DIR...", "Compare the results of batches."},
};

void print_usage(std::ostream& out) {
  constexpr int kUsageWidth = 23;
  out << "bough solves linear and quadratic programs, with or without integers, on every core.\n\nUsage:\n";
  for (const Command& command : kCommands) {
    out << "  bough " << std::left << std::setw(kUsageWidth) << command.usage << command.purpose << '\n';
  }
  out << "  bough --version\n\nExamples:\n"
         "  bough model.mps.gz --time-limit 60 --solution model.sol\n"
         "  bough solve model.lp --threads 4 --json\n"
         "  bough batch models/ --time-limit 60 --out results\n\n"
         "`bough COMMAND --help` lists a command's flags.\n";
}

int dispatch(std::vector<std::string> arguments) {
  if (arguments.empty()) {
    print_usage(std::cerr);
    return kBadInput;
  }
  if (arguments.front() == "help" && arguments.size() > 1) arguments = {arguments[1], "--help"};
  const std::string& first = arguments.front();
  if (first == "--help" || first == "-h" || first == "help") {
    print_usage(std::cout);
    return kSuccess;
  }
  if (first == "--version") {
    std::cout << "bough " << version() << '\n';
    return kSuccess;
  }
  for (const Command& command : kCommands) {
    if (first == command.name) return command.run({arguments.begin() + 1, arguments.end()});
  }
  return run_solve(arguments);
}

}  // namespace
}  // namespace bough::cli

int main(int count, char** words) {
  bough::cli::prepare_heap();
  return bough::cli::exit_code_of([&] { return bough::cli::dispatch({words + 1, words + count}); });
}
