// cli/batch/collection.h: the model files that a batch is given, and what tells them apart.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bough::cli {

// The absolute paths, each once, of the models in these files, folders and .test lists. A model that only a
// list names need not exist. Throws InputError if a path does not, or if there is no model.
[[nodiscard]] std::vector<std::string> find_models(const std::vector<std::string>& paths);

// The file's name without the endings of its format and compression.
[[nodiscard]] std::string model_name(std::string_view path);

// With links among its folders resolved, so that one file has one path. A link to the file keeps its name.
[[nodiscard]] std::string absolute_path(const std::string& path);

// "xxh128:" and what `xxhsum -H2` prints; empty unless this is a regular file that can be read.
[[nodiscard]] std::string file_hash(const std::string& path);

// A stem for file names, made of safe letters from `readable` and a hash of `identity`.
[[nodiscard]] std::string file_stem(std::string_view readable, std::string_view identity);

// The lines of a text file, trimmed, with those that start with # left empty. Throws FileError.
[[nodiscard]] std::vector<std::string> listed_lines(const std::string& path);

}  // namespace bough::cli
