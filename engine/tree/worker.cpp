#include "tree/worker.h"

#include <algorithm>
#include <cmath>

#include "search/witness.h"

namespace bough::engine {
namespace {

constexpr std::int64_t kPublicationInterval = 20'000'000;
constexpr std::int64_t kPollInterval = 200'000;
constexpr std::int64_t kWorkPerNode = 300;
constexpr std::int64_t kWorthOfOrbitalBound = 1000;
constexpr std::int64_t kBytesPerCutTerm = 20;
constexpr int kAlwaysSymmetricDepth = 8;
// A dive backtracks until it has done this many times the work of entering its first node,
constexpr double kLeastDive = 10;
// and up to this many while the sibling's bound is within this share of the gap.
constexpr double kLongestDive = 100;
constexpr double kPromisingShare = 0.25;
// With this many nodes open, dives grow longer so that the queue grows more slowly.
constexpr double kCrowdedQueue = 20000;
constexpr double kRestartShare = 0.25;
constexpr double kLatestRestart = 10;  // in multiples of the root's work
constexpr std::string_view kSymmetryStep = "symmetry, which should keep a mirror image of it";

}  // namespace

bool has_fixed_share(const NodeSolver& solver, double share) {
  const std::span<const int> integers = solver.stage().integer_columns();
  const auto fixed = std::count_if(integers.begin(), integers.end(), [&](int j) {
    return solver.domain().is_fixed(j) && solver.problem().lower[j] < solver.problem().upper[j];
  });
  return static_cast<double>(fixed) > share * static_cast<double>(integers.size());
}

Worker::Worker(int id, std::unique_ptr<NodeSolver> solver, const TreeStart& start,
               const Pseudocosts& pseudocosts, TreeAccess& tree, HeuristicSchedule& heuristics,
               std::function<void(int)> wake)
    : id_(id),
      solver_(std::move(solver)),
      scope_(solver_->scope()),
      start_(start),
      tree_(tree),
      heuristics_(heuristics),
      wake_(std::move(wake)),
      pseudocosts_{pseudocosts},
      learner_(*solver_),
      processor_(*solver_, pseudocosts_, learner_, start.lanes),
      random_(scope_.settings.seed + 7919 * static_cast<std::uint64_t>(id + 1)),
      first_work_(solver_->work()) {
  if (!start.symmetry.empty()) orbital_fixing_.emplace(start.symmetry);
}

bool Worker::begin_dive() {
  assignment_.root_bounds.clear();
  assignment_.lessons.clear();
  if (!tree_.take(id_, assignment_, pseudocosts_.table)) return false;
  dive_start_ = last_publication_ = solver_->work();
  entry_work_ = 0;
  if (!is_root_refuted_ && catch_up_at_root()) {
    enter(assignment_.node);
    waiting_.push_back({std::move(assignment_.node), solver_->domain().mark()});
  }
  return true;
}

bool Worker::dive() {
  if (waiting_.empty() && !begin_dive()) return false;
  while (!waiting_.empty() && !tree_.is_halted()) {
    if (tree_.wants_pause()) {
      publish(waiting_.size());
      return true;
    }
    Waiting next = std::move(waiting_.back());
    waiting_.pop_back();
    solve(std::move(next));
    const std::int64_t work = solver_->work();
    if (work - last_poll_ > kPollInterval) {
      last_poll_ = work;
      solver_->settle_accounts();
      if (scope_.should_stop()) break;
      if (scope_.work_left() == 0) tree_.halt(Status::iteration_limit);
      if (scope_.control.tree_memory.share_used() >= 1.0) scope_.control.stop(Status::memory_limit);
    }
    if (waiting_.size() > 1 && tree_.is_hungry()) {
      publish(waiting_.size() / 2);
    } else if (work - last_publication_ > kPublicationInterval) {
      publish(waiting_.size());
    }
  }
  publish(0);
  return true;
}

// Returns false if the root holds no improving solution any more.
bool Worker::catch_up_at_root() {
  Domain& domain = solver_->domain();
  if (assignment_.node.fork == nullptr) return !domain.is_empty();
  domain.backtrack(0);
  learner_.tidy(*solver_);
  for (const std::shared_ptr<const Lessons>& lessons : assignment_.lessons)
    learner_.adopt(*solver_, *lessons);
  const double cutoff = solver_->stage().cutoff();
  if (cutoff < root_cutoff_) start_.reduced_costs.find_bounds(domain, cutoff, assignment_.root_bounds);
  root_cutoff_ = cutoff;
  for (const BoundChange& change : assignment_.root_bounds) domain.tighten(change);
  is_root_refuted_ = !solver_->propagate();
  if (Witness* witness = scope_.settings.witness) witness->check_domain(*solver_, "reduced_cost_fixing");
  if (is_root_refuted_) return false;
  if (domain.mark() == 0) return true;
  for (const Domain::Step& step : domain.trail()) {
    if (solver_->problem().is_integer[step.change.column] != 0) findings_.root_bounds.push_back(step.change);
  }
  domain.commit();
  const bool is_young =
      static_cast<double>(solver_->work() - first_work_) < kLatestRestart * static_cast<double>(first_work_);
  if (start_.may_restart && has_fixed_share(*solver_, is_young ? kRestartShare : 0.7))
    tree_.halt(std::nullopt);
  return true;
}

// Gives the domain the bounds of the node's fork.
void Worker::enter(const Node& node) {
  if (node.fork == nullptr) return;
  Domain& domain = solver_->domain();
  path_.clear();
  int side = Node::kBothSides;
  for (const Fork* fork = node.fork.get(); fork != nullptr; fork = fork->parent.get()) {
    path_.emplace_back(fork, side);
    side = fork->side_of_parent;
  }
  std::reverse(path_.begin(), path_.end());
  for (const auto& [fork, taken] : path_) {
    for (const BoundChange& change : fork->tightenings()) domain.tighten(change);
    if (taken == Node::kBothSides) continue;
    for (const BoundChange& change : fork->side(taken)) domain.tighten(change);
  }
  solver_->charge(30 * std::ssize(path_));
  domain.propagate();
}

void Worker::solve(Waiting next) {
  const Node& node = next.node;
  Domain& domain = solver_->domain();
  if (scope_.settings.use.early_cutoff && node.bound > solver_->stage().cutoff())
    return choose_next_after_leaf();
  if (!scope_.admit_node()) {
    waiting_.push_back(std::move(next));
    return tree_.halt(Status::node_limit);
  }
  solver_->charge(kWorkPerNode);
  const int column = node.fork == nullptr ? -1 : node.fork->column;
  if (node.fork != nullptr) {
    // The first node of a dive may have been refuted on entering it.
    if (entry_work_ > 0) domain.backtrack(next.mark);
    for (const BoundChange& change : node.fork->side(node.side)) domain.tighten(change);
    if (loaded_fork_ != node.fork && !domain.is_empty()) {
      solver_->load(node.fork->working_set, node.fork->cuts);
      loaded_fork_ = node.fork;
    }
    node.fork->note_started_child();
  }
  const BoundChange lower = at_least(column, column < 0 ? 0.0 : domain.lower(column));
  const BoundChange upper = at_most(column, column < 0 ? 0.0 : domain.upper(column));
  entered_cuts_ = &solver_->cuts();
  const std::int64_t work_before = solver_->relaxation().work();
  const int mark = domain.mark();
  if (entry_work_ == 0) processor_.note_new_dive();
  const NodeOutcome outcome =
      fix_orbits(node) ? processor_.process(node, mark, node.fork == nullptr ? start_.outcome : std::nullopt)
                       : NodeOutcome{NodeStatus::cutoff};
  if (solver_->relaxation().work() != work_before) loaded_fork_.reset();
  const bool is_first = entry_work_ == 0;
  if (is_first)
    entry_work_ = (outcome.first_solved_at > 0 ? outcome.first_solved_at : solver_->work()) - dive_start_;
  const std::int64_t number = record(node, outcome, lower, upper);

  if (outcome.status == NodeStatus::terminated) abandon(node, outcome.bound, outcome.reason);
  if (outcome.status != NodeStatus::open) return choose_next_after_leaf();
  if (node.depth() >= scope_.settings.depth_limit) {
    abandon(node, outcome.bound, Status::depth_limit);
    return choose_next_after_leaf();
  }
  branch(node, outcome, number);
  // An idle worker gets a child before this one turns to heuristics.
  if (waiting_.size() > 1 && tree_.is_hungry()) publish(waiting_.size() / 2);
  if (processor_.fractional().empty() || !scope_.settings.use.heuristics) return;
  const std::int64_t before = solver_->work();
  const bool is_due =
      (is_first || before - last_heuristics_ > kPublicationInterval) && tree_.allows_heuristics();
  if (is_due) solver_->settle_accounts();
  if (heuristics_.run_at_node({*solver_, pseudocosts_.table, random_}, processor_.fractional(), is_due))
    loaded_fork_.reset();
  if (is_due) last_heuristics_ = solver_->work();
  dive_start_ += solver_->work() - before;
}

Witness* Worker::witness_in(const Node& node) const {
  Witness* const witness = scope_.settings.witness;
  return witness != nullptr && witness->is_in(solver_->stage(), node) ? witness : nullptr;
}

bool Worker::fix_orbits(const Node& node) {
  if (!orbital_fixing_ || node.fork == nullptr) return true;
  // Deep in a tree little symmetry is left, so once it has stopped paying it is used only near the top.
  const std::int64_t before = orbital_fixing_->work();
  const std::int64_t earned =
      (solver_->work() - first_work_) / 20 + kWorthOfOrbitalBound * orbital_fixing_->reductions();
  if ((before > earned && node.depth() > kAlwaysSymmetricDepth) || !solver_->propagate()) return true;
  decisions_.clear();
  int side = node.side;
  for (const Fork* fork = node.fork.get(); fork != nullptr;
       side = fork->side_of_parent, fork = fork->parent.get()) {
    decisions_.insert(decisions_.end(), fork->side(side).rbegin(), fork->side(side).rend());
  }
  std::reverse(decisions_.begin(), decisions_.end());
  const bool survives = orbital_fixing_->tighten(solver_->domain(), decisions_);
  solver_->charge(orbital_fixing_->work() - before);
  if (Witness* witness = witness_in(node)) {
    witness->check_domain(*solver_, kSymmetryStep);
    if (!survives) witness->check_bound(solver_->stage(), kInf, kSymmetryStep);
  }
  return survives;
}

std::int64_t Worker::record(const Node& node, const NodeOutcome& outcome, BoundChange lower,
                            BoundChange upper) {
  if (!scope_.is_main() || !scope_.control.wants_nodes()) return 0;
  NodeRecord record{.depth = node.depth(), .status = outcome.status, .objective = outcome.objective};
  if (node.fork != nullptr) record.parent = node.fork->number;
  if (lower.column >= 0) {
    record.column = solver_->stage().outermost_column(lower.column);
    record.value_before = node.fork->value;
    record.lower = lower.value;
    record.upper = upper.value;
    record.value_after = outcome.objective ? solver_->point()[lower.column] : record.value_before;
  }
  return scope_.control.record_node(record);
}

void Worker::abandon(const Node& node, double bound, Status reason) {
  if (reason == Status::unbounded || reason == Status::hessian_limit) tree_.halt(reason);
  if (reason == Status::interrupted) {
    // It goes back only for its bound and for checkpoints: a stopped search takes no more nodes.
    findings_.open.push_back(node);
    if (!scope_.should_stop()) tree_.halt(reason);
    return;
  }
  if (scope_.is_main() && scope_.control.callbacks().on_checkpoint) findings_.abandoned.push_back(node);
  if (scope_.is_main() && scope_.work_left() == 0) tree_.halt(Status::iteration_limit);
  if (bound < findings_.abandoned_bound) {
    findings_.abandoned_bound = bound;
    findings_.abandoned_for = reason;
  }
}

void Worker::branch(const Node& node, const NodeOutcome& outcome, std::int64_t number) {
  const Split& split = processor_.split();
  const std::span<const BoundChange> tightenings = processor_.tightenings();
  const auto fork = std::make_shared<Fork>();
  fork->parent = node.fork;
  fork->side_of_parent = node.side;
  fork->depth = node.depth();
  fork->number = number;
  fork->changes.reserve(tightenings.size() + split.sides[0].size() + split.sides[1].size());
  fork->changes.assign(tightenings.begin(), tightenings.end());
  fork->starts[0] = static_cast<int>(tightenings.size());
  for (const int side : {0, 1}) {
    fork->changes.insert(fork->changes.end(), split.sides[side].begin(), split.sides[side].end());
    fork->starts[side + 1] = static_cast<int>(fork->changes.size());
  }
  fork->first_side = split.first_side;
  fork->column = split.column;
  fork->value = split.value;
  fork->objective = outcome.objective.value_or(-kInf);
  solver_->relaxation().save_working_set(fork->working_set);
  fork->cuts = solver_->shared_cuts();
  loaded_fork_ = fork;
  if (node.fork == nullptr) findings_.root_bounds.assign(tightenings.begin(), tightenings.end());
  if (scope_.is_main()) {
    const bool has_own_cuts = fork->cuts.get() != entered_cuts_;
    fork->count_against(scope_.control.tree_memory,
                        has_own_cuts ? kBytesPerCutTerm * fork->cuts->by_row.nonzeros() : 0);
  }

  if (scope_.settings.node_selection != NodeSelection::plunge) {
    findings_.open.push_back(
        {fork, Node::kBothSides, outcome.bound, outcome.objective.value_or(outcome.bound)});
    return;
  }
  // Best estimate (Forrest, Hirst and Tomlin, Management Science 20, 1974).
  const std::span<const double> x = solver_->point();
  const auto loss = [&](int j, bool up) {
    const double fraction = x[j] - std::floor(x[j]);
    return pseudocosts_.table.gain(j, up) * (up ? 1.0 - fraction : fraction);
  };
  double estimate = outcome.bound;
  for (const int j : processor_.fractional()) {
    if (j != split.column) estimate += std::min(loss(j, false), loss(j, true));
  }
  for (const int side : {1 - split.first_side, split.first_side}) {
    const double own_loss = processor_.fractional().empty() ? 0.0 : loss(split.column, side == 1);
    waiting_.push_back({{fork, side, std::max(outcome.bound, split.bound[side]), estimate + own_loss},
                        solver_->domain().mark()});
    if (Witness* witness = witness_in(waiting_.back().node))
      witness->check_bound(solver_->stage(), split.bound[side], "strong branching");
  }
}

// Hands back the waiting nodes that are not worth staying for.
void Worker::choose_next_after_leaf() {
  const double cutoff = solver_->stage().cutoff();
  const double length = static_cast<double>(solver_->work() - dive_start_) /
                        (static_cast<double>(entry_work_ + 1) *
                         (1.0 + static_cast<double>(assignment_.open_nodes) / kCrowdedQueue));
  if (length < kLeastDive || assignment_.is_depth_first) return;
  const double promising =
      cutoff == kInf ? kInf : assignment_.tree_bound + kPromisingShare * (cutoff - assignment_.tree_bound);
  for (; !waiting_.empty(); waiting_.pop_back()) {
    Node& node = waiting_.back().node;
    if (length < kLongestDive && node.bound <= promising) return;
    if (node.bound <= cutoff || !scope_.settings.use.early_cutoff) findings_.open.push_back(std::move(node));
  }
}

void Worker::publish(std::size_t kept) {
  const auto first_kept = waiting_.end() - static_cast<std::ptrdiff_t>(kept);
  for (auto given = waiting_.begin(); given != first_kept; ++given)
    findings_.open.push_back(std::move(given->node));
  waiting_.erase(waiting_.begin(), first_kept);
  for (const Waiting& held : waiting_) findings_.held.push_back(held.node);
  for (const Conflict& conflict : learner_.news().conflicts) {
    for (const BoundChange& bound : conflict) {
      pseudocosts_.add({bound.column, !bound.is_upper, Observation::Kind::conflict, 1.0});
    }
  }
  findings_.observations.swap(pseudocosts_.news);
  std::swap(findings_.lessons, learner_.news());
  solver_->settle_accounts();
  last_publication_ = solver_->work();
  for (const int worker : tree_.publish(id_, findings_)) wake_(worker);
}

}  // namespace bough::engine
