#include "file_command.h"

#include <algorithm>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/variables_map.hpp>
#include <iostream>

#include "read_flags.h"

namespace bough::cli {

std::optional<std::vector<std::string>> parse_arguments(FileCommand& command,
                                                        const std::vector<std::string>& arguments,
                                                        ReadOptions& reading) {
  namespace po = boost::program_options;
  command.flags.add_options()("help,h", "Print this help.");
  command.flags.add(read_flags(reading));
  constexpr int kStyle = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  const po::parsed_options parsed =
      po::command_line_parser(arguments).options(command.flags).style(kStyle).run();
  po::variables_map given;
  po::store(parsed, given);

  std::string usage = "bough " + std::string(command.name);
  for (const std::string_view file : command.files) usage.append(" ").append(file);
  if (given.contains("help")) {
    std::cout << "Usage: " << usage << " [FLAG]...\n\n" << command.purpose << "\n\n" << command.flags;
    return std::nullopt;
  }
  po::notify(given);
  std::vector<std::string> paths = po::collect_unrecognized(parsed.options, po::include_positional);
  if (paths.size() != command.files.size()) {
    throw InputError("expected `" + usage + "`; see bough " + std::string(command.name) + " --help");
  }
  return paths;
}

std::string shown_name(const std::string& name, char letter, int index) {
  if (name.empty()) return letter + std::to_string(index + 1);
  std::string shown = name;
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
  return '\'' + shown + '\'';
}

}  // namespace bough::cli
