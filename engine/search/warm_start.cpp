#include "search/warm_start.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/details.h"
#include "search/tasks.h"
#include "tree/scheduler.h"

namespace bough::engine {
namespace {

constexpr std::string_view kLastSolution = "last solution";
constexpr std::int64_t kLeastWarmWork = 200'000;  // about what a full search takes to set up
constexpr std::int64_t kLeastParallelWork = 20'000'000;
constexpr int kMostDoublings = 6;

// Solves for the continuous columns with the integer ones as they were, and returns to the root.
void try_last_solution(TreeStart& start, const WarmStart& warm) {
  NodeSolver& solver = *start.solver;
  Domain& domain = solver.domain();
  const std::span<const int> integers = solver.stage().integer_columns();
  const auto fix = [&](int j) {
    return domain.fix(j, std::clamp(std::round(warm.solution[j]), domain.lower(j), domain.upper(j)));
  };
  const bool is_solved = std::all_of(integers.begin(), integers.end(), fix) && solver.propagate();
  if (is_solved && solver.solve() == qp::Outcome::optimal)
    solver.stage().submit(solver.point(), kLastSolution);
  domain.backtrack(0);
  if (!is_solved) return;
  solver.load(warm.working_set);
  start.outcome.reset();
}

WarmEnd search_as_given(Scope& scope, const Stage& stage, WarmStart& warm) {
  WarmEnd end;
  TreeStart start = start_again(scope, stage, warm.working_set, warm.solution);
  NodeSolver& solver = *start.solver;
  if (start.outcome == qp::Outcome::optimal) {
    const NodeSolution root = describe(stage.problem(), solver.relaxation(), solver.domain().lower(),
                                       solver.domain().upper(), scope.settings.feasibility_tolerance);
    end.root_state = root_state_of(*start.outcome, root, true);
    solver.relaxation().save_working_set(warm.working_set);
    std::vector<int> fractional;
    solver.find_fractional(fractional, scope.settings.integrality_tolerance);
    if (!warm.solution.empty() && !fractional.empty()) try_last_solution(start, warm);
  } else if (!solver.domain().is_empty()) {
    end.root_state = root_state_of(*start.outcome, {}, true);
  }
  HeuristicSchedule heuristics(scope);
  OpenTree whole = whole_tree(start, warm.pseudocosts);
  TreeEnd tree = search_tree(std::move(start), std::move(whole), heuristics);
  warm.pseudocosts = std::move(tree.pseudocosts);
  end.result = {tree.status.value_or(Status::numerical_trouble), tree.bound};
  return end;
}

}  // namespace

void WarmStart::adapt_to(const Problem& problem) {
  if (problem.columns() != columns)
    *this = {.columns = problem.columns(), .pseudocosts = Pseudocosts(problem.columns())};
  if (problem.rows() < rows) working_set = {};
  rows = problem.rows();
}

bool WarmStart::is_convex(const Problem& problem) {
  const SparseMatrix& hessian = problem.hessian;
  if (!problem.is_quadratic()) return true;
  if (hessian.start != tested_hessian.start || hessian.index != tested_hessian.index ||
      hessian.value != tested_hessian.value) {
    SparseMatrix copy = hessian;
    is_tested_convex = qp::is_positive_semidefinite(hessian);
    tested_hessian = std::move(copy);
  }
  return is_tested_convex;
}

std::optional<WarmEnd> search_warm(Scope& scope, const Stage& outermost, WarmStart& warm) {
  if (!warm.full_work) return std::nullopt;
  const bool is_skipped = warm.solves_to_skip > 0;
  warm.solves_to_skip -= static_cast<int>(is_skipped);
  if (!is_skipped && scope.settings.convex && !scope.settings.is_plain()) {
    SearchSettings settings = scope.settings;
    settings.use.heuristics = false;
    settings.work_limit = std::min(kLeastWarmWork + *warm.full_work / 2, scope.work_left());
    if (settings.work_limit < kLeastParallelWork) settings.threads = 1;
    Scope own(scope.control, settings);
    WarmEnd end;
    run_in_arena(settings.threads, [&] { end = search_as_given(own, outermost, warm); });
    scope.charge(own.work());
    const Status status = end.result.status;
    if (status != Status::iteration_limit && status != Status::numerical_trouble) {
      warm.failures = 0;
      return end;
    }
    warm.solves_to_skip = (1 << std::min(warm.failures++, kMostDoublings)) - 1;
  }
  if (!warm.solution.empty()) outermost.submit(warm.solution, kLastSolution);
  return std::nullopt;
}

}  // namespace bough::engine
