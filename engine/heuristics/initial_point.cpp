#include "heuristics/initial_point.h"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "heuristics/neighbourhoods.h"
#include "model/checker.h"

namespace bough::engine {
namespace {

constexpr std::string_view kLabel = "initial point";

std::string describe_worst(const Model& model, const std::vector<Violation>& violations) {
  const Violation& worst =
      *std::max_element(violations.begin(), violations.end(),
                        [](const Violation& a, const Violation& b) { return a.amount < b.amount; });
  const bool is_row = worst.kind == Violation::Kind::row;
  const bool is_set = worst.kind == Violation::Kind::special_ordered_set;
  const std::string& name = is_row   ? model.rows[worst.index].name
                            : is_set ? model.special_ordered_sets[worst.index].name
                                     : model.columns[worst.index].name;
  std::ostringstream text;
  text << (is_row                                 ? "row "
           : is_set                               ? "set "
           : worst.kind == Violation::Kind::bound ? "a bound of column "
                                                  : "the integrality of column ");
  text << (name.empty() ? std::to_string(worst.index) : name) << " by " << worst.amount;
  return text.str();
}

// Fixes the given integer columns, as far as propagation agrees if `forgiving`.
std::optional<Problem> fixed_to(const Problem& problem, std::span<const double> start, double tolerance,
                                bool forgiving) {
  Domain domain(problem, tolerance, true);
  if (!domain.propagate()) return std::nullopt;
  // Nonzeros say more about a start than zeros do.
  for (const bool takes_zeros : {false, true}) {
    for (int j = 0; j < static_cast<int>(start.size()); ++j) {
      if (problem.is_integer[j] == 0 || std::isnan(start[j]) || (std::round(start[j]) == 0.0) != takes_zeros)
        continue;
      const int mark = domain.mark();
      if (domain.fix(j, std::round(start[j])) && domain.propagate()) continue;
      if (!forgiving) return std::nullopt;
      domain.backtrack(mark);
    }
  }
  Problem fixed = problem;
  for (int j = 0; j < problem.columns(); ++j) {
    if (problem.is_integer[j] == 0) continue;
    fixed.lower[j] = domain.lower(j);
    fixed.upper[j] = domain.upper(j);
  }
  return fixed;
}

}  // namespace

void use_initial_point(Scope& scope, const Stage& outermost, const Model& model) {
  const SearchSettings& settings = scope.settings;
  const Problem& problem = outermost.problem();
  std::vector<double> start(settings.initial_point.begin(), settings.initial_point.end());
  const bool is_whole = std::none_of(start.begin(), start.end(), [](double x) { return std::isnan(x); });
  std::vector<Violation> violations;
  if (is_whole) {
    violations =
        find_violations(model, start, {settings.feasibility_tolerance, settings.integrality_tolerance});
    if (!violations.empty()) {
      scope.control.warn("the initial point is infeasible: it breaks " + describe_worst(model, violations) +
                         "; it is used as a hint");
    } else if (std::ssize(start) == problem.columns() && outermost.submit(start, kLabel).is_feasible) {
      return;
    }
  }
  const auto search_near = [&](std::span<const double> values, bool forgiving) {
    std::optional<Problem> fixed = fixed_to(problem, values, settings.feasibility_tolerance, forgiving);
    std::int64_t work = 100'000'000 + 2000 * std::int64_t{problem.by_row.nonzeros()};
    return fixed &&
           search_restriction(scope, outermost, std::move(*fixed), kLabel, nullptr, settings.seed, work)
               .improves;
  };
  // Solution files leave out zeros, so a start with gaps may well be whole.
  std::vector<double> with_zeros = start;
  std::replace_if(
      with_zeros.begin(), with_zeros.end(), [](double x) { return std::isnan(x); }, 0.0);
  if (!is_whole && std::ssize(start) == problem.columns() &&
      find_violations(model, with_zeros, {settings.feasibility_tolerance, settings.integrality_tolerance})
          .empty()) {
    outermost.submit(with_zeros, kLabel);
  }
  if (search_near(start, false) || outermost.incumbent().exists() || scope.should_stop()) return;
  if (!is_whole)
    scope.control.warn("the initial point could not be completed to a solution; it is used as a hint");
  if (search_near(start, true)) return;
  std::replace(start.begin(), start.end(), 0.0, std::nan(""));
  search_near(start, true);
}

}  // namespace bough::engine
