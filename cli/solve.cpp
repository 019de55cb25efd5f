// cli/solve.cpp: `bough solve`.
//
// Every output is opened or tested before the model is read. After the solve, each is attempted whether or
// not another failed, so that a full disk cannot cost the printed result.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <iostream>
#include <optional>

#include "batch/collection.h"
#include "bough/checkpoint_file.h"
#include "bough/options_file.h"
#include "bough/report.h"
#include "bough/solution_file.h"
#include "commands.h"
#include "interrupt.h"
#include "pages/solve_page.h"
#include "plain_text.h"
#include "read_flags.h"
#include "solve_request.h"

namespace bough::cli {
namespace {

using Clock = std::chrono::steady_clock;

// Runs `write`, and prints its OutputError, if any, in place of throwing it.
template <class Write>
bool attempt(const Write& write) {
  try {
    write();
    return true;
  } catch (const OutputError& error) {
    std::cerr << "bough: " << error.what() << '\n';
    return false;
  }
}

// The file of --node-log. A failure ends the log, not the solve.
class NodeLog {
 public:
  explicit NodeLog(const std::string& path) : file_(path) {}

  void add(const NodeRecord& node) {
    intact_ = intact_ && attempt([&] { file_.write(to_json(node)); });
  }
  [[nodiscard]] bool finish() {
    return intact_ && attempt([&] { file_.commit(); });
  }

 private:
  OutputFile file_;
  bool intact_ = true;
};

// The report gives way to any output that goes to standard output.
std::FILE* report_stream(const SolveRequest& request) {
  const auto is_standard = [](const std::string& path) { return path == "-" || path == "/dev/stdout"; };
  const bool taken = request.json || is_standard(request.solution_path) ||
                     is_standard(request.node_log_path) || is_standard(request.saved_options_path) ||
                     is_standard(request.page_path);
  return taken ? stderr : stdout;
}

Options options_for(const Model& model, const SolveRequest& request) {
  Options options = request.options;
  if (!request.priorities_path.empty()) options.priorities = read_priorities(request.priorities_path, model);
  if (!request.initial_point_path.empty()) {
    options.initial_point =
        read_solution(request.initial_point_path, model, request.reading.limits, print_warning).values;
  }
  if (!request.known_solution_path.empty()) {
    options.known_solution =
        read_solution(request.known_solution_path, model, request.reading.limits, print_warning).values;
    for (double& value : options.known_solution) value = std::isnan(value) ? 0.0 : value;
  }
  if (!request.resume_path.empty())
    options.resume = std::make_shared<const Checkpoint>(read_checkpoint(request.resume_path));
  validate(options, model);
  return options;
}

bool save_solution(const std::string& path, const Model& model, const Result& result) {
  if (result.objective)
    return attempt([&] { write_solution(path, model, result.values, *result.objective); });
  std::cerr << "bough: there is no solution, so " << path << " was not written\n";
  return true;
}

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

// None if the time ran out first.
std::optional<Model> load_in_time(const SolveRequest& request, Clock::time_point start) {
  ReadOptions reading = read_options_for(request);
  reading.should_stop = [&] { return seconds_since(start) >= request.options.time_limit; };
  try {
    return load_model(request.model_path, reading);
  } catch (const FileError& error) {
    if (error.fault() != FileFault::stopped) throw;
    return std::nullopt;
  }
}

int report_unread(const SolveRequest& request, Clock::time_point start) {
  std::cerr << "bough: the time limit ran out while the model was being read\n";
  const Result result{.status = Status::time_limit, .seconds = seconds_since(start)};
  if (request.json)
    std::cout << JsonObject(to_json(result, {})).add("incumbents", JsonArray()).text() << '\n';
  return kSuccess;
}

bool save_page(const std::string& path, const std::string& html) {
  return attempt([&] {
    OutputFile file(path);
    file.write(html);
    file.commit();
  });
}

int solve_model(const SolveRequest& request, const SolveFunction& solver, Clock::time_point start) {
  for (const std::string& path :
       {request.solution_path, request.node_log_path, request.checkpoint_path, request.page_path}) {
    if (!path.empty()) check_writable(path);
  }
  LogFile log(request.options.output_file == "-" ? "" : request.options.output_file, report_stream(request));

  const std::optional<Model> loaded = load_in_time(request, start);
  if (!loaded) return report_unread(request, start);
  const Model& model = *loaded;
  Options options = options_for(model, request);
  Report report(model, options, [&log](std::string_view text) { log.write(text); });

  const Interrupt interrupt;
  std::optional<NodeLog> node_log;
  Callbacks callbacks;
  callbacks.on_warning = [](std::string_view warning) { std::cerr << "bough: warning: " << warning << '\n'; };
  if (!request.node_log_path.empty()) {
    node_log.emplace(request.node_log_path);
    callbacks.on_node = [&node_log](const NodeRecord& node) { node_log->add(node); };
  }
  // A failed write does not end the solve, and the next checkpoint tries again.
  bool checkpoint_saved = true;
  if (!request.checkpoint_path.empty()) {
    callbacks.on_checkpoint = [&](const Checkpoint& checkpoint) {
      checkpoint_saved = attempt([&] { write_checkpoint(request.checkpoint_path, checkpoint); });
    };
  }
  JsonArray incumbents;
  if (request.json) {
    callbacks.on_progress = [&incumbents](const Progress& progress) {
      if (!progress.found_by.empty())
        incumbents.add(JsonArray().add(progress.seconds).add(progress.objective));
    };
  }
  callbacks = report.callbacks(std::move(callbacks));

  // The limit, and every time shown, count from the start of the command.
  const double spent = seconds_since(start);
  options.time_limit = std::max(0.0, options.time_limit - spent);
  SolvePage page;
  if (!request.page_path.empty()) callbacks = page.watch(options, std::move(callbacks), spent);
  if (callbacks.on_progress) {
    callbacks.on_progress = [spent, show = std::move(callbacks.on_progress)](Progress progress) {
      progress.seconds += spent;
      show(progress);
    };
  }
  Result result = solver(model, options, callbacks, interrupt.token());
  result.seconds += spent;

  // Files first: printing kills the process if the same Ctrl-C has closed the pipe it prints to.
  const bool solution_saved =
      request.solution_path.empty() || save_solution(request.solution_path, model, result);
  const bool nodes_saved = !node_log || node_log->finish();
  const bool page_saved =
      request.page_path.empty() ||
      save_page(request.page_path, page.html(model_name(request.model_path), model, result));
  report.finish(result);
  if (request.json)
    std::cout << JsonObject(to_json(result, model)).add("incumbents", incumbents).text() << '\n'
              << std::flush;
  const bool report_saved = attempt([&log] { log.close(); });
  if (!report_saved && !request.json) std::cerr << to_json(result, model);
  return solution_saved && nodes_saved && checkpoint_saved && page_saved && report_saved ? kSuccess
                                                                                         : kFailure;
}

}  // namespace

int run_solve_request(const SolveRequest& request, const SolveFunction& solver) {
  const Clock::time_point start = Clock::now();
  if (request.help) {
    std::cout << solve_help();
    return kSuccess;
  }
  if (!request.saved_options_path.empty()) {
    write_options(request.saved_options_path, request.options, request.preset, request.reading);
  }
  return request.model_path.empty() ? kSuccess : solve_model(request, solver, start);
}

int run_solve(const std::vector<std::string>& arguments) {
  return run_solve_request(parse_solve_request(arguments), solve);
}

}  // namespace bough::cli
