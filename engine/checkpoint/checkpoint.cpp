#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "checkpoint/archive.h"
#include "checkpoint/saved_search.h"

namespace bough {
namespace engine {
namespace {

constexpr std::string_view kSignature = "bough checkpoint\n";
constexpr std::uint32_t kFormatVersion = 1;

void check_structure(const SavedSearch& saved) {
  const SavedTree& tree = saved.tree;
  const auto is_side = [](int side) { return side == 0 || side == 1; };
  Decoder::require(0 <= saved.identity.model_columns &&
                   saved.identity.model_columns <= saved.identity.problem_columns);
  for (const Solution& solution : saved.standing.solutions)
    Decoder::require(std::ssize(solution.values) == saved.identity.problem_columns);
  for (int k = 0; k < std::ssize(tree.forks); ++k) {
    const SavedFork& fork = tree.forks[k];
    Decoder::require(-1 <= fork.parent && fork.parent < k && is_side(fork.side_of_parent) &&
                     is_side(fork.first_side) && 0 <= fork.down_start && fork.down_start <= fork.up_start &&
                     fork.up_start <= std::ssize(fork.changes));
  }
  for (const SavedNode& node : tree.nodes)
    Decoder::require(0 <= node.fork && node.fork < std::ssize(tree.forks) && -1 <= node.side &&
                     node.side <= 1);
  Decoder::require(tree.nodes.empty() == (saved.space == nullptr));
}

// Adds these nodes of `from` to `to`, with the forks above them.
void copy_nodes(const SavedTree& from, std::vector<SavedNode> nodes, SavedTree& to) {
  constexpr int kUnused = -1;
  std::vector<int> place(from.forks.size(), kUnused);
  for (const SavedNode& node : nodes) {
    for (int k = node.fork; k >= 0 && place[k] == kUnused; k = from.forks[k].parent) place[k] = 0;
  }
  for (std::size_t k = 0; k < place.size(); ++k) {
    if (place[k] == kUnused) continue;
    place[k] = static_cast<int>(to.forks.size());
    SavedFork& fork = to.forks.emplace_back(from.forks[k]);
    if (fork.parent >= 0) fork.parent = place[fork.parent];
  }
  for (SavedNode& node : nodes) node.fork = place[node.fork];
  to.nodes.insert(to.nodes.end(), nodes.begin(), nodes.end());
}

void keep_tightest(std::vector<BoundChange>& bounds) {
  const auto key = [](const BoundChange& b) { return std::pair(b.side(), b.is_upper ? b.value : -b.value); };
  std::sort(bounds.begin(), bounds.end(), [&](const auto& a, const auto& b) { return key(a) < key(b); });
  const auto is_same_side = [](const BoundChange& a, const BoundChange& b) { return a.side() == b.side(); };
  bounds.erase(std::unique(bounds.begin(), bounds.end(), is_same_side), bounds.end());
}

void merge_standing(const SearchStanding& part, std::int64_t pool_size, SearchStanding& all) {
  std::vector<Solution>& solutions = all.solutions;
  solutions.insert(solutions.end(), part.solutions.begin(), part.solutions.end());
  const auto key = [](const Solution& solution) { return std::tie(solution.objective, solution.values); };
  std::sort(solutions.begin(), solutions.end(),
            [&](const auto& a, const auto& b) { return key(a) < key(b); });
  const auto is_same = [&](const Solution& a, const Solution& b) { return key(a) == key(b); };
  solutions.erase(std::unique(solutions.begin(), solutions.end(), is_same), solutions.end());
  // A pool is not cut here: only the problem knows which members have the same integers.
  if (pool_size == 1 && !solutions.empty()) solutions.resize(1);
  all.bound = std::min(all.bound, part.bound);
  all.cutoff = std::min(all.cutoff, part.cutoff);
  all.spends_gap = all.spends_gap || part.spends_gap;
  all.is_convex = all.is_convex && part.is_convex;
  all.is_finished = all.is_finished && part.is_finished;
}

}  // namespace

Checkpoint SavedSearch::as_checkpoint(SavedSearch saved) {
  keep_tightest(saved.tree.root_bounds);
  return Checkpoint(std::make_shared<const SavedSearch>(std::move(saved)));
}

}  // namespace engine

using engine::SavedSearch;

Checkpoint::Checkpoint(std::shared_ptr<const SavedSearch> saved) : saved_(std::move(saved)) {}

std::string Checkpoint::to_bytes() const {
  engine::Encoder out;
  out.bytes = engine::kSignature;
  const std::string no_space;
  out(engine::kFormatVersion, saved_->identity, saved_->standing, saved_->space ? *saved_->space : no_space,
      saved_->tree);
  out(engine::checksum(out.bytes));
  return std::move(out.bytes);
}

Checkpoint Checkpoint::from_bytes(std::string_view bytes) {
  std::uint32_t format = 0;
  std::uint64_t sum = 0;
  if (!bytes.starts_with(engine::kSignature)) throw InputError("this is not a checkpoint");
  if (bytes.size() < engine::kSignature.size() + sizeof format + sizeof sum)
    throw InputError("the checkpoint is damaged: it is cut short");
  const std::string_view summed = bytes.substr(0, bytes.size() - sizeof sum);
  engine::Decoder in(summed.substr(engine::kSignature.size()));
  in(format);
  engine::Decoder(bytes.substr(summed.size()))(sum);
  if (sum != engine::checksum(summed)) throw InputError("the checkpoint is damaged: its checksum is wrong");
  if (format != engine::kFormatVersion) {
    throw InputError("the checkpoint has format version " + std::to_string(format) +
                     ", but this bough reads version " + std::to_string(engine::kFormatVersion));
  }
  SavedSearch saved;
  std::string space;
  in(saved.identity, saved.standing, space, saved.tree);
  engine::Decoder::require(in.is_at_end());
  if (!space.empty()) saved.space = std::make_shared<const std::string>(std::move(space));
  engine::check_structure(saved);
  return SavedSearch::as_checkpoint(std::move(saved));
}

std::int64_t Checkpoint::open_nodes() const {
  return saved_->standing.is_finished ? 0 : std::max<std::int64_t>(std::ssize(saved_->tree.nodes), 1);
}

std::optional<double> Checkpoint::objective() const {
  if (saved_->standing.solutions.empty()) return std::nullopt;
  return saved_->identity.sign * saved_->standing.solutions.front().objective + 0.0;
}

std::vector<double> Checkpoint::values() const {
  if (saved_->standing.solutions.empty()) return {};
  const std::vector<double>& point = saved_->standing.solutions.front().values;
  return {point.begin(), point.begin() + saved_->identity.model_columns};
}

std::optional<double> Checkpoint::bound() const {
  const engine::SearchStanding& standing = saved_->standing;
  const double bound = standing.solutions.empty()
                           ? standing.bound
                           : std::min(standing.bound, standing.solutions.front().objective);
  if (!standing.is_convex || !std::isfinite(bound)) return std::nullopt;
  return saved_->identity.sign * bound + 0.0;
}

std::vector<Checkpoint> Checkpoint::split(int parts) const {
  const engine::SavedTree& tree = saved_->tree;
  const auto count = static_cast<std::size_t>(std::min<std::int64_t>(std::max(parts, 1), open_nodes()));
  if (count <= 1) return {*this};
  std::vector<engine::SavedNode> nodes = tree.nodes;
  std::stable_sort(nodes.begin(), nodes.end(),
                   [](const auto& a, const auto& b) { return a.bound < b.bound; });
  std::vector<Checkpoint> dealt;
  for (std::size_t first = 0; first < count; ++first) {
    SavedSearch part{saved_->identity,
                     saved_->standing,
                     saved_->space,
                     {.root_bounds = tree.root_bounds, .gains = tree.gains}};
    part.standing.bound = std::max(part.standing.bound, std::min(nodes[first].bound, part.standing.cutoff));
    std::vector<engine::SavedNode> hand;
    for (std::size_t k = first; k < nodes.size(); k += count) hand.push_back(nodes[k]);
    engine::copy_nodes(tree, std::move(hand), part.tree);
    dealt.push_back(SavedSearch::as_checkpoint(std::move(part)));
  }
  return dealt;
}

Checkpoint Checkpoint::merge(std::span<const Checkpoint> parts) {
  if (parts.empty()) throw InputError("there are no checkpoints to merge");
  SavedSearch all{parts.front().saved_->identity, {.bound = engine::kInf, .is_finished = true}};
  bool starts_over = false;
  for (const Checkpoint& checkpoint : parts) {
    const SavedSearch& part = *checkpoint.saved_;
    const bool is_foreign = all.space && part.space && all.space != part.space && *all.space != *part.space;
    if (part.identity != all.identity || is_foreign)
      throw InputError("the checkpoints to merge were not split from one search");
    engine::merge_standing(part.standing, all.identity.terms.pool_size, all.standing);
    starts_over = starts_over || (part.space == nullptr && !part.standing.is_finished);
    if (part.space == nullptr) continue;
    all.space = part.space;
    engine::SavedTree& tree = all.tree;
    engine::copy_nodes(part.tree, part.tree.nodes, tree);
    tree.root_bounds.insert(tree.root_bounds.end(), part.tree.root_bounds.begin(),
                            part.tree.root_bounds.end());
    if (part.tree.gains.size() >= tree.gains.size()) tree.gains = part.tree.gains;
  }
  if (starts_over) {
    all.space = nullptr;
    all.tree = {};
  }
  return SavedSearch::as_checkpoint(std::move(all));
}

}  // namespace bough
