#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <unordered_map>

#include "bough/options_file.h"
#include "options/small_text.h"

namespace bough {
namespace {

constexpr std::string_view kBlanks = " \t";
constexpr std::size_t kLongestShown = 80;

std::string_view without_blanks(std::string_view text) {
  const std::size_t first = text.find_first_not_of(kBlanks);
  return first == std::string_view::npos ? ""
                                         : text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

std::optional<double> finite_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0.0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::vector<double> priorities_in(const settings::SmallText& text, const Model& model) {
  std::vector<std::string> names;
  names.reserve(model.columns.size());
  std::unordered_map<std::string_view, std::size_t> index;
  for (const Column& column : model.columns) {
    names.push_back(column.name.empty() ? fmt::format("C{}", names.size() + 1) : column.name);
    index.emplace(names.back(), names.size() - 1);
  }
  std::vector<double> priorities(names.size(), 0.0);
  std::vector<std::int64_t> given_on(names.size(), 0);
  std::int64_t number = 0;
  for (const std::string& whole_line : text.lines) {
    ++number;
    const std::string_view line = without_blanks(whole_line);
    // The value is the last word, because a name may hold blanks.
    const std::size_t gap = line.find_last_of(kBlanks);
    const std::string_view name = without_blanks(line.substr(0, gap));
    const auto column = index.find(name);
    if (line.empty() || (column == index.end() && (line.front() == '#' || line.front() == '*'))) continue;
    if (gap == std::string_view::npos) {
      throw FileError(FileFault::syntax, text.name, number, "expected a column's name and then its priority");
    }
    const std::optional<double> value = finite_number(line.substr(gap + 1));
    if (!value) {
      throw FileError(
          FileFault::number, text.name, number,
          fmt::format("the priority '{}' is not a finite number", line.substr(gap + 1, kLongestShown)));
    }
    if (column == index.end()) {
      const std::string hint =
          names.empty() ? "" : "; the nearest is '" + nearest_option_name(name, names) + "'";
      throw FileError(FileFault::unknown_column, text.name, number,
                      fmt::format("the model has no column '{}'{}", name.substr(0, kLongestShown), hint));
    }
    if (given_on[column->second] != 0) {
      throw FileError(FileFault::repeated_name, text.name, number,
                      fmt::format("'{}' already has a priority, on line {}", name, given_on[column->second]));
    }
    given_on[column->second] = number;
    priorities[column->second] = *value;
  }
  return priorities;
}

}  // namespace

std::vector<double> read_priorities(const std::string& path, const Model& model) {
  return priorities_in(settings::read_small_text(path), model);
}

std::vector<double> parse_priorities(std::string_view bytes, const std::string& name, const Model& model) {
  return priorities_in(settings::parse_small_text(bytes, name), model);
}

}  // namespace bough
