#include "classic/dense_problem.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "boundary.h"
#include "classic/structures.h"

namespace bough::c {
namespace {

void require_stride(std::string_view name, long stride, std::string_view length_name, long length) {
  if (stride < length)
    refuse(BOUGH_STRIDE_TOO_SMALL, name, stride, fmt::format("at least {}, {}", length_name, length));
}

// The bounds and name of column k, or of row k - columns.
Row bounds_and_name(const DenseProblem& problem, const bough_classic_options& options, long k) {
  const double lower = problem.lower[k];
  const double upper = problem.upper[k];
  const double infinite = options.infinite_bound;
  const bool is_column = k < problem.columns;
  if (!(lower <= upper) || lower >= infinite || upper <= -infinite) {
    throw Failure(is_column ? BOUGH_COLUMN_BOUNDS_CROSS : BOUGH_ROW_BOUNDS_CROSS,
                  fmt::format("{0} {1} has no finite value between lower[{2}] = {3} and upper[{2}] = {4}",
                              is_column ? "column" : "row", is_column ? k + 1 : k + 1 - problem.columns, k,
                              lower, upper));
  }
  Row item{lower <= -infinite ? -kInfinity : lower, upper >= infinite ? kInfinity : upper};
  if (options.names == nullptr || options.names[k] == nullptr) return item;
  item.name.assign(options.names[k], strnlen(options.names[k], kLongestName + 1));
  if (item.name.size() > kLongestName) {
    throw Failure(BOUGH_NAME_TOO_LONG,
                  fmt::format("options->names[{}], which starts '{}', has more than {} characters", k,
                              item.name, kLongestName));
  }
  item.name.erase(item.name.find_last_not_of(' ') + 1);
  return item;
}

// The caller's function always sees whole vectors, whatever the size of the leading block.
HessianProduct product_of(const DenseProblem& problem, int size, bough_classic_context& context) {
  const auto multiply = [problem, &context](std::span<const double> x, int unit_column,
                                            std::span<double> product) {
    std::vector<double> whole_x(x.begin(), x.end());
    whole_x.resize(problem.columns, 0.0);
    std::vector<double> whole_product(problem.columns, 0.0);
    context.stop = 0;
    context.first_call = ++context.calls == 1 ? 1 : 0;
    problem.product(problem.columns, unit_column + 1, problem.hessian, problem.hessian_stride, whole_x.data(),
                    whole_product.data(), &context);
    std::copy_n(whole_product.begin(), product.size(), product.begin());
    return context.stop >= 0;
  };
  return {multiply, size};
}

void add_hessian(const DenseProblem& problem, const bough_classic_options& options,
                 bough_classic_context& context, Model& model) {
  const bool is_factor = options.objective_form >= BOUGH_FORM_FACTOR;
  const bool rows_given = options.hessian_rows != BOUGH_AUTOMATIC;
  const long height = rows_given ? options.hessian_rows : problem.columns;
  const long width = is_factor ? problem.columns : height;
  if (height == 0) return;
  if (problem.product != nullptr) {
    model.hessian_product = product_of(problem, static_cast<int>(width), context);
    return;
  }
  if (problem.hessian == nullptr) {
    throw Failure(BOUGH_HESSIAN_MISSING,
                  fmt::format("options->objective_form is {}, but hessian and product are both NULL",
                              options.objective_form));
  }
  require_stride("hessian_stride", problem.hessian_stride,
                 rows_given && !is_factor ? "options->hessian_rows" : "columns", width);
  std::vector<double> packed(height * width, 0.0);
  for (long i = 0; i < height; ++i) {
    for (long j = i; j < width; ++j) {
      packed[i * width + j] = finite_element(problem.hessian, "hessian", i * problem.hessian_stride + j);
    }
  }
  if (is_factor) {
    model.set_hessian_factor(packed, static_cast<int>(height), static_cast<int>(width));
  } else {
    model.set_dense_hessian(packed, static_cast<int>(height), static_cast<int>(width));
  }
}

}  // namespace

void check_sizes(const DenseProblem& problem) {
  constexpr long kMost = std::numeric_limits<int>::max() / 2;
  if (problem.columns < 1) refuse(BOUGH_SIZE_TOO_SMALL, "columns", problem.columns, "at least 1");
  if (problem.rows < 0) refuse(BOUGH_SIZE_TOO_SMALL, "rows", problem.rows, "at least 0");
  if (problem.columns > kMost)
    refuse(BOUGH_BAD_ARGUMENT, "columns", problem.columns, fmt::format("at most {}", kMost));
  if (problem.rows > kMost)
    refuse(BOUGH_BAD_ARGUMENT, "rows", problem.rows, fmt::format("at most {}", kMost));
  if (problem.rows > 0) {
    require_stride("matrix_stride", problem.matrix_stride, "columns", problem.columns);
    require(problem.matrix, "matrix");
  }
  require(problem.lower, "lower");
  require(problem.upper, "upper");
  require(problem.is_integer, "is_integer");
  require(problem.x, "x");
}

Model dense_model(const DenseProblem& problem, const bough_classic_options& options,
                  bough_classic_context& context) {
  const bool has_cost =
      options.objective_form != BOUGH_FORM_HESSIAN && options.objective_form != BOUGH_FORM_FACTOR;
  if (has_cost && problem.cost == nullptr) {
    throw Failure(BOUGH_COST_MISSING,
                  fmt::format("options->objective_form is {}, but cost is NULL", options.objective_form));
  }
  Model model;
  for (long j = 0; j < problem.columns; ++j) {
    const int is_integer = problem.is_integer[j];
    if (is_integer != 0 && is_integer != 1)
      refuse(BOUGH_BAD_ARGUMENT, fmt::format("is_integer[{}]", j), is_integer, "0 or 1");
    Row item = bounds_and_name(problem, options, j);
    model.columns.push_back({item.lower, item.upper, has_cost ? finite_element(problem.cost, "cost", j) : 0.0,
                             is_integer == 1 ? ColumnType::integer : ColumnType::continuous,
                             std::move(item.name)});
  }
  for (int i = 0; i < problem.rows; ++i) {
    model.rows.push_back(bounds_and_name(problem, options, problem.columns + i));
    for (int j = 0; j < problem.columns; ++j) {
      const double value = finite_element(problem.matrix, "matrix", i * problem.matrix_stride + j);
      if (value != 0.0) model.matrix.push_back({i, j, value});
    }
  }
  if (options.objective_form != BOUGH_FORM_LINEAR) add_hessian(problem, options, context, model);
  return model;
}

Options dense_options(const DenseProblem& problem, const bough_classic_options& options) {
  Options converted = library_options(options);
  for (long j = 0; j < problem.columns; ++j) {
    converted.initial_point.push_back(std::isnan(problem.x[j]) ? problem.x[j]
                                                               : finite_element(problem.x, "x", j));
  }
  if (options.variable_selection != BOUGH_VARIABLE_PRIORITY) return converted;
  if (options.priorities == nullptr) {
    throw Failure(BOUGH_PRIORITIES_MISSING,
                  "options->variable_selection is BOUGH_VARIABLE_PRIORITY, but options->priorities is NULL");
  }
  for (long j = 0; j < problem.columns; ++j) {
    converted.priorities.push_back(
        problem.is_integer[j] == 1 ? finite_element(options.priorities, "options->priorities", j) : 0.0);
  }
  return converted;
}

}  // namespace bough::c
