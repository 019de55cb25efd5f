#include "bough/report.h"

#include <memory>
#include <utility>

#include "report/classic_text.h"
#include "report/progress_text.h"

namespace bough {
namespace {

bool shows(PrintLevel level, PrintEvent::Kind kind) {
  const bool root = level == PrintLevel::solution_root || level == PrintLevel::solution_root_nodes;
  const bool nodes = level == PrintLevel::nodes || level == PrintLevel::solution_nodes ||
                     level == PrintLevel::solution_root_nodes;
  if (kind == PrintEvent::Kind::root) return root;
  if (kind == PrintEvent::Kind::node) return nodes;
  return root || level == PrintLevel::solution || level == PrintLevel::solution_nodes;
}

}  // namespace

Report::Report(const Model& model, const Options& options, TextHandler write, PrintHandler print)
    : model_(model), level_(options.print_level), write_(std::move(write)), print_(std::move(print)) {
  if (!write_) write_ = [](std::string_view) {};
  if (level_ == PrintLevel::progress || options.list_parameters) write_(report::model_size(model));
  if (options.list_parameters) write_(report::parameter_listing(model, options));
}

Callbacks Report::callbacks(Callbacks also) {
  if (level_ == PrintLevel::progress) {
    also.on_progress = [this, next = std::move(also.on_progress)](const Progress& progress) {
      show(progress);
      if (next) next(progress);
    };
  }
  if (shows(level_, PrintEvent::Kind::root)) {
    also.on_root = [this, next = std::move(also.on_root)](RootState state, const NodeSolution& root) {
      show(PrintEvent{.kind = PrintEvent::Kind::root, .root_state = state, .tables = &root});
      if (next) next(state, root);
    };
  }
  if (shows(level_, PrintEvent::Kind::node)) {
    also.on_node = [this, next = std::move(also.on_node)](const NodeRecord& node) {
      show(PrintEvent{.kind = PrintEvent::Kind::node, .node = &node});
      if (next) next(node);
    };
  }
  if (!also.on_warning && level_ != PrintLevel::none) {
    also.on_warning = [this](std::string_view warning) { write_("warning: " + std::string(warning) + '\n'); };
  }
  return also;
}

void Report::finish(const Result& result) {
  if (level_ == PrintLevel::progress)
    write_(report::summary(result) + report::short_solution(model_, result));
  if (shows(level_, PrintEvent::Kind::solution)) {
    show(PrintEvent{.kind = PrintEvent::Kind::solution,
                    .root_state = result.root_state,
                    .tables = &result.details,
                    .result = &result});
  }
}

void Report::show(const Progress& progress) {
  constexpr std::int64_t kLinesPerHeading = 30;
  if (lines_++ % kLinesPerHeading == 0) write_(report::progress_heading());
  write_(report::progress_line(progress));
}

void Report::show(const PrintEvent& event) {
  if (print_) {
    print_(event);
  } else if (event.kind == PrintEvent::Kind::root) {
    write_(report::root_tables(model_, event.root_state, *event.tables));
  } else if (event.kind == PrintEvent::Kind::node) {
    if (lines_++ == 0) write_(report::node_heading());
    write_(report::node_line(*event.node));
  } else {
    write_(report::final_tables(model_, *event.result) + report::summary(*event.result));
  }
}

Callbacks with_log(const Model& model, const Options& options, TextHandler write, Callbacks also) {
  const auto report = std::make_shared<Report>(model, options, std::move(write));
  also.on_finish = [report, next = std::move(also.on_finish)](const Result& result) {
    report->finish(result);
    if (next) next(result);
  };
  return report->callbacks(std::move(also));
}

Result solve_and_print(const Model& model, const Options& options, const Callbacks& callbacks,
                       std::stop_token stop) {
  validate(options, model);
  LogFile log(options.output_file);
  Report report(model, options, [&log](std::string_view text) { log.write(text); });
  Result result = solve(model, options, report.callbacks(callbacks), std::move(stop));
  report.finish(result);
  log.close();
  return result;
}

}  // namespace bough
