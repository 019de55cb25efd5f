// heuristics/schedule.h: which heuristic runs when, and for how long.
//
// Invariant: in the tree, heuristics take a share of the search's work that grows with their success and
// falls without it. The next to run is the one that has spent least for what it has found. Threads: any; the
// workers of one search share a schedule.
//
// Method: adaptive neighbourhood sizes, as in Hendel (Mathematical Programming Computation 14, 2022).
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>

#include "heuristics/site.h"

namespace bough::engine {

class HeuristicSchedule {
 public:
  explicit HeuristicSchedule(Scope& scope);

  // At the root. All but the first need the relaxation solved, and leave it with the same working set.
  void run_before_relaxation(const HeuristicSite& site);
  void run_quick(const HeuristicSite& site);
  void run_before_cuts(const HeuristicSite& site);
  void run_between_cuts(const HeuristicSite& site, std::span<const int> fractional);
  void run_after_cuts(const HeuristicSite& site);  // the root's own share, while others run beside it
  void run_at_root(const HeuristicSite& site);
  // At a node that was just split. Only rounding runs unless the node `is_offered`, as the first of a dive
  // is.
  // Returns whether the relaxation's working set may have moved.
  bool run_at_node(const HeuristicSite& site, std::span<const int> fractional, bool is_offered);

 private:
  enum Kind : std::uint8_t {
    fractional_dive,
    upward_dive,
    locks_dive,
    vector_length_dive,
    pseudocost_dive,
    guided_dive,
    rens,
    kernel,
    rins,
    mutation,
    local_branching,
    propagated_rounding,
    jump,
    feasibility_pump,
    kinds,
  };
  struct Record {
    double spent = 0.0;
    double wins = 0.0;
    int calls = 0;
    double free_share = 0.3;
  };

  [[nodiscard]] bool is_available(Kind kind, const Stage& stage) const;
  [[nodiscard]] std::int64_t root_effort(const NodeSolver& solver);
  bool run(Kind kind, const HeuristicSite& site, std::int64_t work);
  // Runs it and solves the relaxation again from where it was. False if the root has nothing more to gain.
  bool run_and_restore(Kind kind, const HeuristicSite& site, std::int64_t work);
  bool improve_incumbent(const HeuristicSite& site);

  Scope& scope_;
  std::mutex mutex_;
  std::array<Record, kinds> records_{};
  double tree_wins_ = 0.0;
  int tree_calls_ = 0;
  std::atomic<std::int64_t> next_due_ = 0;  // in the search's work
  std::atomic<int> improvements_seen_ = 0;
};

}  // namespace bough::engine
