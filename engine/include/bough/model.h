// bough/model.h: the problem to solve, as plain data.
//
//   minimise or maximise   offset + cost'x + x'Hx / 2
//   subject to             row.lower <= (Ax)_row <= row.upper,   column.lower <= x_column <= column.upper,
//                          integrality, special ordered sets and indicator rows.
//
// Indices start at 0. Any number of solves may read one model at once.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#pragma GCC visibility push(default)
namespace bough {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

enum class Sense : std::uint8_t { minimize, maximize };

// A semi-continuous or semi-integer column is zero or lies between its bounds.
enum class ColumnType : std::uint8_t { continuous, integer, semi_continuous, semi_integer };

struct Column {
  double lower = 0.0;
  double upper = kInfinity;
  double cost = 0.0;
  ColumnType type = ColumnType::continuous;
  std::string name{};
};

struct Row {
  double lower = -kInfinity;
  double upper = kInfinity;
  std::string name{};
};

// One matrix element. Entries may come in any order, and those at one position add up.
struct Entry {
  int row = 0;
  int column = 0;
  double value = 0.0;
  bool operator==(const Entry&) const = default;
};

// A coefficient of a row (index is a column) or of a column (index is a row).
struct Term {
  int index = 0;
  double value = 0.0;
  bool operator==(const Term&) const = default;
};

// Type 1: at most one member is nonzero. Type 2: at most two are, and they are neighbours by weight.
struct SpecialOrderedSet {
  int type = 1;
  std::vector<Term> members{};  // column and weight
  std::string name{};
};

// The row binds only while the binary column has this value.
struct Indicator {
  int row = 0;
  int column = 0;
  bool value = true;
  bool operator==(const Indicator&) const = default;
};

// A symmetric Hessian known only through its products. A solve asks for each column once, before it starts
// the search, and keeps the nonzeros.
struct HessianProduct {
  // Writes Hx to `product`, which arrives zeroed. `unit_column` is j if x is the j-th unit vector, else -1.
  // Returning false ends the solve as `interrupted`.
  std::function<bool(std::span<const double> x, int unit_column, std::span<double> product)> multiply{};
  int size = -1;             // H is zero outside its leading block of this size; -1 means every column
  bool thread_safe = false;  // unless set, calls come from one thread at a time
  std::shared_ptr<std::mutex> turn = std::make_shared<std::mutex>();  // for that; copies share it

  // Calls `multiply`, in its turn.
  [[nodiscard]] bool operator()(std::span<const double> x, int unit_column, std::span<double> product) const;
};

// These are in bough/expression.h.
struct Variable;
struct Constraint;
struct QuadraticExpression;

struct Model {
  std::string name{};
  std::string objective_name{};
  Sense sense = Sense::minimize;
  double offset = 0.0;
  std::vector<Column> columns{};
  std::vector<Row> rows{};
  std::vector<Entry> matrix{};
  // One triangle of H: an entry (i, j) off the diagonal stands for (j, i) too, so it adds value * x_i * x_j
  // to the objective, while (j, j) adds value * x_j^2 / 2.
  std::vector<Entry> hessian{};
  HessianProduct hessian_product{};  // added to `hessian`, if set
  std::vector<SpecialOrderedSet> special_ordered_sets{};
  std::vector<Indicator> indicators{};

  // Both return the new index.
  int add_column(Column column, const std::vector<Term>& coefficients = {});
  int add_row(Row row, const std::vector<Term>& coefficients = {});

  // The same with expressions. add() returns the row's index; the last two replace the whole objective.
  Variable add_variable(Column column = {});
  int add(const Constraint& constraint, std::string row_name = {});
  void minimize(const QuadraticExpression& objective);
  void maximize(const QuadraticExpression& objective);

  // Sets `hessian` from the upper triangle of a dense leading block; element (i, j) is values[i * stride +
  // j].
  void set_dense_hessian(std::span<const double> values, int size, int stride);
  // Sets `hessian` to R'R. R is upper trapezoidal, of any rank, with `factor_rows` rows and a column for each
  // of the model's; element (i, j) is values[i * stride + j], and those with j < i are not read.
  void set_hessian_factor(std::span<const double> values, int factor_rows, int stride);
};

// Throws InputError on an index out of range, a NaN, an infinite coefficient, or a malformed set or
// indicator. Crossed bounds are valid: they make the model infeasible.
void validate(const Model& model);

// Seen from the model's sense: maximising a concave objective counts as convex.
enum class Convexity : std::uint8_t { linear, convex, nonconvex };
[[nodiscard]] Convexity convexity(const Model& model);

}  // namespace bough
#pragma GCC visibility pop
