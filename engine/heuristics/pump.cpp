#include "heuristics/pump.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "heuristics/rounding.h"

namespace bough::engine {
namespace {

constexpr int kMostRounds = 100;
constexpr double kFade = 0.8;

std::uint64_t fingerprint(std::span<const int> integers, std::span<const double> rounded) {
  std::uint64_t sum = 0;
  for (const int j : integers)
    sum = qp::Random(sum + static_cast<std::uint64_t>(std::llround(rounded[j]))).next();
  return sum;
}

// Rounds the other way in some of the columns that the projection disagrees with most.
void break_cycle(const HeuristicSite& site, std::span<const double> x, std::vector<double>& rounded) {
  const Domain& domain = site.solver.domain();
  std::vector<std::pair<double, int>> order;
  for (const int j : site.solver.stage().integer_columns()) {
    if (!domain.is_fixed(j))
      order.emplace_back(-std::abs(x[j] - rounded[j]) - 0.05 * site.random.uniform(), j);
  }
  const std::ptrdiff_t count = std::min<std::ptrdiff_t>(site.random.integer(5, 20), std::ssize(order));
  std::partial_sort(order.begin(), order.begin() + count, order.end());
  for (const auto& [key, j] : std::span(order).first(count)) {
    const bool goes_up = rounded[j] == domain.lower(j) || (x[j] > rounded[j] && rounded[j] < domain.upper(j));
    rounded[j] += goes_up ? 1.0 : -1.0;
  }
}

}  // namespace

bool pump(const HeuristicSite& site, std::int64_t work) {
  NodeSolver& solver = site.solver;
  const Problem& problem = solver.problem();
  if (problem.is_quadratic()) return false;
  Domain& domain = solver.domain();
  const std::span<const int> integers = solver.stage().integer_columns();
  const std::int64_t work_end = solver.work() + work;
  std::vector<double> x(solver.point().begin(), solver.point().end());
  solver.push_bounds();
  const std::unique_ptr<qp::Relaxation> projection = solver.relaxation().clone();
  const double cost_norm =
      std::sqrt(std::inner_product(problem.cost.begin(), problem.cost.end(), problem.cost.begin(), 0.0));
  double cost_weight = cost_norm > 0.0 ? std::sqrt(static_cast<double>(integers.size())) / cost_norm : 0.0;
  std::vector<double> rounded(x.size());
  std::vector<double> cost(x.size());
  std::set<std::uint64_t> seen;
  for (int round = 0; round < kMostRounds && solver.work() < work_end && !solver.stage().incumbent().exists();
       ++round) {
    const int mark = domain.mark();
    const bool is_complete = fix_toward(solver, x, site.random);
    for (const int j : integers) rounded[j] = std::clamp(std::round(x[j]), domain.lower(j), domain.upper(j));
    const bool is_new = seen.insert(fingerprint(integers, rounded)).second;
    const bool improves =
        is_complete && is_new && complete_and_submit(solver, work_end - solver.work(), "pump");
    domain.backtrack(mark);
    if (improves) return true;
    if (!is_new) break_cycle(site, x, rounded);

    cost_weight *= kFade;
    for (int j = 0; j < problem.columns(); ++j) cost[j] = cost_weight * problem.cost[j];
    for (const int j : integers) {
      const bool pulls_down =
          rounded[j] == domain.lower(j) || (rounded[j] < domain.upper(j) && x[j] > rounded[j]);
      if (rounded[j] != x[j] || rounded[j] == domain.lower(j) || rounded[j] == domain.upper(j))
        cost[j] += pulls_down ? 1.0 : -1.0;
    }
    const std::int64_t before = projection->work();
    projection->set_costs(cost);
    const qp::Outcome outcome =
        projection->solve({.work = std::max<std::int64_t>(work_end - solver.work(), 1)});
    solver.charge(projection->work() - before + 10 * std::int64_t{problem.columns()});
    if (outcome != qp::Outcome::optimal) break;
    std::copy_n(projection->values().begin(), x.size(), x.begin());
  }
  return false;
}

}  // namespace bough::engine
