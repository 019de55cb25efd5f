#include "options/techniques.h"

#include <algorithm>
#include <string>

#include "options/option_kinds.h"

namespace bough::engine {
namespace {

struct NamedSwitch {
  std::string_view name;
  bool* is_on;
  bool family_is_on;
};

std::vector<NamedSwitch> switches_of(Techniques& use) {
  PresolveSettings& reductions = use.reductions;
  CutSettings& separators = use.separators;
  return {
      {"dual_reductions", &reductions.dual_reductions, use.presolve},
      {"singleton_rows", &reductions.singleton_rows, use.presolve},
      {"forcing_rows", &reductions.forcing_rows, use.presolve},
      {"parallel_rows", &reductions.parallel_rows, use.presolve},
      {"dominated_rows", &reductions.dominated_rows, use.presolve},
      {"bound_tightening", &reductions.bound_tightening, use.presolve},
      {"singleton_columns", &reductions.singleton_columns, use.presolve},
      {"parallel_columns", &reductions.parallel_columns, use.presolve},
      {"dominated_columns", &reductions.dominated_columns, use.presolve},
      {"doubleton_equations", &reductions.doubleton_equations, use.presolve},
      {"substitution", &reductions.substitution, use.presolve},
      {"dual_fixing", &reductions.dual_fixing, use.presolve},
      {"dual_bounds", &reductions.dual_bounds, use.presolve},
      {"coefficient_tightening", &reductions.coefficient_tightening, use.presolve},
      {"gcd_rounding", &reductions.gcd_rounding, use.presolve},
      {"subset_sums", &reductions.subset_sums, use.presolve},
      {"implied_integers", &reductions.implied_integers, use.presolve},
      {"probing", &reductions.probing, use.presolve},
      {"clique_merging", &reductions.clique_merging, use.presolve},
      {"sparsification", &reductions.sparsification, use.presolve},
      {"restarts", &use.restarts, use.presolve},
      {"components", &use.components, use.presolve},
      {"reformulation", &use.reformulation, use.presolve},
      {"symmetry", &use.symmetry, use.presolve},
      {"dense_search", &use.dense_search, use.presolve},
      {"outer_approximation", &use.outer_approximation, use.presolve},
      {"gomory_cuts", &separators.gomory, use.cuts},
      {"mir_cuts", &separators.mixed_integer_rounding, use.cuts},
      {"cover_cuts", &separators.cover, use.cuts},
      {"flow_cover_cuts", &separators.flow_cover, use.cuts},
      {"clique_cuts", &separators.clique, use.cuts},
      {"implied_bound_cuts", &separators.implied_bound, use.cuts},
      {"zero_half_cuts", &separators.zero_half, use.cuts},
      {"node_cuts", &use.node_cuts, use.cuts},
      {"clique_propagation", &use.clique_propagation, use.propagation},
      {"reduced_cost_fixing", &use.reduced_cost_fixing, use.propagation},
      {"curvature", &use.curvature, use.propagation},
      {"conflicts", &use.conflicts, use.propagation},
      {"dual_proofs", &use.dual_proofs, use.propagation},
      {"rounding", &use.rounding, use.heuristics},
      {"fix_and_propagate", &use.fix_and_propagate, use.heuristics},
      {"feasibility_jump", &use.feasibility_jump, use.heuristics},
      {"pump", &use.pump, use.heuristics},
      {"diving", &use.diving, use.heuristics},
      {"rens", &use.rens, use.heuristics},
      {"kernel_search", &use.kernel_search, use.heuristics},
      {"rins", &use.rins, use.heuristics},
      {"mutation", &use.mutation, use.heuristics},
      {"local_branching", &use.local_branching, use.heuristics},
      {"local_search", &use.local_search, use.heuristics},
  };
}

// Returns false at the first unknown name.
bool switch_off(std::string_view list, Techniques& use) {
  const std::vector<NamedSwitch> switches = switches_of(use);
  for (std::size_t begin = 0; (begin = list.find_first_not_of(", ", begin)) != std::string_view::npos;) {
    const std::string_view word = list.substr(begin, list.find_first_of(", ", begin) - begin);
    begin += word.size();
    const std::string name = option_kinds::canonical_word(word);
    const auto found =
        std::find_if(switches.begin(), switches.end(), [&](const NamedSwitch& s) { return s.name == name; });
    if (found == switches.end()) return false;
    *found->is_on = false;
  }
  return true;
}

}  // namespace

Techniques techniques_of(const Options& options) {
  Techniques use;
  use.presolve = options.presolve;
  use.cuts = options.cuts;
  use.propagation = options.propagation;
  use.heuristics = options.heuristics;
  use.objective_rounding = options.objective_rounding;
  use.early_cutoff = options.early_cutoff;
  use.reductions.feasibility_tolerance = std::min(options.feasibility_tolerance, 1e-6);
  for (const NamedSwitch& technique : switches_of(use)) *technique.is_on = technique.family_is_on;
  switch_off(options.disable, use);
  return use;
}

}  // namespace bough::engine

namespace bough::option_kinds {

bool TechniqueList::holds(const Options& options) {
  engine::Techniques use;
  return engine::switch_off(options.disable, use);
}

std::string TechniqueList::allowed() {
  engine::Techniques use;
  std::string text = "names separated by commas, from:";
  for (const engine::NamedSwitch& technique : engine::switches_of(use))
    text.append(" ").append(technique.name);
  return text;
}

}  // namespace bough::option_kinds
