// A move is a column and a direction. One move dominates another if it costs no more and is no worse for any
// side of any row, so that trading the second for the first, unit for unit, never hurts. The second column
// then goes to its far bound if the trade cannot end sooner: the first column's bound is implied, or at that
// bound the second is needed by no row (Gamrath, Koch, Martin, Miltenberger and Weninger, Mathematical
// Programming Computation 7, 2015).
#include <cmath>
#include <cstdint>
#include <vector>

#include "presolve/reductions.h"

namespace bough::engine::presolving {
namespace {

constexpr std::int64_t kWorkPerNonzero = 10;
constexpr std::int64_t kRewardPerNonzero = 400;  // of a fixed column
constexpr int kLongestRow = 2000;

struct Move {
  std::uint64_t helps = 0;  // signatures of the row sides that the move eases and strains
  std::uint64_t hurts = 0;
  double cost = kInf;  // infinite if the column takes no part
};

bool may_dominate(const Move& better, const Move& worse) {
  return ((worse.helps & ~better.helps) | (better.hurts & ~worse.hurts)) == 0 && better.cost <= worse.cost;
}

class Dominance {
 public:
  explicit Dominance(Workspace& space)
      : space_(space), moves_(2 * static_cast<std::size_t>(space.columns())), dense_(space.rows(), 0.0) {
    for (int j = 0; j < space.columns(); ++j) describe(j);
  }

  void run() {
    Allowance allowance = space_.allow(kWorkPerNonzero);
    for (int code = 0; code < 2 * space_.columns() && !allowance.spent(); ++code) {
      if (moves_[code].cost == kInf) continue;
      // A move that helps some row shares that row with whatever dominates it. Any other is found from the
      // dominating move, through a row that both hurt.
      if (moves_[code].helps != 0 && can_retreat(code)) find_better(code, allowance);
      if (has_unhelpful_ && moves_[code].cost < 0.0) find_worse(code, allowance);
    }
  }

 private:
  void describe(int j) {
    if (!space_.column(j).is_plain()) return;
    Move up;
    bool in_inequality = false;
    for (const Element& element : space_.scan_column(j)) {
      const Row& row = space_.row(element.index);
      const int side = sign_of(element.value);
      if (row.has(side)) up.hurts |= signature_bit(code_of(element.index, side));
      if (row.has(-side)) up.helps |= signature_bit(code_of(element.index, -side));
      in_inequality = in_inequality || row.only_side() != 0;
    }
    // Among columns with only two-sided rows, dominance is a case of being parallel.
    if (!in_inequality) return;
    up.cost = space_.column(j).cost;
    moves_[code_of(j, 1)] = up;
    moves_[code_of(j, -1)] = {up.hurts, up.helps, -up.cost};
    has_unhelpful_ = has_unhelpful_ || up.helps == 0 || up.hurts == 0;
  }

  [[nodiscard]] bool can_retreat(int code) const {
    return std::abs(space_.column(line_of(code)).limit(-direction_of(code))) <= kLargeTerm;
  }

  // The element in the shortest row that locks the move, or null.
  const Element* shortest_lock(int code) {
    const Element* best = nullptr;
    int shortest = kLongestRow;
    for (const Element& element : space_.scan_column(line_of(code))) {
      const int length = space_.row_length(element.index);
      if (length >= shortest || !space_.row(element.index).locks(element.value, direction_of(code))) continue;
      best = &element;
      shortest = length;
    }
    return best;
  }

  // Lists the moves of the other columns in the element's row that change its activity as `code` does.
  template <typename Filter>
  void list_alike(int code, const Element* shared, Filter filter) {
    listed_.clear();
    if (shared == nullptr) return;
    const int way = sign_of(shared->value) * direction_of(code);
    for (const Element& element : space_.scan_row(shared->index)) {
      const int other = code_of(element.index, sign_of(element.value) * way);
      if (filter(moves_[other]) && other != code) listed_.push_back(other);
    }
  }

  void find_better(int code, Allowance& allowance) {
    const Move worse = moves_[code];
    list_alike(code, shortest_lock(code ^ 1), [&](const Move& move) { return may_dominate(move, worse); });
    for (const int better : listed_) {
      if (allowance.spent() || try_to_fix(better, code, allowance)) return;
    }
  }

  void find_worse(int code, Allowance& allowance) {
    const Move better = moves_[code];
    if (!space_.is_limit_implied(line_of(code), direction_of(code))) return;
    list_alike(code, shortest_lock(code), [&](const Move& move) {
      return move.helps == 0 && move.cost < kInf && may_dominate(better, move);
    });
    for (const int worse : listed_) {
      if (!allowance.spent() && can_retreat(worse)) try_to_fix(code, worse, allowance);
    }
  }

  bool try_to_fix(int better, int worse, Allowance& allowance) {
    const int j = line_of(better);
    const int k = line_of(worse);
    if (space_.column(j).integer && !space_.column(k).integer) return false;
    if (!dominates(better, worse)) return false;
    if (!space_.is_limit_implied(j, direction_of(better)) && !is_needless_at_limit(better, worse))
      return false;
    if (!space_.is_safe_value(k, space_.column(k).limit(-direction_of(worse)))) return false;
    allowance.extend(kRewardPerNonzero * space_.column_length(k));
    space_.fix_at_limit(k, -direction_of(worse));
    moves_[worse].cost = moves_[worse ^ 1].cost = kInf;
    ++space_.counts().dominated_columns;
    return true;
  }

  bool dominates(int better, int worse) {
    const auto first = space_.scan_column(line_of(better));
    const auto second = space_.scan_column(line_of(worse));
    for (const Element& element : first) dense_[element.index] = direction_of(better) * element.value;
    for (const Element& element : second) dense_[element.index] -= direction_of(worse) * element.value;
    bool harmless = true;
    for (const auto elements : {first, second}) {
      for (const Element& element : elements) {
        const double change = dense_[element.index];
        dense_[element.index] = 0.0;
        harmless = harmless && (change == 0.0 || !space_.row(element.index).has(sign_of(change)));
      }
    }
    return harmless;
  }

  // Whether, with the better column at its limit, neither the cost nor any row keeps the worse from
  // retreating.
  bool is_needless_at_limit(int better, int worse) {
    const Column& column = space_.column(line_of(better));
    if (moves_[worse].cost < 0.0 || column.range() > kLargeTerm) return false;
    const auto first = space_.scan_column(line_of(better));
    for (const Element& element : first) dense_[element.index] = std::abs(element.value);
    bool needless = true;
    for (const Element& element : space_.scan_column(line_of(worse))) {
      const Row& row = space_.row(element.index);
      const int side = -sign_of(element.value) * direction_of(worse);
      if (row.has(side) && row.excess(side) > dense_[element.index] * column.range() + kNegligible)
        needless = false;
    }
    for (const Element& element : first) dense_[element.index] = 0.0;
    return needless;
  }

  Workspace& space_;
  std::vector<Move> moves_;
  std::vector<double> dense_;  // by row; zero between calls
  std::vector<int> listed_;
  bool has_unhelpful_ = false;
};

}  // namespace

void fix_dominated_columns(Workspace& space) { Dominance(space).run(); }

}  // namespace bough::engine::presolving
