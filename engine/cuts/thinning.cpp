#include "cuts/thinning.h"

#include <algorithm>
#include <cmath>

namespace bough::engine {
namespace {

// A row slows a node as much as this many elements do.
constexpr double kRowCost = 8.0;
// What a node costs whatever its size, likewise in elements.
constexpr double kNodeCost = 1000.0;
// The logarithm of the factor by which closing the whole gap shrinks a tree.
constexpr double kBenefit = 12.0;
// An early incumbent is often poor, so the gap left is taken to be at most this share of the objective.
constexpr double kWidestGap = 0.3;
// Cuts that cost this share of the problem's cost stay in any case: they may help deeper in the tree.
constexpr double kFreeShare = 0.05;
// Each set that is tried costs at most this share of the one before.
constexpr double kStepShare = 0.6;
// A relative change of the objective that means nothing.
constexpr double kNoise = 1e-7;

double cost_of(const SparseMatrix& rows) { return rows.nonzeros() + kRowCost * rows.lines(); }

}  // namespace

double node_cost(const Problem& problem, const SparseMatrix& cuts) {
  return kNodeCost + cost_of(problem.by_row) + problem.columns() + problem.hessian.nonzeros() + cost_of(cuts);
}

qp::Outcome thin_cuts(const Problem& problem, double first_objective, double cutoff, ActiveCuts& active,
                      CutPool& pool, qp::Relaxation& relaxation) {
  std::vector<PooledCut> dropped;  // since the best set
  const auto keep_within = [&](double allowance) {
    active.note_binding(relaxation);
    const std::vector<std::uint8_t> marks = active.mark_excess(relaxation, allowance, kRowCost);
    if (std::count(marks.begin(), marks.end(), 1) == 0) return qp::Outcome::optimal;
    for (int k = 0; k < active.size(); ++k) {
      if (marks[k] != 0) dropped.push_back(active[k]);
    }
    active.drop(marks, relaxation, pool);
    return relaxation.solve({.cutoff = cutoff});
  };
  qp::Outcome outcome = keep_within(kInf);
  if (outcome != qp::Outcome::optimal) return outcome;
  dropped.clear();

  const double top = relaxation.objective();
  const double gain = std::max(0.0, top - first_objective);
  const double noise = kNoise * (1.0 + std::abs(top));
  const double left = std::clamp(cutoff - top, 0.0, kWidestGap * std::max(std::abs(top), gain));
  const double own_cost = node_cost(problem, {});
  // Logarithms of the factors by which the search grows slower.
  const auto for_lost_bound = [&] {
    return kBenefit * std::max(0.0, top - relaxation.objective() - noise) / (gain + left + noise);
  };
  const auto for_size = [&] { return std::log1p(cost_of(active.rows()) / own_cost); };

  double best = for_size();
  while (cost_of(active.rows()) > kFreeShare * own_cost && for_lost_bound() < best) {
    outcome = keep_within(kStepShare * cost_of(active.rows()));
    if (outcome != qp::Outcome::optimal) return outcome;
    if (for_lost_bound() + for_size() >= best) continue;
    best = for_lost_bound() + for_size();
    dropped.clear();
  }
  if (dropped.empty()) return outcome;
  active.add(std::move(dropped), relaxation);
  return relaxation.solve({.cutoff = cutoff});
}

}  // namespace bough::engine
