#include "search/incumbent.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bough::engine {
namespace {

constexpr double kCoefficientShare = 1e-6;
constexpr double kValueShare = 1e-9;
constexpr double kGapShare = 0.999;  // so that rounding cannot leave the reported gap above the asked one

// The geometric mean of the objective's coefficients, so that a tiny objective is resolved as finely as any.
double typical_coefficient(const Problem& problem) {
  double exponents = 0.0;
  double count = 0.0;
  for (const std::vector<double>* values : {&problem.cost, &problem.hessian.value}) {
    for (const double value : *values) {
      if (value == 0.0) continue;
      exponents += std::ilogb(value);
      ++count;
    }
  }
  return count == 0.0 ? 1.0 : std::exp2(exponents / count);
}

}  // namespace

Incumbent::Incumbent(const Problem& problem, const GapRule& rule, Verifier verifier, Listener listener)
    : problem_(problem),
      rule_(rule),
      verifier_(std::move(verifier)),
      listener_(std::move(listener)),
      least_difference_(kCoefficientShare * std::min(1.0, typical_coefficient(problem))),
      cutoff_(rule.objective_bound),
      pool_(problem, rule.pool_size) {
  if (rule.absolute > 0.0) least_difference_ = std::min(least_difference_, rule.absolute);
}

double Incumbent::resolution(double objective) const {
  const double variable_part = std::abs(objective - problem_.offset);
  // A small objective whose coefficients are not small is still worth telling from its neighbours.
  const double floor =
      std::clamp(10.0 * kCoefficientShare * variable_part, 1e-3 * least_difference_, least_difference_);
  return std::max({variable_part == 0.0 ? least_difference_ : floor, kValueShare * variable_part,
                   1e-15 * std::abs(objective)});
}

double Incumbent::cutoff_for(double objective, bool with_gap) const {
  if (objective == kInf) return rule_.objective_bound;
  const double gap = with_gap ? kGapShare * rule_.relative * std::abs(objective) : 0.0;
  return std::min(rule_.objective_bound, objective - std::max({gap, rule_.absolute, resolution(objective)}));
}

bool Incumbent::is_proved_by(double bound) const {
  return to_beat() < kInf && bound > cutoff_for(to_beat(), true);
}

void Incumbent::spend_gap() {
  if (spends_gap_) return;
  const std::lock_guard lock(mutex_);
  spends_gap_ = true;
  cutoff_ = std::min(cutoff(), cutoff_for(to_beat(), true));
}

Verdict Incumbent::offer(std::vector<double> point, std::string_view source,
                         std::optional<NodeSolution> details) {
  const auto would_improve = [&](double value) { return value <= cutoff_for(to_beat(), false); };
  double value = problem_.objective_at(point);
  if (!std::isfinite(value)) return {};
  // The verifier's rounding may carry a value across the line.
  if (!would_improve(value - resolution(value))) return {true, false, value};
  if (!verifier_(point)) return {};
  value = problem_.objective_at(point);
  const std::lock_guard lock(mutex_);
  if (!would_improve(value)) return {true, false, value};
  return {true, keep(std::move(point), value, source, std::move(details)), value};
}

bool Incumbent::keep(std::vector<double> point, double value, std::string_view source,
                     std::optional<NodeSolution> details) {
  if (has_pool()) pool_.add(value, point);
  const bool is_best = value < objective();
  if (is_best) {
    point_ = std::move(point);
    details_ = std::move(details);
    source_ = source;
    objective_ = value;
    ++improvements_;
  }
  to_beat_ = has_pool() ? pool_.to_beat() : objective();
  cutoff_ = std::min(cutoff(), cutoff_for(to_beat(), spends_gap_));
  if (is_best && listener_) listener_(value, point_, source);
  return is_best;
}

std::unique_ptr<Incumbent> Incumbent::make_view() const {
  return std::make_unique<Incumbent>(problem_, rule_, verifier_);
}

// However little the view's solution is better, it must be taken, since its cutoff has been used.
void Incumbent::exchange(Incumbent& main) {
  if (spends_gap_) main.spend_gap();
  const std::lock_guard lock(main.mutex_);
  if (objective() < main.objective()) {
    main.keep(point_, objective(), source_, std::move(details_));
  } else if (main.objective() < objective()) {
    keep(main.point_, main.objective(), main.source_, {});
  }
  improvements_ = main.improvements();
  spends_gap_ = main.spends_gap();
  cutoff_ = main.cutoff();
}

std::vector<Solution> Incumbent::solutions() const {
  const std::lock_guard lock(mutex_);
  if (has_pool() || !exists()) return pool_.members();
  return {{objective(), point_}};
}

std::vector<double> Incumbent::point() const {
  const std::lock_guard lock(mutex_);
  return point_;
}

std::optional<NodeSolution> Incumbent::details() const {
  const std::lock_guard lock(mutex_);
  return details_;
}

}  // namespace bough::engine
