// From a Model to a Result: the one-way flow of a solve.
#include "bough/solve.h"

#include <algorithm>
#include <cmath>
#include <new>

#include "bough/solver.h"
#include "checkpoint/resume.h"
#include "heuristics/initial_point.h"
#include "problem/from_model.h"
#include "search/configure.h"
#include "search/details.h"
#include "search/lazy_rows.h"
#include "search/outside_point.h"
#include "search/polisher.h"
#include "search/prepare.h"
#include "search/search.h"
#include "search/tasks.h"
#include "search/warm_start.h"
#include "search/witness.h"

namespace bough {
namespace engine {
namespace {

constexpr double kPolishAllowance = 1e-7;  // relative: what a point may owe to the tolerances
constexpr double kPollInterval = 0.01;     // seconds

bool is_convex(const Problem& problem, WarmStart* warm) {
  if (warm != nullptr) return warm->is_convex(problem);
  return !problem.is_quadratic() || qp::is_positive_semidefinite(problem.hessian);
}

class Solve {
 public:
  Solve(const Model& model, const Options& options, const Problem& problem, Control& control, WarmStart* warm)
      : model_(model),
        options_(options),
        problem_(problem),
        control_(control),
        callbacks_(control.callbacks()),
        warm_(warm),
        columns_(static_cast<int>(model.columns.size())),
        sign_(sign_of(model.sense)),
        objective_bound_(std::isinf(options.objective_bound) ? kInf : sign_ * options.objective_bound),
        lazy_rows_(control, columns_, options.feasibility_tolerance),
        witness_(control, model),
        scope_(control, settings_of(options, problem, is_convex(problem, warm),
                                    callbacks_.lazy_constraints ? &lazy_rows_ : nullptr,
                                    options.known_solution.empty() ? nullptr : &witness_)),
        polisher_(model, problem, options, scope_),
        incumbent_(
            problem, {options.relative_gap, options.solution_tolerance, objective_bound_, options.pool_size},
            [this](std::vector<double>& point) { return polisher_.verify(point) && passes_lazy_rows(point); },
            [this](double objective, std::span<const double> point, std::string_view source) {
              control_.announce_solution(objective, point.first(columns_), source);
              if (options_.first_solution) control_.stop(Status::first_solution);
            }),
        is_exact_(scope_.settings.convex),
        needs_tree_(!problem.is_continuous() || callbacks_.lazy_constraints) {}

  Result run() {
    SearchResult searched;
    guarded([&] {
      begin_chores();
      searched = needs_tree_ ? search() : solve_without_tree();
      if (is_exact_ && (searched.status == Status::optimal || searched.status == Status::infeasible))
        witness_.check_end(incumbent_);
    });
    control_.repeat(Control::outside_solution, 0.0, {});
    control_.repeat(Control::checkpoint, 0.0, {});
    searched.bound = std::max(searched.bound, control_.bound());
    if (control_.has_failed()) searched = {Status::memory_limit, control_.bound()};
    if (searched.status == Status::interrupted && control_.is_stopped()) searched.status = control_.reason();
    result_.status = final_status(searched.status);
    if (checkpoints_) guarded([&] { save_last_checkpoint(searched); });
    const PhaseMark phase(control_, Phase::polish);
    if (incumbent_.exists() && result_.status != Status::unbounded) {
      report_solution();
    } else {
      if (!has_root_ && !control_.is_stopped()) guarded([&] { solve_root_as_given(); });
      result_.details = std::move(root_);
    }
    report_bound(searched.bound);
    result_.work = scope_.work();
    return std::move(result_);
  }

 private:
  // A failed allocation only ends the step. Any other exception, as from a callback, ends the solve.
  template <class Step>
  void guarded(const Step& step) {
    try {
      step();
    } catch (...) {
      control_.fail();
    }
    control_.rethrow_failure();
  }

  bool passes_lazy_rows(std::span<const double> point) {
    return !callbacks_.lazy_constraints || lazy_rows_.accepts(point);
  }

  void begin_chores() {
    if (callbacks_.on_checkpoint || options_.resume) {
      const SearchIdentity identity = identity_of(model_, problem_, options_, callbacks_);
      if (options_.resume) check_resumable(SavedSearch::of(*options_.resume), identity);
      if (callbacks_.on_checkpoint) checkpoints_.emplace(control_, incumbent_, identity);
    }
    if (needs_tree_ && options_.resume) restore(SavedSearch::of(*options_.resume));
    if (checkpoints_) {
      checkpoints_->set_convex(is_exact_);
      control_.repeat(Control::checkpoint, options_.checkpoint_interval, [this] { checkpoints_->save(); });
    }
    if (needs_tree_ && callbacks_.poll_solution) {
      control_.repeat(Control::outside_solution, kPollInterval,
                      [this] { take_outside_point(control_, problem_, columns_, incumbent_); });
    }
  }

  void restore(const SavedSearch& saved) {
    restore_solutions(saved, incumbent_, control_);
    if (saved.space != nullptr || saved.standing.is_finished) is_exact_ = saved.standing.is_convex;
    if (saved.standing.is_convex) control_.raise_bound(saved.standing.bound);
    if (checkpoints_) checkpoints_->set_resumed(saved);
  }

  void save_last_checkpoint(const SearchResult& searched) {
    checkpoints_->set_convex(is_exact_);
    if (searched.status == Status::optimal || searched.status == Status::infeasible) {
      checkpoints_->save_finished(searched.status == Status::optimal ? searched.bound : kInf);
    } else {
      checkpoints_->save();
    }
  }

  void start_witness(const Stage& outermost) {
    if (options_.known_solution.empty()) return;
    std::vector<double> point = options_.known_solution;
    fill_added_columns(problem_, point);
    if (!polisher_.verify(point))
      return control_.warn("the known solution is not feasible, so it is not used");
    witness_.start(outermost, std::move(point));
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
                              {.iterations = options_.iteration_limit, .work = scope_.work_left()},
                              use.presolve ? &use.reductions : nullptr,
                              start};
    request.settings.should_stop = [this] { return control_.should_stop(); };
    request.settings.crash = !needs_tree_;
    if (warm_ != nullptr && !needs_tree_) request.working_set = &warm_->working_set;
    const PhaseMark phase(control_, Phase::root);
    ContinuousSolution root = solve_continuous(problem_, request);
    scope_.charge(root.work);
    control_.iterations += root.iterations;
    keep_root(root_state_of(root.outcome, root.details, scope_.settings.convex), root.details);
    return root;
  }

  SearchResult solve_without_tree() {
    warn_if_inexact();
    if (control_.should_stop()) return {};
    if (!options_.known_solution.empty()) {
      const Stage outermost(problem_, incumbent_, false);
      start_witness(outermost);
      if (scope_.settings.use.presolve && !problem_.is_quadratic())
        witness_.check_presolve(scope_, outermost);
    }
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
    const Stage outermost(problem_, incumbent_, scope_.settings.use.objective_rounding);
    start_witness(outermost);
    if (options_.heuristics && !options_.initial_point.empty()) {
      const PhaseMark phase(control_, Phase::heuristics);
      use_initial_point(scope_, outermost, model_);
    }
    if (!scope_.settings.is_plain() && control_.wants_root()) solve_root_as_given();
    if (options_.resume) {
      if (const std::optional<SearchResult> resumed = resume(outermost)) return *resumed;
    }
    if (warm_ == nullptr) return search_in_full(outermost);
    if (const std::optional<WarmEnd> end = search_warm(scope_, outermost, *warm_)) {
      if (!has_root_) result_.root_state = end->root_state;
      return end->result;
    }
    const std::int64_t before = scope_.work();
    const SearchResult searched = search_in_full(outermost);
    warm_->full_work = scope_.work() - before;
    return searched;
  }

  // Runs the main search in a scope that knows whether its problem is convex.
  template <class Search>
  SearchResult in_main_scope(const Search& search) {
    warn_if_inexact();
    if (checkpoints_) checkpoints_->set_convex(is_exact_);
    SearchSettings settings = scope_.settings;
    settings.convex = is_exact_;
    if (settings.work_limit != kNoLimit) settings.work_limit = scope_.work_left();
    Scope scope(control_, settings);
    SearchResult searched;
    run_in_arena(settings.threads,
                 [&] { searched = search(scope, checkpoints_ ? &*checkpoints_ : nullptr); });
    scope_.charge(scope.work());
    return searched;
  }

  // Empty if the search must start from the root.
  std::optional<SearchResult> resume(const Stage& outermost) {
    const SavedSearch& saved = SavedSearch::of(*options_.resume);
    if (saved.standing.is_finished) return SearchResult{Status::optimal, saved.standing.bound};
    if (saved.space == nullptr) return std::nullopt;
    Space space;
    if (decode_space(*saved.space, outermost, space)) {
      return in_main_scope([&](Scope& scope, Checkpointer* checkpoints) {
        return resume_tree(scope, saved, space, checkpoints);
      });
    }
    control_.warn(
        "another version of bough made the checkpoint, so only its solution and its bound are kept");
    return std::nullopt;
  }

  SearchResult search_in_full(const Stage& outermost) {
    const Prepared prepared = prepare(scope_, outermost);
    is_exact_ = prepared.is_convex;
    if (prepared.finished) {
      if (!has_root_) result_.root_state = prepared.finished->root_state;
      is_polished_ = prepared.finished->is_polished;
      return prepared.finished->result;
    }
    const auto on_root = [&](RootState state, NodeSolution details) {
      if (scope_.settings.is_plain()) return keep_root(state, std::move(details));
      if (!has_root_) result_.root_state = state;
    };
    return in_main_scope([&](Scope& scope, Checkpointer* checkpoints) {
      return run_search(scope, prepared.stages.empty() ? outermost : prepared.stages.back(),
                        {.on_root = on_root, .checkpoints = checkpoints});
    });
  }

  [[nodiscard]] Status final_status(Status searched) const {
    if (searched == Status::unbounded && callbacks_.lazy_constraints) {
      control_.warn("the model is unbounded with the constraints known so far, but others may bound it");
      return Status::numerical_trouble;
    }
    if (searched != Status::optimal) return searched;
    if (!incumbent_.exists() && (objective_bound_ == kInf || result_.root_state == RootState::infeasible))
      return Status::infeasible;
    if (!is_exact_) return Status::local_optimum;
    return incumbent_.exists() ? Status::optimal : Status::cutoff;
  }

  void polish(std::vector<double>& point, std::optional<NodeSolution>& details) {
    const double value = incumbent_.objective();
    std::optional<ContinuousSolution> polished = polisher_.solve_rest(point);
    if (!polished || polished->details.objective >
                         value + kPolishAllowance * std::abs(value) + incumbent_.resolution(value))
      return;
    std::vector<double> better = polished->point();
    if (better != point && !passes_lazy_rows(better)) return;
    point = std::move(better);
    if (!details) details = std::move(polished->details);
  }

  void report_solution() {
    std::vector<double> point = incumbent_.point();
    std::optional<NodeSolution> details = incumbent_.details();
    if (needs_tree_ && !is_polished_ && result_.status != Status::memory_limit)
      guarded([&] { polish(point, details); });
    if (warm_ != nullptr) warm_->solution = point;
    result_.objective = sign_ * problem_.objective_at(point) + 0.0;
    point.resize(columns_);
    result_.values = std::move(point);
    if (details) result_.details = in_model_terms(std::move(*details), model_);
    if (!incumbent_.has_pool()) return;
    result_.pool = incumbent_.solutions();
    // Among members of equal value, the incumbent need not be first.
    const std::vector<double> best = incumbent_.point();
    std::stable_partition(result_.pool.begin(), result_.pool.end(),
                          [&](const Solution& member) { return member.values == best; });
    for (Solution& member : result_.pool) {
      member.objective = sign_ * member.objective + 0.0;
      member.values.resize(columns_);
    }
    result_.pool.front() = {*result_.objective, result_.values};
  }

  void report_bound(double bound) {
    // A search that runs out of solutions before its pool is full has no finite bound of its own.
    bound = std::min(bound, incumbent_.objective());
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
  const Callbacks& callbacks_;
  WarmStart* warm_;
  int columns_;  // of the model
  double sign_;
  double objective_bound_;
  LazyRows lazy_rows_;
  Witness witness_;
  Scope scope_;
  Polisher polisher_;
  Incumbent incumbent_;
  std::optional<Checkpointer> checkpoints_;
  bool is_exact_;
  bool needs_tree_;
  bool has_root_ = false;
  bool is_polished_ = false;
  NodeSolution root_;
  Result result_;
};

Result solve_valid(const Model& model, Options& options, Control& control, WarmStart* warm) {
  const PhaseMark phase(control, Phase::presolve);
  // Its time ran out, or it was cancelled, before its first turn in the arena.
  if (control.is_stopped() && !control.callbacks().on_checkpoint) return {.status = control.reason()};
  std::optional<qp::SparseMatrix> hessian = minimised_hessian(model);
  if (!hessian) return {};
  const Problem problem = make_problem(model, std::move(*hessian), options);
  if (has_crossed_bounds(problem)) return {.status = Status::infeasible, .root_state = RootState::infeasible};
  if (!fit_into_memory(problem, options, control.tree_memory)) control.stop(Status::memory_limit);
  if (warm != nullptr) warm->adapt_to(problem);
  return Solve(model, options, problem, control, warm).run();
}

Result solve_from(WarmStart* warm, const Model& model, const Options& options, const Callbacks& callbacks,
                  std::stop_token stop) {
  Control control(callbacks, std::move(stop), options.time_limit, sign_of(model.sense), options.arena.get());
  Result result;
  try {
    validate(model);
    validate(options, model);
    Options resolved = resolve_options(options, model, callbacks);
    if (callbacks.on_progress)
      control.repeat(Control::progress, options.progress_interval, [&control] { control.report_progress(); });
    result = solve_valid(model, resolved, control, warm);
    result.threads = static_cast<int>(resolved.threads);
  } catch (const std::bad_alloc&) {
    result.status = Status::memory_limit;
  }
  control.flush_spans();
  result.nodes = control.nodes;
  result.iterations = control.iterations;
  result.seconds = control.seconds();
  if (callbacks.on_finish) control.call_back([&] { callbacks.on_finish(result); });
  control.rethrow_failure();
  return result;
}

}  // namespace
}  // namespace engine

Result solve(const Model& model, const Options& options, const Callbacks& callbacks, std::stop_token stop) {
  return engine::solve_from(nullptr, model, options, callbacks, std::move(stop));
}

Solver::Solver() : warm_(std::make_unique<engine::WarmStart>()) {}
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

Result Solver::solve(const Model& model, const Options& options, const Callbacks& callbacks,
                     std::stop_token stop) {
  return engine::solve_from(warm_.get(), model, options, callbacks, std::move(stop));
}

}  // namespace bough
