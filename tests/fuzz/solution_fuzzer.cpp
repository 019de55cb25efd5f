#include <cmath>

#include "bough/solution_file.h"
#include "fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace bough;
  Model model;
  for (const char* name : {"x", "y", "", "two words", "#5", "7"}) model.columns.push_back({.name = name});
  SolutionFile solution;
  try {
    solution =
        parse_solution(test::as_text(data, size), "fuzz", model, test::kSmallLimits, test::ignore_warning);
  } catch (const FileError&) {
    return 0;
  }
  test::require(solution.values.size() == model.columns.size(), "each column has a value");
  for (double& value : solution.values) {
    test::require(!std::isinf(value), "no value is infinite");
    if (std::isnan(value)) value = 0.0;
  }
  const std::string text = format_solution(model, solution.values, solution.objective.value_or(0.0));
  test::require(parse_solution(text, "again", model).values == solution.values,
                "the values read back as they were");
  return 0;
}
