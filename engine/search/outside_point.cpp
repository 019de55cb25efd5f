#include "search/outside_point.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace bough::engine {
// The first row of an added column is the one that it was added for: see problem/from_model.h.
void fill_added_columns(const Problem& problem, std::vector<double>& point) {
  constexpr double kZero = 1e-6;
  const int first = static_cast<int>(point.size());
  point.resize(problem.columns(), 0.0);
  for (int j = first; j < problem.columns(); ++j) {
    double value = 0.0;
    if (problem.by_column.length(j) > 0) {
      const int i = problem.by_column.indices(j).front();
      const double activity = problem.by_row.dot(i, point.data());
      value = problem.is_integer[j] != 0
                  ? static_cast<double>(std::abs(activity) > kZero)
                  : std::clamp(activity, problem.row_lower[i], problem.row_upper[i]) - activity;
    }
    point[j] = std::clamp(value, problem.lower[j], problem.upper[j]);
  }
}

void take_outside_point(Control& control, const Problem& problem, int model_columns, Incumbent& incumbent) {
  std::vector<double> point;
  const bool has_answered = control.call_back([&] {
    point = control.callbacks().poll_solution();
    if (point.empty() || std::ssize(point) == model_columns) return;
    throw InputError("poll_solution gave " + std::to_string(point.size()) + " values for " +
                     std::to_string(model_columns) + " columns");
  });
  if (!has_answered || point.empty()) return;
  fill_added_columns(problem, point);
  incumbent.offer(std::move(point), "the caller");
}

}  // namespace bough::engine
