#include "bough/expression.h"

#include <cmath>
#include <string>

#include "bough/error.h"

namespace bough {
namespace {

void require_column(int column, std::size_t columns) {
  if (column >= 0 && static_cast<std::size_t>(column) < columns) return;
  throw InputError("an expression refers to column " + std::to_string(column) + ", but there are " +
                   std::to_string(columns) + " columns");
}

double value_of_column(int column, std::span<const double> values) {
  require_column(column, values.size());
  return values[column];
}

// By index, since the two may be one vector.
template <class Element>
void append_scaled(std::vector<Element>& to, const std::vector<Element>& from, double factor) {
  for (std::size_t k = 0, count = from.size(); k < count; ++k) {
    Element element = from[k];
    element.value *= factor;
    to.push_back(element);
  }
}

void replace_objective(Model& model, Sense sense, const QuadraticExpression& objective) {
  std::vector<Entry> hessian = objective.products;
  for (const Term& term : objective.linear.terms) require_column(term.index, model.columns.size());
  for (Entry& entry : hessian) {
    require_column(entry.row, model.columns.size());
    require_column(entry.column, model.columns.size());
    if (entry.row == entry.column) entry.value *= 2.0;
  }
  model.sense = sense;
  model.offset = objective.linear.constant;
  for (Column& column : model.columns) column.cost = 0.0;
  for (const Term& term : objective.linear.terms) model.columns[term.index].cost += term.value;
  model.hessian = std::move(hessian);
  model.hessian_product = {};
}

}  // namespace

LinearExpression& LinearExpression::operator+=(const LinearExpression& other) {
  append_scaled(terms, other.terms, 1.0);
  constant += other.constant;
  return *this;
}

LinearExpression& LinearExpression::operator-=(const LinearExpression& other) {
  append_scaled(terms, other.terms, -1.0);
  constant -= other.constant;
  return *this;
}

LinearExpression& LinearExpression::operator*=(double factor) {
  for (Term& term : terms) term.value *= factor;
  constant *= factor;
  return *this;
}

double LinearExpression::value_at(std::span<const double> values) const {
  double sum = constant;
  for (const Term& term : terms) sum += term.value * value_of_column(term.index, values);
  return sum;
}

QuadraticExpression::QuadraticExpression(LinearExpression expression) : linear(std::move(expression)) {}

QuadraticExpression& QuadraticExpression::operator+=(const QuadraticExpression& other) {
  append_scaled(products, other.products, 1.0);
  linear += other.linear;
  return *this;
}

QuadraticExpression& QuadraticExpression::operator-=(const QuadraticExpression& other) {
  append_scaled(products, other.products, -1.0);
  linear -= other.linear;
  return *this;
}

QuadraticExpression& QuadraticExpression::operator*=(double factor) {
  for (Entry& product : products) product.value *= factor;
  linear *= factor;
  return *this;
}

double QuadraticExpression::value_at(std::span<const double> values) const {
  double sum = linear.value_at(values);
  for (const Entry& product : products)
    sum += product.value * value_of_column(product.row, values) * value_of_column(product.column, values);
  return sum;
}

LinearExpression operator+(LinearExpression left, const LinearExpression& right) {
  left += right;
  return left;
}

LinearExpression operator-(LinearExpression left, const LinearExpression& right) {
  left -= right;
  return left;
}

LinearExpression operator*(LinearExpression expression, double factor) {
  expression *= factor;
  return expression;
}

LinearExpression operator-(LinearExpression expression) { return std::move(expression) * -1.0; }

LinearExpression operator*(double factor, LinearExpression expression) {
  return std::move(expression) * factor;
}

LinearExpression operator/(LinearExpression expression, double divisor) {
  for (Term& term : expression.terms) term.value /= divisor;
  expression.constant /= divisor;
  return expression;
}

QuadraticExpression operator*(const LinearExpression& left, const LinearExpression& right) {
  QuadraticExpression product(left.constant * right.constant);
  if (right.constant != 0.0) append_scaled(product.linear.terms, left.terms, right.constant);
  if (left.constant != 0.0) append_scaled(product.linear.terms, right.terms, left.constant);
  for (const Term& a : left.terms) {
    for (const Term& b : right.terms) product.products.push_back({a.index, b.index, a.value * b.value});
  }
  return product;
}

Constraint between(double lower, LinearExpression expression, double upper) {
  // A side that is absent stays so, even against an infinite constant as in x <= kInfinity.
  const auto moved = [&](double side) { return std::isinf(side) ? side : side - expression.constant; };
  return {std::move(expression.terms), moved(lower), moved(upper)};
}

Constraint operator<=(LinearExpression left, const LinearExpression& right) {
  return between(-kInfinity, std::move(left) - right, 0.0);
}

Constraint operator>=(LinearExpression left, const LinearExpression& right) {
  return between(0.0, std::move(left) - right, kInfinity);
}

Constraint operator==(const LinearExpression& left, const LinearExpression& right) {
  return between(0.0, left - right, 0.0);
}

Variable Model::add_variable(Column column) { return {add_column(std::move(column))}; }

int Model::add(const Constraint& constraint, std::string row_name) {
  return add_row({constraint.lower, constraint.upper, std::move(row_name)}, constraint.terms);
}

void Model::minimize(const QuadraticExpression& objective) {
  replace_objective(*this, Sense::minimize, objective);
}

void Model::maximize(const QuadraticExpression& objective) {
  replace_objective(*this, Sense::maximize, objective);
}

}  // namespace bough
