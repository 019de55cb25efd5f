#include "conflict/conflict_analysis.h"

#include <algorithm>
#include <cmath>

namespace bough::engine {
namespace {

using Kind = Domain::Reason::Kind;

constexpr double kRoundingShare = 1e-13;
constexpr int kGrowthAllowed = 4;  // resolution may shorten a conflict again

}  // namespace

void ConflictAnalysis::start(const Domain& domain) {
  open_.clear();
  is_included_.assign(domain.trail().size(), 0);
  work_ += 20 + domain.mark() / 8;
}

void ConflictAnalysis::include(int step) {
  if (step < 0 || is_included_[step] != 0) return;
  is_included_[step] = 1;
  open_.push_back(step);
  std::push_heap(open_.begin(), open_.end());
  work_ += 8;
}

// Includes, for each bound, the first step that made it hold.
void ConflictAnalysis::include_bounds(const Domain& domain, const Conflict& bounds, int before,
                                      int except_side) {
  const std::span<const Domain::Step> trail = domain.trail();
  for (const BoundChange& bound : bounds) {
    if (bound.side() == except_side) continue;
    const auto held_earlier = [&](int step) {
      return bound.is_upper ? trail[step].before <= bound.value : trail[step].before >= bound.value;
    };
    int step = domain.last_step(bound.side());
    while (step >= 0 && (step >= before || held_earlier(step))) step = trail[step].previous;
    include(step);
  }
}

// Includes steps before `before` that lift the terms' least activity above the threshold. If even all of
// them do not, includes all and returns false.
bool ConflictAnalysis::include_causes(const Domain& domain, std::span<const Domain::Term> terms,
                                      double threshold, int before, int except_column) {
  const std::span<const Domain::Step> trail = domain.trail();
  causes_.clear();
  double least = 0.0;
  double size = 0.0;
  for (const Domain::Term& term : terms) {
    if (term.column == except_column) continue;
    const bool is_upper = term.value < 0.0;
    const double root = is_upper ? domain.root_upper()[term.column] : domain.root_lower()[term.column];
    int step = domain.last_step(2 * term.column + static_cast<int>(is_upper));
    while (step >= before) step = trail[step].previous;
    const double bound = step < 0 ? root : trail[step].change.value;
    least += term.value * bound;
    size += std::abs(term.value * bound);
    if (step >= 0 && is_included_[step] == 0) causes_.push_back({term.value * (bound - root), step});
  }
  work_ += static_cast<std::int64_t>(5 * terms.size() + 20 * causes_.size());
  double surplus = least - threshold - kRoundingShare * size;
  const bool suffices = surplus > 0.0;
  std::sort(causes_.begin(), causes_.end(), [](const Cause& a, const Cause& b) {
    return a.rise != b.rise ? a.rise < b.rise : a.step > b.step;
  });
  for (const Cause& cause : causes_) {
    if (cause.rise < surplus) {
      surplus -= cause.rise;
    } else {
      include(cause.step);
    }
  }
  return suffices;
}

void ConflictAnalysis::replace_by_causes(const Problem& problem, const Domain& domain, int step) {
  const BoundChange& change = domain.trail()[step].change;
  const Domain::Reason reason = domain.trail()[step].reason;
  if (reason.kind == Kind::clique) return include(reason.index);
  if (reason.kind == Kind::conflict)
    return include_bounds(domain, domain.conflict(reason.index), step, change.side() ^ 1);
  const std::span<const Domain::Term> terms = domain.terms(reason.index);
  const auto own = std::find_if(terms.begin(), terms.end(),
                                [&](const Domain::Term& term) { return term.column == change.column; });
  const double gap = problem.is_integer[change.column] != 0 ? 1.0 : 0.0;
  const double excluded = change.is_upper ? change.value + gap : change.value - gap;
  include_causes(domain, terms, domain.rhs(reason.index) + domain.tolerance() - own->value * excluded, step,
                 change.column);
}

bool ConflictAnalysis::resolve(const Problem& problem, const Domain& domain, int longest,
                               Conflict& conflict) {
  const std::span<const Domain::Step> trail = domain.trail();
  conflict.clear();
  int level_start = open_.empty() ? 0 : open_.front();
  while (level_start > 0 && trail[level_start].reason.kind != Kind::given) --level_start;
  while (!open_.empty()) {
    if (static_cast<int>(open_.size()) > kGrowthAllowed * longest) return false;
    std::pop_heap(open_.begin(), open_.end());
    const int step = open_.back();
    open_.pop_back();
    const BoundChange& change = trail[step].change;
    const bool shares_level = !open_.empty() && open_.front() >= level_start;
    if (trail[step].reason.kind != Kind::given && (shares_level || problem.is_integer[change.column] == 0)) {
      replace_by_causes(problem, domain, step);
      continue;
    }
    const auto same_side = [&](const BoundChange& later) { return later.side() == change.side(); };
    if (std::none_of(conflict.begin(), conflict.end(), same_side)) conflict.push_back(change);
    work_ += 8 + static_cast<std::int64_t>(conflict.size());
    if (static_cast<int>(conflict.size()) > longest) return false;
  }
  return true;
}

bool ConflictAnalysis::explain_failure(const Problem& problem, const Domain& domain, int longest,
                                       Conflict& conflict) {
  const Domain::Reason reason = domain.failure();
  if (reason.kind == Kind::given) return false;
  start(domain);
  if (reason.kind == Kind::conflict) {
    include_bounds(domain, domain.conflict(reason.index), domain.mark(), -1);
  } else {
    include_causes(domain, domain.terms(reason.index), domain.rhs(reason.index) + domain.tolerance(),
                   domain.mark(), -1);
  }
  return resolve(problem, domain, longest, conflict);
}

bool ConflictAnalysis::explain_violation(const Problem& problem, const Domain& domain,
                                         const Inequality& inequality, int longest, Conflict& conflict) {
  start(domain);
  terms_.clear();
  for (std::size_t k = 0; k < inequality.column.size(); ++k)
    terms_.push_back({inequality.value[k], 0.0, inequality.column[k]});
  return include_causes(domain, terms_, inequality.rhs + domain.tolerance(), domain.mark(), -1) &&
         resolve(problem, domain, longest, conflict);
}

}  // namespace bough::engine
