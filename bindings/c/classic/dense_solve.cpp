// bindings/c/classic/dense_solve.cpp: bough_classic_solve(): runs the solve, and hands its results and events
// to C.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "boundary.h"
#include "classic/dense_problem.h"
#include "classic/ending.h"
#include "classic/structures.h"

namespace bough::c {
namespace {

// A missing bound is shown as the caller gave it.
double shown_bound(double bound, double given) { return std::isinf(bound) ? given : bound; }

// A solved node as parallel arrays: for each column, then each row.
struct NodeArrays {
  NodeArrays(const NodeSolution& node, const DenseProblem& problem) {
    for (const std::vector<Activity>* part : {&node.columns, &node.rows}) {
      for (const Activity& activity : *part) {
        lower.push_back(shown_bound(activity.lower, problem.lower[values.size()]));
        upper.push_back(shown_bound(activity.upper, problem.upper[values.size()]));
        values.push_back(activity.value);
        state.push_back(c_state(activity.state));
        multipliers.push_back(activity.multiplier);
      }
    }
  }

  std::vector<double> values;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<long> state;
  std::vector<double> multipliers;
};

void describe_node(const NodeRecord& node, const DenseProblem& problem, bough_classic_event& event) {
  event.kind = BOUGH_EVENT_NODE;
  event.objective = or_nan(node.objective);
  event.node = node.node;
  event.parent = node.parent;
  event.depth = node.depth;
  event.node_status = static_cast<int>(node.status);
  event.branch_column = node.column + 1;
  if (node.column < 0) return;
  event.branch_lower = shown_bound(node.lower, problem.lower[node.column]);
  event.branch_upper = shown_bound(node.upper, problem.upper[node.column]);
  event.value_before = node.value_before;
  event.value_after = node.value_after;
}

void call_printer(bough_classic_printer printer, const PrintEvent& shown, const DenseProblem& problem,
                  bough_code code, bough_classic_context& context) {
  bough_classic_event event{};
  event.columns = problem.columns;
  event.rows = problem.rows;
  if (shown.kind == PrintEvent::Kind::node) {
    describe_node(*shown.node, problem, event);
    printer(&event, &context);
    return;
  }
  const NodeArrays arrays(*shown.tables, problem);
  event.kind = shown.kind == PrintEvent::Kind::root ? BOUGH_EVENT_ROOT : BOUGH_EVENT_END;
  event.root_state = static_cast<int>(shown.root_state);
  event.objective = std::nan("");
  if (!arrays.values.empty()) {
    event.objective = shown.tables->objective;
    event.x = arrays.values.data();
    event.row_values = arrays.values.data() + problem.columns;
    event.lower = arrays.lower.data();
    event.upper = arrays.upper.data();
    event.state = arrays.state.data();
    event.multipliers = arrays.multipliers.data();
  }
  if (shown.result != nullptr) {
    event.objective = shown.result->objective.value_or(event.objective);
    event.code = code;
    event.status = static_cast<int>(shown.result->status);
    event.nodes = shown.result->nodes;
  }
  printer(&event, &context);
}

void store_results(const Result& result, const DenseProblem& problem, bough_classic_options& options) {
  options.status = static_cast<int>(result.status);
  options.root_state = static_cast<int>(result.root_state);
  options.nodes = result.nodes;
  const NodeArrays arrays(result.details, problem);
  const bool solved = !arrays.values.empty();
  for (long k = 0; k < problem.columns + problem.rows; ++k) {
    options.lower[k] = solved && result.objective ? arrays.lower[k] : problem.lower[k];
    options.upper[k] = solved && result.objective ? arrays.upper[k] : problem.upper[k];
    options.state[k] = solved ? arrays.state[k] : long{BOUGH_FREE};
    options.multipliers[k] = solved ? arrays.multipliers[k] : 0.0;
  }
}

// What the listing of the library's options cannot know.
std::string form_listing(const DenseProblem& problem, const bough_classic_options& options) {
  constexpr auto kForms =
      std::to_array({"linear", "hessian", "linear_and_hessian", "factor", "linear_and_factor"});
  const bool linear = options.objective_form == BOUGH_FORM_LINEAR;
  const long height = options.hessian_rows == BOUGH_AUTOMATIC ? problem.columns : options.hessian_rows;
  return parameter_line("objective_form", kForms[options.objective_form]) +
         parameter_line("hessian_rows", std::to_string(linear ? 0 : height));
}

void solve_dense(const DenseProblem& problem, double* x, double* objective, bough_classic_options& options,
                 bool keeps_results, bough_classic_context& context) {
  check_sizes(problem);
  require(objective, "objective");
  check(options, problem.columns);
  const Model model = dense_model(problem, options, context);
  const Options solving = resolve_limits(dense_options(problem, options), model);
  if (keeps_results) provide_results(options, problem.columns + problem.rows);
  context.stop = 0;
  context.first_call = 0;
  context.calls = 0;

  Ending ending;
  PrintHandler print;
  if (options.printer != nullptr) {
    print = [&](const PrintEvent& event) {
      call_printer(options.printer, event, problem, ending.code, context);
    };
  }
  Printout printout(solving.output_file, stdout);
  Report report(
      model, solving, [&printout](std::string_view text) { printout.write(text); }, print);
  if (solving.list_parameters) printout.write(form_listing(problem, options));
  const Result result = solve(model, solving, report.callbacks());
  const long stop = context.stop;
  ending = ending_of(result, solving, stop);

  *objective =
      result.objective.value_or(result.details.columns.empty() ? std::nan("") : result.details.objective);
  for (std::size_t j = 0; j < result.details.columns.size(); ++j) x[j] = result.details.columns[j].value;
  std::copy(result.values.begin(), result.values.end(), x);
  if (keeps_results) store_results(result, problem, options);
  report.finish(result);
  // How the search ended matters more than a failed printout.
  if (ending.code != BOUGH_OK)
    throw Failure(ending.code, ending.message, ending.code == BOUGH_USER_STOP ? stop : 0);
  printout.close();
}

}  // namespace
}  // namespace bough::c

int bough_classic_solve(long columns, long rows, const double matrix[], long matrix_stride,
                        const double lower[], const double upper[], const int is_integer[],
                        const double cost[], const double hessian[], long hessian_stride,
                        bough_classic_product product, double x[], double* objective,
                        bough_classic_options* options, bough_classic_context* context, bough_error* error) {
  return bough::c::guarded(error, [&] {
    bough_classic_options defaults;
    bough_classic_options_init(&defaults);
    bough_classic_context own_context{};
    bough::c::solve_dense({columns, rows, matrix, matrix_stride, lower, upper, is_integer, cost, hessian,
                           hessian_stride, product, x},
                          x, objective, options != nullptr ? *options : defaults, options != nullptr,
                          context != nullptr ? *context : own_context);
  });
}
