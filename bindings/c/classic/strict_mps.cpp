#include "classic/strict_mps.h"

#include <fmt/core.h>

#include <algorithm>

#include "boundary.h"
#include "classic/standard_input.h"
#include "classic/structures.h"

namespace bough::c {
namespace {

bough_code code_of(FileFault fault) {
  switch (fault) {
    case FileFault::unreadable:
      return BOUGH_CANNOT_READ;
    case FileFault::truncated:
      return BOUGH_MPS_UNFINISHED;
    case FileFault::no_line_end:
      return BOUGH_MPS_CUT_IN_LINE;
    case FileFault::section:
      return BOUGH_MPS_BAD_SECTION;
    case FileFault::syntax:
      return BOUGH_MPS_BAD_LINE;
    case FileFault::number:
      return BOUGH_MPS_BAD_NUMBER;
    case FileFault::row_type:
      return BOUGH_MPS_BAD_ROW_TYPE;
    case FileFault::bound_type:
      return BOUGH_MPS_BAD_BOUND_TYPE;
    case FileFault::bound_value:
      return BOUGH_MPS_BAD_BOUND_VALUE;
    case FileFault::marker:
      return BOUGH_MPS_BAD_MARKER;
    case FileFault::unknown_row:
      return BOUGH_MPS_UNDECLARED_ROW;
    case FileFault::unknown_column:
      return BOUGH_MPS_UNDECLARED_COLUMN;
    case FileFault::repeated_name:
      return BOUGH_MPS_ROW_TWICE;
    case FileFault::split_column:
      return BOUGH_MPS_COLUMN_IN_PIECES;
    case FileFault::row_name:
      return BOUGH_MPS_BAD_ROW_NAME;
    case FileFault::column_name:
      return BOUGH_MPS_BAD_COLUMN_NAME;
    case FileFault::set_name:
      return BOUGH_MPS_BAD_SET_NAME;
    case FileFault::no_rows:
      return BOUGH_MPS_ROWS_EMPTY;
    case FileFault::no_columns:
      return BOUGH_MPS_COLUMNS_EMPTY;
    case FileFault::missing_problem:
      return BOUGH_MPS_PROBLEM_NOT_FOUND;
    case FileFault::missing_objective:
      return BOUGH_MPS_OBJECTIVE_NOT_FOUND;
    case FileFault::missing_rhs:
    case FileFault::missing_ranges:
    case FileFault::missing_bounds:
      return BOUGH_MPS_SET_NOT_FOUND;
    default:
      return BOUGH_BAD_FILE;
  }
}

// Standard input as far as the ENDATA of the wanted problem, or of the first.
std::string problem_on_standard_input(const std::string& wanted) {
  constexpr std::size_t kNameColumn = 14;
  return standard_input_until([&wanted, found = wanted.empty()](std::string_view line) mutable {
    if (line.starts_with("NAME ") && line.size() > kNameColumn) {
      const std::string_view name = line.substr(kNameColumn, kLongestName);
      found = found || name.substr(0, name.find_last_not_of(" \r\n") + 1) == wanted;
    }
    return found && line.starts_with("ENDATA");
  });
}

}  // namespace

StrictFile read_strict_mps(const StrictRequest& request) {
  const double lower = request.default_lower;
  const double upper = request.default_upper;
  if (!(lower <= upper) || lower >= kClassicInfinity || upper <= -kClassicInfinity) {
    throw Failure(BOUGH_DEFAULT_BOUNDS_CROSS,
                  fmt::format("there is no finite value between default_lower = {} and default_upper = {}",
                              lower, upper));
  }
  StrictFile file;
  ReadOptions options{.mps = request.names,
                      .default_lower = lower,
                      .default_upper = upper,
                      .keep_free_rows = true,
                      .rules = request.rules};
  options.on_warning = [&file](const std::string& warning) { file.warnings.push_back(warning); };
  if (request.echo) {
    options.on_line = [&request](std::int64_t number, std::string_view text) {
      request.echo(fmt::format("{:>6}  {}\n", number, text));
    };
  }
  const std::string path = request.path == nullptr ? "" : request.path;
  try {
    file.model = path.empty() || path == "-" ? parse_model(problem_on_standard_input(request.names.problem),
                                                           kStandardInputName, options, &file.summary)
                                             : read_model(path, options, &file.summary);
  } catch (const FileError& error) {
    throw Failure(code_of(error.fault()), error.what(), error.line());
  }
  if (file.model.offset != 0.0) {
    file.warnings.push_back(
        fmt::format("warning: the objective's constant, {}, is left out", file.model.offset));
  }
  return file;
}

std::string chosen_name(const char* array, std::string_view argument) {
  require(array, argument);
  std::string name(array, strnlen(array, kLongestName));
  name.erase(name.find_last_not_of(' ') + 1);
  const auto allowed = [](char letter) {
    return (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') ||
           (letter >= 'A' && letter <= 'Z') ||
           std::string_view("+-*:$. ").find(letter) != std::string_view::npos;
  };
  if (!name.starts_with(' ') && std::all_of(name.begin(), name.end(), allowed)) return name;
  throw Failure(BOUGH_BAD_CHOSEN_NAME,
                fmt::format("{} is '{}'; it must hold only letters, digits, + - * : $ . and inner blanks",
                            argument, name));
}

std::string summary_text(const StrictFile& file) {
  const std::vector<Column>& columns = file.model.columns;
  const auto integers = std::count_if(columns.begin(), columns.end(),
                                      [](const Column& c) { return c.type == ColumnType::integer; });
  const MpsNames& names = file.summary.mps;
  std::string text;
  for (const std::string& warning : file.warnings) text += warning + '\n';
  const auto named = [](const std::string& name) { return name.empty() ? "(blank)" : name; };
  return text + "\nRead\n" + parameter_line("lines", std::to_string(file.summary.lines)) +
         parameter_line("columns", std::to_string(columns.size())) +
         parameter_line("integer columns", std::to_string(integers)) +
         parameter_line("rows, with the objective", std::to_string(file.model.rows.size() + 1)) +
         parameter_line("problem", named(names.problem)) +
         parameter_line("objective", named(names.objective)) + parameter_line("RHS set", named(names.rhs)) +
         parameter_line("RANGES set", named(names.ranges)) +
         parameter_line("BOUNDS set", named(names.bounds));
}

}  // namespace bough::c
