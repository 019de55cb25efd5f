#include "problem/from_model.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "bough/error.h"
#include "model/checker.h"

namespace bough {
namespace engine {
namespace {

// With a larger one, a binary within the integrality tolerance of zero would switch nothing off.
constexpr double kLargestBigM = 1e6;

// Keeps the entries' order within each column.
SparseMatrix gather_by_column(std::initializer_list<std::span<const Entry>> parts, int columns) {
  SparseMatrix matrix;
  matrix.start.assign(columns + 1, 0);
  for (const auto part : parts) {
    for (const Entry& entry : part) ++matrix.start[entry.column + 1];
  }
  for (int k = 0; k < columns; ++k) matrix.start[k + 1] += matrix.start[k];
  matrix.index.resize(matrix.nonzeros());
  matrix.value.resize(matrix.nonzeros());
  std::vector<int> next = matrix.start;
  for (const auto part : parts) {
    for (const Entry& entry : part) {
      matrix.index[next[entry.column]] = entry.row;
      matrix.value[next[entry.column]++] = entry.value;
    }
  }
  return matrix;
}

// Sums the entries at each position and drops zeros. Each column comes out sorted.
SparseMatrix compress(std::initializer_list<std::span<const Entry>> parts, int rows, int columns) {
  // Files list the entries by column or by row, and either order leaves each column's rows ascending.
  SparseMatrix matrix = gather_by_column(parts, columns);
  bool is_sorted = true;
  for (int j = 0; j < columns && is_sorted; ++j)
    is_sorted = std::is_sorted(matrix.indices(j).begin(), matrix.indices(j).end());
  if (!is_sorted) matrix = matrix.transposed(rows).transposed(columns);
  int kept = 0;
  for (int j = 0, k = 0; j < columns; ++j) {
    for (const int end = matrix.start[j + 1]; k < end;) {
      const int row = matrix.index[k];
      double sum = 0.0;
      for (; k < end && matrix.index[k] == row; ++k) sum += matrix.value[k];
      if (!std::isfinite(sum)) {
        throw InputError("the entries at row " + std::to_string(row) + ", column " + std::to_string(j) +
                         " overflow");
      }
      matrix.index[kept] = row;
      matrix.value[kept] = sum;
      kept += static_cast<int>(sum != 0.0);
    }
    matrix.start[j + 1] = kept;
  }
  matrix.index.resize(kept);
  matrix.value.resize(kept);
  return matrix;
}

class Builder {
 public:
  Builder(const Model& model, const Options& options) : model_(model), options_(options) {}

  Problem build(SparseMatrix hessian) {
    const double sign = sign_of(model_.sense);
    problem_.offset = sign * model_.offset;
    for (const Column& column : model_.columns) {
      const bool integer = column.type == ColumnType::integer || column.type == ColumnType::semi_integer;
      add_column(column.lower, column.upper, integer && !options_.relax);
      problem_.cost.back() = sign * column.cost;
    }
    for (const Row& row : model_.rows) add_row(row.lower, row.upper);
    for (int j = 0; j < static_cast<int>(model_.columns.size()); ++j) {
      const ColumnType type = model_.columns[j].type;
      if (type == ColumnType::semi_continuous || type == ColumnType::semi_integer) allow_zero(j);
    }
    add_indicators();
    for (const SpecialOrderedSet& set : model_.special_ordered_sets) {
      if (options_.relax || static_cast<int>(set.members.size()) <= set.type) continue;
      problem_.ordered_sets.push_back({set.type, members_in_order(set)});
    }
    problem_.by_column = compress({model_.matrix, added_}, problem_.rows(), problem_.columns());
    problem_.fill_by_row();
    if (hessian.nonzeros() > 0) {
      hessian.start.resize(problem_.columns() + 1, hessian.nonzeros());
      problem_.hessian = std::move(hessian);
    }
    return std::move(problem_);
  }

 private:
  [[nodiscard]] double as_lower(double bound) const {
    return bound <= -options_.infinite_bound ? -kInf : bound;
  }
  [[nodiscard]] double as_upper(double bound) const {
    return bound >= options_.infinite_bound ? kInf : bound;
  }

  int add_column(double lower, double upper, bool integer) {
    const double room = std::min(options_.feasibility_tolerance, options_.integrality_tolerance);
    problem_.lower.push_back(as_lower(integer ? std::ceil(lower - room) + 0.0 : lower));
    problem_.upper.push_back(as_upper(integer ? std::floor(upper + room) : upper));
    problem_.cost.push_back(0.0);
    problem_.is_integer.push_back(static_cast<std::uint8_t>(integer));
    return problem_.columns() - 1;
  }

  void add_row(double lower, double upper, std::initializer_list<Term> terms = {}) {
    for (const Term& term : terms) added_.push_back({problem_.rows(), term.index, term.value});
    problem_.row_lower.push_back(as_lower(lower));
    problem_.row_upper.push_back(as_upper(upper));
  }

  // The column is zero while a new binary is, and between its bounds otherwise.
  void allow_zero(int j) {
    const double lower = problem_.lower[j];
    const double upper = problem_.upper[j];
    const bool only_zero = lower > upper || lower == kInf || upper == -kInf;
    problem_.lower[j] = only_zero ? 0.0 : std::min(lower, 0.0);
    problem_.upper[j] = only_zero ? 0.0 : std::max(upper, 0.0);
    if (options_.relax || only_zero || (lower <= 0.0 && upper >= 0.0)) return;
    const int on = add_column(0.0, 1.0, true);
    const double way = lower > 0.0 ? 1.0 : -1.0;
    const double near = lower > 0.0 ? lower : -upper;
    const double far = lower > 0.0 ? upper : -lower;
    add_row(0.0, kInf, {{j, way}, {on, -near}});
    if (far <= kLargestBigM) {
      add_row(-kInf, 0.0, {{j, way}, {on, -far}});
    } else {
      problem_.switches.push_back({on, false, j});
    }
  }

  // An indicator row gets a slack, wide enough to absorb any activity, which the binary switches off.
  void add_indicators() {
    if (model_.indicators.empty()) return;
    const SparseMatrix by_column = compress({model_.matrix}, problem_.rows(), problem_.columns());
    std::vector<double> least(problem_.rows(), 0.0);
    std::vector<double> most(problem_.rows(), 0.0);
    for (int j = 0; j < by_column.lines(); ++j) {
      for (int k = by_column.start[j]; k < by_column.start[j + 1]; ++k) {
        const double a = by_column.value[k];
        least[by_column.index[k]] += a * (a > 0.0 ? problem_.lower[j] : problem_.upper[j]);
        most[by_column.index[k]] += a * (a > 0.0 ? problem_.upper[j] : problem_.lower[j]);
      }
    }
    std::vector<int> slack_of(model_.rows.size(), -1);
    for (const Indicator& indicator : model_.indicators) {
      const int i = indicator.row;
      if (slack_of[i] < 0) slack_of[i] = add_slack(i, least[i], most[i]);
      if (!options_.relax) switch_off(slack_of[i], indicator);
    }
  }

  int add_slack(int i, double least, double most) {
    double& lower = problem_.row_lower[i];
    double& upper = problem_.row_upper[i];
    if (lower > upper || lower == kInf || upper == -kInf) {
      // No activity satisfies the row, so its slack is made one that cannot be zero.
      lower = -kInf;
      upper = kInf;
      return add_column(1.0, 1.0, false);
    }
    const bool can_exceed = upper < kInf && !(most <= upper);
    const bool can_fall_short = lower > -kInf && !(least >= lower);
    const int slack = add_column(!can_exceed   ? 0.0
                                 : most < kInf ? upper - most
                                               : -kInf,
                                 !can_fall_short ? 0.0
                                 : least > -kInf ? lower - least
                                                 : kInf,
                                 false);
    added_.push_back({i, slack, 1.0});
    return slack;
  }

  void switch_off(int slack, const Indicator& indicator) {
    bool needs_switch = problem_.lower[slack] > 0.0;
    for (const double way : {1.0, -1.0}) {
      const double reach = way > 0.0 ? problem_.upper[slack] : -problem_.lower[slack];
      if (reach > kLargestBigM) {
        needs_switch = true;
      } else if (reach > 0.0) {
        add_row(-kInf, indicator.value ? reach : 0.0,
                {{slack, way}, {indicator.column, indicator.value ? reach : -reach}});
      }
    }
    if (needs_switch) problem_.switches.push_back({indicator.column, indicator.value, slack});
  }

  const Model& model_;
  const Options& options_;
  Problem problem_;
  std::vector<Entry> added_;
};

}  // namespace

std::optional<SparseMatrix> minimised_hessian(const Model& model) {
  const int columns = static_cast<int>(model.columns.size());
  const double sign = sign_of(model.sense);
  std::vector<Entry> entries;
  const auto add = [&](int i, int j, double value) {
    entries.push_back({i, j, sign * value});
    if (i != j) entries.push_back({j, i, sign * value});
  };
  for (const Entry& entry : model.hessian) add(entry.row, entry.column, entry.value);
  if (model.hessian_product.multiply) {
    const int size = model.hessian_product.size < 0 ? columns : model.hessian_product.size;
    std::vector<double> unit(size, 0.0);
    std::vector<double> product;
    for (int j = 0; j < size; ++j) {
      product.assign(size, 0.0);
      unit[j] = 1.0;
      if (!model.hessian_product(unit, j, product)) return std::nullopt;
      unit[j] = 0.0;
      for (int i = 0; i < size; ++i) {
        if (!std::isfinite(product[i])) {
          throw InputError("the Hessian product's element (" + std::to_string(i) + ", " + std::to_string(j) +
                           ") is not finite");
        }
        if (product[i] != 0.0) add(i, j, i == j ? product[i] : 0.5 * product[i]);
      }
    }
  }
  return entries.empty() ? SparseMatrix{} : compress({entries}, columns, columns);
}

Problem make_problem(const Model& model, SparseMatrix hessian, const Options& options) {
  return Builder(model, options).build(std::move(hessian));
}

bool has_crossed_bounds(const Problem& problem) {
  const auto crossed = [](const std::vector<double>& lower, const std::vector<double>& upper) {
    for (std::size_t k = 0; k < lower.size(); ++k) {
      if (lower[k] > upper[k] || lower[k] == kInf || upper[k] == -kInf) return true;
    }
    return false;
  };
  return crossed(problem.lower, problem.upper) || crossed(problem.row_lower, problem.row_upper);
}

}  // namespace engine

Convexity convexity(const Model& model) {
  validate(model);
  const std::optional<qp::SparseMatrix> hessian = engine::minimised_hessian(model);
  if (!hessian) throw InputError("the Hessian product stopped before its last column");
  if (hessian->nonzeros() == 0) return Convexity::linear;
  return qp::is_positive_semidefinite(*hessian) ? Convexity::convex : Convexity::nonconvex;
}

}  // namespace bough
