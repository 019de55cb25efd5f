#include "symmetry/orbitope.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace bough::engine {
namespace {

constexpr int kLookUpWork = 5;

class Finder {
 public:
  Finder(const std::vector<Permutation>& generators, WorkBudget& budget)
      : generators_(generators), budget_(budget), is_used_(generators.size(), 0) {
    for (int g = 0; g < std::ssize(generators); ++g) {
      const Permutation& generator = generators[g];
      budget.charge(2 * kLookUpWork * std::ssize(generator));
      const auto returns = [&](const Move& move) { return image_of(generator, move.to) == move.from; };
      if (!std::all_of(generator.begin(), generator.end(), returns)) continue;
      swaps_.push_back(g);
      for (const Move& move : generator) swaps_of_[move.from].push_back(g);
    }
  }

  OrbitopeSearch run() {
    OrbitopeSearch result;
    for (const int g : swaps_) {
      if (is_used_[g] != 0 || budget_.exhausted()) continue;
      std::vector<int> block = shared_block(generators_[g]);
      if (!block.empty()) result.orbitopes.push_back(grow(std::move(block)));
    }
    result.explains_all = std::count(is_used_.begin(), is_used_.end(), 0) == 0;
    return result;
  }

 private:
  // Two swaps of blocks that overlap have one block in common. Empty if this swap has no such neighbour.
  std::vector<int> shared_block(const Permutation& swap) {
    for (const int point : {swap[0].from, swap[0].to}) {
      for (const int g : swaps_of_[point]) {
        const Permutation& other = generators_[g];
        if (is_used_[g] != 0 || other.size() != swap.size()) continue;
        budget_.charge(3 * kLookUpWork * std::ssize(swap));
        std::vector<int> block;
        for (const Move& move : swap) {
          const int image = image_of(other, move.from);
          if (image_of(swap, image) == image && image_of(other, move.to) == move.to)
            block.push_back(move.from);
        }
        if (2 * block.size() == swap.size()) return block;
      }
    }
    return {};
  }

  // A swap that takes a whole block to new points, and moves nothing else, adds a block.
  Orbitope grow(std::vector<int> first) {
    std::unordered_set<int> taken(first.begin(), first.end());
    Orbitope orbitope;
    orbitope.blocks.push_back(std::move(first));
    for (std::size_t next = 0; next < orbitope.blocks.size(); ++next) {
      for (const int g : swaps_of_[orbitope.blocks[next][0]]) {
        std::vector<int> block = orbitope.blocks[next];
        if (is_used_[g] != 0 || generators_[g].size() != 2 * block.size()) continue;
        budget_.charge(2 * kLookUpWork * std::ssize(block));
        for (int& point : block) point = image_of(generators_[g], point);
        if (std::any_of(block.begin(), block.end(), [&](int point) { return taken.contains(point); }))
          continue;
        is_used_[g] = 1;
        taken.insert(block.begin(), block.end());
        orbitope.blocks.push_back(std::move(block));
      }
    }
    return orbitope;
  }

  const std::vector<Permutation>& generators_;
  WorkBudget& budget_;
  std::vector<std::uint8_t> is_used_;
  std::vector<int> swaps_;                              // the generators that are their own inverses
  std::unordered_map<int, std::vector<int>> swaps_of_;  // those that move each point
};

}  // namespace

OrbitopeSearch find_orbitopes(const std::vector<Permutation>& generators, WorkBudget& budget) {
  return Finder(generators, budget).run();
}

}  // namespace bough::engine
