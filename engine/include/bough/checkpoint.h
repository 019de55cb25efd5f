// bough/checkpoint.h: a search as it stood at one moment, to carry on with later or elsewhere.
//
// Callbacks::on_checkpoint gives one, and Options::resume takes it, with any number of threads. It holds the
// best solution, the open subtrees, and the presolved problem in which they have their meaning.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace bough::engine {
struct SavedSearch;
}  // namespace bough::engine

#pragma GCC visibility push(default)
namespace bough {

// Never changes, and is cheap to copy.
class Checkpoint {
 public:
  // Throws InputError if the bytes are not a checkpoint, are damaged, or have another format version.
  [[nodiscard]] static Checkpoint from_bytes(std::string_view bytes);
  [[nodiscard]] std::string to_bytes() const;

  // 0 if the search had finished, and 1 if it had not yet branched.
  [[nodiscard]] std::int64_t open_nodes() const;
  // Of the best solution, in the model's sense. The values are empty if there is none.
  [[nodiscard]] std::optional<double> objective() const;
  [[nodiscard]] std::vector<double> values() const;
  [[nodiscard]] std::optional<double> bound() const;

  // Deals the open nodes, in the order of their bounds, to at most this many checkpoints and at least one.
  // The status and the bound of a solve that resumes from such a part speak of that part alone.
  [[nodiscard]] std::vector<Checkpoint> split(int parts) const;
  // All the open nodes and the best solutions of these parts, or of the checkpoints that their solves gave.
  // Throws InputError if there are none, or if they were not split from one search.
  [[nodiscard]] static Checkpoint merge(std::span<const Checkpoint> parts);

 private:
  friend struct engine::SavedSearch;
  explicit Checkpoint(std::shared_ptr<const engine::SavedSearch> saved);

  std::shared_ptr<const engine::SavedSearch> saved_;
};

}  // namespace bough
#pragma GCC visibility pop
