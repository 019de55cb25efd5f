// bindings/c/classic/ending.h: the code and message with which the dense solve reports a result.
#pragma once

#include <string>

#include "bough/c_common.h"
#include "bough/options.h"
#include "bough/result.h"

namespace bough::c {

struct Ending {
  bough_code code = BOUGH_OK;
  std::string message{};
};

// `options` must have its limits resolved. `stop` is the value with which the caller's product ended the
// solve.
[[nodiscard]] Ending ending_of(const Result& result, const Options& options, long stop);

}  // namespace bough::c
