// The conflicts and inequalities that a Domain has learned: watched, propagated and forgotten.
#include <algorithm>
#include <utility>

#include "propagation/domain.h"

namespace bough::engine {
namespace {

constexpr std::size_t kMostConflicts = 2000;
constexpr std::size_t kMostInequalities = 100;
constexpr std::size_t kRecentConflicts = 3;

// The time of last use that half of the items reach.
template <class Item>
std::int64_t median_last_use(std::span<const Item> items) {
  std::vector<std::int64_t> times;
  times.reserve(items.size());
  for (const Item& item : items) times.push_back(item.last_use);
  const auto middle = times.begin() + static_cast<std::ptrdiff_t>(times.size() / 2);
  std::nth_element(times.begin(), middle, times.end());
  return *middle;
}

}  // namespace

void Domain::learn(const Inequality& inequality) {
  if (propagates_) add_constraint(inequality.column, inequality.value, 1.0, inequality.rhs);
}

void Domain::learn(const Conflict& conflict) {
  if (!propagates_ || conflict.empty()) return;
  if (watches_.empty()) watches_.resize(uses_.size());
  conflicts_.push_back({conflict, clock_});
  const int index = static_cast<int>(conflicts_.size()) - 1;
  watch(index);
  if (recent_conflicts_.size() == kRecentConflicts) recent_conflicts_.erase(recent_conflicts_.begin());
  recent_conflicts_.push_back(index);
}

// Watches two bounds that do not hold, or else those that a backtrack will release first.
void Domain::watch(int index) {
  Conflict& bounds = conflicts_[index].bounds;
  const auto held_since = [&](const BoundChange& bound) {
    return holds(bound) ? last_step_[bound.side()] : mark();
  };
  for (auto first = bounds.begin(); first != bounds.end() && first < bounds.begin() + 2; ++first) {
    std::iter_swap(first,
                   std::max_element(first, bounds.end(), [&](const BoundChange& a, const BoundChange& b) {
                     return held_since(a) < held_since(b);
                   }));
    watches_[first->side()].push_back({index, first->value});
  }
  learned_work_ += 2 * static_cast<std::int64_t>(bounds.size());
}

void Domain::visit_watches(int side) {
  std::vector<Watch>& watches = watches_[side];
  const BoundChange here{side / 2, side % 2 != 0, 0.0};
  std::size_t kept = 0;
  for (const Watch watch : watches) {
    watches[kept++] = watch;
    learned_work_ += 2;
    if (is_empty_ || !holds({here.column, here.is_upper, watch.value})) continue;
    Conflict& bounds = conflicts_[watch.conflict].bounds;
    if (bounds.size() > 1) {
      if (bounds[0].side() == side) std::swap(bounds[0], bounds[1]);
      const BoundChange& other = bounds[0];
      learned_work_ += 15;
      if (other.is_upper ? lower_[other.column] > other.value : upper_[other.column] < other.value) continue;
      const auto open = std::find_if(bounds.begin() + 2, bounds.end(),
                                     [&](const BoundChange& bound) { return !holds(bound); });
      learned_work_ += open - bounds.begin();
      if (open != bounds.end()) {
        std::iter_swap(bounds.begin() + 1, open);
        watches_[bounds[1].side()].push_back({watch.conflict, bounds[1].value});
        --kept;
        continue;
      }
    }
    propagate_conflict(watch.conflict);
  }
  watches.resize(kept);
}

void Domain::propagate_conflict(int index) {
  const BoundChange* open = nullptr;
  for (const BoundChange& bound : conflicts_[index].bounds) {
    ++learned_work_;
    if (holds(bound)) continue;
    if (open != nullptr) return;
    open = &bound;
  }
  const Reason reason{Reason::Kind::conflict, index};
  if (open == nullptr) {
    conflicts_[index].last_use = clock_;
    fail(reason);
    return;
  }
  const double gap = problem_->is_integer[open->column] != 0 ? 1.0 : 0.0;
  const BoundChange negation{open->column, !open->is_upper,
                             open->is_upper ? open->value + gap : open->value - gap};
  if (holds(negation)) return;
  conflicts_[index].last_use = clock_;
  tighten(negation, reason);
}

void Domain::forget_idle(bool anyway) {
  if (conflicts_.size() > (anyway ? 0 : kMostConflicts)) forget_idle_conflicts();
  if (constraints_.size() > lasting_constraints_ + (anyway ? 0 : kMostInequalities))
    forget_idle_inequalities();
}

void Domain::forget_idle_conflicts() {
  const std::int64_t median = median_last_use<StoredConflict>(conflicts_);
  std::erase_if(conflicts_, [&](const StoredConflict& conflict) { return conflict.last_use <= median; });
  for (std::vector<Watch>& watches : watches_) watches.clear();
  for (int index = 0; index < static_cast<int>(conflicts_.size()); ++index) watch(index);
  recent_conflicts_.clear();
}

void Domain::forget_idle_inequalities() {
  const std::span<const Constraint> learned = std::span(constraints_).subspan(lasting_constraints_);
  const std::int64_t median = median_last_use(learned);
  for (std::size_t k = learned.front().begin; k < terms_.size(); ++k) {
    uses_[2 * terms_[k].column + static_cast<int>(terms_[k].value < 0.0)].pop_back();
  }
  std::erase_if(queue_, [&](int index) { return index >= lasting_constraints_; });
  int kept = lasting_constraints_;
  int end = learned.front().begin;
  for (const Constraint constraint : learned) {
    if (constraint.last_use <= median) continue;
    const int begin = end;
    for (int k = constraint.begin; k < constraint.end; ++k) terms_[end++] = terms_[k];
    constraints_[kept] = {begin, end, constraint.rhs, constraint.last_use};
    loads_[kept].queued = false;
    index_constraint(kept++);
  }
  constraints_.resize(kept);
  loads_.resize(kept);
  terms_.resize(end);
}

}  // namespace bough::engine
