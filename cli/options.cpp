// cli/options.cpp: `bough options`, which prints the options table for a terminal or as docs/options.md.
#include "bough/options.h"

#include <iostream>

#include "bough/error.h"
#include "commands.h"

namespace bough::cli {
namespace {

void print_plain() {
  for (const OptionInfo& option : option_table()) {
    const std::string value = get_option(Options{}, option.name);
    const std::string classic = get_option(classic_options(), option.name);
    std::cout << option.name << " = " << value << (classic == value ? "" : "  (classic: " + classic + ")")
              << "\n    " << option.help << "\n    Takes " << option.allowed << ".\n";
  }
}

void print_markdown() {
  const auto code = [](const std::string& text) { return text.empty() ? text : '`' + text + '`'; };
  std::cout
      << "# Options\n\n"
         "<!-- Generated: build/bough options --markdown > docs/options.md -->\n\n"
         "An option has one name everywhere: `--time-limit 60` as a flag, `time_limit = 60` in an\n"
         "[options file](command.md#options-files), `Options::time_limit` or `set_option()` in C++, and\n"
         "`bough_options_set()` in C. Names and choices take hyphens for underscores. The Classic column "
         "has\n"
         "the values that `--preset classic` changes.\n\n"
         "| Option | Meaning | Values | Default | Classic |\n| --- | --- | --- | --- | --- |\n";
  for (const OptionInfo& option : option_table()) {
    const std::string value = get_option(Options{}, option.name);
    const std::string classic = get_option(classic_options(), option.name);
    std::cout << "| " << code(option.name) << " | " << option.help << " | " << option.allowed << " | "
              << code(value) << " | " << code(classic == value ? "" : classic) << " |\n";
  }
}

}  // namespace

int run_options(const std::vector<std::string>& arguments) {
  const std::string flag = arguments.empty() ? "" : arguments.front();
  if (arguments.empty()) {
    print_plain();
  } else if (flag == "--markdown" && arguments.size() == 1) {
    print_markdown();
  } else if (flag == "--help" || flag == "-h") {
    std::cout
        << "Usage: bough options [--markdown]\n\nLists every option with its default, meaning and range.\n";
  } else {
    throw InputError("options takes only --markdown, not '" + arguments.back() + "'");
  }
  return kSuccess;
}

}  // namespace bough::cli
