// cli/file_command.h: the command line of a subcommand that reads a model and does not solve it.
#pragma once

#include <boost/program_options/options_description.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bough/model_file.h"

namespace bough::cli {

struct FileCommand {
  std::string_view name;
  std::vector<std::string_view> files;  // what the usage calls them
  std::string_view purpose;
  boost::program_options::options_description flags{"Flags", 110};  // besides those for reading the model
};

// Stores the flags and returns a path for each of the command's files; nothing if it printed the help
// instead.
[[nodiscard]] std::optional<std::vector<std::string>> parse_arguments(
    FileCommand& command, const std::vector<std::string>& arguments, ReadOptions& reading);

// The item's name in quotes or, if it has none, `letter` and its number as files have them.
[[nodiscard]] std::string shown_name(const std::string& name, char letter, int index);

}  // namespace bough::cli
