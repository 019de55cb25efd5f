#include "search/components.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "search/search.h"

namespace bough::engine {
namespace {

constexpr std::int64_t kMostWorkForOne = 300'000'000;
constexpr int kMostFailures = 2;  // the parts come smallest first, so later ones would fail too
constexpr double kExactness = 1e-9;

struct Part {
  std::vector<int> columns, rows;
  bool has_logic = false;
};

// Smallest first.
std::vector<Part> find_parts(const Problem& problem) {
  std::vector<int> parent(problem.columns());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int j) {
    while (parent[j] != j) j = parent[j] = parent[parent[j]];
    return j;
  };
  const auto join = [&](int first, std::span<const int> others) {
    for (const int j : others) parent[root(j)] = root(first);
  };
  for (int i = 0; i < problem.rows(); ++i) {
    if (problem.by_row.length(i) > 0) join(problem.by_row.indices(i).front(), problem.by_row.indices(i));
  }
  for (int j = 0; j < problem.hessian.lines(); ++j) join(j, problem.hessian.indices(j));
  for (const Switch& logic : problem.switches) join(logic.binary, {&logic.target, 1});
  for (const OrderedSet& set : problem.ordered_sets) {
    if (!set.members.empty()) join(set.members.front(), set.members);
  }

  std::vector<Part> parts;
  std::vector<int> part_of_root(problem.columns(), -1);
  const auto part_of = [&](int j) -> Part& {
    int& number = part_of_root[root(j)];
    if (number < 0) {
      number = static_cast<int>(parts.size());
      parts.emplace_back();
    }
    return parts[number];
  };
  for (int j = 0; j < problem.columns(); ++j) part_of(j).columns.push_back(j);
  for (int i = 0; i < problem.rows(); ++i) {
    if (problem.by_row.length(i) > 0) part_of(problem.by_row.indices(i).front()).rows.push_back(i);
  }
  for (const Switch& logic : problem.switches) part_of(logic.binary).has_logic = true;
  for (const OrderedSet& set : problem.ordered_sets) {
    if (!set.members.empty()) part_of(set.members.front()).has_logic = true;
  }
  std::stable_sort(parts.begin(), parts.end(),
                   [](const Part& a, const Part& b) { return a.columns.size() < b.columns.size(); });
  return parts;
}

// `place` is scratch space, with an element for each column.
Problem extract(const Problem& whole, const Part& part, std::vector<int>& place) {
  Problem problem;
  for (const int j : part.columns) {
    place[j] = problem.columns();
    problem.cost.push_back(whole.cost[j]);
    problem.lower.push_back(whole.lower[j]);
    problem.upper.push_back(whole.upper[j]);
    problem.is_integer.push_back(whole.is_integer[j]);
  }
  const auto copy_line = [&](const SparseMatrix& from, int line, SparseMatrix& to) {
    for (int k = from.start[line]; k < from.start[line + 1]; ++k)
      to.push(place[from.index[k]], from.value[k]);
    to.end_line();
  };
  for (const int i : part.rows) {
    copy_line(whole.by_row, i, problem.by_row);
    problem.row_lower.push_back(whole.row_lower[i]);
    problem.row_upper.push_back(whole.row_upper[i]);
  }
  if (std::any_of(part.columns.begin(), part.columns.end(), [&](int j) { return whole.in_hessian(j); })) {
    for (const int j : part.columns) copy_line(whole.hessian, j, problem.hessian);
  }
  problem.fill_by_column();
  return problem;
}

bool round_and_check(const Problem& problem, std::vector<double>& x, double tolerance) {
  for (int j = 0; j < problem.columns(); ++j) {
    x[j] =
        std::clamp(problem.is_integer[j] != 0 ? std::round(x[j]) : x[j], problem.lower[j], problem.upper[j]);
  }
  for (int i = 0; i < problem.rows(); ++i) {
    const double activity = problem.by_row.dot(i, x.data());
    if (!(activity >= problem.row_lower[i] - tolerance && activity <= problem.row_upper[i] + tolerance))
      return false;
  }
  return true;
}

}  // namespace

SolvedComponents solve_small_components(Scope& scope, const Problem& problem) {
  const std::vector<Part> parts = find_parts(problem);
  SolvedComponents solved;
  SearchSettings settings = nested_settings(scope.settings);
  settings.work_limit = kMostWorkForOne;
  std::vector<int> place(problem.columns());
  int failures = 0;
  for (std::size_t k = 0; k + 1 < parts.size() && failures < kMostFailures && !scope.should_stop(); ++k) {
    const Part& part = parts[k];
    if (part.has_logic) continue;
    const Problem own = extract(problem, part, place);
    Incumbent best(own, {.absolute = kExactness}, [&](std::vector<double>& x) {
      return round_and_check(own, x, 0.5 * settings.feasibility_tolerance);
    });
    Scope nested(scope.control, settings, &scope);
    const Status status = run_search(nested, Stage(own, best, settings.use.objective_rounding)).status;
    failures += static_cast<int>(status != Status::optimal);
    if (status != Status::optimal) continue;
    if (!best.exists()) return {.is_infeasible = true};
    if (!solved.rest) solved.rest = problem;
    const std::vector<double> x = best.point();
    for (const int j : part.columns) solved.rest->lower[j] = solved.rest->upper[j] = x[place[j]];
    for (const int i : part.rows) {
      solved.rest->row_lower[i] = -kInf;
      solved.rest->row_upper[i] = kInf;
    }
  }
  return solved;
}

}  // namespace bough::engine
