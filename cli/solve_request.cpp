#include "solve_request.h"

#include <sys/stat.h>

#include <algorithm>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/variables_map.hpp>
#include <cstdlib>
#include <map>
#include <set>
#include <sstream>

#include "bough/options_file.h"
#include "read_flags.h"

namespace bough::cli {
namespace {

namespace po = boost::program_options;

constexpr unsigned kHelpWidth = 110;

std::string hyphenated(std::string name) {
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

po::typed_value<std::string>* text_value(const char* placeholder) {
  return po::value<std::string>()->value_name(placeholder);
}

po::options_description command_flags() {
  po::options_description flags("Input and output", kHelpWidth);
  const auto add = [&flags](const char* name, const char* placeholder, const char* help) {
    flags.add_options()(name, text_value(placeholder), help);
  };
  add("solution", "OUT", "Write the solution, if there is one, in MIPLIB's format.");
  flags.add_options()("json", "Print the result as one JSON object, and all else on standard error.");
  add("node-log", "OUT", "Write a JSON line for each solved node.");
  add("report", "OUT", "Write a web page that shows how the solve went.");
  add("checkpoint", "OUT", "Save the search here from time to time, and when it stops or ends.");
  add("resume", "FILE", "Carry on from this checkpoint, with any number of threads.");
  add("initial-point", "FILE", "Start from this solution file, which may be partial.");
  add("known-solution", "FILE", "For debugging: warn of the first deduction that excludes this solution.");
  add("priorities", "FILE", "Branching priorities, as NAME VALUE lines; the larger goes first.");
  add("preset", "NAME", "Start from the `default` options or the `classic` ones.");
  add("options", "FILE", "Read options from a file. Flags override it.");
  add("write-options", "OUT", "Save the options in force. FILE may then be left out.");
  flags.add_options()("help,h", "Print this help.");
  return flags;
}

const char* placeholder(OptionInfo::Kind kind) {
  switch (kind) {
    case OptionInfo::Kind::boolean:
      return "[on|off]";
    case OptionInfo::Kind::integer:
      return "N";
    case OptionInfo::Kind::real:
      return "X";
    case OptionInfo::Kind::choice:
      return "NAME";
    case OptionInfo::Kind::text:
      break;
  }
  return "OUT";
}

po::options_description table_flags() {
  po::options_description flags("The solver (`bough options` has the ranges)", kHelpWidth);
  for (const OptionInfo& option : option_table()) {
    std::string help = option.help;
    if (option.kind == OptionInfo::Kind::choice) help += " One of " + option.allowed + '.';
    const std::string value = get_option(Options{}, option.name);
    if (!value.empty()) help += " Default: " + value + '.';
    flags.add_options()(hyphenated(option.name).c_str(), text_value(placeholder(option.kind)), help.c_str());
  }
  return flags;
}

bool is_value_of(const std::string& option, const std::string& word) {
  try {
    Options scratch;
    set_option(scratch, option, word);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

// Spells each flag's name with hyphens, and gives each switch its value: the next word only if that is a word
// such as `off`, so that a bare switch does not swallow the file's name.
std::vector<std::string> normalized(const std::vector<std::string>& arguments) {
  std::set<std::string> switches;
  for (const OptionInfo& option : option_table()) {
    if (option.kind == OptionInfo::Kind::boolean) switches.insert(hyphenated(option.name));
  }
  std::vector<std::string> words;
  for (auto word = arguments.begin(); word != arguments.end(); ++word) {
    if (*word == "--") {
      words.insert(words.end(), word, arguments.end());
      break;
    }
    if (!word->starts_with("--")) {
      words.push_back(*word);
      continue;
    }
    const std::size_t name_end = std::find(word->begin(), word->end(), '=') - word->begin();
    words.push_back(hyphenated(word->substr(0, name_end)) + word->substr(name_end));
    const std::string name = words.back().substr(2);
    if (!switches.contains(name)) continue;
    const bool has_value = word + 1 != arguments.end() && is_value_of(name, word[1]);
    words.back() += '=' + (has_value ? *++word : "on");
  }
  return words;
}

po::parsed_options parse_words(const std::vector<std::string>& words, const po::options_description& flags) {
  // No abbreviations: a new option must not break a script that relied on one.
  constexpr int kStyle = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  try {
    return po::command_line_parser(words).options(flags).style(kStyle).run();
  } catch (const po::unknown_option& error) {
    std::vector<std::string> names;
    for (const auto& flag : flags.options()) names.push_back(flag->long_name());
    const std::string given = error.get_option_name().substr(0, error.get_option_name().find('='));
    const std::string bare = given.substr(std::min(given.find_first_not_of('-'), given.size()));
    throw InputError("unknown flag '" + given + "'; the nearest is '--" + nearest_option_name(bare, names) +
                     "'");
  }
}

// Stores the flags, of which the last of each name counts, and returns the other words.
std::vector<std::string> store_flags(po::parsed_options parsed, po::variables_map& given) {
  std::vector<std::string> files;
  std::map<std::string, po::option> last;
  for (const po::option& word : parsed.options) {
    if (word.position_key >= 0) {
      files.push_back(word.value.front());
    } else {
      last.insert_or_assign(word.string_key, word);
    }
  }
  parsed.options.clear();
  for (const auto& entry : last) parsed.options.push_back(entry.second);
  po::store(parsed, given);
  return files;
}

std::string text_of(const po::variables_map& given, const std::string& flag) {
  if (!given.contains(flag)) return "";
  const auto& text = given[flag].as<std::string>();
  if (text.empty()) throw InputError("--" + flag + " cannot be empty");
  return text;
}

void apply_options_file(const std::string& path, bool preset_is_given, SolveRequest& request) {
  std::vector<Setting> settings = read_settings(path);
  if (preset_is_given)
    std::erase_if(settings, [](const Setting& setting) { return setting.name == "preset"; });
  request.options = apply_settings(settings, request.options);
  request.reading = apply_read_settings(settings, request.reading);
  for (const Setting& setting : settings) {
    if (setting.name == "preset") request.preset = setting.value;
    if (setting.name == "objective_form" || setting.name == "hessian_rows") {
      print_warning(path + ':' + std::to_string(setting.line) + ": warning: " + setting.name +
                    " has no effect here, because the model's file gives the objective");
    }
  }
}

bool is_same_file(const std::string& first, const std::string& second) {
  struct stat a {};
  struct stat b {};
  return stat(first.c_str(), &a) == 0 && stat(second.c_str(), &b) == 0 && S_ISREG(a.st_mode) &&
         a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

void refuse_clashing_paths(const SolveRequest& request, const std::string& options_path) {
  const std::multiset<std::string> inputs{request.model_path,      options_path,
                                          request.priorities_path, request.initial_point_path,
                                          request.resume_path,     request.known_solution_path};
  if (inputs.count("-") > 1) throw InputError("only one file can come from standard input");
  const std::multiset<std::string> outputs{
      request.solution_path,   request.node_log_path, request.saved_options_path, request.options.output_file,
      request.checkpoint_path, request.page_path,     request.json ? "-" : ""};
  if (request.checkpoint_path == "-") throw InputError("a checkpoint cannot go to standard output");
  for (const std::string& path : outputs) {
    if (path == "-" && outputs.count(path) > 1) throw InputError("only one output can go to standard output");
    if (path.empty() || path == "-" || path.starts_with("/dev/")) continue;
    if (outputs.count(path) > 1) throw InputError("two outputs would go to " + path);
    if (is_same_file(path, request.model_path))
      throw InputError("an output would overwrite the model " + path);
  }
}

po::options_description own_flags(const FlagSet& set) {
  po::options_description flags("Flags", kHelpWidth);
  for (const OwnFlag& flag : set.own) flags.add_options()(flag.name, text_value(flag.placeholder), flag.help);
  flags.add_options()("help,h", "Print this help.");
  return flags;
}

}  // namespace

SolveRequest parse_solve_request(const std::vector<std::string>& arguments) {
  SolveRequest request;
  po::options_description flags;
  flags.add(command_flags()).add(table_flags()).add(read_flags(request.reading));
  po::variables_map given;
  const std::vector<std::string> files = store_flags(parse_words(normalized(arguments), flags), given);
  request.help = given.contains("help");
  if (request.help) return request;

  request.json = given.contains("json");
  request.priorities_path = text_of(given, "priorities");
  request.initial_point_path = text_of(given, "initial-point");
  request.known_solution_path = text_of(given, "known-solution");
  request.solution_path = text_of(given, "solution");
  request.node_log_path = text_of(given, "node-log");
  request.page_path = text_of(given, "report");
  request.checkpoint_path = text_of(given, "checkpoint");
  request.resume_path = text_of(given, "resume");
  request.saved_options_path = text_of(given, "write-options");
  if (files.size() > 1) {
    throw InputError("expected one model, but got '" + files[0] + "' and '" + files[1] +
                     "'; see bough --help");
  }
  if (!files.empty()) request.model_path = files.front();
  if (request.model_path.empty() && (request.saved_options_path.empty() || request.json)) {
    throw InputError("no model file is given; see bough solve --help");
  }

  if (given.contains("preset")) request.preset = text_of(given, "preset");
  request.options = preset_options(request.preset);
  const std::string options_path = text_of(given, "options");
  if (!options_path.empty()) apply_options_file(options_path, given.contains("preset"), request);
  for (const OptionInfo& option : option_table()) {
    const std::string flag = hyphenated(option.name);
    if (given.contains(flag)) set_option(request.options, option.name, given[flag].as<std::string>());
  }
  po::notify(given);
  refuse_clashing_paths(request, options_path);
  return request;
}

// To the classic readers, an integer column without bounds is not binary.
ReadOptions read_options_for(const SolveRequest& request) {
  ReadOptions reading = request.reading;
  if (request.preset == "classic" && !reading.default_upper) reading.default_upper = kInfinity;
  return reading;
}

std::string solve_help() {
  ReadOptions unused;
  std::ostringstream text;
  text << "Usage: bough [solve] FILE [FLAG]...\n\n"
          "Solves an MPS or LP file, compressed or not; - is standard input. Ctrl-C stops the search, and "
          "the best\n"
          "solution is still reported and written. Exit code: 0 if the solve ended, whatever its status; 2 "
          "for bad\n"
          "input or usage; 1 for anything else.\n\n"
       << command_flags() << '\n'
       << table_flags() << '\n'
       << read_flags(unused);
  return text.str();
}

SortedArguments sort_arguments(const std::vector<std::string>& arguments, const FlagSet& flags) {
  ReadOptions unused;
  const po::options_description own = own_flags(flags);
  po::options_description all;
  all.add(own);
  if (flags.has_options) {
    all.add(table_flags()).add(read_flags(unused)).add_options()("preset", text_value("NAME"));
  }
  SortedArguments sorted;
  for (const po::option& word : parse_words(normalized(arguments), all).options) {
    if (word.position_key >= 0) {
      sorted.files.push_back(word.value.front());
    } else if (word.string_key == "help") {
      sorted.help = true;
    } else if (own.find_nothrow(word.string_key, false) == nullptr) {
      sorted.options.insert(sorted.options.end(), word.original_tokens.begin(), word.original_tokens.end());
    } else if (word.value.front().empty()) {
      throw InputError("--" + word.string_key + " cannot be empty");
    } else {
      sorted.own.emplace_back(word.string_key, word.value.front());
    }
  }
  return sorted;
}

std::string SortedArguments::value_of(std::string_view flag) const {
  const auto last = std::find_if(own.rbegin(), own.rend(), [flag](auto& one) { return one.first == flag; });
  return last == own.rend() ? "" : last->second;
}

double SortedArguments::number_of(std::string_view flag, double least, double otherwise) const {
  const std::string text = value_of(flag);
  if (text.empty()) return otherwise;
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (*end == '\0' && value >= least && value < kInfinity) return value;
  std::ostringstream message;
  message << "--" << flag << " cannot be '" << text << "'; expected a number of at least " << least;
  throw InputError(message.str());
}

std::string describe(const FlagSet& flags) {
  std::ostringstream text;
  text << own_flags(flags);
  return text.str();
}

}  // namespace bough::cli
