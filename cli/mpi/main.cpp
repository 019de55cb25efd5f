// cli/mpi/main.cpp: `bough-mpi`. The first rank runs the command, and the others serve it.
#include <cstdio>

#include "batch/local_runner.h"
#include "bough/error.h"
#include "commands.h"
#include "farm.h"
#include "searcher.h"
#include "shared_solve.h"

namespace bough::cli {
namespace {

constexpr const char* kUsage = R"(bough-mpi runs bough on many machines, which must share the files.

Usage:
  mpirun -n N bough-mpi batch PATH... --out DIR    Give each rank one model at a time, or --jobs of them.
  mpirun -n N bough-mpi solve FILE                 Split one search tree among the ranks.
  bough-mpi --version

The flags are those of `bough batch` and `bough solve`. --threads counts for each rank, and is 1 by default.
)";

int supervise(Post& post, const std::string& command, const std::vector<std::string>& arguments) {
  if (command == "batch") return supervise_batch(post, arguments);
  if (command == "solve") return supervise_search(post, arguments);
  throw InputError("expected batch or solve; see bough-mpi --help");
}

void serve(Post& post, const std::string& command, const std::vector<std::string>& arguments) {
  try {
    if (command == "batch") serve_batch(post);
    if (command == "solve") serve_search(post, arguments);
  } catch (const std::exception& error) {
    post.send(kSupervisor, Message(Topic::failure).put_all(std::string(error.what())));
  }
}

int run_rank(std::vector<std::string> arguments) {
  const std::string command = arguments.empty() ? "" : arguments.front();
  if (command == "--version")
    return std::printf("bough-mpi %s\n", std::string(version()).c_str()) < 0 ? kFailure : kSuccess;
  if (command.empty() || command == "--help" || command == "-h") {
    std::fputs(kUsage, command.empty() ? stderr : stdout);
    return command.empty() ? kBadInput : kSuccess;
  }
  arguments.erase(arguments.begin());
  block_signals();  // before MPI starts its threads
  Post post;
  if (post.rank() == kSupervisor) return exit_code_of([&] { return supervise(post, command, arguments); });
  serve(post, command, arguments);
  return kSuccess;
}

}  // namespace
}  // namespace bough::cli

int main(int count, char** words) {
  return bough::cli::exit_code_of([&] { return bough::cli::run_rank({words + 1, words + count}); });
}
