// options/techniques.h: which techniques a solve uses, from the switches and the `disable` option.
//
// Invariant: a technique is off whenever the family that it belongs to is.
#pragma once

#include "bough/options.h"
#include "cuts/cut_settings.h"
#include "presolve/presolve.h"

namespace bough::engine {

struct Techniques {
  bool presolve = true;
  PresolveSettings reductions{};
  bool restarts = true;
  bool components = true;
  bool reformulation = true;
  bool symmetry = true;
  bool dense_search = true;
  bool outer_approximation = true;

  bool cuts = true;
  CutSettings separators{};
  bool node_cuts = true;

  bool propagation = true;
  bool clique_propagation = true;
  bool reduced_cost_fixing = true;
  bool curvature = true;
  bool conflicts = true;
  bool dual_proofs = true;

  bool heuristics = true;
  bool rounding = true;
  bool fix_and_propagate = true;
  bool feasibility_jump = true;
  bool pump = true;
  bool diving = true;
  bool rens = true;
  bool kernel_search = true;
  bool rins = true;
  bool mutation = true;
  bool local_branching = true;
  bool local_search = true;

  bool objective_rounding = true;
  bool early_cutoff = true;
};

// The options must be valid.
[[nodiscard]] Techniques techniques_of(const Options& options);

}  // namespace bough::engine
