// bindings/c/classic/strict_mps.h: what the two classic readers share: the library's reader under its classic
// rules, with a code for each fault.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "bough/model_file.h"
#include "bough/report.h"

namespace bough::c {

struct StrictRequest {
  const char* path = nullptr;  // NULL or empty for standard input
  MpsNames names{};
  double default_lower = 0.0;
  double default_upper = kInfinity;
  MpsRules rules = MpsRules::classic_dense;
  TextHandler echo{};  // receives each line as it is read, numbered
};

struct StrictFile {
  Model model{};  // with its free rows, but not the objective's
  ReadSummary summary{};
  std::vector<std::string> warnings{};
};

// Throws Failure.
[[nodiscard]] StrictFile read_strict_mps(const StrictRequest& request);

// The name in an array of BOUGH_NAME_SIZE, without trailing blanks. Throws Failure if MPSX does not allow it.
[[nodiscard]] std::string chosen_name(const char* array, std::string_view argument);

// The warnings, the sizes and the names used.
[[nodiscard]] std::string summary_text(const StrictFile& file);

}  // namespace bough::c
