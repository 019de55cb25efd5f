// From a Model to a Result: the one-way flow of a solve.
#include "bough/solve.h"

#include <algorithm>
#include <cmath>
#include <new>

#include "heuristics/initial_point.h"
#include "problem/from_model.h"
#include "search/details.h"
#include "search/polisher.h"
#include "search/prepare.h"
#include "search/search.h"
#include "search/tasks.h"

namespace bough {
namespace engine {
namespace {

constexpr double kPolishAllowance = 1e-7;  // relative: what a point may owe to the tolerances

SearchSettings settings_of(const Options& options, bool convex) {
  return {.use = techniques_of(options),
          .node_selection = options.node_selection,
          .variable_selection = options.variable_selection,
          .branch_direction = options.branch_direction,
          .priorities = options.priorities,
          .initial_point = options.initial_point,
          .feasibility_tolerance = options.feasibility_tolerance,
          .integrality_tolerance = options.integrality_tolerance,
          .rank_tolerance = options.rank_tolerance,
          .node_limit = options.node_limit,
          .depth_limit = options.depth_limit,
          .iteration_limit = options.iteration_limit,
          .hessian_limit = options.hessian_limit,
          .convex = convex,
          .threads = static_cast<int>(options.threads),
          .seed = static_cast<std::uint64_t>(options.seed)};
}

class Solve {
 public:
  Solve(const Model& model, const Options& options, const Problem& problem, Control& control)
      : model_(model),
        options_(options),
        problem_(problem),
        control_(control),
        sign_(sign_of(model.sense)),
        objective_bound_(std::isinf(options.objective_bound) ? kInf : sign_ * options.objective_bound),
        scope_(control, settings_of(options, !problem.is_quadratic() ||
                                                 qp::is_positive_semidefinite(problem.hessian))),
        polisher_(model, problem, options, scope_),
        incumbent_(
            problem, {options.relative_gap, options.solution_tolerance, objective_bound_},
            [this](std::vector<double>& point) { return polisher_.verify(point); },
            [this](double objective, std::string_view source) { announce(objective, source); }),
        is_exact_(scope_.settings.convex) {}

  Result run() {
    SearchResult searched;
    try {
      searched = problem_.is_continuous() ? solve_without_tree() : search();
    } catch (const std::bad_alloc&) {
      control_.stop(Status::memory_limit);
      searched = {Status::memory_limit, control_.bound()};
    }
    control_.rethrow_failure();
    if (searched.status == Status::interrupted && control_.is_stopped()) searched.status = control_.reason();
    result_.status = final_status(searched.status);
    if (incumbent_.exists() && result_.status != Status::unbounded) {
      report_solution();
    } else {
      if (!has_root_ && !control_.is_stopped()) solve_root_as_given();
      result_.details = std::move(root_);
    }
    report_bound(searched.bound);
    return std::move(result_);
  }

 private:
  void announce(double objective, std::string_view source) {
    control_.announce_solution(objective, source);
    if (options_.first_solution) control_.stop(Status::first_solution);
  }

  void warn_if_inexact() {
    if (is_exact_) return;
    control_.warn(
        "the objective is not convex, so the search is a heuristic: its result may not be the global "
        "optimum");
  }

  void keep_root(RootState state, NodeSolution details) {
    has_root_ = true;
    result_.root_state = state;
    root_ = in_model_terms(std::move(details), model_);
    if (state != RootState::unsolved) control_.announce_root(state, root_);
  }

  ContinuousSolution solve_root_as_given() {
    std::vector<double> start = options_.initial_point;
    if (!start.empty()) start.resize(problem_.columns(), 0.0);
    std::replace_if(
        start.begin(), start.end(), [](double x) { return std::isnan(x); }, 0.0);
    const Techniques& use = scope_.settings.use;
    ContinuousRequest request{scope_.relaxation_settings(),
                              {.iterations = options_.iteration_limit},
                              use.presolve ? &use.reductions : nullptr,
                              start};
    request.settings.should_stop = [this] { return control_.should_stop(); };
    ContinuousSolution root = solve_continuous(problem_, request);
    control_.iterations += root.iterations;
    keep_root(root_state_of(root.outcome, root.details, scope_.settings.convex), root.details);
    return root;
  }

  SearchResult solve_without_tree() {
    warn_if_inexact();
    if (control_.should_stop()) return {};
    const ContinuousSolution root = solve_root_as_given();
    NodeRecord record{.status = NodeStatus::terminated};
    SearchResult searched{Status::numerical_trouble};
    if (root.outcome == qp::Outcome::optimal) {
      const Verdict verdict = incumbent_.offer(root.point(), "relaxation", root.details);
      record.objective = root.details.objective;
      if (verdict.is_feasible) {
        record.status = verdict.improves ? NodeStatus::integer : NodeStatus::cutoff;
        searched = {Status::optimal, verdict.objective};
      }
    } else if (root.outcome == qp::Outcome::infeasible) {
      record.status = NodeStatus::infeasible;
      searched = {Status::infeasible};
    } else if (root.outcome != qp::Outcome::failed) {
      searched.status = root.outcome == qp::Outcome::unbounded       ? Status::unbounded
                        : root.outcome == qp::Outcome::limit         ? Status::iteration_limit
                        : root.outcome == qp::Outcome::hessian_limit ? Status::hessian_limit
                                                                     : Status::interrupted;
    }
    ++control_.nodes;
    if (control_.wants_nodes()) control_.record_node(record);
    return searched;
  }

  SearchResult search() {
    const Stage outermost(problem_, incumbent_, options_.objective_rounding);
    if (options_.heuristics && !options_.initial_point.empty()) use_initial_point(scope_, outermost, model_);
    const bool is_plain = scope_.settings.is_plain();
    if (!is_plain && control_.wants_root()) solve_root_as_given();
    const Prepared prepared = prepare(scope_, outermost);
    SearchSettings settings = scope_.settings;
    is_exact_ = settings.convex = prepared.is_convex;
    if (prepared.finished) {
      if (!has_root_) result_.root_state = prepared.finished->root_state;
      is_polished_ = prepared.finished->is_polished;
      return prepared.finished->result;
    }
    warn_if_inexact();
    SearchHooks hooks;
    hooks.on_root = [&](RootState state, NodeSolution details) {
      if (is_plain) return keep_root(state, std::move(details));
      if (!has_root_) result_.root_state = state;
    };
    Scope scope(control_, settings);
    SearchResult searched;
    run_in_arena(settings.threads, [&] {
      searched = run_search(scope, prepared.stages.empty() ? outermost : prepared.stages.back(), hooks);
    });
    return searched;
  }

  [[nodiscard]] Status final_status(Status searched) const {
    if (searched != Status::optimal) return searched;
    if (!incumbent_.exists() && (objective_bound_ == kInf || result_.root_state == RootState::infeasible))
      return Status::infeasible;
    if (!is_exact_) return Status::local_optimum;
    return incumbent_.exists() ? Status::optimal : Status::cutoff;
  }

  void report_solution() {
    std::vector<double> point = incumbent_.point();
    std::optional<NodeSolution> details = incumbent_.details();
    const double value = incumbent_.objective();
    if (!problem_.is_continuous() && !is_polished_ && result_.status != Status::memory_limit) {
      std::optional<ContinuousSolution> polished = polisher_.solve_rest(point);
      if (polished && polished->details.objective <=
                          value + kPolishAllowance * std::abs(value) + incumbent_.resolution(value)) {
        point = polished->point();
        if (!details) details = std::move(polished->details);
      }
    }
    result_.objective = sign_ * problem_.objective_at(point) + 0.0;
    point.resize(model_.columns.size());
    result_.values = std::move(point);
    if (details) result_.details = in_model_terms(std::move(*details), model_);
  }

  void report_bound(double bound) {
    if (!is_exact_ || !std::isfinite(bound) || result_.status == Status::infeasible ||
        result_.status == Status::unbounded)
      return;
    if (result_.objective) {
      const double objective = sign_ * *result_.objective;
      const double searched = incumbent_.objective();
      if (bound >= objective || bound >= searched - 1.01 * incumbent_.resolution(searched)) bound = objective;
      if (std::isfinite(gap_between(objective, bound))) result_.gap = gap_between(objective, bound);
    }
    result_.bound = sign_ * bound + 0.0;
  }

  const Model& model_;
  const Options& options_;
  const Problem& problem_;
  Control& control_;
  double sign_;
  double objective_bound_;
  Scope scope_;
  Polisher polisher_;
  Incumbent incumbent_;
  bool is_exact_;
  bool has_root_ = false;
  bool is_polished_ = false;
  NodeSolution root_;
  Result result_;
};

}  // namespace
}  // namespace engine

Result solve(const Model& model, const Options& options, const Callbacks& callbacks, std::stop_token stop) {
  engine::Control control(callbacks, std::move(stop), options.time_limit, engine::sign_of(model.sense));
  validate(model);
  validate(options, model);
  Options resolved = resolve_limits(options, model);
  if (resolved.threads == 0) resolved.threads = engine::available_threads();
  Result result;
  if (std::optional<qp::SparseMatrix> hessian = engine::minimised_hessian(model)) {
    const engine::Problem problem = engine::make_problem(model, std::move(*hessian), resolved);
    if (engine::has_crossed_bounds(problem)) {
      result.status = Status::infeasible;
      result.root_state = RootState::infeasible;
    } else {
      result = engine::Solve(model, resolved, problem, control).run();
    }
  }
  control.rethrow_failure();
  result.nodes = control.nodes;
  result.iterations = control.iterations;
  result.threads = static_cast<int>(resolved.threads);
  result.seconds = control.seconds();
  return result;
}

}  // namespace bough
