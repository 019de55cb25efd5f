#include "symmetry/symmetry.h"

#include <algorithm>
#include <iterator>

#include "symmetry/automorphisms.h"
#include "symmetry/graph.h"

namespace bough::engine {
namespace {

// The search for generators may do this much work, plus this much for each vertex and each end of an edge.
constexpr std::int64_t kLeastWork = 5'000'000;
constexpr std::int64_t kWorkPerElement = 300;
constexpr std::int64_t kBuildingWork = 10;
// The members are read at every node. They may make this many moves, plus one for each of the matrix's
// elements.
constexpr std::int64_t kLeastMoves = 10'000;
constexpr std::int64_t kListingWorkPerMove = 100;

// Leaves only the moves of branchable columns.
std::vector<Symmetry::Role> assign_roles(const Problem& problem, const Graph& graph,
                                         std::vector<Permutation>& generators) {
  using Role = Symmetry::Role;
  std::vector<Role> roles(problem.columns(), Role::unmoved);
  for (Permutation& generator : generators) {
    for (const Move& move : generator) {
      const int j = move.from;
      if (j < problem.columns())
        roles[j] = !graph.is_leading(j)         ? Role::untracked
                   : problem.is_integer[j] != 0 ? Role::split
                                                : Role::logic;
    }
    std::erase_if(generator, [&](const Move& move) { return !graph.is_leading(move.from); });
  }
  for (const OrderedSet& set : problem.ordered_sets) {
    for (const int j : set.members) {
      if (roles[j] == Role::split) roles[j] = Role::logic;
    }
  }
  return roles;
}

}  // namespace

Symmetry find_symmetry(const Problem& problem, WorkBudget& budget) {
  const Graph graph = graph_of(problem);
  const std::int64_t size = std::int64_t{graph.vertices()} + graph.edges.nonzeros();
  budget.charge(kBuildingWork * size);
  const auto should_stop = [&] { return budget.exhausted(); };
  WorkBudget searching(std::min(kLeastWork + kWorkPerElement * size, budget.remaining()), should_stop);
  std::vector<Permutation> generators = find_automorphisms(graph, searching);
  budget.charge(searching.spent());

  Symmetry symmetry;
  symmetry.generators = static_cast<int>(generators.size());
  symmetry.roles = assign_roles(problem, graph, generators);
  const std::vector<std::vector<Permutation>> sets =
      independent_sets(std::move(generators), problem.columns());
  for (const std::vector<Permutation>& set : sets) {
    OrbitopeSearch search = find_orbitopes(set, budget);
    const bool is_described = search.explains_all && search.orbitopes.size() == 1;
    std::move(search.orbitopes.begin(), search.orbitopes.end(), std::back_inserter(symmetry.orbitopes));
    if (is_described) continue;
    const std::int64_t moves = (kLeastMoves + problem.by_row.nonzeros()) / std::ssize(sets);
    WorkBudget listing(std::min(kListingWorkPerMove * moves, budget.remaining()), should_stop);
    for (Permutation& member : list_members(set, moves, listing))
      symmetry.members.push_back(std::move(member));
    budget.charge(listing.spent());
  }
  return symmetry;
}

}  // namespace bough::engine
