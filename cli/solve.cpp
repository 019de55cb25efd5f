// cli/solve.cpp: `bough solve`.
//
// Every output is opened or tested before the model is read. After the solve, each is attempted whether or
// not another failed, so that a full disk cannot cost the printed result.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <optional>

#include "bough/options_file.h"
#include "bough/report.h"
#include "bough/solution_file.h"
#include "commands.h"
#include "interrupt.h"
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
                     is_standard(request.node_log_path) || is_standard(request.saved_options_path);
  return taken ? stderr : stdout;
}

// To the classic readers, an integer column without bounds is not binary.
ReadOptions read_options_for(const SolveRequest& request) {
  ReadOptions reading = request.reading;
  if (request.preset == "classic" && !reading.default_upper) reading.default_upper = kInfinity;
  return reading;
}

Options options_for(const Model& model, const SolveRequest& request) {
  Options options = request.options;
  if (!request.priorities_path.empty()) options.priorities = read_priorities(request.priorities_path, model);
  if (!request.initial_point_path.empty()) {
    options.initial_point =
        read_solution(request.initial_point_path, model, request.reading.limits, print_warning).values;
  }
  validate(options, model);
  return options;
}

bool save_solution(const std::string& path, const Model& model, const Result& result) {
  if (result.objective)
    return attempt([&] { write_solution(path, model, result.values, *result.objective); });
  std::cerr << "bough: there is no solution, so " << path << " was not written\n";
  return true;
}

int solve_model(const SolveRequest& request, Clock::time_point start) {
  if (!request.solution_path.empty()) check_writable(request.solution_path);
  if (!request.node_log_path.empty()) check_writable(request.node_log_path);
  LogFile log(request.options.output_file == "-" ? "" : request.options.output_file, report_stream(request));

  const Model model = load_model(request.model_path, read_options_for(request));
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
  JsonArray incumbents;
  if (request.json) {
    callbacks.on_progress = [&incumbents](const Progress& progress) {
      if (!progress.found_by.empty())
        incumbents.add(JsonArray().add(progress.seconds).add(progress.objective));
    };
  }
  callbacks = report.callbacks(std::move(callbacks));

  // The limit, and every time shown, count from the start of the command.
  const double spent = std::chrono::duration<double>(Clock::now() - start).count();
  options.time_limit = std::max(0.0, options.time_limit - spent);
  if (callbacks.on_progress) {
    callbacks.on_progress = [spent, show = std::move(callbacks.on_progress)](Progress progress) {
      progress.seconds += spent;
      show(progress);
    };
  }
  Result result = solve(model, options, callbacks, interrupt.token());
  result.seconds += spent;

  // Files first: printing kills the process if the same Ctrl-C has closed the pipe it prints to.
  const bool solution_saved =
      request.solution_path.empty() || save_solution(request.solution_path, model, result);
  const bool nodes_saved = !node_log || node_log->finish();
  report.finish(result);
  if (request.json)
    std::cout << JsonObject(to_json(result, model)).add("incumbents", incumbents).text() << '\n'
              << std::flush;
  const bool report_saved = attempt([&log] { log.close(); });
  if (!report_saved && !request.json) std::cerr << to_json(result, model);
  return solution_saved && nodes_saved && report_saved ? kSuccess : kFailure;
}

}  // namespace

int run_solve(const std::vector<std::string>& arguments) {
  const Clock::time_point start = Clock::now();
  const SolveRequest request = parse_solve_request(arguments);
  if (request.help) {
    std::cout << solve_help();
    return kSuccess;
  }
  if (!request.saved_options_path.empty()) {
    write_options(request.saved_options_path, request.options, request.preset, request.reading);
  }
  return request.model_path.empty() ? kSuccess : solve_model(request, start);
}

}  // namespace bough::cli
