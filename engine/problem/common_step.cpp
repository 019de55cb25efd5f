#include "problem/common_step.h"

#include <algorithm>
#include <cmath>

namespace bough::engine {
namespace {

bool is_whole(double number, double tolerance) {
  return std::abs(number - std::rint(number)) <= tolerance * number;
}

}  // namespace

double denominator_of(double ratio, double tolerance, double limit) {
  double previous = 0.0;
  double current = 1.0;
  double rest = ratio - std::floor(ratio);
  while (!is_whole(ratio * current, tolerance)) {
    if (rest * limit < 1.0) return 0.0;
    const double inverse = 1.0 / rest;
    const double next = std::floor(inverse) * current + previous;
    if (next > limit) return 0.0;
    rest = inverse - std::floor(inverse);
    previous = current;
    current = next;
  }
  return current;
}

double common_step(std::span<const double> values, double tolerance, double largest_multiple) {
  if (values.empty()) return 0.0;
  double least = std::abs(values[0]);
  double most = least;
  for (const double value : values) {
    least = std::min(least, std::abs(value));
    most = std::max(most, std::abs(value));
  }
  const double limit = largest_multiple * least / most;
  if (limit < 1.0) return 0.0;
  double parts = 1.0;
  for (const double value : values) {
    parts *= denominator_of(std::abs(value) * parts / least, tolerance, limit / parts);
    if (parts == 0.0) return 0.0;
  }
  return least / parts;
}

}  // namespace bough::engine
