// cli/mpi/shared_solve.h: `bough-mpi solve` on the supervisor's rank: `bough solve`, with another solve().
//
// That has three steps. An ordinary solve takes the model through presolve, the root and the first nodes. The
// ranks then share what it left open. Last, an ordinary solve resumes from all that they leave, and so gives
// the status, the bound and the polished solution by the same rules as on one machine.
#pragma once

#include <string>
#include <vector>

#include "post.h"

namespace bough::cli {

[[nodiscard]] int supervise_search(Post& post, const std::vector<std::string>& arguments);

}  // namespace bough::cli
