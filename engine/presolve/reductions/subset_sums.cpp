// The activity of a row with whole coefficients on bounded integer columns is one of a set of sums, which
// dynamic programming lists (Bellman, 1957) a word of bits at a time. Each side moves in to the nearest sum.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

constexpr double kMostWorkForRow = 1e6;
constexpr std::int64_t kWorkPerNonzeroForSums = 10;
constexpr std::int64_t kLeastWorkForSums = 1'000'000;

// The sums from 0 to a limit that some choice of the items reaches.
class ReachableSums {
 public:
  explicit ReachableSums(std::int64_t limit) : limit_(limit), words_(limit / 64 + 1, 0) { words_[0] = 1; }

  // Up to `count` items of one size, in bundles of 1, 2, 4 and so on. Returns the work.
  std::int64_t add(std::int64_t size, std::int64_t count) {
    std::int64_t work = 0;
    count = std::min(count, limit_ / size);
    for (std::int64_t bundle = 1; count > 0; count -= bundle, bundle *= 2) {
      shift_in(size * std::min(bundle, count));
      work += std::ssize(words_);
    }
    return work;
  }

  [[nodiscard]] bool has(std::int64_t sum) const { return ((words_[sum / 64] >> (sum % 64)) & 1U) != 0; }
  [[nodiscard]] std::int64_t greatest() const {
    std::int64_t sum = limit_;
    while (!has(sum)) sum -= words_[sum / 64] == 0 ? sum % 64 + 1 : 1;
    return sum;
  }

 private:
  void shift_in(std::int64_t distance) {
    const std::int64_t whole = distance / 64;
    const std::int64_t part = distance % 64;
    for (std::int64_t k = std::ssize(words_) - 1; k >= whole; --k) {
      const std::uint64_t carried = part > 0 && k > whole ? words_[k - whole - 1] >> (64 - part) : 0;
      words_[k] |= words_[k - whole] << part | carried;
    }
  }

  std::int64_t limit_;
  std::vector<std::uint64_t> words_;
};

void tighten_side(Workspace& space, int i, int side) {
  const Row& row = space.row(i);
  if (!row.has(side) || row.extreme(-side).infinite > 0 || std::abs(row.limit(side)) > kLargeTerm) return;
  const double room = space.round_limit(row.room(side), 1.0, row.error(side));
  if (room < 1.0 || room / 64 * space.row_length(i) > kMostWorkForRow) return;
  const auto elements = space.scan_row(i);
  const auto is_whole = [](const Element& element) { return element.value == std::rint(element.value); };
  if (!std::all_of(elements.begin(), elements.end(), is_whole)) return;
  const auto limit = static_cast<std::int64_t>(room);
  ReachableSums sums(limit);
  for (const Element& element : elements) {
    const double count = std::min(space.column(element.index).range(), room);
    const double size = std::min(std::abs(element.value), room + 1.0);
    space.budget().charge(sums.add(static_cast<std::int64_t>(size), static_cast<std::int64_t>(count)));
    if (sums.has(limit)) return;
  }
  const double reached = std::rint(-row.extreme(-side).plus(-static_cast<double>(sums.greatest())));
  if (row.has(-side) && reached < -row.limit(-side)) {
    if (reached < -row.limit(-side) - space.tolerance() - row.error(-side))
      space.conclude(PresolveOutcome::infeasible);
    return;
  }
  space.set_side(i, side, reached);
  ++space.counts().subset_sums;
}

}  // namespace

void tighten_to_subset_sums(Workspace& space) {
  Allowance allowance = space.allow(kWorkPerNonzeroForSums);
  allowance.extend(kLeastWorkForSums);
  for (int i = 0; i < space.rows() && !allowance.spent() && !space.finished(); ++i) {
    const Row& row = space.row(i);
    if (!row.alive || row.continuous > 0 || row.largest < 2.0 || !row.can_round()) continue;
    for (const int side : kDirections) tighten_side(space, i, side);
  }
}

}  // namespace bough::engine::presolving
