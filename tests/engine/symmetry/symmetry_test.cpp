#include "symmetry/symmetry.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "bough/qp/random.h"
#include "bough/qp/relaxation.h"
#include "symmetry/orbital_fixing.h"

namespace bough::engine {
namespace {

using Point = std::vector<int>;
using Mapping = std::vector<int>;
using Row = std::map<int, double>;

Problem integer_columns(int columns, double upper) {
  Problem problem;
  problem.cost.assign(columns, 0.0);
  problem.lower.assign(columns, 0.0);
  problem.upper.assign(columns, upper);
  problem.is_integer.assign(columns, 1);
  return problem;
}

void add_row(Problem& problem, const Row& terms, double upper, bool negated) {
  for (const auto& term : terms) problem.by_row.push(term.first, negated ? -term.second : term.second);
  problem.by_row.end_line();
  problem.row_lower.push_back(negated ? -upper : -kInf);
  problem.row_upper.push_back(negated ? kInf : upper);
}

std::set<Row> images_of(const Row& seed, const std::vector<Mapping>& generators) {
  std::set<Row> images{seed};
  for (std::vector<Row> open{seed}; !open.empty();) {
    const Row row = open.back();
    open.pop_back();
    for (const Mapping& generator : generators) {
      Row image;
      for (const auto& term : row) image[generator[term.first]] = term.second;
      if (images.insert(image).second) open.push_back(image);
    }
  }
  return images;
}

// Swaps of blocks, or any permutations at all of a few columns.
std::vector<Mapping> planted_generators(int columns, qp::Random& random) {
  Mapping identity(columns);
  std::iota(identity.begin(), identity.end(), 0);
  std::vector<Mapping> generators;
  if (random.chance(0.5)) {
    const int length = random.integer(1, 2);
    for (int first = random.integer(0, 1); first + 2 * length <= columns; first += length) {
      Mapping& swap = generators.emplace_back(identity);
      for (int k = first; k < first + length; ++k) std::swap(swap[k], swap[k + length]);
    }
    return generators;
  }
  for (int count = random.integer(1, 2); count > 0; --count) {
    Mapping& generator = generators.emplace_back(identity);
    for (int k = random.integer(1, 4); k > 0; --k)
      std::swap(generator[random.integer(0, columns - 1)], generator[random.integer(0, columns - 1)]);
  }
  return generators;
}

// Rows, Hessian, switches and sets are each either closed under the planted group or break it.
Problem planted_problem(qp::Random& random) {
  const bool binary = random.chance(0.7);
  const int columns = binary ? 7 : 5;
  Problem problem = integer_columns(columns, binary ? 1.0 : 2.0);
  const std::vector<Mapping> generators = planted_generators(columns, random);
  const auto orbit = [&](const Row& seed) {
    return random.chance(0.15) ? std::set<Row>{seed} : images_of(seed, generators);
  };
  const auto pair = [&](double second) {
    const int first = random.integer(0, columns - 1);
    return Row{{first, 1.0}, {(first + random.integer(1, columns - 1)) % columns, second}};
  };
  for (int count = random.integer(1, 2); count > 0; --count) {
    Row seed = pair(random.chance(0.7) ? 1.0 : -1.0);
    seed[random.integer(0, columns - 1)] = random.integer(1, 2);
    const double upper = random.integer(2, 3);
    for (const Row& row : orbit(seed)) add_row(problem, row, upper, random.chance(0.5));
  }
  for (const Row& row : orbit({{random.integer(0, columns - 1), 1.0}}))
    problem.cost[row.begin()->first] = -1.0;
  if (random.chance(0.3)) {
    std::vector<Row> lines(columns);
    for (const Row& row : orbit(pair(1.0)))
      lines[row.begin()->first][row.rbegin()->first] = lines[row.rbegin()->first][row.begin()->first] = 1.0;
    for (const Row& row : orbit({{0, 1.0}})) lines[row.begin()->first][row.begin()->first] = 2.0;
    for (const Row& line : lines) {
      for (const auto& term : line) problem.hessian.push(term.first, term.second);
      problem.hessian.end_line();
    }
  }
  if (binary && random.chance(0.2)) {
    for (const Row& row : orbit(pair(2.0))) {
      Switch link{row.begin()->first, false, row.rbegin()->first};
      if (row.begin()->second == 2.0) std::swap(link.binary, link.target);
      problem.switches.push_back(link);
    }
  }
  if (random.chance(0.2)) {
    const int width = random.integer(1, 2);
    for (const Row& row : orbit({{0, 1.0}, {2, 1.0}, {4, 1.0}})) {
      problem.ordered_sets.push_back({width, {}});
      for (const auto& term : row) problem.ordered_sets.back().members.push_back(term.first);
    }
  }
  problem.fill_by_column();
  return problem;
}

bool is_feasible(const Problem& problem, const std::vector<double>& x) {
  for (int i = 0; i < problem.rows(); ++i) {
    const double activity = problem.by_row.dot(i, x.data());
    if (activity < problem.row_lower[i] || activity > problem.row_upper[i]) return false;
  }
  for (const Switch& link : problem.switches) {
    if ((x[link.binary] == 1.0) == link.value && x[link.target] != 0.0) return false;
  }
  for (const OrderedSet& set : problem.ordered_sets) {
    for (int a = 0; a < std::ssize(set.members); ++a) {
      for (int b = a + set.width; b < std::ssize(set.members); ++b) {
        if (x[set.members[a]] != 0.0 && x[set.members[b]] != 0.0) return false;
      }
    }
  }
  return true;
}

// With their objective values.
std::map<Point, double> feasible_points(const Problem& problem) {
  std::map<Point, double> points;
  Point point(problem.columns(), 0);
  for (int carry = 0; carry < problem.columns();) {
    const std::vector<double> x(point.begin(), point.end());
    if (is_feasible(problem, x)) points[point] = problem.objective_at(x);
    for (carry = 0; carry < problem.columns() && ++point[carry] > problem.upper[carry]; ++carry)
      point[carry] = 0;
  }
  return points;
}

std::vector<Permutation> all_permutations(const Symmetry& symmetry) {
  std::vector<Permutation> permutations = symmetry.members;
  for (const Orbitope& orbitope : symmetry.orbitopes) {
    for (std::size_t block = 1; block < orbitope.blocks.size(); ++block) {
      Permutation& swap = permutations.emplace_back();
      for (std::size_t k = 0; k < orbitope.blocks[0].size(); ++k) {
        swap.push_back({orbitope.blocks[0][k], orbitope.blocks[block][k]});
        swap.push_back({orbitope.blocks[block][k], orbitope.blocks[0][k]});
      }
    }
  }
  return permutations;
}

Point permuted(const Point& point, const Permutation& permutation) {
  Point image = point;
  for (const Move& move : permutation) image[move.to] = point[move.from];
  return image;
}

std::set<Point> orbit_of(const Point& start, const std::vector<Permutation>& permutations) {
  std::set<Point> orbit{start};
  for (std::vector<Point> open{start}; !open.empty();) {
    const Point point = open.back();
    open.pop_back();
    for (const Permutation& permutation : permutations) {
      const Point image = permuted(point, permutation);
      if (orbit.insert(image).second) open.push_back(image);
    }
  }
  return orbit;
}

Symmetry symmetry_of(const Problem& problem, std::int64_t work = qp::kUnlimited) {
  WorkBudget budget(work);
  return find_symmetry(problem, budget);
}

// A whole tree with random branching, in which an oracle now and then makes the strongest valid reduction.
class RandomTree {
 public:
  RandomTree(const Problem& problem, const Symmetry& symmetry, const std::map<Point, double>& points,
             qp::Random& random)
      : problem_(problem),
        points_(points),
        random_(random),
        domain_(problem, 1e-6, true),
        fixing_(symmetry) {}

  std::set<Point> leaves() {
    visit();
    return leaves_;
  }

 private:
  void visit() {
    if (!domain_.propagate()) return;
    if (random_.chance(0.3)) shrink_to_points(random_.integer(0, problem_.columns() - 1));
    if (random_.chance(0.9) && !fixing_.tighten(domain_, decisions_)) return;
    if (!domain_.propagate() || branch_on_set()) return;
    std::vector<int> open;
    for (int j = 0; j < problem_.columns(); ++j) {
      if (!domain_.is_fixed(j)) open.push_back(j);
    }
    if (open.empty()) {
      leaves_.emplace(domain_.lower().begin(), domain_.lower().end());
      return;
    }
    const int j = open[random_.integer(0, static_cast<int>(open.size()) - 1)];
    const double value =
        random_.integer(static_cast<int>(domain_.lower(j)), static_cast<int>(domain_.upper(j)) - 1);
    descend(at_most(j, value));
    descend(at_least(j, value + 1.0));
  }

  // The two ends of a set cannot both be nonzero. The children overlap.
  bool branch_on_set() {
    for (const OrderedSet& set : problem_.ordered_sets) {
      if (domain_.upper(set.members.front()) == 0.0 || domain_.upper(set.members.back()) == 0.0 ||
          random_.chance(0.5))
        continue;
      descend(at_most(set.members.front(), 0.0));
      descend(at_most(set.members.back(), 0.0));
      return true;
    }
    return false;
  }

  void descend(const BoundChange& decision) {
    const int mark = domain_.mark();
    decisions_.push_back(decision);
    if (domain_.tighten(decision)) visit();
    decisions_.pop_back();
    domain_.backtrack(mark);
  }

  void shrink_to_points(int column) {
    double least = kInf;
    double most = -kInf;
    for (const auto& entry : points_) {
      bool inside = true;
      for (int j = 0; j < problem_.columns(); ++j)
        inside = inside && entry.first[j] >= domain_.lower(j) && entry.first[j] <= domain_.upper(j);
      if (!inside) continue;
      least = std::min<double>(least, entry.first[column]);
      most = std::max<double>(most, entry.first[column]);
    }
    if (least <= most)
      REQUIRE((domain_.tighten(at_least(column, least)) && domain_.tighten(at_most(column, most))));
  }

  const Problem& problem_;
  const std::map<Point, double>& points_;
  qp::Random& random_;
  Domain domain_;
  OrbitalFixing fixing_;
  std::vector<BoundChange> decisions_;
  std::set<Point> leaves_;
};

TEST_CASE("every permutation found keeps feasibility and objective, whatever the budget") {
  int with_members = 0;
  int with_orbitopes = 0;
  for (int seed = 0; seed < 400; ++seed) {
    qp::Random random(seed);
    const Problem problem = planted_problem(random);
    const Symmetry symmetry =
        symmetry_of(problem, random.chance(0.3) ? random.integer(0, 10'000) : qp::kUnlimited);
    const std::map<Point, double> points = feasible_points(problem);
    bool is_kept = true;
    for (const Permutation& permutation : all_permutations(symmetry)) {
      for (const auto& entry : points) {
        const auto image = points.find(permuted(entry.first, permutation));
        is_kept = is_kept && image != points.end() && image->second == entry.second;
      }
    }
    CHECK_MESSAGE(is_kept, "seed ", seed);
    with_members += static_cast<int>(!symmetry.members.empty());
    with_orbitopes += static_cast<int>(!symmetry.orbitopes.empty());
  }
  CHECK(with_members > 80);
  CHECK(with_orbitopes > 80);
}

TEST_CASE("the whole group of a graph is found") {
  constexpr int kVertices = 6;
  for (int seed = 0; seed < 150; ++seed) {
    qp::Random random(seed);
    const std::vector<Mapping> generators = planted_generators(kVertices, random);
    std::set<Row> edges;
    for (int count = random.integer(1, 3); count > 0; --count) {
      edges.merge(images_of(
          {{random.integer(0, 2), 1.0}, {random.integer(3, 5), random.chance(0.7) ? 1.0 : 2.0}}, generators));
    }
    Problem problem = integer_columns(kVertices, 1.0);
    for (const Row& edge : edges) add_row(problem, edge, 1.0, random.chance(0.5));
    problem.fill_by_column();

    Mapping mapping(kVertices);
    std::iota(mapping.begin(), mapping.end(), 0);
    const std::size_t found = orbit_of(mapping, all_permutations(symmetry_of(problem))).size();
    std::size_t order = 0;
    do {
      order += static_cast<std::size_t>(std::all_of(edges.begin(), edges.end(), [&](const Row& edge) {
        return edges.contains({{mapping[edge.begin()->first], edge.begin()->second},
                               {mapping[edge.rbegin()->first], edge.rbegin()->second}});
      }));
    } while (std::next_permutation(mapping.begin(), mapping.end()));
    CHECK_MESSAGE(found == order, "seed ", seed);
  }
}

TEST_CASE("cycles that refinement cannot tell apart are not confused") {
  Problem problem = integer_columns(12, 1.0);
  for (int j = 0; j < 12; ++j)
    add_row(problem, {{j, 1.0}, {j < 6 ? (j + 1) % 6 : j / 3 * 3 + (j + 1) % 3, 1.0}}, 1.0, false);
  problem.fill_by_column();
  Point labels(12);
  std::iota(labels.begin(), labels.end(), 0);
  // A hexagon, and two triangles that can change places.
  CHECK(orbit_of(labels, all_permutations(symmetry_of(problem))).size() == 12 * 6 * 6 * 2);
}

TEST_CASE("identical bins form one orbitope") {
  constexpr int kBins = 40;
  constexpr int kItems = 30;
  Problem problem = integer_columns(kBins * kItems, 1.0);
  std::vector<Row> bins(kBins);
  for (int item = 0; item < kItems; ++item) {
    Row once;
    for (int bin = 0; bin < kBins; ++bin) {
      once[item * kBins + bin] = -1.0;
      bins[bin][item * kBins + bin] = 10.0 + item;
    }
    add_row(problem, once, -1.0, false);
  }
  for (const Row& bin : bins) add_row(problem, bin, 100.0, false);
  problem.fill_by_column();
  const Symmetry symmetry = symmetry_of(problem);
  CHECK(symmetry.members.empty());
  REQUIRE(symmetry.orbitopes.size() == 1);
  CHECK(symmetry.orbitopes[0].blocks.size() == kBins);
}

TEST_CASE("orbital fixing keeps a point of every orbit, and few more") {
  std::size_t total = 0;
  std::size_t kept = 0;
  std::size_t orbits = 0;
  for (int seed = 0; seed < 300; ++seed) {
    qp::Random random(seed);
    const Problem problem = planted_problem(random);
    const Symmetry symmetry = symmetry_of(problem);
    const std::vector<Permutation> permutations = all_permutations(symmetry);
    const std::map<Point, double> points = feasible_points(problem);
    const std::set<Point> leaves = RandomTree(problem, symmetry, points, random).leaves();
    std::set<Point> seen;
    for (const auto& entry : points) {
      if (seen.contains(entry.first)) continue;
      std::set<Point> orbit = orbit_of(entry.first, permutations);
      const auto survivors = std::count_if(orbit.begin(), orbit.end(),
                                           [&](const Point& point) { return leaves.contains(point); });
      CHECK_MESSAGE(survivors > 0, "seed ", seed);
      kept += survivors;
      ++orbits;
      seen.merge(orbit);
    }
    total += points.size();
  }
  CHECK(total > 2 * orbits);
  CHECK(5 * (kept - orbits) < total - orbits);
}

}  // namespace
}  // namespace bough::engine
