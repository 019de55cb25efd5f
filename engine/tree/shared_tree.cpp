#include "tree/shared_tree.h"

#include <algorithm>

namespace bough::engine {
namespace {

constexpr std::size_t kMostUnreadLessons = 32;
constexpr std::int64_t kWorkBeforeGapIsSpent = 5'000'000;

}  // namespace

SharedTree::SharedTree(Scope& scope, const Stage& stage, Pseudocosts pseudocosts, double root_bound)
    : scope_(scope),
      stage_(stage),
      queue_(scope.settings.node_selection),
      seats_(scope.settings.threads),
      pseudocosts_(std::move(pseudocosts)),
      proved_bound_(root_bound),
      is_hungry_(seats_.size() > 1) {
  for (int worker = scope.settings.threads - 1; worker > 0; --worker) idle_.push_back(worker);
  queue_.push({.bound = root_bound});
}

double SharedTree::open_bound() {
  double least = queue_.least_bound();
  for (const Seat& seat : seats_) least = std::min(least, seat.held_bound);
  return least;
}

double SharedTree::bound() {
  const double least = std::min({open_bound(), abandoned_bound_, stage_.incumbent().cutoff()});
  if (scope_.settings.convex) proved_bound_ = std::max(proved_bound_, stage_.round_up(least));
  return proved_bound_;
}

void SharedTree::follow_incumbent() {
  if (stage_.incumbent().exists()) queue_.note_first_solution();
  if (scope_.is_main() && scope_.work() > kWorkBeforeGapIsSpent) stage_.incumbent().spend_gap();
  const double cutoff = stage_.cutoff();
  if (cutoff < cutoff_seen_ && scope_.settings.use.early_cutoff) queue_.drop_above(cutoff);
  cutoff_seen_ = cutoff;
}

// Taking a solved node branches on it.
bool SharedTree::pop_unsolved(Node& node) {
  while (!queue_.empty()) {
    node = queue_.pop();
    if (!node.is_solved()) return true;
    if (node.bound > cutoff_seen_) continue;
    for (const int side : {node.fork->first_side, 1 - node.fork->first_side}) {
      queue_.push({node.fork, side, node.bound, node.estimate});
    }
  }
  return false;
}

bool SharedTree::take(int worker, Assignment& assignment, Pseudocosts& pseudocosts) {
  const std::lock_guard lock(mutex_);
  Seat& seat = seats_[worker];
  follow_incumbent();
  if (is_halted() || !pop_unsolved(assignment.node)) {
    idle_.push_back(worker);
    is_hungry_ = true;
    // Heuristics that still run beside a finished tree have nothing left to find.
    if (idle_.size() == seats_.size() && (!is_halted_ || halted_for_)) scope_.close();
    return false;
  }
  seat.held_bound = assignment.node.bound;
  assignment.tree_bound = open_bound();
  assignment.open_nodes = queue_.size();
  assignment.root_bounds.assign(root_bounds_.begin() + static_cast<std::ptrdiff_t>(seat.root_bounds_seen),
                                root_bounds_.end());
  seat.root_bounds_seen = root_bounds_.size();
  assignment.lessons.clear();
  assignment.lessons.swap(seat.unread);
  if (seat.pseudocosts_seen != pseudocosts_version_) pseudocosts = pseudocosts_;
  seat.pseudocosts_seen = pseudocosts_version_;
  return true;
}

std::vector<int> SharedTree::publish(int worker, Findings& findings) {
  std::shared_ptr<const Lessons> lessons;
  if (seats_.size() > 1 && !findings.lessons.empty())
    lessons = std::make_shared<const Lessons>(std::move(findings.lessons));
  findings.lessons = {};

  const std::lock_guard lock(mutex_);
  Seat& seat = seats_[worker];
  for (Node& node : findings.open) queue_.push(std::move(node));
  findings.open.clear();
  seat.held_bound = findings.held_bound;
  if (!findings.observations.empty()) {
    for (const Observation& seen : findings.observations) pseudocosts_.add(seen);
    findings.observations.clear();
    if (seat.pseudocosts_seen == pseudocosts_version_++) ++seat.pseudocosts_seen;
  }
  for (Seat& other : seats_) {
    if (lessons != nullptr && &other != &seat && other.unread.size() < kMostUnreadLessons)
      other.unread.push_back(lessons);
  }
  root_bounds_.insert(root_bounds_.end(), findings.root_bounds.begin(), findings.root_bounds.end());
  findings.root_bounds.clear();
  if (findings.abandoned_bound < abandoned_bound_) {
    abandoned_bound_ = findings.abandoned_bound;
    abandoned_for_ = findings.abandoned_for;
  }

  const double proved = bound();
  if (scope_.is_main()) {
    scope_.control.raise_bound(proved);
    scope_.control.open_nodes.store(queue_.size(), std::memory_order_relaxed);
  }
  if (scope_.settings.use.early_cutoff && stage_.incumbent().is_proved_by(proved))
    stage_.incumbent().spend_gap();

  std::vector<int> woken;
  for (std::int64_t nodes = is_halted() ? 0 : queue_.size(); nodes > 0 && !idle_.empty(); --nodes) {
    woken.push_back(idle_.back());
    idle_.pop_back();
  }
  if (idle_.empty() && is_hungry()) is_hungry_ = false;
  return woken;
}

void SharedTree::halt(std::optional<Status> reason) {
  const std::lock_guard lock(mutex_);
  if (!is_halted_.exchange(true)) halted_for_ = reason;
}

std::optional<Status> SharedTree::ending() {
  const double cutoff = stage_.cutoff();
  const auto is_settled = [&](double least) {
    return least == kInf || least > cutoff || stage_.incumbent().is_proved_by(least);
  };
  if (halted_for_ == Status::unbounded) return halted_for_;
  if (is_settled(open_bound())) return is_settled(abandoned_bound_) ? Status::optimal : abandoned_for_;
  if (is_halted_) return halted_for_;
  return scope_.control.is_stopped() ? scope_.control.reason() : Status::interrupted;
}

}  // namespace bough::engine
