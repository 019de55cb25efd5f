// cli/mpi/farm.h: `bough-mpi batch`: the supervisor runs an ordinary batch, whose jobs go to every rank.
//
// Each rank reads the models and writes the logs and solutions itself. Only the supervisor writes results.
#pragma once

#include <string>
#include <vector>

#include "post.h"

namespace bough::cli {

[[nodiscard]] int supervise_batch(Post& post, const std::vector<std::string>& arguments);
// On every other rank, until it is told to quit.
void serve_batch(Post& post);

}  // namespace bough::cli
