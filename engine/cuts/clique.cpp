// cuts/clique.cpp: sets of literals that exclude each other in pairs and add up to more than 1.
//
// A short depth-first search from each fractional literal looks for a heavy clique among the literals that
// are positive at the point. The clique is then extended with literals at zero, those of least reduced cost
// first.
//
// Method: Padberg (Mathematical Programming 5, 1973); Atamtürk, Nemhauser and Savelsbergh (European Journal
// of Operational Research 121, 2000).
#include <algorithm>
#include <cmath>

#include "cuts/bit_matrix.h"
#include "cuts/cut_builder.h"
#include "cuts/separator.h"

namespace bough::engine {
namespace {

constexpr double kLeastWeight = 1.02;
constexpr int kMostVertices = 3000;
constexpr int kDeadEndsPerStart = 16;
constexpr int kMostCandidates = 2000;

class CliqueSeparator final : public Separator {
 public:
  std::vector<Cut> separate(const RelaxationView& lp, WorkBudget& budget) override {
    std::vector<Cut> cuts;
    if (lp.cliques().size() == 0) return cuts;
    choose_vertices(lp, budget);
    connect_vertices(lp, budget);
    const int size = static_cast<int>(vertices_.size());
    open_.reset(size + 1, size);
    std::vector<std::uint8_t> covered(size, 0);
    for (int start = 0; start < size && !budget.exhausted(); ++start) {
      if (covered[start] != 0 || vertices_[start].weight >= 1.0 - kAtBound) continue;
      members_.assign(1, start);
      std::copy_n(adjacent_.row(start).begin(), open_.words(), open_.row(1).begin());
      dead_ends_ = 0;
      if (!grow(vertices_[start].weight, budget)) continue;
      clique_.clear();
      for (const int member : members_) {
        covered[member] = 1;
        clique_.push_back(vertices_[member].literal);
      }
      extend(lp, budget);
      builder_.start(lp, 1.0);
      for (const Literal literal : clique_) builder_.add(literal, 1.0);
      builder_.finish(cuts, budget);
    }
    return cuts;
  }

 private:
  struct Vertex {
    Literal literal;
    double weight;
  };

  // Heaviest first.
  void choose_vertices(const RelaxationView& lp, WorkBudget& budget) {
    vertices_.clear();
    for (int code = 0; code < 2 * lp.columns(); ++code) {
      const Literal literal{code};
      const double weight = literal.at(lp.point());
      if (weight > kAtBound && lp.is_binary(literal.column()) && !lp.cliques().cliques_of(literal).empty()) {
        vertices_.push_back({literal, weight});
      }
    }
    budget.charge(2 * lp.columns());
    if (std::ssize(vertices_) > kMostVertices) {
      std::stable_sort(vertices_.begin(), vertices_.end(), [](const Vertex& a, const Vertex& b) {
        return std::abs(a.weight - 0.5) < std::abs(b.weight - 0.5);
      });
      vertices_.resize(kMostVertices);
    }
    std::stable_sort(vertices_.begin(), vertices_.end(),
                     [](const Vertex& a, const Vertex& b) { return a.weight > b.weight; });
  }

  void connect_vertices(const RelaxationView& lp, WorkBudget& budget) {
    const int size = static_cast<int>(vertices_.size());
    SparseMatrix cliques_of_vertex;
    for (const Vertex& vertex : vertices_) {
      for (const int clique : lp.cliques().cliques_of(vertex.literal)) cliques_of_vertex.push(clique, 1.0);
      cliques_of_vertex.end_line();
    }
    const SparseMatrix vertices_of_clique = cliques_of_vertex.transposed(lp.cliques().size());
    adjacent_.reset(size, size);
    budget.charge(2 * cliques_of_vertex.nonzeros() + lp.cliques().size() + size * adjacent_.words() / 2);
    for (int v = 0; v < size && !budget.exhausted(); ++v) {
      for (const int clique : cliques_of_vertex.indices(v)) {
        for (const int other : vertices_of_clique.indices(clique)) adjacent_.set(v, other);
        budget.charge(vertices_of_clique.length(clique));
      }
      adjacent_.clear(v, v);
    }
  }

  // Row members_.size() of open_ holds the vertices that could join. On success, members_ is a violated
  // clique.
  bool grow(double weight, WorkBudget& budget) {
    const int depth = static_cast<int>(members_.size());
    double reachable = weight;
    std::int64_t work = 0;
    open_.visit(depth, [&](int v) {
      reachable += vertices_[v].weight;
      ++work;
      return true;
    });
    budget.charge(work + 2 * open_.words());
    if (work == 0 && weight >= kLeastWeight) return true;
    bool found = false;
    open_.visit(depth, [&](int v) {
      if (reachable < kLeastWeight || dead_ends_ >= kDeadEndsPerStart) return false;
      for (int w = 0; w < open_.words(); ++w)
        open_.row(depth + 1)[w] = open_.row(depth)[w] & adjacent_.row(v)[w];
      members_.push_back(v);
      found = grow(weight + vertices_[v].weight, budget);
      if (found) return false;
      members_.pop_back();
      open_.clear(depth, v);
      reachable -= vertices_[v].weight;
      return true;
    });
    if (!found) ++dead_ends_;
    return found;
  }

  void extend(const RelaxationView& lp, WorkBudget& budget) {
    gather_candidates(lp, budget);
    for (const Literal member : clique_) keep_neighbours_of(member, lp.cliques(), budget);
    const std::span<const double> reduced_costs = lp.multipliers();
    std::stable_sort(candidates_.begin(), candidates_.end(), [&](Literal a, Literal b) {
      return std::abs(reduced_costs[a.column()]) > std::abs(reduced_costs[b.column()]);
    });
    while (!candidates_.empty() && !budget.exhausted()) {
      clique_.push_back(candidates_.back());
      keep_neighbours_of(clique_.back(), lp.cliques(), budget);
    }
  }

  // The neighbours of the member that is in the fewest cliques.
  void gather_candidates(const RelaxationView& lp, WorkBudget& budget) {
    const CliqueTable& table = lp.cliques();
    const Literal sparsest = *std::min_element(clique_.begin(), clique_.end(), [&](Literal a, Literal b) {
      return table.cliques_of(a).size() < table.cliques_of(b).size();
    });
    candidates_.clear();
    is_candidate_.resize(2 * static_cast<std::size_t>(lp.columns()), 0);
    for (const int clique : table.cliques_of(sparsest)) {
      for (const Literal literal : table.clique(clique)) {
        if (is_candidate_[literal.code] != 0 || !lp.is_binary(literal.column())) continue;
        is_candidate_[literal.code] = 1;
        candidates_.push_back(literal);
      }
      budget.charge(std::ssize(table.clique(clique)));
      if (std::ssize(candidates_) > kMostCandidates) break;
    }
    for (const Literal literal : candidates_) is_candidate_[literal.code] = 0;
  }

  void keep_neighbours_of(Literal member, const CliqueTable& table, WorkBudget& budget) {
    if (candidates_.empty()) return;
    holds_member_.resize(table.size(), 0);
    for (const int clique : table.cliques_of(member)) holds_member_[clique] = 1;
    std::int64_t work = 2 * std::ssize(table.cliques_of(member));
    std::erase_if(candidates_, [&](Literal candidate) {
      const std::span<const int> own = table.cliques_of(candidate);
      const auto shared =
          std::find_if(own.begin(), own.end(), [&](int clique) { return holds_member_[clique] != 0; });
      work += 2 + (shared - own.begin());
      return shared == own.end() || candidate == member;
    });
    for (const int clique : table.cliques_of(member)) holds_member_[clique] = 0;
    budget.charge(work);
  }

  std::vector<Vertex> vertices_;
  BitMatrix adjacent_;
  BitMatrix open_;
  std::vector<int> members_;
  int dead_ends_ = 0;
  std::vector<Literal> clique_;
  std::vector<Literal> candidates_;
  std::vector<std::uint8_t> is_candidate_;
  std::vector<std::uint8_t> holds_member_;
  CutBuilder builder_;
};

}  // namespace

std::unique_ptr<Separator> make_clique_separator() { return std::make_unique<CliqueSeparator>(); }

}  // namespace bough::engine
