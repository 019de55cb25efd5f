// bough/checkpoint_file.h: checkpoints on disk.
#pragma once

#include <string>

#include "bough/checkpoint.h"
#include "bough/file_error.h"
#include "bough/output_file.h"

#pragma GCC visibility push(default)
namespace bough {

// Throws FileError if the file cannot be read, is damaged or is no checkpoint.
[[nodiscard]] Checkpoint read_checkpoint(const std::string& path);

// Whole or not at all, and compressed if the path ends in .gz, .bz2 or .zst. Throws OutputError.
void write_checkpoint(const std::string& path, const Checkpoint& checkpoint);

}  // namespace bough
#pragma GCC visibility pop
