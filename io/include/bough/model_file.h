// bough/model_file.h: reads and writes models as MPS or CPLEX LP files. docs/formats.md has the dialects.
//
// Format, compression (gzip, bzip2, zstd) and encoding are recognised by content, never by the file's name.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "bough/file_error.h"
#include "bough/model.h"

#pragma GCC visibility push(default)
namespace bough {

enum class ModelFormat : std::uint8_t { mps, lp };

// The parts of an MPS file that make up one model.
struct MpsNames {
  std::string problem{};
  std::string objective{};
  std::string rhs{};
  std::string ranges{};
  std::string bounds{};
};

// The classic rules take only MPSX: fixed fields, no blank lines, upper-case keywords, names of letters,
// digits and "+-*:$. ", the bound types LO, UP, FX, FR, MI, PL, BV and UI, an objective row, a column, and
// the sections NAME, ROWS, COLUMNS, RHS, [RANGES], [BOUNDS], ENDATA in that order. Marker integers get the
// default bounds.
enum class MpsRules : std::uint8_t {
  lenient,
  classic_dense,
  classic_sparse,  // also refuses a split column, a value after BV, and a last line without its end
};

struct ReadOptions {
  MpsNames mps{};                // an empty name picks the first of its kind
  std::optional<Sense> sense{};  // replaces the file's
  // The bounds of a column for which the file states none; infinite from 1e20. Without `default_upper` there
  // is no upper bound, except that an MPS marker integer with no BOUNDS line is binary.
  double default_lower = 0.0;
  std::optional<double> default_upper{};
  bool keep_free_rows = false;  // keeps the N rows other than the objective, as rows without bounds
  ReadLimits limits{};
  MpsRules rules = MpsRules::lenient;
  WarningHandler on_warning{};
  // Gets each line of an MPS file, without its end, before it is interpreted. Lines are numbered from 1.
  std::function<void(std::int64_t number, std::string_view text)> on_line{};
  // Asked after every 64 kB of text. Returning true ends the reading with FileFault::stopped.
  std::function<bool()> should_stop{};
};

// What a reader found, beyond the model.
struct ReadSummary {
  ModelFormat format = ModelFormat::mps;
  MpsNames mps{};               // the names that were used
  int objective_position = -1;  // how many of the model's rows an MPS file lists before its objective, if any
  std::int64_t lines = 0;
};

// "-" is standard input. Throws FileError, or InputError for invalid options.
[[nodiscard]] Model read_model(const std::string& path, const ReadOptions& options = {},
                               ReadSummary* summary = nullptr);
// The same for a file's bytes. Messages call it `name`.
[[nodiscard]] Model parse_model(std::string_view bytes, const std::string& name = "model",
                                const ReadOptions& options = {}, ReadSummary* summary = nullptr);

struct WriteOptions {
  std::optional<ModelFormat> format{};  // by default, from the path's ending; MPS where there is no path
  WarningHandler on_warning{};          // told of names that had to be rewritten
};

// Writes the file whole or not at all, compressed if the path ends in .gz, .bz2 or .zst. "-" is standard
// output. Throws InputError if the model is invalid or cannot be expressed, and OutputError.
void write_model(const Model& model, const std::string& path, const WriteOptions& options = {});
[[nodiscard]] std::string format_model(const Model& model, const WriteOptions& options = {});

}  // namespace bough
#pragma GCC visibility pop
