// tree/sequencer.h: runs the workers of one tree so that the result does not depend on timing.
//
// Each worker does slices of about equal work on a private view. Slices are merged into the tree in the order
// in which they were issued, and the worker is issued its next at once, so there is no barrier: with more
// workers than threads, a thread whose slice must wait its turn starts another. A slice that runs long, as
// one with a heuristic does, moves back in the order by a lap for each few slices' worth of work.
//
// Invariant: a slice's place in the order follows from counted work alone and only ever moves back, and a
// slice is merged only when all that could come before it have been. No thread waits.
#pragma once

#include "tree/shared_tree.h"
#include "tree/worker.h"

namespace bough::engine {

[[nodiscard]] int sequenced_workers(int threads);

// The tree must have been made for that many workers.
void run_in_sequence(const TreeStart& start, SharedTree& tree, HeuristicSchedule& heuristics);

}  // namespace bough::engine
