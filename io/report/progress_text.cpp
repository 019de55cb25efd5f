#include "report/progress_text.h"

#include <fmt/core.h>

#include <algorithm>

namespace bough::report {
namespace {

constexpr std::string_view kProgressLayout = "{:>10} {:>9} {:>17} {:>17} {:>8} {:>8}";

std::string counted(std::int64_t count, std::string_view thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

// Adding zero turns -0 into 0.
std::string number(const std::optional<double>& value) {
  return value ? fmt::format("{:.10g}", *value + 0.0) : "-";
}

std::string percentage(const std::optional<double>& gap) {
  constexpr double kLargestShown = 99.0;
  if (!gap) return "-";
  return *gap > kLargestShown ? "large" : fmt::format("{:.2f}%", 100.0 * *gap);
}

std::string_view meaning(const Result& result) {
  switch (result.status) {
    case Status::optimal:
      return "";
    case Status::infeasible:
      return result.root_state == RootState::infeasible
                 ? "even without integrality, no point meets every row and bound"
                 : "no point meets every requirement";
    case Status::unbounded:
      return "the objective improves without limit";
    case Status::cutoff:
      return "nothing beats the objective bound";
    case Status::local_optimum:
      return result.objective ? "the objective is not convex, so a better solution may exist"
                              : "the objective is not convex; no solution was found, but one may exist";
    default:
      return result.objective ? "the search is incomplete, so a better solution may exist"
                              : "the search is incomplete; no solution was found, but one may exist";
  }
}

}  // namespace

std::string model_size(const Model& model) {
  std::int64_t integers = 0;
  std::int64_t binaries = 0;
  std::int64_t semis = 0;
  for (const Column& column : model.columns) {
    const bool integer = column.type == ColumnType::integer;
    integers += integer || column.type == ColumnType::semi_integer ? 1 : 0;
    binaries += integer && column.lower == 0.0 && column.upper == 1.0 ? 1 : 0;
    semis += column.type == ColumnType::semi_continuous || column.type == ColumnType::semi_integer ? 1 : 0;
  }
  std::string text =
      fmt::format("{}: {}, {}, {}", model.name.empty() ? "Model" : model.name,
                  model.sense == Sense::maximize ? "maximize" : "minimize",
                  counted(std::ssize(model.rows), "row"), counted(std::ssize(model.columns), "column"));
  if (integers > 0) {
    text += fmt::format(" ({} integer{})", integers,
                        binaries > 0 ? fmt::format(", {} of them binary", binaries) : "");
  }
  text += ", " + counted(std::ssize(model.matrix), "nonzero");
  const auto mention = [&text](std::int64_t count, std::string_view thing) {
    if (count > 0) text += ", " + counted(count, thing);
  };
  mention(std::ssize(model.hessian), "quadratic term");
  if (model.hessian_product.multiply) text += ", a Hessian product";
  mention(semis, "semi-continuous column");
  mention(std::ssize(model.special_ordered_sets), "special ordered set");
  mention(std::ssize(model.indicators), "indicator");
  return text + '\n';
}

std::string progress_heading() {
  return '\n' + fmt::format(kProgressLayout, "Nodes", "Open", "Incumbent", "Bound", "Gap", "Time") +
         "  Found by\n";
}

std::string progress_line(const Progress& progress) {
  std::string line =
      fmt::format(kProgressLayout, progress.nodes, progress.open_nodes, number(progress.objective),
                  number(progress.bound), percentage(progress.gap), fmt::format("{:.1f}s", progress.seconds));
  if (!progress.found_by.empty()) line.append("  ").append(progress.found_by);
  return line + '\n';
}

std::string summary(const Result& result) {
  std::string text = fmt::format("\nStatus     {}", to_string(result.status));
  if (!meaning(result).empty()) text += fmt::format(" ({})", meaning(result));
  text += '\n';
  if (result.objective) text += fmt::format("Objective  {}\n", number(result.objective));
  if (result.bound) text += fmt::format("Bound      {}\n", number(result.bound));
  if (result.gap) text += fmt::format("Gap        {}\n", percentage(result.gap));
  return text + fmt::format("Work       {}, {}, {:.2f} s on {}\n", counted(result.nodes, "node"),
                            counted(result.iterations, "iteration"), result.seconds,
                            counted(result.threads, "thread"));
}

std::string short_solution(const Model& model, const Result& result) {
  constexpr std::int64_t kMostShown = 20;
  if (!result.objective) return "";
  const std::int64_t nonzeros =
      std::ssize(result.values) - std::count(result.values.begin(), result.values.end(), 0.0);
  std::string text = fmt::format("Solution   {}\n", counted(nonzeros, "nonzero"));
  if (nonzeros > kMostShown) return text;
  for (std::size_t j = 0; j < result.values.size(); ++j) {
    if (result.values[j] == 0.0) continue;
    const std::string& name = model.columns[j].name;
    text += fmt::format("  {:<16} {}\n", name.empty() ? fmt::format("C{}", j + 1) : name,
                        number(result.values[j]));
  }
  return text;
}

}  // namespace bough::report
