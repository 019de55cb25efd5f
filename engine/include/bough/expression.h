// bough/expression.h: rows and objectives written as algebra, as in model.add(2 * x + y <= 4).
//
// A product of three variables, or a quadratic constraint, does not compile. Terms on one column add up.
#pragma once

#include <concepts>
#include <span>
#include <utility>
#include <vector>

#include "bough/model.h"

#pragma GCC visibility push(default)
namespace bough {

// A column of a model. Variable{j} stands for one that was added in any other way.
struct Variable {
  int index = -1;
};

struct LinearExpression {
  LinearExpression() = default;
  LinearExpression(double value) : constant(value) {}
  LinearExpression(Variable variable) : terms{{variable.index, 1.0}} {}

  LinearExpression& operator+=(const LinearExpression& other);
  LinearExpression& operator-=(const LinearExpression& other);
  LinearExpression& operator*=(double factor);
  // At a point such as Result::values. Throws InputError if that lacks one of the columns.
  [[nodiscard]] double value_at(std::span<const double> values) const;

  std::vector<Term> terms{};
  double constant = 0.0;
};

struct QuadraticExpression {
  QuadraticExpression() = default;
  QuadraticExpression(double value) : linear(value) {}
  QuadraticExpression(Variable variable) : linear(variable) {}
  QuadraticExpression(LinearExpression expression);

  QuadraticExpression& operator+=(const QuadraticExpression& other);
  QuadraticExpression& operator-=(const QuadraticExpression& other);
  QuadraticExpression& operator*=(double factor);
  [[nodiscard]] double value_at(std::span<const double> values) const;

  std::vector<Entry> products{};  // each is value * x[row] * x[column]
  LinearExpression linear{};
};

// lower <= the sum of the terms <= upper.
struct Constraint {
  std::vector<Term> terms{};
  double lower = -kInfinity;
  double upper = kInfinity;
};

[[nodiscard]] LinearExpression operator+(LinearExpression left, const LinearExpression& right);
[[nodiscard]] LinearExpression operator-(LinearExpression left, const LinearExpression& right);
[[nodiscard]] LinearExpression operator-(LinearExpression expression);
[[nodiscard]] LinearExpression operator*(double factor, LinearExpression expression);
[[nodiscard]] LinearExpression operator*(LinearExpression expression, double factor);
[[nodiscard]] LinearExpression operator/(LinearExpression expression, double divisor);
[[nodiscard]] QuadraticExpression operator*(const LinearExpression& left, const LinearExpression& right);

// These take part only where one side is quadratic already, so that x + y is not ambiguous.
template <class Expression>
concept Quadratic = std::same_as<Expression, QuadraticExpression>;

template <Quadratic Expression>
[[nodiscard]] Expression operator+(Expression left, const QuadraticExpression& right) {
  left += right;
  return left;
}
template <Quadratic Expression>
[[nodiscard]] Expression operator-(Expression left, const QuadraticExpression& right) {
  left -= right;
  return left;
}
template <Quadratic Expression>
[[nodiscard]] Expression operator*(Expression expression, double factor) {
  expression *= factor;
  return expression;
}
template <Quadratic Expression>
[[nodiscard]] Expression operator*(double factor, Expression expression) {
  return std::move(expression) * factor;
}
template <Quadratic Expression>
[[nodiscard]] Expression operator/(Expression expression, double divisor) {
  return std::move(expression) * (1.0 / divisor);
}
template <Quadratic Expression>
[[nodiscard]] Expression operator-(Expression expression) {
  return std::move(expression) * -1.0;
}
template <Quadratic Expression>
[[nodiscard]] Expression operator+(const LinearExpression& left, Expression right) {
  return std::move(right) + left;
}
template <Quadratic Expression>
[[nodiscard]] Expression operator-(const LinearExpression& left, Expression right) {
  return -std::move(right) + left;
}

[[nodiscard]] Constraint between(double lower, LinearExpression expression, double upper);
[[nodiscard]] Constraint operator<=(LinearExpression left, const LinearExpression& right);
[[nodiscard]] Constraint operator>=(LinearExpression left, const LinearExpression& right);
[[nodiscard]] Constraint operator==(const LinearExpression& left, const LinearExpression& right);

}  // namespace bough
#pragma GCC visibility pop
