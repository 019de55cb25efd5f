// checkpoint/saved_search.h: what a Checkpoint holds.
//
// Dual reductions and symmetry discard solutions, so a subtree means something only in the space in which it
// was made. That space is stored as it was and never derived again, which also makes resuming quick, and
// independent of the thread count and the techniques in use.
//
// Invariant: every solution that beats `cutoff` has one at least as good below a saved node, or below a node
// of another part. Objectives are those of the minimisation. A change to these structures needs a new format
// version.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "bough/checkpoint.h"
#include "bough/result.h"
#include "problem/problem.h"
#include "propagation/bound_change.h"

namespace bough::engine {

// The options that decide what the search may discard.
struct SearchTerms {
  double relative_gap = 0.0;
  double solution_tolerance = 0.0;
  double objective_bound = 0.0;
  double feasibility_tolerance = 0.0;
  double integrality_tolerance = 0.0;
  double infinite_bound = 0.0;
  std::int64_t pool_size = 1;
  bool relax = false;
  bool has_lazy_constraints = false;
  bool operator==(const SearchTerms&) const = default;
};

struct SearchIdentity {
  std::uint64_t fingerprint = 0;  // of the outermost problem, so names and the order of entries do not count
  int model_columns = 0;
  int problem_columns = 0;
  double sign = 1.0;
  SearchTerms terms{};
  bool operator==(const SearchIdentity&) const = default;
};

struct SearchStanding {
  std::vector<Solution> solutions{};  // best first
  double bound = -kInf;
  double cutoff = kInf;
  bool spends_gap = false;
  bool is_convex = true;
  bool is_finished = false;
};

struct SavedFork {
  int parent = -1;  // an earlier fork
  int side_of_parent = 0;
  int first_side = 0;
  int column = -1;
  double value = 0.0;
  double objective = 0.0;
  std::vector<BoundChange> changes{};
  int down_start = 0;
  int up_start = 0;
};

struct SavedNode {
  int fork = 0;
  int side = 0;
  double bound = -kInf;
  double estimate = -kInf;
};

// A column's mean gain in one direction.
struct SavedGain {
  int column = 0;
  bool up = false;
  double gain = 0.0;
  double samples = 0.0;
};

struct SavedTree {
  std::vector<SavedFork> forks{};
  std::vector<SavedNode> nodes{};
  std::vector<BoundChange> root_bounds{};
  std::vector<SavedGain> gains{};
};

struct SavedSearch {
  [[nodiscard]] static const SavedSearch& of(const Checkpoint& checkpoint) { return *checkpoint.saved_; }
  [[nodiscard]] static Checkpoint as_checkpoint(SavedSearch saved);

  SearchIdentity identity{};
  SearchStanding standing{};
  // See checkpoint/space.h. Null, with an empty tree, before the first branching and after the end.
  std::shared_ptr<const std::string> space{};
  SavedTree tree{};
};

}  // namespace bough::engine
