#include "quadratic/curvature_bound.h"

#include <algorithm>
#include <cmath>

#include "quadratic/reach.h"

namespace bough::engine {

CurvatureBound::CurvatureBound(const NodeSolver& solver) {
  const Problem& problem = solver.problem();
  const SearchSettings& settings = solver.scope().settings;
  if (!settings.use.curvature || !settings.convex || !problem.is_quadratic()) return;
  place_.assign(problem.columns(), -1);
  for (const int j : solver.stage().integer_columns()) {
    if (!problem.in_hessian(j)) continue;
    place_[j] = static_cast<int>(columns_.size());
    columns_.push_back(j);
  }
  is_held_.assign(columns_.size(), 0);
  const std::int64_t count = std::min<std::int64_t>(std::ssize(columns_), 1000);
  if (count > 0) due_ = count * count * count / 6;
}

void CurvatureBound::update(NodeSolver& solver) {
  if (solver.work() >= due_) {
    curvature_ = qp::make_curvature(solver.problem(), columns_);
    solver.charge(due_);
    due_ = qp::kUnlimited;
  }
  if (curvature_ == nullptr) return;
  const Domain& domain = solver.domain();
  const std::int64_t before = curvature_->work();
  const std::span<const int> held = curvature_->held();
  const auto first_freed =
      std::find_if(held.begin(), held.end(), [&](int p) { return !domain.is_fixed(columns_[p]); });
  for (auto freed = first_freed; freed != held.end(); ++freed) is_held_[*freed] = 0;
  curvature_->release_to(static_cast<int>(first_freed - held.begin()));
  for (int p = 0; p < std::ssize(columns_); ++p) {
    if (is_held_[p] != 0 || !domain.is_fixed(columns_[p])) continue;
    curvature_->hold(p);
    is_held_[p] = 1;
  }
  solver.charge(curvature_->work() - before + 4 * std::ssize(columns_));
}

void CurvatureBound::find_bounds(NodeSolver& solver, double cutoff, std::vector<BoundChange>& bounds) const {
  if (curvature_ == nullptr) return;
  const Domain& domain = solver.domain();
  const std::span<const double> x = solver.point();
  const std::span<const double> multipliers = solver.relaxation().multipliers();
  const std::span<const double> give = curvature_->give();
  const double room = room_below(cutoff, solver.relaxation().objective());
  for (int p = 0; p < std::ssize(columns_); ++p) {
    const int j = columns_[p];
    double lower = domain.lower(j);
    double upper = domain.upper(j);
    const bool rests = x[j] == (multipliers[j] > 0.0 ? lower : upper);
    const MoveCost cost{rests ? std::abs(multipliers[j]) : 0.0, give[p]};
    if (is_held_[p] != 0 || !cost.narrow(x[j], room, lower, upper)) continue;
    if (lower > domain.lower(j)) bounds.push_back(at_least(j, lower));
    if (upper < domain.upper(j)) bounds.push_back(at_most(j, upper));
  }
}

double CurvatureBound::gain(int column, double distance) const {
  if (curvature_ == nullptr || place_[column] < 0 || is_held_[place_[column]] != 0) return 0.0;
  return MoveCost{0.0, curvature_->give()[place_[column]]}.of(distance);
}

}  // namespace bough::engine
