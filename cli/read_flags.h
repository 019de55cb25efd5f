// cli/read_flags.h: the flags that say how a model file is read, shared by every subcommand that reads one.
#pragma once

#include <boost/program_options/options_description.hpp>
#include <string>

#include "bough/model_file.h"

namespace bough::cli {

// --maximize, --minimize, --mps-*, --default-* and the limits. boost::program_options::notify() stores them
// in `options`, which must outlive the description.
[[nodiscard]] boost::program_options::options_description read_flags(ReadOptions& options);

// Prints a reader's or writer's warning on standard error.
void print_warning(const std::string& warning);

// read_model(), with warnings going to print_warning() unless `options` has a handler.
[[nodiscard]] Model load_model(const std::string& path, ReadOptions options, ReadSummary* summary = nullptr);

}  // namespace bough::cli
