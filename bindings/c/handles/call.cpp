#include "handles/call.h"

#include "bough/checkpoint.h"

struct bough_lazy {
  std::vector<bough::Constraint> constraints{};
  int failure = BOUGH_OK;
};

namespace bough::c {
namespace {

std::vector<bough_activity> c_activities(const std::vector<Activity>& activities) {
  std::vector<bough_activity> converted;
  converted.reserve(activities.size());
  for (const Activity& a : activities) {
    converted.push_back({a.value, a.lower, a.upper, c_state(a.state), a.multiplier, a.residual});
  }
  return converted;
}

Options options_for(const Model& model, const bough_options* options, const bough_callbacks& given) {
  Options solving = options != nullptr ? options->solving : Options{};
  validate(solving, model);
  if (given.on_text == nullptr && solving.output_file.empty()) {
    solving.print_level = PrintLevel::none;
    solving.list_parameters = false;
  }
  return solving;
}

std::vector<Constraint> ask_for_constraints(const bough_callbacks& given, std::span<const double> values) {
  bough_lazy lazy;
  const int returned = given.lazy_constraints(values.data(), &lazy, given.data);
  if (lazy.failure != BOUGH_OK)
    throw Failure(static_cast<bough_code>(lazy.failure), "bough_lazy_add() failed");
  if (returned != 0) throw Failure(BOUGH_USER_STOP, "lazy_constraints stopped the solve", returned);
  return std::move(lazy.constraints);
}

}  // namespace

bough_progress c_progress(const Progress& p, const char* found_by) {
  return {p.nodes,         p.open_nodes,  p.iterations, or_nan(p.objective),
          or_nan(p.bound), or_nan(p.gap), p.seconds,    found_by};
}

SolveCall::SolveCall(const bough_model& model, const bough_options* options, const bough_callbacks* callbacks)
    : model_(model.model),
      given_(callbacks != nullptr ? *callbacks : bough_callbacks{}),
      options_(options_for(model_, options, given_)),
      printout_(options_.output_file, nullptr),
      relay_(given_.stop != nullptr ? given_.stop->source.get_token() : std::stop_token(),
             [this] { stop_.request_stop(); }) {}

Callbacks SolveCall::callbacks() {
  Callbacks callbacks;
  if (given_.on_progress != nullptr) {
    callbacks.on_progress = [this](const Progress& latest) {
      const std::string found_by(latest.found_by);
      const bough_progress progress = c_progress(latest, found_by.c_str());
      stop_unless_zero(given_.on_progress(&progress, given_.data));
    };
  }
  if (given_.on_node != nullptr) {
    callbacks.on_node = [this](const NodeRecord& n) {
      const bough_node node{n.node,
                            n.parent,
                            n.depth,
                            static_cast<int>(n.status),
                            or_nan(n.objective),
                            n.column,
                            n.value_before,
                            n.lower,
                            n.upper,
                            n.value_after};
      stop_unless_zero(given_.on_node(&node, given_.data));
    };
  }
  if (given_.on_solution != nullptr) {
    callbacks.on_solution = [this](const Solution& solution) {
      stop_unless_zero(given_.on_solution(solution.objective, solution.values.data(), given_.data));
    };
  }
  if (given_.on_checkpoint != nullptr) {
    callbacks.on_checkpoint = [this](const Checkpoint& checkpoint) {
      const std::string bytes = checkpoint.to_bytes();
      stop_unless_zero(given_.on_checkpoint(bytes.data(), bytes.size(), given_.data));
    };
  }
  if (given_.lazy_constraints != nullptr)
    callbacks.lazy_constraints = [this](std::span<const double> x) { return ask_for_constraints(given_, x); };
  const auto write = [this](std::string_view text) {
    printout_.write(text);
    if (given_.on_text != nullptr) given_.on_text(std::string(text).c_str(), given_.data);
  };
  return with_log(model_, options_, write, std::move(callbacks));
}

void SolveCall::finish(const Result& outcome, bough_result** result) {
  const bough_summary summary{static_cast<int>(outcome.status),
                              static_cast<int>(outcome.root_state),
                              or_nan(outcome.objective),
                              or_nan(outcome.bound),
                              or_nan(outcome.gap),
                              outcome.nodes,
                              outcome.iterations,
                              outcome.seconds,
                              outcome.threads,
                              outcome.work,
                              static_cast<int>(outcome.pool.size())};
  *result = new bough_result{summary, outcome.values, c_activities(outcome.details.columns),
                             c_activities(outcome.details.rows), outcome.pool};
  if (!std::exchange(is_closed_, true)) printout_.close();
}

}  // namespace bough::c

int bough_lazy_add(bough_lazy* lazy, double lower, double upper, int count, const int* columns,
                   const double* coefficients, bough_error* error) {
  using namespace bough::c;
  const int code = guarded(error, [&] {
    require(lazy, "lazy");
    if (count < 0) refuse(BOUGH_BAD_ARGUMENT, "count", count, "at least 0");
    if (count > 0) require(columns, "columns");
    if (count > 0) require(coefficients, "coefficients");
    bough::Constraint constraint{.lower = lower, .upper = upper};
    for (int k = 0; k < count; ++k)
      constraint.terms.push_back({columns[k], finite_element(coefficients, "coefficients", k)});
    lazy->constraints.push_back(std::move(constraint));
  });
  if (lazy != nullptr && code != BOUGH_OK) lazy->failure = code;
  return code;
}
