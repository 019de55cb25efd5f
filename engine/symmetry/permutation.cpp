#include "symmetry/permutation.h"

#include <algorithm>
#include <set>

namespace bough::engine {
namespace {

// What one move costs to look up, sort and compare.
constexpr int kMoveWork = 10;

Permutation inverse_of(Permutation permutation) {
  for (Move& move : permutation) std::swap(move.from, move.to);
  std::sort(permutation.begin(), permutation.end());
  return permutation;
}

// The same cycles, on points renamed by `renaming`.
Permutation conjugate(Permutation permutation, const Permutation& renaming) {
  for (Move& move : permutation) move = {image_of(renaming, move.from), image_of(renaming, move.to)};
  std::sort(permutation.begin(), permutation.end());
  return permutation;
}

Permutation product(const Permutation& first, const Permutation& second) {
  Permutation result;
  for (const Move& move : first) {
    const int to = image_of(second, move.to);
    if (to != move.from) result.push_back({move.from, to});
  }
  for (const Move& move : second) {
    if (image_of(first, move.from) == move.from) result.push_back(move);
  }
  std::sort(result.begin(), result.end());
  return result;
}

}  // namespace

int image_of(const Permutation& permutation, int point) {
  const auto found = std::lower_bound(permutation.begin(), permutation.end(), point,
                                      [](const Move& move, int from) { return move.from < from; });
  return found != permutation.end() && found->from == point ? found->to : point;
}

std::vector<std::vector<Permutation>> independent_sets(std::vector<Permutation> generators, int points) {
  Orbits linked(points);
  for (const Permutation& generator : generators) {
    for (const Move& move : generator) linked.join(generator[0].from, move.from);
  }
  std::vector<std::vector<Permutation>> sets;
  std::vector<int> set_of(points, -1);
  for (Permutation& generator : generators) {
    if (generator.empty()) continue;
    int& set = set_of[linked.root(generator[0].from)];
    if (set < 0) {
      set = static_cast<int>(sets.size());
      sets.emplace_back();
    }
    sets[set].push_back(std::move(generator));
  }
  return sets;
}

std::vector<Permutation> list_members(const std::vector<Permutation>& generators, std::int64_t moves,
                                      WorkBudget& budget) {
  std::vector<Permutation> members;
  std::set<Permutation> known;
  const auto offer = [&](Permutation member) {
    budget.charge(kMoveWork * (1 + std::ssize(member)));
    if (member.empty() || !known.insert(member).second) return;
    moves -= std::ssize(member);
    members.push_back(std::move(member));
  };
  const auto close_under = [&](auto operation) {
    for (std::size_t next = 0; next < members.size() && moves > 0; ++next) {
      for (const Permutation& generator : generators) {
        if (moves <= 0 || budget.exhausted()) return;
        offer(operation(members[next], generator));
      }
    }
  };
  for (const Permutation& generator : generators) offer(generator);
  for (const Permutation& generator : generators) offer(inverse_of(generator));
  // Conjugates move as few points as the generators, so they are the likeliest to be of use deep in a tree.
  close_under(conjugate);
  close_under(product);
  return members;
}

}  // namespace bough::engine
