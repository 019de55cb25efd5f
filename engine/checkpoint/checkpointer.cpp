#include "checkpoint/checkpointer.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "checkpoint/space.h"
#include "problem/from_model.h"

namespace bough::engine {
namespace {

// Empty if the root itself is still open.
SavedTree flatten(const OpenTree& open, double cutoff) {
  SavedTree tree{.root_bounds = open.root_bounds};
  std::unordered_map<const Fork*, int> place{{nullptr, -1}};
  place.reserve(2 * open.nodes.size());
  std::vector<const Fork*> path;
  for (const Node& node : open.nodes) {
    if (node.fork == nullptr) return {};
    // One node always stays, since a tree without any would read as one that has not branched.
    if (node.bound > cutoff && !tree.nodes.empty()) continue;
    for (const Fork* fork = node.fork.get(); !place.contains(fork); fork = fork->parent.get())
      path.push_back(fork);
    for (; !path.empty(); path.pop_back()) {
      const Fork& fork = *path.back();
      place.emplace(&fork, static_cast<int>(tree.forks.size()));
      tree.forks.push_back({place.at(fork.parent.get()), fork.side_of_parent, fork.first_side, fork.column,
                            fork.value, fork.objective, fork.changes, fork.starts[0], fork.starts[1]});
    }
    tree.nodes.push_back({place.at(node.fork.get()), node.side, node.bound, node.estimate});
  }
  for (int j = 0; j < open.pseudocosts.columns(); ++j) {
    for (const bool up : {false, true}) {
      const double samples = open.pseudocosts.samples(j, up);
      if (samples > 0.0) tree.gains.push_back({j, up, open.pseudocosts.gain(j, up), samples});
    }
  }
  return tree;
}

}  // namespace

SearchIdentity identity_of(const Model& model, const Problem& problem, const Options& options,
                           const Callbacks& callbacks) {
  return {fingerprint_of(problem),
          static_cast<int>(model.columns.size()),
          problem.columns(),
          sign_of(model.sense),
          {options.relative_gap, options.solution_tolerance,
           std::isinf(options.objective_bound) ? kInf : options.objective_bound,
           options.feasibility_tolerance, options.integrality_tolerance, options.infinite_bound,
           options.pool_size, options.relax, static_cast<bool>(callbacks.lazy_constraints)}};
}

Checkpointer::Watch::Watch(Checkpointer* checkpointer, SharedTree& tree) : checkpointer_(checkpointer) {
  if (checkpointer_ == nullptr) return;
  const std::lock_guard lock(checkpointer_->mutex_);
  checkpointer_->tree_ = &tree;
  checkpointer_->left_ = {};
}

Checkpointer::Watch::~Watch() {
  if (checkpointer_ == nullptr) return;
  const std::lock_guard lock(checkpointer_->mutex_);
  checkpointer_->tree_ = nullptr;
}

void Checkpointer::Watch::keep_what_is_left() {
  if (checkpointer_ == nullptr || checkpointer_->control_.has_failed()) return;
  const std::lock_guard lock(checkpointer_->mutex_);
  if (const std::optional<OpenTree> open = checkpointer_->tree_->snapshot())
    checkpointer_->left_ = flatten(*open, checkpointer_->incumbent_.cutoff());
}

void Checkpointer::set_space(std::shared_ptr<const std::string> space) {
  const std::lock_guard lock(mutex_);
  space_ = std::move(space);
  left_ = {};
}

void Checkpointer::set_resumed(const SavedSearch& saved) {
  const std::lock_guard lock(mutex_);
  space_ = saved.space;
  left_ = saved.tree;
}

void Checkpointer::save() {
  // The bound is read first: it may count on a solution, but not the other way round.
  SavedSearch saved{.standing = {.bound = control_.bound()}};
  {
    const std::lock_guard lock(mutex_);
    saved.space = space_;
    if (tree_ == nullptr) {
      saved.tree = left_;
    } else {
      const std::optional<OpenTree> open = tree_->snapshot();
      // Without a node the search is about to finish or restart, and the last checkpoint is as good.
      if (!open || open->nodes.empty()) return;
      saved.tree = flatten(*open, incumbent_.cutoff());
    }
  }
  if (saved.space == nullptr || saved.tree.nodes.empty()) {
    saved.space = nullptr;
    saved.tree = {};
  }
  deliver(std::move(saved));
}

void Checkpointer::save_finished(double bound) {
  deliver({.standing = {.bound = bound, .is_finished = true}});
}

void Checkpointer::deliver(SavedSearch saved) {
  saved.identity = identity_;
  saved.standing.cutoff = incumbent_.cutoff();
  saved.standing.solutions = incumbent_.solutions();
  saved.standing.spends_gap = incumbent_.spends_gap();
  saved.standing.is_convex = is_convex_;
  if (control_.has_failed()) return;
  const Checkpoint checkpoint = SavedSearch::as_checkpoint(std::move(saved));
  control_.call_back([&] { control_.callbacks().on_checkpoint(checkpoint); });
}

}  // namespace bough::engine
