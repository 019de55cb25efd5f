#include "tree/worker_view.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace bough::engine {
namespace {

constexpr int kLargestBatch = 64;

template <class Element>
void move_to_end(std::vector<Element>& from, std::vector<Element>& to) {
  to.insert(to.end(), std::make_move_iterator(from.begin()), std::make_move_iterator(from.end()));
  from.clear();
}

}  // namespace

WorkerView::WorkerView(int id, const TreeStart& start, SharedTree& tree, HeuristicSchedule& heuristics,
                       Pacer& pacer)
    : id_(id),
      tree_(tree),
      main_incumbent_(start.solver->stage().incumbent()),
      scope_(start.solver->scope(), pacer),
      incumbent_(main_incumbent_.make_view()),
      stage_(start.solver->stage(), *incumbent_),
      worker_(id, std::make_unique<NodeSolver>(*start.solver, scope_, stage_), start, tree.pseudocosts(),
              *this, heuristics, {}) {}

bool WorkerView::refill() {
  if (is_diving_) {
    tree_.catch_up(id_, news_, worker_.pseudocosts());
    return true;
  }
  if (!tree_.take(id_, news_, worker_.pseudocosts())) return false;
  batch_.push_back(std::move(news_.node));
  return true;
}

void WorkerView::prepare(const SlicePlan& plan) {
  plan_ = plan;
  tree_.take_more(id_, wanted_nodes_ - static_cast<int>(batch_.size()), batch_);
  exchange_solutions();
  scope_.reopen_accounts(plan.search_work, plan.nodes);
  pause_at_ = worker_.work() + plan.work;
  is_hungry_ = tree_.is_hungry();
  is_halted_ = tree_.is_halted();
}

void WorkerView::run_slice() {
  while (worker_.dive() && !wants_pause()) {
  }
  const bool ran_dry = !wants_pause() && std::ssize(batch_) >= wanted_nodes_;
  wanted_nodes_ = std::min(ran_dry ? 2 * wanted_nodes_ : static_cast<int>(taken_) + 2, kLargestBatch);
}

std::vector<int> WorkerView::exchange() {
  exchange_solutions();
  // The slice had only a share of the nodes that the limit leaves.
  const bool is_premature =
      halted_for_ && *halted_for_ == Status::node_limit && scope_.control.nodes < scope_.settings.node_limit;
  if (halted_for_ && !is_premature) tree_.halt(*halted_for_);
  halted_for_.reset();
  batch_.erase(batch_.begin(), batch_.begin() + static_cast<std::ptrdiff_t>(std::exchange(taken_, 0)));
  move_to_end(batch_, findings_.open);
  return tree_.publish(id_, findings_);
}

bool WorkerView::take(int /*worker*/, Assignment& assignment, Pseudocosts& /*pseudocosts*/) {
  if (taken_ == batch_.size() || is_halted()) return false;
  assignment.node = std::move(batch_[taken_++]);
  assignment.tree_bound = news_.tree_bound;
  assignment.open_nodes = news_.open_nodes;
  assignment.is_depth_first = news_.is_depth_first;
  move_to_end(news_.root_bounds, assignment.root_bounds);
  move_to_end(news_.lessons, assignment.lessons);
  return true;
}

std::vector<int> WorkerView::publish(int /*worker*/, Findings& findings) {
  is_diving_ = !findings.held.empty();
  findings_.held.clear();
  move_to_end(findings.held, findings_.held);
  move_to_end(findings.open, findings_.open);
  move_to_end(findings.observations, findings_.observations);
  move_to_end(findings.lessons.conflicts, findings_.lessons.conflicts);
  move_to_end(findings.lessons.proofs, findings_.lessons.proofs);
  move_to_end(findings.root_bounds, findings_.root_bounds);
  move_to_end(findings.abandoned, findings_.abandoned);
  findings_.abandoned_bound = findings.abandoned_bound;
  findings_.abandoned_for = findings.abandoned_for;
  return {};
}

void WorkerView::halt(std::optional<Status> reason) {
  if (!halted_for_) halted_for_.emplace(reason);
}

bool WorkerView::wants_pause() const {
  return worker_.work() >= pause_at_ || (is_hungry_ && !findings_.open.empty());
}

}  // namespace bough::engine
