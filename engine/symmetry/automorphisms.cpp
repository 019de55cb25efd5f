#include "symmetry/automorphisms.h"

#include <algorithm>
#include <optional>

#include "symmetry/partition.h"

namespace bough::engine {
namespace {

// In the search for one generator.
constexpr int kMostDeadEnds = 500;

// Looks for automorphisms that map each cell of the left partition to the same cell of the right one.
class Search {
 public:
  // The partition must be refined.
  Search(const Graph& graph, const Partition& partition, WorkBudget& budget)
      : graph_(graph),
        budget_(budget),
        left_(partition),
        right_(partition),
        orbits_(graph.vertices()),
        image_(graph.vertices()),
        edge_colour_(graph.vertices(), 0.0),
        refuted_at_(graph.vertices(), -1) {
    std::iota(image_.begin(), image_.end(), 0);
  }

  // Isolates leading vertices until all are alone. Then, from the last to the first, finds where each can go
  // while those before it stay.
  std::vector<Permutation> run() {
    std::vector<Choice> base;
    for (int cell = 0; cell < graph_.vertices() && graph_.is_leading(left_.at(cell)); ++cell) {
      while (left_.size(cell) > 1) {
        base.push_back(choice_for(left_.at(cell)));
        if (!pair(base.back().vertex, base.back().vertex)) return {};
      }
    }
    for (int level = static_cast<int>(base.size()) - 1; level >= 0 && !budget_.exhausted(); --level) {
      undo(base[level]);
      complete_orbit(base[level].vertex, level);
    }
    return std::move(generators_);
  }

 private:
  // A vertex on the left, the vertices on the right still to be paired with it, and the state before.
  struct Choice {
    int vertex = 0;
    Partition::Mark left{};
    Partition::Mark right{};
    int left_seen = 0;  // the moved vertices before these need no pairing
    int right_seen = 0;
    int tries = 0;
    std::vector<int> untried{};
  };

  [[nodiscard]] Choice choice_for(int vertex) const {
    return {vertex, left_.mark(), right_.mark(), left_.mark().moved, right_.mark().moved};
  }
  void undo(const Choice& choice) {
    left_.undo(choice.left);
    right_.undo(choice.right);
  }
  bool pair(int from, int to) {
    left_.isolate(from);
    if (!left_.refine(nullptr, budget_)) return false;
    right_.isolate(to);
    return right_.refine(&left_, budget_);
  }
  [[nodiscard]] std::vector<int> members_on_right(int cell) {
    std::vector<int> members(right_.size(cell));
    for (int k = 0; k < right_.size(cell); ++k) members[k] = right_.at(cell + k);
    budget_.charge(right_.size(cell));
    return members;
  }

  void complete_orbit(int vertex, int level) {
    const int cell = left_.cell_of(vertex);
    const auto is_complete = [&] {
      return orbits_.size_of(vertex) == left_.size(cell) || budget_.exhausted();
    };
    const auto attempt = [&](int target) {
      const int orbit = orbits_.root(target);
      if (orbit == orbits_.root(vertex) || refuted_at_[orbit] == level) return;
      if (!find_generator(vertex, target)) refuted_at_[orbit] = level;
    };
    // One generator often completes the orbit, and then a large cell need not be listed.
    attempt(left_.at(cell) == vertex ? left_.at(cell + 1) : left_.at(cell));
    if (is_complete()) return;
    for (const int target : members_on_right(cell)) {
      attempt(target);
      if (is_complete()) return;
    }
  }

  bool find_generator(int from, int to) {
    const Choice start = choice_for(from);
    std::vector<Choice> path;
    bool found = false;
    bool agrees = pair(from, to);
    for (int dead_ends = 0; dead_ends < kMostDeadEnds && !budget_.exhausted();) {
      if (agrees) {
        std::optional<Choice> next = next_choice(path.empty() ? start : path.back());
        if (next) {
          path.push_back(std::move(*next));
        } else if (accept(start)) {
          found = true;
          break;
        }
      }
      while (!path.empty() && path.back().tries > 1 && path.back().untried.empty()) path.pop_back();
      if (path.empty()) break;
      Choice& choice = path.back();
      undo(choice);
      if (choice.tries > 0) ++dead_ends;
      agrees = pair(choice.vertex, next_partner(choice));
    }
    undo(start);
    return found;
  }

  // A vertex that is not alone and is in different cells on the two sides. If there is none, the cells of
  // one member give a permutation that leaves all the other vertices in place.
  std::optional<Choice> next_choice(const Choice& last) {
    Choice choice = choice_for(-1);
    const auto scan = [&](std::span<const int> moved, int first) {
      int k = first;
      for (; k < std::ssize(moved) && choice.vertex < 0; ++k) {
        if (!left_.is_alone(moved[k]) && left_.cell_of(moved[k]) != right_.cell_of(moved[k]))
          choice.vertex = moved[k];
      }
      budget_.charge(k - first);
      return k;
    };
    choice.left_seen = scan(left_.moved(), last.left_seen);
    choice.right_seen = scan(right_.moved(), last.right_seen);
    return choice.vertex < 0 ? std::nullopt : std::optional(std::move(choice));
  }

  int next_partner(Choice& choice) {
    const int cell = left_.cell_of(choice.vertex);
    if (choice.tries++ == 0) return likeliest_partner(choice.vertex);
    if (choice.tries == 2) choice.untried = members_on_right(cell);
    const int partner = choice.untried.back();
    choice.untried.pop_back();
    return partner;
  }

  // Closes a cycle if it can, which keeps the generator sparse and makes it a swap wherever one will do.
  int likeliest_partner(int vertex) {
    const int cell = left_.cell_of(vertex);
    int origin = vertex;
    while (right_.is_alone(origin)) {
      origin = left_.at(right_.cell_of(origin));
      budget_.charge(1);
    }
    if (right_.cell_of(origin) == cell) return origin;
    int position = cell;
    while (position + 1 < cell + right_.size(cell) && left_.cell_of(right_.at(position)) == cell) ++position;
    budget_.charge(position - cell);
    return right_.at(position);
  }

  // Keeps the permutation that the partitions give, if it is an automorphism.
  bool accept(const Choice& start) {
    Permutation generator;
    for (const std::span<const int> moved :
         {left_.moved().subspan(start.left.moved), right_.moved().subspan(start.right.moved)}) {
      budget_.charge(std::ssize(moved));
      for (const int v : moved) {
        if (image_[v] != v || left_.cell_of(v) == right_.cell_of(v)) continue;
        image_[v] = right_.at(left_.cell_of(v));
        generator.push_back({v, image_[v]});
      }
    }
    std::sort(generator.begin(), generator.end());
    const bool holds =
        is_bijection(generator) &&
        std::all_of(generator.begin(), generator.end(), [&](const Move& move) { return keeps_edges(move); });
    for (const Move& move : generator) image_[move.from] = move.from;
    if (!holds) return false;
    for (const Move& move : generator) orbits_.join(move.from, move.to);
    generators_.push_back(std::move(generator));
    return true;
  }

  // The partitions are compared by hashes only, so nothing about them is trusted.
  static bool is_bijection(const Permutation& permutation) {
    std::vector<int> targets;
    targets.reserve(permutation.size());
    for (const Move& move : permutation) targets.push_back(move.to);
    std::sort(targets.begin(), targets.end());
    return std::equal(targets.begin(), targets.end(), permutation.begin(),
                      [](int target, const Move& move) { return target == move.from; });
  }

  bool keeps_edges(const Move& move) {
    const SparseMatrix& edges = graph_.edges;
    if (graph_.colour[move.from] != graph_.colour[move.to] ||
        edges.length(move.from) != edges.length(move.to))
      return false;
    budget_.charge(3 * edges.length(move.from));
    for (int k = edges.start[move.to]; k < edges.start[move.to + 1]; ++k)
      edge_colour_[edges.index[k]] = edges.value[k];
    bool kept = true;
    for (int k = edges.start[move.from]; k < edges.start[move.from + 1]; ++k)
      kept = kept && edge_colour_[image_[edges.index[k]]] == edges.value[k];
    for (const int v : edges.indices(move.to)) edge_colour_[v] = 0.0;
    return kept;
  }

  const Graph& graph_;
  WorkBudget& budget_;
  Partition left_;
  Partition right_;
  Orbits orbits_;
  std::vector<int> image_;           // the identity between calls
  std::vector<double> edge_colour_;  // zero between calls
  std::vector<int> refuted_at_;      // the last level whose vertex could not be mapped into this orbit
  std::vector<Permutation> generators_;
};

}  // namespace

std::vector<Permutation> find_automorphisms(const Graph& graph, WorkBudget& budget) {
  Partition partition(graph);
  if (!partition.refine(nullptr, budget)) return {};
  return Search(graph, partition, budget).run();
}

}  // namespace bough::engine
