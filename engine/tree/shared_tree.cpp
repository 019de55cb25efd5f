#include "tree/shared_tree.h"

#include <algorithm>
#include <exception>

namespace bough::engine {
namespace {

constexpr std::size_t kMostUnreadLessons = 32;
constexpr std::int64_t kWorkBeforeGapIsSpent = 5'000'000;
// Shares of the tree's memory between which the search turns depth-first, and back.
constexpr double kShortMemory = 0.8;
constexpr double kAmpleMemory = 0.6;

}  // namespace

// Holds the lock, and marks the tree as broken if an exception leaves the change half made.
class SharedTree::Change {
 public:
  explicit Change(SharedTree& tree) : tree_(tree), lock_(tree.mutex_) {}
  Change(const Change&) = delete;
  Change& operator=(const Change&) = delete;
  ~Change() {
    if (std::uncaught_exceptions() > exceptions_) tree_.is_broken_ = true;
  }

 private:
  SharedTree& tree_;
  int exceptions_ = std::uncaught_exceptions();
  std::lock_guard<std::mutex> lock_;
};

SharedTree::SharedTree(Scope& scope, const Stage& stage, int workers, OpenTree start)
    : scope_(scope),
      stage_(stage),
      queue_(scope.settings.node_selection),
      seats_(workers),
      pseudocosts_(std::move(start.pseudocosts)),
      root_bounds_(std::move(start.root_bounds)),
      proved_bound_(start.bound),
      is_hungry_(workers > 1) {
  for (int worker = workers - 1; worker > 0; --worker) idle_.push_back(worker);
  for (Node& node : start.nodes) queue_.push(std::move(node));
}

double SharedTree::open_bound() {
  double least = queue_.least_bound();
  for (const Seat& seat : seats_) least = std::min(least, seat.held_bound);
  return least;
}

double SharedTree::bound() {
  if (is_broken_) return proved_bound_;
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

void SharedTree::follow_memory() {
  const double used = scope_.is_main() ? scope_.control.tree_memory.share_used() : 0.0;
  queue_.set_depth_first(used > (queue_.is_depth_first() ? kAmpleMemory : kShortMemory));
}

// Taking a solved node branches on it.
bool SharedTree::pop_unsolved(Seat& seat, Node& node) {
  while (!queue_.empty()) {
    node = queue_.pop();
    if (!node.is_solved()) {
      seat.held.push_back(node);
      seat.held_bound = std::min(seat.held_bound, node.bound);
      return true;
    }
    if (node.bound > cutoff_seen_) continue;
    for (const int side : {node.fork->first_side, 1 - node.fork->first_side}) {
      queue_.push({node.fork, side, node.bound, node.estimate});
    }
  }
  return false;
}

void SharedTree::tell_news(Seat& seat, Assignment& assignment, Pseudocosts& pseudocosts) {
  assignment.tree_bound = open_bound();
  assignment.open_nodes = queue_.size();
  assignment.is_depth_first = queue_.is_depth_first();
  assignment.root_bounds.insert(assignment.root_bounds.end(),
                                root_bounds_.begin() + static_cast<std::ptrdiff_t>(seat.root_bounds_seen),
                                root_bounds_.end());
  seat.root_bounds_seen = root_bounds_.size();
  if (assignment.lessons.empty()) assignment.lessons.swap(seat.unread);
  if (seat.pseudocosts_seen != pseudocosts_version_) pseudocosts = pseudocosts_;
  seat.pseudocosts_seen = pseudocosts_version_;
}

bool SharedTree::take(int worker, Assignment& assignment, Pseudocosts& pseudocosts) {
  const Change change(*this);
  if (is_broken_) return false;
  follow_incumbent();
  follow_memory();
  if (is_halted() || !pop_unsolved(seats_[worker], assignment.node)) {
    idle_.push_back(worker);
    is_hungry_ = true;
    // Heuristics that still run beside a finished tree have nothing left to find.
    if (idle_.size() == seats_.size() && (!is_halted_ || halted_for_)) scope_.close();
    return false;
  }
  tell_news(seats_[worker], assignment, pseudocosts);
  return true;
}

void SharedTree::catch_up(int worker, Assignment& assignment, Pseudocosts& pseudocosts) {
  const Change change(*this);
  if (is_broken_) return;
  follow_incumbent();
  follow_memory();
  tell_news(seats_[worker], assignment, pseudocosts);
}

void SharedTree::take_more(int worker, int count, std::vector<Node>& nodes) {
  const Change change(*this);
  if (is_broken_ || is_halted()) return;
  Node node;
  for (std::int64_t left = std::min<std::int64_t>(count, queue_.size() / std::ssize(seats_));
       left > 0 && pop_unsolved(seats_[worker], node); --left) {
    nodes.push_back(std::move(node));
  }
}

std::optional<OpenTree> SharedTree::snapshot() {
  const std::lock_guard lock(mutex_);
  if (is_broken_) return std::nullopt;
  OpenTree open{abandoned_, root_bounds_, pseudocosts_, bound()};
  open.nodes.reserve(open.nodes.size() + queue_.size() + 2 * seats_.size());
  queue_.append_nodes_to(open.nodes);
  for (const Seat& seat : seats_) open.nodes.insert(open.nodes.end(), seat.held.begin(), seat.held.end());
  return open;
}

std::vector<int> SharedTree::publish(int worker, Findings& findings) {
  std::shared_ptr<const Lessons> lessons;
  if (seats_.size() > 1 && !findings.lessons.empty())
    lessons = std::make_shared<const Lessons>(std::move(findings.lessons));
  findings.lessons = {};

  std::vector<Node> released;  // freed after the lock is
  const Change change(*this);
  if (is_broken_) return {};
  Seat& seat = seats_[worker];
  for (Node& node : findings.open) queue_.push(std::move(node));
  findings.open.clear();
  released = std::exchange(seat.held, std::move(findings.held));
  findings.held.clear();
  seat.held_bound = kInf;
  for (const Node& node : seat.held) seat.held_bound = std::min(seat.held_bound, node.bound);
  abandoned_.insert(abandoned_.end(), findings.abandoned.begin(), findings.abandoned.end());
  findings.abandoned.clear();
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
  if (is_broken_) return Status::memory_limit;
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
