// bough/options_file.h: options files and priorities files. docs/command.md has their syntax.
//
// "-" is standard input or output. Readers throw FileError; parse_*() take a file's bytes, and call it
// `name`.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "bough/model_file.h"
#include "bough/options.h"

#pragma GCC visibility push(default)
namespace bough {

// `base` with the file's settings applied. A `preset` line, wherever it stands, first replaces every named
// option of `base`.
[[nodiscard]] Options read_options(const std::string& path, Options base = {});

// One checked setting, in bough's own spelling whatever the file's. Besides the options of option_table() and
// `preset`, a file can hold these, which apply_settings() passes over:
//   for a model's reader   mps_problem, mps_objective, mps_rhs, mps_ranges, mps_bounds, default_lower,
//   default_upper for the classic C calls only   objective_form, hessian_rows, and the names that start with
//   reader_
struct Setting {
  std::string name{};
  std::string value{};
  std::int64_t line = 0;
  bool operator==(const Setting&) const = default;
};

// read_options() in two steps, for a caller who wants the other settings too.
[[nodiscard]] std::vector<Setting> read_settings(const std::string& path);
[[nodiscard]] std::vector<Setting> parse_settings(std::string_view bytes,
                                                  const std::string& name = "options");
[[nodiscard]] Options apply_settings(const std::vector<Setting>& settings, Options base = {});
[[nodiscard]] ReadOptions apply_read_settings(const std::vector<Setting>& settings, ReadOptions base = {});
// What the line `name = value` would give. Throws InputError.
[[nodiscard]] Setting make_setting(std::string_view name, std::string_view value);

// A file that reads back as `options`: the preset, the options that differ from it, and the rest as comments.
[[nodiscard]] std::string format_options(const Options& options, std::string_view preset = "default",
                                         const ReadOptions& reading = {});
// Writes that text whole or not at all. Throws OutputError.
void write_options(const std::string& path, const Options& options, std::string_view preset = "default",
                   const ReadOptions& reading = {});

// Options::priorities from lines of `NAME VALUE`. A column that is not listed gets 0.
[[nodiscard]] std::vector<double> read_priorities(const std::string& path, const Model& model);
[[nodiscard]] std::vector<double> parse_priorities(std::string_view bytes, const std::string& name,
                                                   const Model& model);

}  // namespace bough
#pragma GCC visibility pop
