// bough/solution_file.h: reads the solution files of MIPLIB, Gurobi, SCIP, HiGHS and CBC, and writes
// MIPLIB's.
//
// A column without a name is called C followed by its number, counted from 1.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bough/file_error.h"
#include "bough/model.h"

#pragma GCC visibility push(default)
namespace bough {

struct SolutionFile {
  // One for each column. Formats that list only nonzeros (MIPLIB with its =obj= line, SCIP, CBC, HiGHS's
  // sparse style) leave the other columns at zero; in the rest, an unlisted column is unknown: NaN.
  std::vector<double> values{};
  std::optional<double> objective{};  // as the file states it
};

// "-" is standard input. Throws FileError, also for a name that the model lacks.
[[nodiscard]] SolutionFile read_solution(const std::string& path, const Model& model,
                                         const ReadLimits& limits = {},
                                         const WarningHandler& on_warning = {});
// The same for a file's bytes. Messages call it `name`.
[[nodiscard]] SolutionFile parse_solution(std::string_view bytes, const std::string& name, const Model& model,
                                          const ReadLimits& limits = {},
                                          const WarningHandler& on_warning = {});

// "=obj= VALUE", then "NAME VALUE" for each nonzero, with digits enough to round-trip.
[[nodiscard]] std::string format_solution(const Model& model, std::span<const double> values,
                                          double objective);
// Writes that text whole or not at all. "-" is standard output. Throws OutputError.
void write_solution(const std::string& path, const Model& model, std::span<const double> values,
                    double objective);

}  // namespace bough
#pragma GCC visibility pop
