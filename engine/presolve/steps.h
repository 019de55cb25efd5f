// presolve/steps.h: what each reduction leaves behind for postsolve.
//
// A reduction that changes neither the meaning of a point nor, in an LP, the basis leaves nothing. Rows and
// columns are recorded as they stood at the time of the step; columns only when a basis will be wanted.
#pragma once

#include <cstddef>
#include <variant>
#include <vector>

#include "bough/qp/relaxation.h"

namespace bough::engine::presolving {

struct Coefficient {
  int index = 0;
  double value = 0.0;
};

// A stretch of History::coefficients.
struct Slice {
  std::size_t begin = 0;
  std::size_t end = 0;
};

struct Interval {
  double lower = 0.0;
  double upper = 0.0;
};

// Which bounds of a variable were replaced by tighter ones from elsewhere.
struct Inherited {
  bool lower = false;
  bool upper = false;
  bool now_fixed = false;  // the bounds met, so only the multiplier tells which one binds
};

struct FixedColumn {
  int column = 0;
  qp::State state = qp::State::at_lower;
  bool either_bound = false;
  double value = 0.0;
  double cost = 0.0;
  Slice rows{};
};

// The activity of row `removed` is ratio times variable `kept`, which took over its bounds. `kept` is a
// column for a singleton row, and the number of columns plus a row for parallel rows.
struct RowAsBounds {
  int removed = 0;
  int kept = 0;
  double ratio = 1.0;
  Inherited inherited{};
};

// The row could be met only with every column at a bound. The columns' own steps come after this one.
struct ForcingRow {
  int row = 0;
  bool at_upper = false;
  Slice columns{};
};

// An inequality was made an equation at one side.
struct TightRow {
  int row = 0;
  bool at_upper = false;
};

// In a doubleton equation, `kept` took over the bounds of `removed`, whose Substitution comes next.
struct BoundTransfer {
  int row = 0;
  int removed = 0;
  int kept = 0;
  double removed_coefficient = 0.0;
  double kept_coefficient = 0.0;
  Inherited inherited{};
};

// pivot * column + others = side. `row` is -1 if the equation was deduced rather than read from a row.
struct Substitution {
  int row = 0;
  int column = 0;
  bool integer = false;
  double pivot = 0.0;
  double side = 0.0;
  double cost = 0.0;
  Slice others{};
  Slice rows{};
};

// A singleton column was absorbed into the sides of its row. If it had a cost, the row was an equation.
struct SlackColumn {
  int row = 0;
  int column = 0;
  bool integer = false;
  double coefficient = 0.0;
  double cost = 0.0;
  Interval bounds{};
  Interval sides{};
  Slice others{};
};

// A one-sided row was dropped because a costless column can always move far enough to satisfy it. The
// column's FixedColumn, which gives its starting value, comes after the steps of all its rows.
struct AbsorbedRow {
  int row = 0;
  int column = 0;
  bool integer = false;
  bool at_upper = false;
  double coefficient = 0.0;
  double side = 0.0;
  Slice others{};
};

// `kept` now stands for kept + ratio * removed.
struct MergedColumns {
  int kept = 0;
  int removed = 0;
  bool removed_integer = false;
  double ratio = 1.0;
  Interval kept_bounds{};
  Interval removed_bounds{};
};

using Step = std::variant<FixedColumn, RowAsBounds, ForcingRow, TightRow, BoundTransfer, Substitution,
                          SlackColumn, AbsorbedRow, MergedColumns>;

struct History {
  int columns = 0;  // of the original
  int rows = 0;
  std::vector<int> original_column{};
  std::vector<int> original_row{};
  std::vector<Step> steps{};
  std::vector<Coefficient> coefficients{};
};

}  // namespace bough::engine::presolving
