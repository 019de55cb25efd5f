// symmetry/orbital_fixing.h: the bounds that symmetry allows at a node, given the branching that led to it.
//
// Take the images of one optimal solution under the group and follow them down the tree, always into the up
// child if it holds any of them. Those that reach a node are its survivors. A permutation that maps a
// survivor into all the node's up decisions maps it to a survivor, and so into all its down decisions and
// bounds too.
//
// Invariant: no bound derived here removes a survivor, so some optimal solution stays in the tree, if:
//  - The decisions are all those since the root of this problem's tree, oldest first. An upper bound x <= v
//    on an integer column outside the ordered sets has the sibling x >= v + 1, or else follows from the
//    problem and the decisions before it. Any other branching is free in form.
//  - Every other reduction keeps all the optimal solutions within the node's bounds, as long as they beat
//    the incumbent. Propagation, cuts, reduced-cost fixing, conflicts and dual proofs do. So do fixings from
//    strong branching, which are no decisions, if this is not called inside the trials. Dual fixing,
//    dominance and other symmetry breaking after find_symmetry() do not.
//  - What is derived here, a refutation included, is used only in the node's subtree. To conflict analysis
//    such a bound is `given`, like a decision. A subtree emptied with its help proves no global bound.
// Nodes may be solved in any order and by any thread, and any of them may skip the call.
// Threads: one instance per worker.
//
// Method: orbital fixing (Margot, Mathematical Programming 98, 2003; Ostrowski, Linderoth, Rossi and
// Smriglio, Mathematical Programming 126, 2011), for general integers as in van Doornmalen and Hojny (2023).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "propagation/bound_change.h"
#include "propagation/domain.h"
#include "symmetry/symmetry.h"

namespace bough::engine {

class OrbitalFixing {
 public:
  // The symmetry must outlive this.
  explicit OrbitalFixing(const Symmetry& symmetry);

  // Tightens a domain in which the decisions hold; the caller then propagates. Returns false if the node can
  // be pruned. The domain is then not marked empty, since there is no conflict to analyse.
  [[nodiscard]] bool tighten(Domain& domain, std::span<const BoundChange> decisions);

  // Totals since construction.
  [[nodiscard]] std::int64_t work() const { return work_; }
  [[nodiscard]] std::int64_t reductions() const { return reductions_; }

 private:
  struct Image {
    int member;
    int column;
  };
  struct Place {
    int orbitope;
    int block;
    int offset;
  };

  [[nodiscard]] bool follow_members(Domain& domain, const BoundChange& decision, bool is_down);
  [[nodiscard]] bool follow_orbitope(Domain& domain, const Place& place, const BoundChange& decision,
                                     bool is_down);
  void join_orbits();
  [[nodiscard]] bool share_bounds(Domain& domain);
  [[nodiscard]] bool impose(Domain& domain, const BoundChange& change);

  const Symmetry* symmetry_;
  std::vector<std::vector<Image>> images_;  // of each column
  std::vector<std::vector<Place>> places_;  // of each column
  // What still maps survivors into the decisions seen so far: these members, and swaps of blocks of one
  // class.
  std::vector<std::uint8_t> is_alive_;
  std::vector<std::vector<int>> classes_;  // for each block of each orbitope, the first block of its class
  Orbits orbits_;
  std::int64_t work_ = 0;
  std::int64_t reductions_ = 0;
};

}  // namespace bough::engine
