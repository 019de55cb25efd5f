// io/report/progress_text.h: the default report: the model's size, the progress table and the summary.
#pragma once

#include <string>

#include "bough/solve.h"

namespace bough::report {

[[nodiscard]] std::string model_size(const Model& model);
[[nodiscard]] std::string progress_heading();
[[nodiscard]] std::string progress_line(const Progress& progress);
// The status with its meaning, the objective, the bound and the effort.
[[nodiscard]] std::string summary(const Result& result);
// The solution's nonzeros, or only their number if they would not fit a screen.
[[nodiscard]] std::string short_solution(const Model& model, const Result& result);

}  // namespace bough::report
