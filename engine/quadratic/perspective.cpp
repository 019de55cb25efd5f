#include "quadratic/perspective.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bough/qp/convexity.h"
#include "bough/qp/relaxation.h"
#include "quadratic/editing.h"
#include "quadratic/on_off.h"

namespace bough::engine {
namespace {

constexpr int kBisections = 7;
constexpr double kLeastShare = 0.01;
constexpr int kMostRounds = 30;
constexpr double kLeastProgress = 2e-3;  // of one round, as a share of all rounds' gain
constexpr double kLeastGain = 1e-7;      // relative to the bound

struct Term {
  OnOff pair;
  double curvature = 0.0;  // h
  double pivot = 0.0;
};

double diagonal_of(const SparseMatrix& hessian, int j) {
  for (int e = hessian.start[j]; e < hessian.start[j + 1]; ++e) {
    if (hessian.index[e] == j) return hessian.value[e];
  }
  return 0.0;
}

// A column with no cross term gives up its whole diagonal. The others all give up the same share of theirs.
std::vector<Term> split_diagonal(const Problem& problem, const std::vector<OnOff>& pairs,
                                 WorkBudget& budget) {
  const SparseMatrix& hessian = problem.hessian;
  const auto is_coupled = [&](const OnOff& pair) { return hessian.length(pair.column) > 1; };
  const auto stays_convex = [&](double share) {
    SparseMatrix rest = hessian;
    for (const OnOff& pair : pairs) {
      for (int e = rest.start[pair.column]; e < rest.start[pair.column + 1]; ++e) {
        if (rest.index[e] == pair.column && is_coupled(pair)) rest.value[e] *= 1.0 - share;
      }
    }
    budget.charge(std::int64_t{hessian.nonzeros()} * (20 + hessian.nonzeros() / hessian.lines() / 20));
    return qp::is_semidefinite_as_computed(rest);
  };
  double share = 0.0;
  if (std::any_of(pairs.begin(), pairs.end(), is_coupled) && stays_convex(kLeastShare)) {
    double too_much = 1.0;
    share = kLeastShare;
    for (int step = 0; step < kBisections && !budget.exhausted(); ++step) {
      const double middle = std::sqrt(share * too_much);
      (stays_convex(middle) ? share : too_much) = middle;
    }
    share *= 0.99;  // the test forgives rounding
  }
  std::vector<Term> terms;
  for (const OnOff& pair : pairs) {
    const double curvature = diagonal_of(hessian, pair.column) * (is_coupled(pair) ? share : 1.0);
    if (curvature > 0.0) terms.push_back({pair, curvature});
  }
  return terms;
}

// Adds h p (column - rest) (1 - w) + h p^2 (z^2 - z) / 2 for each term, where z is the binary.
qp::Program rewritten(const qp::Program& original, const std::vector<Term>& terms) {
  qp::Program program = original;
  std::vector<Element> elements = elements_of(original.hessian);
  for (const Term& term : terms) {
    const int x = term.pair.column;
    const int z = term.pair.binary;
    const double slope = term.curvature * term.pivot;
    const double cross = term.pair.on_value ? -slope : slope;
    elements.push_back({x, z, cross});
    elements.push_back({z, x, cross});
    elements.push_back({z, z, slope * term.pivot});
    program.cost[z] -= cross * term.pair.rest + 0.5 * slope * term.pivot;
    if (term.pair.on_value) {
      program.cost[x] += slope;
      program.offset -= slope * term.pair.rest;
    }
  }
  program.hessian = matrix_of(std::move(elements), original.columns());
  return program;
}

// Each pivot becomes where its column would lie if it were on and every row but its own links were priced.
void move_pivots(const Problem& problem, qp::Relaxation& relaxation, std::vector<Term>& terms) {
  const auto values = relaxation.values();
  const auto multipliers = relaxation.multipliers();
  const SparseMatrix& by_column = problem.by_column;
  for (Term& term : terms) {
    const OnOff& pair = term.pair;
    double held_back = multipliers[pair.column];
    for (int e = by_column.start[pair.column]; e < by_column.start[pair.column + 1]; ++e) {
      const auto row = problem.by_row.indices(by_column.index[e]);
      if (row.size() == 2 && (row[0] == pair.binary || row[1] == pair.binary))
        held_back += by_column.value[e] * multipliers[problem.columns() + by_column.index[e]];
    }
    const double on = pair.on_value ? values[pair.binary] : 1.0 - values[pair.binary];
    const double step = values[pair.column] - pair.rest - term.pivot * on - held_back / term.curvature;
    term.pivot = std::clamp(term.pivot + step, pair.on_lower - pair.rest, pair.on_upper - pair.rest);
  }
}

}  // namespace

bool apply_perspective(Problem& problem, WorkBudget& budget) {
  std::vector<Term> terms = split_diagonal(problem, find_on_off_columns(problem), budget);
  if (terms.empty()) return false;
  std::vector<Term> best_terms;
  double first_bound = 0.0;
  double best_bound = 0.0;
  qp::WorkingSet working_set;
  for (int round = 0; round < kMostRounds && !budget.exhausted(); ++round) {
    const auto relaxation =
        qp::make_relaxation(rewritten(problem, terms), {.should_stop = stop_check(budget)});
    if (round > 0) relaxation->load_working_set(working_set);
    if (solve_within(*relaxation, budget) != qp::Outcome::optimal) break;
    const double bound = relaxation->objective();
    if (round == 0) {
      first_bound = bound;
    } else {
      const double gain = bound - best_bound;
      if (gain <= kLeastGain * std::abs(bound)) break;
      best_terms = terms;
      if (gain <= kLeastProgress * (bound - first_bound)) break;
    }
    best_bound = bound;
    relaxation->save_working_set(working_set);
    move_pivots(problem, *relaxation, terms);
  }
  if (best_terms.empty()) return false;
  static_cast<qp::Program&>(problem) = rewritten(problem, best_terms);
  return true;
}

}  // namespace bough::engine
