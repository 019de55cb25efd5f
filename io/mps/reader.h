// io/mps/reader.h: reads fixed and free MPS in one pass.
#pragma once

#include <string_view>

#include "bough/model_file.h"
#include "input/diagnostics.h"
#include "input/line_reader.h"

namespace bough::io {

[[nodiscard]] bool opens_mps_file(std::string_view first_word);

[[nodiscard]] Model read_mps(LineReader& lines, const ReadOptions& options, Diagnostics& diagnostics,
                             ReadSummary& summary);

}  // namespace bough::io
