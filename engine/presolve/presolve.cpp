// The order of the reductions. Cheap ones follow each change through the queues; sweeps over the whole matrix
// repeat while they shrink it; the dear ones run when the sweeps have nothing left.
#include "presolve/presolve.h"

#include <array>
#include <functional>
#include <map>

#include "presolve/reductions.h"
#include "presolve/workspace.h"

namespace bough::engine {
namespace presolving {
namespace {

// Another round must be earned by removing this share of the rows and columns.
constexpr double kSweepProgress = 0.005;
constexpr double kSearchProgress = 0.02;
// A dear technique that found nothing waits until this share has gone.
constexpr double kRetryProgress = 0.1;
constexpr int kMostSweeps = 30;
constexpr int kMostSearches = 5;

class Schedule {
 public:
  Schedule(Workspace& space, const Lanes& lanes, PresolveTrace& trace)
      : space_(space),
        lanes_(lanes),
        trace_(trace),
        on_(space.settings()),
        dual_(on_.dual_reductions),
        discrete_(space.is_discrete()) {}

  void run() {
    follow_changes();
    sweep_while_shrinking();
    for (int round = 0; round < kMostSearches && !space_.finished(); ++round) {
      const int before = size();
      const int changes = changes_;
      search();
      if (changes_ != changes) sweep_while_shrinking();
      if (before - size() <= kSearchProgress * before) break;
    }
  }

 private:
  [[nodiscard]] int size() const { return space_.live_rows() + space_.live_columns(); }

  // Counts a step, if the technique is to be tried.
  bool begins(bool enabled, std::string_view technique) {
    if (!enabled || space_.finished() || trace_.steps == trace_.most_steps) return false;
    ++trace_.steps;
    trace_.last_technique = technique;
    return true;
  }

  void examine_row(int i) {
    const auto apply = [&](bool enabled, std::string_view technique, void (*reduction)(Workspace&, int)) {
      if (begins(enabled && space_.row(i).alive, technique)) reduction(space_, i);
    };
    apply(true, "redundant_rows", remove_redundant_sides);
    apply(on_.singleton_rows, "singleton_rows", convert_singleton_row);
    apply(on_.forcing_rows, "forcing_rows", fix_forcing_row);
    apply(on_.doubleton_equations, "doubleton_equations", eliminate_doubleton);
    if (!discrete_) return;
    apply(on_.bound_tightening, "bound_tightening", tighten_bounds);
    apply(on_.coefficient_tightening, "coefficient_tightening", tighten_coefficients);
    apply(on_.gcd_rounding, "gcd_rounding", round_by_gcd);
  }

  void examine_column(int j) {
    const Column& column = space_.column(j);
    if (begins(column.alive && column.lower == column.upper, "fixed_columns")) space_.fix(j, column.lower);
    if (begins(dual_ && on_.dual_fixing && column.is_plain(), "dual_fixing")) fix_by_locks(space_, j);
    if (begins(dual_ && on_.singleton_columns && column.is_plain(), "singleton_columns"))
      absorb_singleton_column(space_, j);
  }

  void follow_changes() {
    ChangeQueue& rows = space_.changed_rows();
    ChangeQueue& columns = space_.changed_columns();
    while (!space_.finished() && !(rows.empty() && columns.empty())) {
      ++changes_;
      const bool long_lines = !rows.has_short() && !columns.has_short();
      rows.drain(long_lines, [this](int i) { examine_row(i); });
      columns.drain(long_lines, [this](int j) { examine_column(j); });
    }
  }

  void apply(bool enabled, std::string_view technique, const std::function<void(Workspace&)>& reduction) {
    if (!begins(enabled, technique)) return;
    reduction(space_);
    follow_changes();
  }

  void apply_dear(bool enabled, std::string_view technique,
                  const std::function<void(Workspace&)>& reduction) {
    int& fruitless_at_size = fruitless_at_size_[technique];
    if (fruitless_at_size > 0 && size() > (1.0 - kRetryProgress) * fruitless_at_size) return;
    const int changes = changes_;
    apply(enabled, technique, reduction);
    fruitless_at_size = changes_ == changes ? size() : 0;
  }

  void apply_to_rows(bool enabled, std::string_view technique, void (*reduction)(Workspace&, int)) {
    for (int i = 0; enabled && i < space_.rows(); ++i) {
      if (begins(space_.row(i).alive, technique)) reduction(space_, i);
    }
    follow_changes();
  }

  void sweep() {
    apply(true, "logic", simplify_logic);
    // A column is not queued when only the activities of its rows change.
    for (int j = 0; j < space_.columns(); ++j) examine_column(j);
    follow_changes();
    apply(on_.parallel_rows, "parallel_rows", merge_parallel_rows);
    apply(dual_ && on_.parallel_columns, "parallel_columns", merge_parallel_columns);
    apply_to_rows(discrete_ && dual_ && on_.singleton_columns, "singleton_columns", stuff_singletons);
    apply(dual_ && on_.dual_bounds, "dual_bounds", fix_by_dual_bounds);
    apply(on_.substitution, "substitution", substitute_residuals);
    apply(on_.substitution, "substitution", substitute_free_columns);
    apply(discrete_ && on_.implied_integers, "implied_integers", find_implied_integers);
  }

  void sweep_while_shrinking() {
    for (int round = 0; round < kMostSweeps && !space_.finished(); ++round) {
      const int before = size();
      ++space_.counts().rounds;
      sweep();
      if (before - size() <= kSweepProgress * before) break;
    }
  }

  void search() {
    apply_dear(dual_ && on_.dominated_columns, "dominated_columns", fix_dominated_columns);
    apply_dear(on_.dominated_rows, "dominated_rows", remove_dominated_rows);
    if (!discrete_) return;
    apply_dear(on_.sparsification, "sparsification", sparsify);
    if (!space_.tightens_continuous()) {
      space_.start_tightening_continuous();
      apply_to_rows(on_.bound_tightening, "bound_tightening", tighten_bounds);
    }
    apply_to_rows(on_.gcd_rounding, "gcd_rounding", drop_idle_terms);
    apply_dear(on_.subset_sums, "subset_sums", tighten_to_subset_sums);
    apply_dear(on_.probing, "probing", [&](Workspace& space) { probe(space, lanes_); });
    apply_dear(on_.clique_merging, "clique_merging", merge_cliques);
  }

  Workspace& space_;
  const Lanes& lanes_;
  PresolveTrace& trace_;
  const PresolveSettings& on_;
  bool dual_;
  bool discrete_;
  int changes_ = 0;  // grows whenever anything has changed
  // Zero for a technique that has not run, or found something.
  std::map<std::string_view, int> fruitless_at_size_;
};

}  // namespace
}  // namespace presolving

Presolved presolve(const Problem& problem, const PresolveSettings& settings, WorkBudget& budget,
                   const Lanes& lanes, PresolveTrace* trace) {
  if (budget.is_stopped()) return {.outcome = PresolveOutcome::stopped};
  presolving::Workspace space(problem, settings, budget);
  PresolveTrace unread;
  presolving::Schedule(space, lanes, trace != nullptr ? *trace : unread).run();
  return budget.is_stopped() ? Presolved{.outcome = PresolveOutcome::stopped} : space.finish();
}

void add_inferences(std::span<const Inference> inferences, const Problem& problem, CliqueTable& table) {
  for (const auto& [literal, implication] : inferences) {
    if (problem.is_binary(implication.column)) {
      table.add_clique(std::array{literal, Literal::of(implication.column, implication.is_upper)});
    } else {
      table.add_implication(literal, implication);
    }
  }
}

}  // namespace bough::engine
