#include "bough/options_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "bough/output_file.h"
#include "options/setting_names.h"
#include "options/small_text.h"

namespace bough {
namespace {

using settings::Block;

// A word of a line: a name, a value or `=`.
struct Word {
  std::string text{};
  bool quoted = false;
  std::size_t begin = 0;  // its place in the line
  std::size_t end = 0;

  [[nodiscard]] bool is(std::string_view lower_case) const {
    const auto same = [](char given, char wanted) { return given == wanted || given - 'A' + 'a' == wanted; };
    return !quoted && std::equal(text.begin(), text.end(), lower_case.begin(), lower_case.end(), same);
  }
  [[nodiscard]] bool is_equals() const { return !quoted && text == "="; }
};

struct Line {
  std::int64_t number = 0;
  std::string_view text{};
  std::vector<Word> words{};
  bool open_quote = false;

  [[nodiscard]] bool begins_block() const { return !words.empty() && words.front().is("begin"); }
};

// Reads a quoted word that starts at `at`. A backslash takes a quote or a backslash after it literally.
Word quoted_word(Line& line, std::size_t at) {
  Word word{.quoted = true, .begin = at};
  const std::string_view text = line.text;
  for (++at; at < text.size() && text[at] != text[word.begin]; ++at) {
    const bool escape =
        text[at] == '\\' && at + 1 < text.size() && (text[at + 1] == '\\' || text[at + 1] == '"');
    word.text += text[escape ? ++at : at];
  }
  line.open_quote = at == text.size();
  word.end = std::min(at + 1, text.size());
  return word;
}

// `comment_line` is the line on which the open /* comment began, or 0.
void split_into_words(Line& line, std::int64_t& comment_line) {
  constexpr std::string_view kSeparators = " \t,;";
  const std::string_view text = line.text;
  std::size_t at = 0;
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    if (comment_line != 0) {
      const std::size_t close = rest.find("*/");
      if (close == std::string_view::npos) return;
      comment_line = 0;
      at += close + 2;
    } else if (rest.starts_with("/*")) {
      comment_line = line.number;
      at += 2;
    } else if (rest.front() == '#' || (rest.front() == '*' && line.words.empty())) {
      return;
    } else if (kSeparators.find(rest.front()) != std::string_view::npos) {
      ++at;
    } else if (rest.front() == '"' || rest.front() == '\'') {
      line.words.push_back(quoted_word(line, at));
      at = line.words.back().end;
    } else {
      const std::string_view run = rest.substr(0, rest.front() == '=' ? 1 : rest.find_first_of(" \t,;="));
      const std::string_view word = run.substr(0, run.find("/*"));
      line.words.push_back({std::string(word), false, at, at + word.size()});
      at += word.size();
    }
  }
}

std::vector<Line> lines_of(const std::vector<std::string>& texts, const std::string& file) {
  std::vector<Line> lines;
  std::int64_t number = 0;
  std::int64_t comment_line = 0;
  for (const std::string& text : texts) {
    Line line{++number, text};
    split_into_words(line, comment_line);
    if (!line.words.empty()) lines.push_back(std::move(line));
  }
  if (comment_line != 0) throw FileError(FileFault::syntax, file, comment_line, "this comment has no */");
  return lines;
}

// Reads the setting whose name is word `at`, and moves `at` past it.
Setting take_setting(const Line& line, std::size_t& at, Block block) {
  const std::vector<Word>& words = line.words;
  if (line.open_quote) throw InputError("a quotation is not closed");
  if (words[at].is_equals()) throw InputError("expected an option's name before '='");
  const std::string& name = words[at++].text;
  settings::require_known(name);
  const bool has_equals = at < words.size() && words[at].is_equals();
  if (has_equals) ++at;
  const bool is_text = settings::takes_text(name);
  if (at == words.size() && !(is_text && has_equals)) throw InputError(name + " has no value");
  if (!is_text || (at < words.size() && words[at].quoted))
    return settings::checked(name, words[at++].text, block);
  // Unquoted text runs to the end of the line, or to the next `NAME =`.
  const std::size_t first = at;
  while (at < words.size() && (at == first || at + 1 == words.size() || !words[at + 1].is_equals())) ++at;
  if (at == first) return settings::checked(name, "", block);
  return settings::checked(name, line.text.substr(words[first].begin, words[at - 1].end - words[first].begin),
                           block);
}

// Between blocks the classic format allows any text. Only a line that is plainly one of bough's counts there.
bool counts_between_blocks(const Line& line) {
  const std::vector<Word>& words = line.words;
  return words.size() == 3 && words[1].is_equals() && !settings::is_classic(words[0].text, words[2].text);
}

std::vector<Setting> settings_in(const std::vector<std::string>& texts, const std::string& file) {
  const std::vector<Line> lines = lines_of(texts, file);
  const auto first_block =
      std::find_if(lines.begin(), lines.end(), [](const Line& l) { return l.begins_block(); });
  std::vector<Setting> found;
  Block block = Block::solver;
  bool in_block = false;
  bool addressed = false;
  for (const Line& line : lines) {
    std::size_t at = 0;
    if (line.begins_block()) {
      block = settings::block_named(line.words.size() > 1 ? line.words[1].text : "");
      in_block = true;
      addressed = addressed || block != Block::foreign;
      at = 2;
    }
    if (!in_block && first_block != lines.end() && !counts_between_blocks(line)) continue;
    while (at < line.words.size()) {
      if (line.words[at].is("end")) {
        in_block = false;
        block = Block::solver;
        break;
      }
      if (block == Block::foreign) {
        ++at;
        continue;
      }
      try {
        found.push_back(take_setting(line, at, block));
      } catch (const InputError& error) {
        throw FileError(FileFault::syntax, file, line.number, error.what());
      }
      found.back().line = line.number;
    }
  }
  if (first_block != lines.end() && !addressed && found.empty()) {
    throw FileError(
        FileFault::section, file, first_block->number,
        "every block here is for another routine; expected `begin bough` or a classic name for it");
  }
  return found;
}

std::string as_written(const std::string& value) {
  if (!value.empty() && value.find_first_of(" \t,;=#*\"'") == std::string::npos) return value;
  std::string text = "\"";
  for (const char letter : value) {
    if (letter == '"' || letter == '\\') text += '\\';
    text += letter;
  }
  return text + '"';
}

double real_value(const Setting& setting) {
  double value = 0.0;
  std::from_chars(setting.value.data(), setting.value.data() + setting.value.size(), value);
  return value;
}

}  // namespace

std::vector<Setting> read_settings(const std::string& path) {
  const settings::SmallText text = settings::read_small_text(path);
  return settings_in(text.lines, text.name);
}

std::vector<Setting> parse_settings(std::string_view bytes, const std::string& name) {
  return settings_in(settings::parse_small_text(bytes, name).lines, name);
}

Setting make_setting(std::string_view name, std::string_view value) {
  return settings::checked(name, value, Block::solver);
}

Options apply_settings(const std::vector<Setting>& settings, Options base) {
  for (const Setting& setting : settings) {
    if (setting.name != "preset") continue;
    Options preset = preset_options(setting.value);
    preset.priorities = std::move(base.priorities);
    preset.initial_point = std::move(base.initial_point);
    base = std::move(preset);
  }
  const std::vector<OptionInfo> table = option_table();
  for (const Setting& setting : settings) {
    const auto is_named = [&setting](const OptionInfo& option) { return option.name == setting.name; };
    if (std::any_of(table.begin(), table.end(), is_named)) set_option(base, setting.name, setting.value);
  }
  return base;
}

ReadOptions apply_read_settings(const std::vector<Setting>& settings, ReadOptions base) {
  for (const Setting& setting : settings) {
    if (setting.name == "mps_problem") base.mps.problem = setting.value;
    if (setting.name == "mps_objective") base.mps.objective = setting.value;
    if (setting.name == "mps_rhs") base.mps.rhs = setting.value;
    if (setting.name == "mps_ranges") base.mps.ranges = setting.value;
    if (setting.name == "mps_bounds") base.mps.bounds = setting.value;
    if (setting.name == "default_lower") base.default_lower = real_value(setting);
    if (setting.name == "default_upper") base.default_upper = real_value(setting);
  }
  return base;
}

Options read_options(const std::string& path, Options base) {
  return apply_settings(read_settings(path), std::move(base));
}

std::string format_options(const Options& options, std::string_view preset, const ReadOptions& reading) {
  const Options base = preset_options(preset);
  std::string text = fmt::format(
      "# Options for bough. A line that starts with # shows the preset's value.\npreset = {}\n", preset);
  for (const OptionInfo& option : option_table()) {
    const std::string value = get_option(options, option.name);
    text += fmt::format("{}{} = {}\n", value == get_option(base, option.name) ? "# " : "", option.name,
                        as_written(value));
  }
  const auto add = [&text](std::string_view name, const std::string& value) {
    if (!value.empty()) text += fmt::format("{} = {}\n", name, as_written(value));
  };
  add("mps_problem", reading.mps.problem);
  add("mps_objective", reading.mps.objective);
  add("mps_rhs", reading.mps.rhs);
  add("mps_ranges", reading.mps.ranges);
  add("mps_bounds", reading.mps.bounds);
  if (reading.default_lower != 0.0) add("default_lower", fmt::format("{}", reading.default_lower));
  if (reading.default_upper) add("default_upper", fmt::format("{}", *reading.default_upper));
  return text;
}

void write_options(const std::string& path, const Options& options, std::string_view preset,
                   const ReadOptions& reading) {
  write_file(path, format_options(options, preset, reading));
}

}  // namespace bough
