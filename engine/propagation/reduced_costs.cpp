#include "propagation/reduced_costs.h"

#include <cmath>

namespace bough::engine {
namespace {

constexpr double kWidestMove = 1e6;
constexpr double kMoveTolerance = 1e-4;

}  // namespace

void ReducedCosts::record(NodeSolver& solver, double cutoff) {
  qp::Relaxation& relaxation = solver.relaxation();
  const Domain& domain = solver.domain();
  const std::span<const double> multipliers = relaxation.multipliers();
  const std::span<const double> x = solver.point();
  const double objective = relaxation.objective();
  const double room = std::max(cutoff - objective, 0.0);
  for (const int j : solver.stage().integer_columns()) {
    const double d = multipliers[j];
    if (!(std::abs(d) * (domain.upper(j) - domain.lower(j)) > room)) continue;
    if (x[j] == (d > 0.0 ? domain.lower(j) : domain.upper(j))) entries_.push_back({j, d, x[j], objective});
  }
  solver.charge(static_cast<std::int64_t>(solver.stage().integer_columns().size()));
}

void ReducedCosts::find_bounds(const Domain& domain, double cutoff, std::vector<BoundChange>& bounds) const {
  for (const Entry& entry : entries_) {
    const double room = std::max(cutoff - entry.objective, 0.0) + 1e-10 * std::abs(entry.objective);
    const double move = std::floor(room / std::abs(entry.multiplier) + kMoveTolerance);
    if (!(move < kWidestMove)) continue;
    const BoundChange bound = entry.multiplier > 0.0 ? at_most(entry.column, entry.value + move)
                                                     : at_least(entry.column, entry.value - move);
    if (!domain.holds(bound)) bounds.push_back(bound);
  }
}

}  // namespace bough::engine
