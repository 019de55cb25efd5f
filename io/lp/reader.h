// io/lp/reader.h: reads the CPLEX LP format in one pass.
#pragma once

#include <string_view>

#include "bough/model_file.h"
#include "input/diagnostics.h"
#include "input/line_reader.h"

namespace bough::io {

// Other solvers have no ranged rows in LP files, so one is written as two rows, the second named like the
// first with this ending. The reader joins such a pair if their terms are the same.
inline constexpr std::string_view kUpperHalf = "~upper";

[[nodiscard]] bool opens_lp_file(std::string_view first_word);

[[nodiscard]] Model read_lp(LineReader& lines, const ReadOptions& options, Diagnostics& diagnostics,
                            ReadSummary& summary);

}  // namespace bough::io
