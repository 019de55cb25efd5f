#include "heuristics/neighbourhoods.h"

#include <algorithm>
#include <cmath>

#include "search/search.h"

namespace bough::engine {
namespace {

constexpr std::int64_t kMostNodes = 1000;
constexpr double kWholeEnough = 1e-5;
constexpr int kLongestFollowedRow = 200;

void shuffle(std::vector<int>& items, qp::Random& random) {
  for (std::size_t k = items.size(); k > 1; --k) std::swap(items[k - 1], items[random.next() % k]);
}

// Marks `wanted` of the open integer columns: the seeds, then columns near them in the matrix, which can
// move together.
std::vector<std::uint8_t> choose_free(const HeuristicSite& site, const Problem& problem,
                                      std::vector<int> open, std::vector<int> queue, std::size_t wanted) {
  std::vector<std::uint8_t> is_free(problem.columns(), 0);
  std::vector<std::uint8_t> is_followed(problem.rows(), 0);
  std::size_t count = 0;
  shuffle(queue, site.random);
  shuffle(open, site.random);
  queue.resize(std::min(queue.size(), wanted));
  for (const int j : queue) is_free[j] = 1;
  count = queue.size();
  const auto reach = [&](int j) {
    if (is_free[j] != 0 || count >= wanted || problem.lower[j] == problem.upper[j]) return;
    is_free[j] = 1;
    queue.push_back(j);
    count += problem.is_integer[j];
  };
  for (std::size_t next = 0; count < wanted && !open.empty();) {
    if (next == queue.size()) {
      reach(open.back());
      open.pop_back();
      continue;
    }
    for (const int i : problem.by_column.indices(queue[next++])) {
      if (is_followed[i] != 0 || problem.by_row.length(i) > kLongestFollowedRow) continue;
      is_followed[i] = 1;
      for (const int j : problem.by_row.indices(i)) reach(j);
    }
  }
  return is_free;
}

// Keeps the whole values of the point, and the two roundings of the others. If too few are whole, the nearest
// are rounded, as far as propagation agrees.
void restrict_to_roundings(const HeuristicSite& site, Problem& problem, const std::vector<int>& open,
                           std::span<const double> point, std::size_t wanted) {
  Domain& domain = site.solver.domain();
  std::vector<std::pair<double, int>> order;
  for (const int j : open) {
    // Columns at zero come last among the whole ones, so that propagation keeps those that are needed.
    const double distance = std::abs(point[j] - std::round(point[j]));
    order.emplace_back(distance > kWholeEnough             ? distance
                       : point[j] > problem.lower[j] + 0.5 ? -2.0
                                                           : -site.random.uniform(),
                       j);
  }
  std::sort(order.begin(), order.end());
  const int start = domain.mark();
  std::size_t left = order.size();
  for (const auto& [distance, j] : order) {
    const int mark = domain.mark();
    if (distance > 0.0 && left <= wanted) {
      domain.tighten(at_least(j, std::floor(point[j])));
      domain.tighten(at_most(j, std::ceil(point[j])));
    } else {
      domain.fix(j, std::round(point[j]));
    }
    if (!domain.propagate()) domain.backtrack(mark);
    --left;
  }
  for (const int j : open) {
    problem.lower[j] = domain.lower(j);
    problem.upper[j] = domain.upper(j);
  }
  domain.backtrack(start);
}

// Fixes the columns that the relaxation is surest of. Those in which the incumbent differs stay free if they
// can.
void restrict_to_kernel(const HeuristicSite& site, Problem& problem, const std::vector<int>& open,
                        std::span<const double> point, std::span<const double> guide, std::size_t wanted) {
  const std::span<const double> multipliers = site.solver.relaxation().multipliers();
  std::vector<std::pair<double, int>> order;
  for (const int j : open) {
    if (std::abs(point[j] - std::round(point[j])) > kWholeEnough) continue;
    const bool differs = !guide.empty() && std::abs(guide[j] - point[j]) > 0.5;
    const double doubt = 1e-6 * site.pseudocosts.mean_gain() + 1e-12;
    order.emplace_back(
        (std::abs(multipliers[j]) + doubt) * (differs ? 0.1 : 1.0) * site.random.uniform(1.0, 1.5), j);
  }
  std::sort(order.begin(), order.end());
  for (std::size_t k = std::min(wanted, order.size() * 9 / 10); k < order.size(); ++k) {
    const int j = order[k].second;
    problem.lower[j] = problem.upper[j] =
        std::clamp(std::round(point[j]), problem.lower[j], problem.upper[j]);
  }
}

void add_distance_row(Problem& problem, const std::vector<int>& open, std::span<const double> guide,
                      double radius) {
  for (const int j : open) {
    if (guide[j] != problem.lower[j] && guide[j] != problem.upper[j]) continue;
    const double sign = guide[j] == problem.lower[j] ? 1.0 : -1.0;
    problem.by_row.push(j, sign);
    radius += sign * guide[j];
  }
  problem.by_row.end_line();
  problem.row_lower.push_back(-kInf);
  problem.row_upper.push_back(radius);
  problem.fill_by_column();
}

}  // namespace

NeighbourhoodEnd search_restriction(Scope& outer, const Stage& stage, Problem restriction,
                                    std::string_view label, const Pseudocosts* pseudocosts,
                                    std::uint64_t seed, std::int64_t& work) {
  SearchSettings settings = nested_settings(outer.settings);
  settings.node_limit = kMostNodes;
  settings.work_limit = work;
  settings.seed = seed;
  settings.use.components = false;
  settings.use.reductions.probing = false;
  settings.use.reductions.dominated_rows = settings.use.reductions.dominated_columns = false;
  settings.use.reductions.sparsification = settings.use.reductions.clique_merging = false;
  Scope scope(outer.control, settings, &outer);
  const Stage restricted(stage, std::move(restriction), label);
  const SearchResult result = run_search(scope, restricted, {.pseudocosts = pseudocosts});
  work = scope.work();
  return {restricted.has_improved(), result.status == Status::optimal};
}

NeighbourhoodEnd search_neighbourhood(const HeuristicSite& site, Neighbourhood kind,
                                      std::span<const double> point, double free_share, std::int64_t work) {
  NodeSolver& solver = site.solver;
  const Stage& stage = solver.stage();
  Problem problem = solver.problem();
  std::vector<int> open;
  for (const int j : stage.integer_columns()) {
    problem.lower[j] = solver.domain().root_lower()[j];
    problem.upper[j] = solver.domain().root_upper()[j];
    if (problem.lower[j] < problem.upper[j]) open.push_back(j);
  }
  const auto wanted = static_cast<std::size_t>(std::ceil(free_share * static_cast<double>(open.size())));
  std::vector<double> guide = stage.guide();
  std::string_view label = "RENS";
  if (kind == Neighbourhood::rens) {
    restrict_to_roundings(site, problem, open, point, wanted);
  } else if (kind == Neighbourhood::kernel) {
    label = "kernel search";
    // A solution has about as many columns off their bounds as there are rows.
    restrict_to_kernel(site, problem, open, point, guide,
                       std::min(wanted, static_cast<std::size_t>(4.0 * free_share * problem.rows())));
  } else if (guide.empty()) {
    return {};
  } else if (kind == Neighbourhood::local_branching) {
    label = "local branching";
    add_distance_row(problem, open, guide, std::ceil(2.0 + 30.0 * free_share));
  } else {
    label = kind == Neighbourhood::rins ? "RINS" : "mutation";
    std::vector<int> seeds;
    for (const int j : open) {
      const bool differs = std::abs(guide[j] - point[j]) > kWholeEnough;
      if (kind == Neighbourhood::rins ? differs
                                      : guide[j] != problem.lower[j] && site.random.chance(0.2 * free_share))
        seeds.push_back(j);
    }
    const std::size_t count =
        kind == Neighbourhood::rins ? std::min(wanted, std::max(seeds.size(), wanted / 2)) : wanted;
    const std::vector<std::uint8_t> is_free = choose_free(site, problem, open, std::move(seeds), count);
    for (const int j : open) {
      if (is_free[j] == 0 && guide[j] >= problem.lower[j] && guide[j] <= problem.upper[j])
        problem.lower[j] = problem.upper[j] = guide[j];
    }
  }
  const std::int64_t copying = 10 * (std::int64_t{problem.by_row.nonzeros()} + problem.columns()) + 20'000;
  const NeighbourhoodEnd end = search_restriction(solver.scope(), stage, std::move(problem), label,
                                                  &site.pseudocosts, site.random.next(), work);
  solver.charge(work + copying);
  return end;
}

}  // namespace bough::engine
