// checkpoint/space.h: the space that a tree was searched in, as bytes.
//
// It is the chain of stages with their postsolve steps, the root's bounds and cuts as one stage more, the
// root's working set, and the symmetry that the tree relies on. Its layout follows the engine's own
// structures, so it starts with a tag, and only a build with the same tag reads on.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>

#include "search/stage.h"
#include "symmetry/symmetry.h"

namespace bough::engine {

struct Space {
  std::deque<Stage> stages{};  // the last is the one searched
  qp::WorkingSet working_set{};
  Symmetry symmetry{};
};

[[nodiscard]] std::uint64_t fingerprint_of(const Problem& problem);

// `root` has the stage's columns.
[[nodiscard]] std::string encode_space(const Stage& stage, const Problem& root,
                                       const qp::WorkingSet& working_set, const Symmetry& symmetry);
// False if another version wrote it. Throws InputError.
[[nodiscard]] bool decode_space(std::string_view bytes, const Stage& outermost, Space& space);

}  // namespace bough::engine
