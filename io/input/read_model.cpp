#include <cmath>
#include <utility>

#include "bough/model_file.h"
#include "input/line_reader.h"
#include "input/model_draft.h"
#include "lp/reader.h"
#include "mps/reader.h"

namespace bough {
namespace {

void check_options(const ReadOptions& options) {
  const double lower = io::as_bound(options.default_lower);
  const double upper = io::as_bound(options.default_upper.value_or(kInfinity));
  if (!(lower <= upper) || lower == kInfinity || upper == -kInfinity) {
    throw InputError(
        fmt::format("the default lower bound {} and the default upper bound {} leave no value between them",
                    lower, upper));
  }
}

// Decides by the first line that is not blank, and leaves that line unread.
ModelFormat detect_format(io::LineReader& lines, const io::Diagnostics& diagnostics) {
  io::Line line;
  while (lines.next(line)) {
    std::string_view rest = line.text;
    const std::string_view word = io::take_word(rest);
    if (word.empty()) continue;
    lines.put_back(line);
    if (io::opens_mps_file(word)) return ModelFormat::mps;
    if (io::opens_lp_file(word)) return ModelFormat::lp;
    diagnostics.fail(FileFault::section, {line, word},
                     fmt::format("expected NAME or ROWS to open an MPS file, or Minimize or Maximize to open "
                                 "a CPLEX LP file; found {}",
                                 io::quote(word)));
  }
  diagnostics.fail(FileFault::truncated, io::at_line(std::max<std::int64_t>(lines.lines_read(), 1)),
                   "the file is empty");
}

void refuse_mps_names(const MpsNames& names, const io::Diagnostics& diagnostics) {
  for (const auto& [name, fault] : {std::pair{&names.problem, FileFault::missing_problem},
                                    {&names.objective, FileFault::missing_objective},
                                    {&names.rhs, FileFault::missing_rhs},
                                    {&names.ranges, FileFault::missing_ranges},
                                    {&names.bounds, FileFault::missing_bounds}}) {
    if (!name->empty()) {
      diagnostics.fail(fault, {},
                       fmt::format("cannot pick {}: this is an LP file, not MPS", io::quote(*name)));
    }
  }
}

Model read(std::unique_ptr<io::ByteSource> source, const std::string& name, const ReadOptions& options,
           ReadSummary* summary) {
  check_options(options);
  io::Diagnostics diagnostics(name, options.on_warning);
  io::LineReader lines(std::move(source), options.limits, diagnostics, options.should_stop);
  ReadSummary found;
  if (options.rules == MpsRules::lenient) found.format = detect_format(lines, diagnostics);
  if (found.format == ModelFormat::lp) refuse_mps_names(options.mps, diagnostics);
  Model model = found.format == ModelFormat::mps ? io::read_mps(lines, options, diagnostics, found)
                                                 : io::read_lp(lines, options, diagnostics, found);
  lines.verify_rest();
  diagnostics.finish();
  if (summary != nullptr) *summary = std::move(found);
  return model;
}

}  // namespace

Model read_model(const std::string& path, const ReadOptions& options, ReadSummary* summary) {
  return read(io::open_file(path), io::display_name(path), options, summary);
}

Model parse_model(std::string_view bytes, const std::string& name, const ReadOptions& options,
                  ReadSummary* summary) {
  return read(io::open_memory(bytes), name, options, summary);
}

}  // namespace bough
