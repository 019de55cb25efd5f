// support/random_problem.h: small seeded problems, full of the structure that reductions look for.
//
// Rows are drawn around a hidden point, so most problems are feasible; some are infeasible or unbounded.
// Integer columns have narrow bounds and the Hessian is positive semidefinite, as support/enumerate.h wants.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "bough/qp/random.h"
#include "problem/problem.h"

namespace bough::testing {

struct ProblemShape {
  int columns = 8;  // at most
  int rows = 7;
  double integer_share = 0.5;
  double binary_share = 0.6;  // of the integer columns
  bool quadratic = false;
  bool logic = false;
  bool packing = false;  // nearly every row says that at most one of a few literals is true
};

// A problem written out densely.
struct DenseProblem {
  std::vector<double> cost{};
  std::vector<double> lower{};
  std::vector<double> upper{};
  std::vector<std::uint8_t> is_integer{};
  std::vector<std::vector<double>> matrix{};
  std::vector<double> row_lower{};
  std::vector<double> row_upper{};
};

inline qp::SparseMatrix compressed(const std::vector<std::vector<double>>& lines) {
  qp::SparseMatrix matrix;
  for (const std::vector<double>& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k) {
      if (line[k] != 0.0) matrix.push(static_cast<int>(k), line[k]);
    }
    matrix.end_line();
  }
  return matrix;
}

inline engine::Problem to_problem(const DenseProblem& dense) {
  engine::Problem problem;
  problem.cost = dense.cost;
  problem.lower = dense.lower;
  problem.upper = dense.upper;
  problem.is_integer = dense.is_integer;
  problem.row_lower = dense.row_lower;
  problem.row_upper = dense.row_upper;
  problem.by_row = compressed(dense.matrix);
  problem.fill_by_column();
  return problem;
}

class ProblemGenerator {
 public:
  ProblemGenerator(std::uint64_t seed, const ProblemShape& shape)
      : random_(seed),
        shape_(shape),
        columns_(random_.integer(std::max(2, shape.columns / 2), shape.columns)),
        largest_(random_.chance(0.4) ? 1 : 6),
        fractions_(random_.chance(0.3)) {}

  engine::Problem run() && {
    for (int j = 0; j < columns_; ++j) add_column();
    for (int i = random_.integer(1, shape_.rows); i > 0; --i) dense_.matrix.push_back(draw_row());
    while (!shape_.packing && random_.chance(0.35)) copy_column();
    for (const std::vector<double>& row : dense_.matrix) add_sides(row);
    engine::Problem problem = to_problem(dense_);
    problem.offset = random_.integer(-3, 3);
    if (shape_.quadratic) problem.hessian = draw_hessian();
    if (shape_.logic) add_logic(problem);
    return problem;
  }

 private:
  int any_column() { return random_.integer(0, columns_ - 1); }
  double sign() { return random_.chance(0.5) ? 1.0 : -1.0; }
  double size() { return random_.integer(1, largest_) * (fractions_ && random_.chance(0.4) ? 0.3 : 1.0); }

  void add_column() {
    const bool integer = random_.chance(shape_.integer_share);
    double lower = 0.0;
    double upper = 1.0;
    if (!integer || !random_.chance(shape_.binary_share)) {
      lower = random_.chance(0.6) ? 0.0 : random_.integer(-3, 2);
      upper = lower + random_.integer(random_.chance(0.1) ? 0 : 1, integer ? 3 : 6);
    }
    double value = random_.integer(static_cast<int>(lower), static_cast<int>(upper));
    if (shape_.packing) value = random_.chance(0.15) ? upper : lower;
    if (!integer) {
      if (value < upper && random_.chance(0.3)) value += 0.5;
      if (fractions_ && random_.chance(0.3)) upper += 0.4;
      if (random_.chance(0.4)) upper = qp::kInf;
      if (random_.chance(0.15)) lower = -qp::kInf;
    }
    hidden_.push_back(value);
    dense_.lower.push_back(lower);
    dense_.upper.push_back(upper);
    dense_.is_integer.push_back(static_cast<std::uint8_t>(integer));
    const double cost =
        random_.integer(upper == qp::kInf && random_.chance(0.7) ? 0 : -5, shape_.packing ? 1 : 5);
    dense_.cost.push_back(random_.chance(0.2) ? 0.0 : cost);
  }

  std::vector<double> draw_row() {
    std::vector<double> row(columns_, 0.0);
    const int kind = shape_.packing && random_.chance(0.9) ? 0 : random_.integer(0, 9);
    if (kind == 0) {
      for (int k = random_.integer(2, 3); k > 0; --k) row[any_column()] = random_.chance(0.9) ? 1.0 : -1.0;
    } else if (kind == 1) {  // a big-M
      row[any_column()] = 1.0;
      row[any_column()] = sign() * random_.integer(3, 40);
    } else if (kind <= 3 &&
               !dense_.matrix.empty()) {  // a multiple of an earlier row, perhaps with more terms
      row = dense_.matrix[random_.integer(0, static_cast<int>(dense_.matrix.size()) - 1)];
      const double factor = sign() * size();
      for (double& value : row) value *= factor;
      for (int k = random_.integer(0, 2); k > 0; --k) row[any_column()] = sign() * size();
    } else {
      const double factor = random_.chance(0.2) ? 3.0 : 1.0;
      const double positive = random_.chance(0.5) ? 1.0 : 0.5;
      for (int k = random_.integer(1, 6); k > 0; --k) {
        row[any_column()] = (random_.chance(positive) ? factor : -factor) * size();
      }
      if (random_.chance(0.3)) row[any_column()] = sign();
    }
    return row;
  }

  // Makes one column parallel to another, or nearly so.
  void copy_column() {
    const int from = any_column();
    const int to = any_column();
    const double factor = random_.chance(0.5) ? 1.0 : sign() * size();
    for (std::vector<double>& row : dense_.matrix)
      row[to] = factor * row[from] + (random_.chance(0.1) ? sign() : 0.0);
    if (random_.chance(0.5)) dense_.cost[to] = factor * dense_.cost[from];
  }

  void add_sides(const std::vector<double>& row) {
    double activity = 0.0;
    double negatives = 0.0;
    bool units = true;
    for (int j = 0; j < columns_; ++j) {
      activity += row[j] * hidden_[j];
      negatives += std::min(row[j], 0.0);
      units = units && (row[j] == 0.0 || std::abs(row[j]) == 1.0);
    }
    const auto slack = [&] { return random_.chance(0.02) ? -1.5 : 0.5 * random_.integer(0, largest_ + 2); };
    double lower = -qp::kInf;
    double upper = qp::kInf;
    if (shape_.packing && units) {
      upper = 1.0 + negatives;
      if (random_.chance(0.08)) lower = upper;
    } else if (random_.chance(0.25)) {
      lower = upper = activity + (random_.chance(0.03) ? 0.5 : 0.0);
    } else {
      const bool has_upper = random_.chance(0.5);
      if (has_upper) upper = activity + slack();
      if (!has_upper || random_.chance(0.2)) lower = std::min(upper, activity - slack());
    }
    dense_.row_lower.push_back(lower);
    dense_.row_upper.push_back(upper);
  }

  // A sum of squares of short linear forms.
  qp::SparseMatrix draw_hessian() {
    std::vector<std::vector<double>> hessian(columns_, std::vector<double>(columns_, 0.0));
    for (int k = random_.integer(1, 2); k > 0; --k) {
      std::vector<double> form(columns_, 0.0);
      for (int term = 0; term < 2; ++term) form[any_column()] = sign() * random_.integer(1, 2);
      for (int a = 0; a < columns_; ++a) {
        for (int b = 0; b < columns_; ++b) hessian[a][b] += form[a] * form[b];
      }
    }
    return compressed(hessian);
  }

  void add_logic(engine::Problem& problem) {
    for (int k = 0; k < 3; ++k) {
      const int binary = any_column();
      const int target = any_column();
      if (problem.is_binary(binary) && binary != target)
        problem.switches.push_back({binary, sign() > 0.0, target});
    }
    if (!problem.switches.empty() && random_.chance(0.5)) return;
    engine::OrderedSet set{random_.integer(1, 2), {}};
    const int first = any_column();
    for (int k = std::min(columns_, set.width + random_.integer(1, 2)); k > 0; --k) {
      set.members.push_back((first + k) % columns_);
    }
    problem.ordered_sets.push_back(set);
  }

  qp::Random random_;
  ProblemShape shape_;
  int columns_;
  int largest_;
  bool fractions_;
  DenseProblem dense_;
  std::vector<double> hidden_;
};

inline engine::Problem random_problem(std::uint64_t seed, const ProblemShape& shape = {}) {
  return ProblemGenerator(seed, shape).run();
}

}  // namespace bough::testing
