// cli/report.cpp: `bough report DIR... [--html OUT]`.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "bough/output_file.h"
#include "commands.h"
#include "pages/comparison.h"
#include "pages/page.h"

namespace bough::cli {
namespace {

constexpr const char* kReportHelp = R"(Usage: bough report DIR... [FLAG]...

Compares the runs in folders that `bough batch` wrote, and prints a summary as a Markdown table. Exit code: 0;
3 if a result contradicts the reference; 2 for bad input or usage; 1 for anything else.

)";

using TextTable = std::vector<std::vector<std::string>>;

// Three significant digits, without an exponent.
std::string rounded(std::optional<double> value) {
  if (!value || !std::isfinite(*value)) return "-";
  const double decimals = *value > 1e-9 ? std::clamp(2.0 - std::floor(std::log10(*value)), 0.0, 6.0) : 0.0;
  return fmt::format("{:.{}f}", *value, static_cast<int>(decimals));
}

std::string mean_count(double count) {
  return fmt::format("{:.{}f}", count, std::abs(count - std::round(count)) < 1e-9 ? 0 : 1);
}

TextTable summary_table(const Comparison& comparison, bool has_reference) {
  TextTable table{
      {"Run", "Solved", "Failed", "Wrong", "Mean time, s", "Ratio", "Mean nodes", "Primal integral, s"}};
  double fastest = kInfinity;
  for (const ComparedRun& run : comparison.runs) fastest = std::min(fastest, run.seconds);
  for (const ComparedRun& run : comparison.runs) {
    table.push_back({run.label, fmt::format("{} of {}", mean_count(run.solved), comparison.common_models),
                     mean_count(run.failed), has_reference ? mean_count(run.wrong) : "-",
                     comparison.common_models > 0 ? rounded(run.seconds) : "-",
                     rounded(run.seconds / fastest), rounded(run.nodes), rounded(run.integral)});
  }
  return table;
}

// Names stay text where the table is pasted.
std::string markdown_text(const std::string& text) {
  std::string result;
  for (const char letter : text) {
    if (std::string_view("\\|<[`*&").find(letter) != std::string_view::npos) result += '\\';
    result += letter;
  }
  return result;
}

std::string as_markdown(TextTable table) {
  std::vector<std::size_t> widths(table.front().size());
  for (std::vector<std::string>& row : table) {
    row.front() = markdown_text(row.front());
    for (std::size_t k = 0; k < row.size(); ++k) widths[k] = std::max(widths[k], row[k].size());
  }
  std::string text;
  for (const std::vector<std::string>& row : table) {
    text += fmt::format("| {:<{}} |", row.front(), widths.front());
    for (std::size_t k = 1; k < row.size(); ++k) text += fmt::format(" {:>{}} |", row[k], widths[k]);
    text += '\n';
    if (&row != &table.front()) continue;
    for (std::size_t k = 0; k < row.size(); ++k)
      text += fmt::format("| {:->{}} ", k == 0 ? "-" : ":", widths[k]);
    text += "|\n";
  }
  return text;
}

JsonArray json_texts(const std::vector<std::string>& texts) {
  JsonArray array;
  for (const std::string& text : texts) array.add(text);
  return array;
}

// Of several seeds, the one with the best solution stands for all.
JsonValue cell_data(const ComparedCell& cell) {
  if (cell.records.empty()) return std::optional<double>();
  const auto rank = [](const BatchRecord& record) {
    return record.objective ? (record.maximize ? -1.0 : 1.0) * *record.objective : kInfinity;
  };
  const BatchRecord* shown = &cell.records.front();
  bool is_uniform = true;
  for (const BatchRecord& record : cell.records) {
    is_uniform = is_uniform && record.status == shown->status;
    if (rank(record) < rank(*shown)) shown = &record;
  }
  JsonArray solved_at;
  for (const double seconds : cell.solved_at) solved_at.add(seconds);
  JsonObject data;
  data.add("status", cell.wrong > 0 ? "wrong"
                     : is_uniform
                         ? shown->status
                         : fmt::format("{} of {} solved", cell.solved_at.size(), cell.records.size()));
  data.add("seeds", cell.records.size()).add("solvedAt", solved_at).add("seconds", cell.seconds);
  data.add("objective", shown->objective).add("gap", shown->gap).add("nodes", cell.nodes);
  return data.add("integral", cell.integral)
      .add("faults", cell.failed + cell.wrong)
      .add("remark", cell.remark);
}

JsonObject comparison_data(const Comparison& comparison, const TextTable& table,
                           const std::vector<std::string>& method) {
  JsonArray summary;
  for (const std::vector<std::string>& row : table) summary.add(json_texts(row));
  JsonArray runs;
  for (const ComparedRun& run : comparison.runs) {
    JsonObject options;
    for (const auto& [name, value] : run.settings.options) options.add(name, value);
    JsonObject data;
    data.add("label", run.label).add("solver", run.settings.solver + ' ' + run.settings.version);
    data.add("machine", fmt::format("{}, {} cores", run.machine.processor, run.machine.cores));
    runs.add(data.add("options", options));
  }
  JsonArray models;
  for (const ComparedModel& model : comparison.models) {
    JsonArray cells;
    for (const ComparedCell& cell : model.cells) cells.add(cell_data(cell));
    JsonObject data;
    models.add(data.add("name", model.label)
                   .add("best", model.best)
                   .add("common", model.is_common)
                   .add("cells", cells));
  }
  JsonObject data;
  data.add("summary", summary).add("method", json_texts(method)).add("horizon", comparison.horizon);
  data.add("notes", json_texts(comparison.notes))
      .add("contradictions", json_texts(comparison.contradictions));
  return data.add("runs", runs).add("models", models);
}

}  // namespace

int run_report(const std::vector<std::string>& arguments) {
  const FlagSet flags{{{"html", "OUT", "Also write a page with plots and a table of every model."},
                       kReferenceFlag,
                       kReferenceToleranceFlag,
                       {"shift", "SECONDS", "The shift of the mean time. Default: 1."}}};
  const SortedArguments sorted = sort_arguments(arguments, flags);
  if (sorted.help) {
    fmt::print("{}{}", kReportHelp, describe(flags));
    return kSuccess;
  }
  if (sorted.files.empty()) throw InputError("no folder of results is given; see bough report --help");
  const std::string page = sorted.value_of("html");
  if (page.ends_with(".jsonl")) throw InputError("--html names the page to write, not results to read");
  if (!page.empty()) check_writable(page);
  const Reference reference(sorted);
  const Comparison comparison = compare_runs(sorted.files, reference, sorted.number_of("shift", 0.0, 1.0));

  const TextTable table = summary_table(comparison, reference.is_given());
  const std::vector<std::string> method{
      fmt::format("The mean time is geometric, shifted by {} s, and an unsolved model counts as {:.4g} s.",
                  comparison.shift, comparison.horizon),
      "Mean nodes are shifted by 100, over the models that every run solved."};
  if (!page.empty())
    write_file(page, page_html(PageKind::comparison, comparison_data(comparison, table, method)));
  std::FILE* stream = page == "-" || page == "/dev/stdout" ? stderr : stdout;
  fmt::print(stream, "{}\n{}\n{}\n", as_markdown(table), method[0], method[1]);
  for (const std::string& note : comparison.notes) fmt::print(stream, "{}\n", markdown_text(note));
  for (const std::string& contradiction : comparison.contradictions)
    fmt::print(stderr, "bough: contradicts the reference: {}\n", contradiction);
  return comparison.contradictions.empty() ? kSuccess : kContradiction;
}

}  // namespace bough::cli
