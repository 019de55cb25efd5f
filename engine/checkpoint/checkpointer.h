// checkpoint/checkpointer.h: makes the checkpoints of one solve, without pausing it.
//
// Invariant: the tree is read before the incumbent, so a checkpoint has a solution at least as good as any
// that was used to discard a node. A solve that has failed makes none. Threads: any.
#pragma once

#include <mutex>

#include "checkpoint/saved_search.h"
#include "tree/shared_tree.h"

namespace bough::engine {

[[nodiscard]] SearchIdentity identity_of(const Model& model, const Problem& problem, const Options& options,
                                         const Callbacks& callbacks);

class Checkpointer {
 public:
  // While it lives, checkpoints hold this tree's open nodes. Does nothing if there is no checkpointer.
  class Watch {
   public:
    Watch(Checkpointer* checkpointer, SharedTree& tree);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();
    // For the last checkpoint, which is made after the tree has gone.
    void keep_what_is_left();

   private:
    Checkpointer* checkpointer_;
  };

  Checkpointer(Control& control, const Incumbent& incumbent, const SearchIdentity& identity)
      : control_(control), incumbent_(incumbent), identity_(identity) {}
  Checkpointer(const Checkpointer&) = delete;
  Checkpointer& operator=(const Checkpointer&) = delete;
  ~Checkpointer() = default;

  void set_convex(bool is_convex) { is_convex_ = is_convex; }
  // Of the next tree. Null if it is not worth saving.
  void set_space(std::shared_ptr<const std::string> space);
  // Stands for the search until it has a tree of its own again.
  void set_resumed(const SavedSearch& saved);

  // Passes a checkpoint to the callback.
  void save();
  void save_finished(double bound);

 private:
  void deliver(SavedSearch saved);

  Control& control_;
  const Incumbent& incumbent_;
  SearchIdentity identity_;
  std::atomic<bool> is_convex_ = false;
  std::mutex mutex_;
  std::shared_ptr<const std::string> space_;
  SharedTree* tree_ = nullptr;
  SavedTree left_;
};

}  // namespace bough::engine
