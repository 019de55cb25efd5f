// A row that says "at most one of these literals" is extended by literals that exclude all of them, where the
// longer row makes others of its kind redundant. If the row says "exactly one", such literals are false
// (Achterberg, Bixby, Gu, Rothberg and Weninger, INFORMS Journal on Computing 32, 2020).
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "presolve/reductions.h"
#include "propagation/clique_table.h"

namespace bough::engine::presolving {
namespace {

constexpr std::int64_t kWorkPerNonzero = 20;
constexpr std::int64_t kMostUnearnedWork = 2'000'000;
constexpr std::int64_t kRewardPerNonzero = 200;  // of a removed row

// The side at which the row is exactly "at most one literal is true", or 0. Any other side must be its twin.
int packing_side(Workspace& space, int i) {
  const Row& row = space.row(i);
  if (row.continuous > 0 || space.row_length(i) < 2 || (row.only_side() == 0 && !row.is_equation())) return 0;
  for (const int side : kDirections) {
    if (!row.has(side)) continue;
    const double room = row.room(side);
    if (room < kFirmCoefficient || room > 2.0 * row.largest) continue;
    const auto elements = space.scan_row(i);
    const auto fits_alone = [&](const Element& element) {
      const double size = std::abs(element.value);
      if (!space.column(element.index).is_binary()) return false;
      return row.is_equation() ? size == room : size <= room && 2.0 * size > room + kFirmCoefficient;
    };
    if (std::all_of(elements.begin(), elements.end(), fits_alone)) return side;
  }
  return 0;
}

// Literals are in the numbering of the snapshot; rows are in that of the workspace.
class Merger {
 public:
  Merger(Workspace& space, std::vector<int> sides)
      : space_(space),
        side_(std::move(sides)),
        snapshot_(space.snapshot()),
        table_(snapshot_.problem.columns()),
        table_column_(space.columns(), -1),
        stamp_(2 * static_cast<std::size_t>(snapshot_.problem.columns()), 0),
        reach_(stamp_.size(), 0),
        hits_(space.rows(), 0) {
    const Problem& problem = snapshot_.problem;
    for (int j = 0; j < problem.columns(); ++j) table_column_[snapshot_.original_column[j]] = j;
    table_.add_row_cliques(problem, problem.lower, problem.upper, space.budget());
    add_inferences(snapshot_.inferences, problem, table_);
    for (int number = 0; number < table_.size(); ++number) {
      const auto clique = table_.clique(number);
      for (const Literal literal : clique) reach_[literal.code] += static_cast<std::int64_t>(clique.size());
    }
  }

  void run() {
    Allowance allowance = space_.allow(kWorkPerNonzero, kMostUnearnedWork);
    for (int i = 0; i < space_.rows() && !allowance.spent() && !space_.finished(); ++i) {
      if (side_[i] == 0) continue;
      read_clique(i);
      find_common_neighbours();
      if (space_.row(i).is_equation()) {
        falsify_candidates();
        continue;
      }
      const std::size_t own = clique_.size();
      while (!candidates_.empty() && !allowance.spent()) {
        clique_.push_back(candidates_.front());
        keep_neighbours_of(clique_.back());
      }
      if (clique_.size() > own) allowance.extend(kRewardPerNonzero * replace_covered_rows(i, own));
    }
  }

 private:
  [[nodiscard]] int column_of(Literal literal) const { return snapshot_.original_column[literal.column()]; }

  void read_clique(int i) {
    clique_.clear();
    for (const Element& element : space_.scan_row(i)) {
      clique_.push_back(Literal::of(table_column_[element.index], sign_of(element.value) == side_[i]));
    }
  }

  void find_common_neighbours() {
    const Literal rarest = *std::min_element(clique_.begin(), clique_.end(), [&](Literal a, Literal b) {
      return reach_[a.code] < reach_[b.code];
    });
    ++now_;
    for (const Literal member : clique_) stamp_[member.code] = stamp_[member.negated().code] = now_;
    candidates_.clear();
    space_.budget().charge(reach_[rarest.code]);
    for (const int number : table_.cliques_of(rarest)) {
      for (const Literal literal : table_.clique(number)) {
        if (stamp_[literal.code] != now_) candidates_.push_back(literal);
        stamp_[literal.code] = now_;
      }
    }
    for (const Literal member : clique_) {
      if (member != rarest && !candidates_.empty()) keep_neighbours_of(member);
    }
  }

  // Asks the table about each candidate, or marks all the member's neighbours, whichever is cheaper.
  void keep_neighbours_of(Literal member) {
    const auto asking = static_cast<std::int64_t>(2 * candidates_.size() * table_.cliques_of(member).size());
    const bool marks = reach_[member.code] < asking;
    space_.budget().charge(std::min(asking, reach_[member.code]) +
                           static_cast<std::int64_t>(candidates_.size()));
    ++now_;
    if (marks) {
      for (const int number : table_.cliques_of(member)) {
        for (const Literal literal : table_.clique(number)) stamp_[literal.code] = now_;
      }
    }
    std::erase_if(candidates_, [&](Literal literal) {
      if (literal.column() == member.column()) return true;
      return marks ? stamp_[literal.code] != now_ : !table_.excludes(member, literal);
    });
  }

  void falsify_candidates() {
    for (const Literal literal : candidates_) {
      const bool changed = literal.value() ? space_.tighten_limit(column_of(literal), 1, 0.0)
                                           : space_.tighten_limit(column_of(literal), -1, -1.0);
      if (changed) ++space_.counts().clique_merging;
    }
  }

  // Visits the inequalities, other than row i, that have the literal.
  template <typename Visit>
  void for_rows_with(Literal literal, int i, Visit visit) {
    for (const Element& element : space_.scan_column(column_of(literal))) {
      const int k = element.index;
      if (k == i || side_[k] == 0 || (sign_of(element.value) == side_[k]) != literal.value()) continue;
      if (!space_.row(k).is_equation()) visit(k);
    }
  }

  // Writes the extended clique into row i if that covers other rows. Returns how many nonzeros they had.
  std::int64_t replace_covered_rows(int i, std::size_t own) {
    std::vector<int> touched;
    for (const Literal literal : clique_) {
      for_rows_with(literal, i, [&](int k) {
        if (hits_[k]++ == 0) touched.push_back(k);
      });
    }
    const auto is_covered = [&](int k) { return hits_[k] == space_.row_length(k); };
    std::vector<Literal> useful;
    for (std::size_t position = own; position < clique_.size(); ++position) {
      bool covers = false;
      for_rows_with(clique_[position], i, [&](int k) { covers = covers || is_covered(k); });
      if (covers) useful.push_back(clique_[position]);
    }
    std::int64_t saved = 0;
    for (const int k : touched) {
      if (is_covered(k)) {
        saved += space_.row_length(k);
        space_.remove_row(k);
        side_[k] = 0;
        ++space_.counts().clique_merging;
      }
      hits_[k] = 0;
    }
    if (saved == 0) return 0;
    // Literals that cover nothing still tighten the row, and stay if the matrix does not grow.
    if (static_cast<std::int64_t>(clique_.size() - own) > saved) {
      clique_.resize(own);
      clique_.insert(clique_.end(), useful.begin(), useful.end());
    }
    write_clique(i);
    return saved;
  }

  void write_clique(int i) {
    while (space_.row_length(i) > 0) space_.set_coefficient(i, space_.row_length(i) - 1, 0.0);
    double upper = 1.0;
    for (const Literal literal : clique_) {
      space_.insert_coefficient(i, column_of(literal), literal.value() ? 1.0 : -1.0);
      if (!literal.value()) upper -= 1.0;
    }
    space_.set_largest(i, 1.0);
    space_.set_sides(i, -kInf, upper);
    side_[i] = 1;
  }

  Workspace& space_;
  std::vector<int> side_;  // by row: its packing_side()
  Snapshot snapshot_;
  CliqueTable table_;
  std::vector<int> table_column_;
  std::vector<std::int64_t> stamp_;  // by literal
  std::vector<std::int64_t> reach_;  // by literal: the total size of its cliques
  std::vector<int> hits_;            // by row; zero between calls
  std::int64_t now_ = 0;
  std::vector<Literal> clique_;
  std::vector<Literal> candidates_;
};

}  // namespace

void merge_cliques(Workspace& space) {
  std::vector<int> sides(space.rows(), 0);
  bool any = false;
  for (int i = 0; i < space.rows(); ++i) {
    sides[i] = packing_side(space, i);
    any = any || (sides[i] != 0 && !space.row(i).is_equation());
  }
  // What equations alone would give, probing finds too.
  if (any) Merger(space, std::move(sides)).run();
}

}  // namespace bough::engine::presolving
