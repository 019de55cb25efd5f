// cli/exit_code.cpp: turns whatever a command throws into a message and an exit code.
#include <boost/program_options/errors.hpp>
#include <csignal>
#include <cstdio>
#include <iostream>

#include "bough/file_error.h"
#include "commands.h"

namespace bough::cli {
namespace {

int complain(std::string_view prefix, std::string_view message, int code) {
  std::cerr << prefix << message << '\n';
  return code;
}

}  // namespace

int exit_code_of(const std::function<int()>& command) {
  // Passing a limit on file size should fail the write, as a full disk does, and not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const int code = command();
    const bool printed = std::cout.flush() && std::fflush(stdout) == 0;
    return printed || code != kSuccess ? code : complain("bough: ", "cannot write standard output", kFailure);
  } catch (const FileError& error) {
    return complain("", error.what(), kBadInput);
  } catch (const InputError& error) {
    return complain("bough: ", error.what(), kBadInput);
  } catch (const boost::program_options::error& error) {
    return complain("bough: ", error.what(), kBadInput);
  } catch (const std::bad_alloc&) {
    return complain("bough: ", "out of memory", kFailure);
  } catch (const std::exception& error) {
    return complain("bough: ", error.what(), kFailure);
  }
}

}  // namespace bough::cli
