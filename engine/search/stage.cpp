#include "search/stage.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "problem/objective_step.h"

namespace bough::engine {
namespace {

// How far, in steps, a relaxation's value may be above a multiple of the step that it should equal.
double step_tolerance(double steps) { return std::min(0.5, 1e-3 + 1e-7 * std::abs(steps)); }

}  // namespace

Stage::Stage(const Problem& problem, Incumbent& incumbent, bool rounds_objective)
    : incumbent_(incumbent),
      rounds_objective_(rounds_objective),
      problem_(&problem),
      outermost_column_(problem.columns()) {
  std::iota(outermost_column_.begin(), outermost_column_.end(), 0);
  index_columns();
}

Stage::Stage(const Stage& outer, Problem problem, std::string_view label)
    : outer_(&outer),
      incumbent_(outer.incumbent_),
      rounds_objective_(outer.rounds_objective_),
      own_{.problem = std::move(problem)},
      label_(label),
      problem_(&own_.problem),
      outermost_column_(outer.outermost_column_),
      is_implied_integer_(outer.is_implied_integer_) {
  outermost_column_.resize(problem_->columns(), -1);
  index_columns();
}

Stage::Stage(const Stage& outer, Presolved presolved)
    : outer_(&outer),
      incumbent_(outer.incumbent_),
      rounds_objective_(outer.rounds_objective_),
      own_(std::move(presolved)),
      is_presolved_(true),
      problem_(&own_.problem),
      is_implied_integer_(own_.is_implied_integer) {
  for (int j = 0; j < problem_->columns(); ++j) {
    const int original = own_.original_column[j];
    outermost_column_.push_back(own_.is_merged[j] != 0 ? -1 : outer.outermost_column_[original]);
    is_implied_integer_[j] |= outer.is_implied_integer_[original];
  }
  index_columns();
}

Stage::Stage(const Stage& same, Incumbent& incumbent)
    : outer_(&same),
      incumbent_(incumbent),
      rounds_objective_(same.rounds_objective_),
      problem_(same.problem_),
      outermost_column_(same.outermost_column_),
      integer_columns_(same.integer_columns_),
      is_implied_integer_(same.is_implied_integer_) {}

void Stage::index_columns() {
  is_implied_integer_.resize(problem_->columns(), 0);
  for (int j = 0; j < problem_->columns(); ++j) {
    if (problem_->is_integer[j] != 0) integer_columns_.push_back(j);
  }
  if (rounds_objective_) step_ = objective_step(*problem_);
}

Verdict Stage::submit(std::span<const double> point, std::string_view source,
                      std::optional<NodeSolution> details) const {
  return submit_to(incumbent_, point, source, std::move(details));
}

Verdict Stage::submit_to(Incumbent& incumbent, std::span<const double> point, std::string_view source,
                         std::optional<NodeSolution> details) const {
  std::vector<double> own(point.begin(), point.begin() + problem_->columns());
  if (is_presolved_) {
    for (const int j : integer_columns_) own[j] = std::round(own[j]);
    own = own_.postsolve.point(own);
  }
  const Verdict verdict = outer_ == nullptr
                              ? incumbent.offer(std::move(own), source, std::move(details))
                              : outer_->submit_to(incumbent, own, label_.empty() ? source : label_, {});
  if (verdict.improves) has_improved_ = true;
  return verdict;
}

std::vector<double> Stage::project(std::span<const double> outermost, double missing) const {
  std::vector<double> values(problem_->columns(), missing);
  for (int j = 0; j < problem_->columns(); ++j) {
    const int column = outermost_column_[j];
    if (column >= 0 && column < static_cast<int>(outermost.size())) values[j] = outermost[column];
  }
  return values;
}

std::vector<double> Stage::guide() const {
  if (!incumbent_.exists()) return {};
  std::vector<double> values = project(incumbent_.point(), std::nan(""));
  for (int j = 0; j < problem_->columns(); ++j)
    values[j] = std::clamp(values[j], problem_->lower[j], problem_->upper[j]);
  for (const int j : integer_columns_) values[j] = std::round(values[j]);
  return values;
}

double Stage::cutoff() const {
  // It is asked for several times at each node, and seldom changes.
  const double unrounded = incumbent_.cutoff();
  if (unrounded == unrounded_cutoff_.load(std::memory_order_acquire))
    return cutoff_.load(std::memory_order_relaxed);
  const std::lock_guard lock(cutoff_mutex_);
  cutoff_ = std::min(cutoff_.load(), rounded_cutoff(incumbent_));
  unrounded_cutoff_ = unrounded;
  return cutoff_;
}

double Stage::rounded_cutoff(const Incumbent& incumbent) const {
  const double cutoff = outer_ == nullptr ? incumbent.cutoff() : outer_->rounded_cutoff(incumbent);
  if (step_ == 0.0 || cutoff == kInf) return cutoff;
  const double steps = (cutoff - problem_->offset) / step_;
  double whole = std::floor(steps + step_tolerance(steps));
  const double value = problem_->offset + step_ * whole;
  const double best = incumbent.to_beat();
  if (best < kInf && value > best - incumbent.resolution(best)) whole -= 1.0;
  return std::min(cutoff, problem_->offset + step_ * (whole + step_tolerance(steps)));
}

double Stage::round_up(double bound) const {
  if (outer_ != nullptr) bound = outer_->round_up(bound);
  if (step_ == 0.0 || std::isinf(bound)) return bound;
  const double steps = (bound - problem_->offset) / step_;
  return problem_->offset + step_ * std::ceil(steps - step_tolerance(steps));
}

}  // namespace bough::engine
