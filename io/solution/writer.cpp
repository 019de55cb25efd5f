#include <fmt/core.h>

#include "bough/output_file.h"
#include "bough/solution_file.h"

namespace bough {

std::string format_solution(const Model& model, std::span<const double> values, double objective) {
  if (values.size() != model.columns.size()) {
    throw InputError(
        fmt::format("the solution has {} values for {} columns", values.size(), model.columns.size()));
  }
  std::string text = fmt::format("=obj= {}\n", objective + 0.0);
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (values[j] == 0.0) continue;
    const std::string& name = model.columns[j].name;
    text += fmt::format("{} {}\n", name.empty() ? fmt::format("C{}", j + 1) : name, values[j]);
  }
  return text;
}

void write_solution(const std::string& path, const Model& model, std::span<const double> values,
                    double objective) {
  write_file(path, format_solution(model, values, objective));
}

}  // namespace bough
