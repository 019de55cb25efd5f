#include "heuristics/diving.h"

#include <algorithm>
#include <cmath>

#include "branching/logic_branching.h"
#include "heuristics/rounding.h"

namespace bough::engine {
namespace {

constexpr double kFractionalPerRounding = 16;  // with many fractional columns, several are rounded at a time
constexpr int kMostBacktracks = 10;

struct Rounding {
  double badness;
  BoundChange bound;
};

class Dive {
 public:
  Dive(const HeuristicSite& site, DiveRule rule, std::int64_t work)
      : site_(site),
        solver_(site.solver),
        domain_(solver_.domain()),
        rule_(rule),
        work_end_(solver_.work() + work) {
    if (rule == DiveRule::guided) guide_ = solver_.stage().guide();
  }

  bool run() {
    const double tolerance = solver_.scope().settings.integrality_tolerance;
    for (bool improves = false;;) {
      solver_.find_fractional(fractional_, tolerance);
      if (fractional_.empty()) {
        if (!split_broken_logic(solver_.problem(), domain_, solver_.point(), 0.1 * domain_.tolerance(),
                                split_)) {
          return solver_.stage().submit(solver_.point(), "diving").improves || improves;
        }
        if (!try_bounds(split_.sides[split_.first_side]) && !try_bounds(split_.sides[1 - split_.first_side]))
          return improves;
      } else {
        improves = round_within_slacks(solver_, fractional_) || improves;
        if (!round_some()) return improves;
      }
    }
  }

 private:
  [[nodiscard]] Rounding rounding_of(int j, double x) {
    const Problem& problem = solver_.problem();
    const double fraction = x - std::floor(x);
    bool up = fraction > 0.5;
    const auto distance = [&] { return up ? 1.0 - fraction : fraction; };
    double badness = distance();
    if (rule_ == DiveRule::upward) {
      up = true;
      badness = distance();
    } else if (rule_ == DiveRule::guided && !guide_.empty() && !std::isnan(guide_[j])) {
      up = guide_[j] > x;
      badness = distance();
    } else if (rule_ == DiveRule::locks) {
      const int down_locks = count_locks(problem, j, false);
      const int up_locks = count_locks(problem, j, true);
      solver_.charge(2 * std::int64_t{problem.by_column.length(j)});
      // A column that is free to move one way can always be rounded later; moving it the other way decides.
      const bool is_free = down_locks == 0 || up_locks == 0;
      if (down_locks != up_locks) up = (up_locks < down_locks) != is_free;
      badness = (up ? up_locks : down_locks) + distance() + (is_free ? 1e3 : 0.0);
    } else if (rule_ == DiveRule::vector_length) {
      up = problem.cost[j] >= 0.0;
      badness = distance() * (std::abs(problem.cost[j]) + 1e-9) / (problem.by_column.length(j) + 1.0);
    } else if (rule_ == DiveRule::pseudocost) {
      const double least = 1e-3 * site_.pseudocosts.mean_gain() + 1e-300;
      const double down_loss = (site_.pseudocosts.gain(j, false) + least) * fraction;
      const double up_loss = (site_.pseudocosts.gain(j, true) + least) * (1.0 - fraction);
      if (fraction > 0.3 && fraction < 0.7) up = up_loss < down_loss;
      badness = up ? up_loss / down_loss : down_loss / up_loss;
    }
    badness *= 1.0 + 0.05 * site_.random.uniform();
    if (domain_.upper(j) - domain_.lower(j) > 1.0 || solver_.stage().is_implied_integer(j))
      badness = 1e3 * (badness + 1.0);
    return {badness, up ? at_least(j, std::ceil(x)) : at_most(j, std::floor(x))};
  }

  bool round_some() {
    const std::span<const double> x = solver_.point();
    roundings_.clear();
    for (const int j : fractional_) roundings_.push_back(rounding_of(j, x[j]));
    solver_.charge(20 * std::ssize(roundings_));
    // A dive that runs out of work has found nothing, so it takes longer steps as the end nears.
    const double solves_left = static_cast<double>(work_end_ - solver_.work()) / (usual_work_ + 1.0);
    const double per_rounding = std::clamp(solves_left / 4.0, 2.0, kFractionalPerRounding);
    const auto count =
        careful_steps_-- > 0
            ? 1
            : 1 + static_cast<std::size_t>(static_cast<double>(roundings_.size() - 1) / per_rounding);
    std::partial_sort(roundings_.begin(), roundings_.begin() + static_cast<std::ptrdiff_t>(count),
                      roundings_.end(),
                      [](const Rounding& a, const Rounding& b) { return a.badness < b.badness; });
    if (count > 1) {
      const int start = domain_.mark();
      for (std::size_t k = 0; k < count; ++k) {
        const int mark = domain_.mark();
        if (!domain_.tighten(roundings_[k].bound) || !solver_.propagate()) domain_.backtrack(mark);
      }
      if (domain_.mark() > start && solve()) return true;
      domain_.backtrack(start);
      careful_steps_ = 1 << std::min(++failed_batches_, 10);
    }
    const BoundChange& first = roundings_.front().bound;
    const BoundChange other{first.column, !first.is_upper,
                            first.is_upper ? first.value + 1.0 : first.value - 1.0};
    return try_bounds({&first, 1}) || (++backtracks_ <= kMostBacktracks && try_bounds({&other, 1}));
  }

  bool try_bounds(std::span<const BoundChange> bounds) {
    const int mark = domain_.mark();
    for (const BoundChange& bound : bounds) domain_.tighten(bound);
    if (solver_.propagate() && solve()) return true;
    domain_.backtrack(mark);
    return false;
  }

  bool solve() {
    const std::int64_t work_left = work_end_ - solver_.work();
    if (work_left <= 0) return false;
    const qp::Outcome outcome = solver_.solve(qp::kUnlimited, work_left);
    const auto work = static_cast<double>(work_left - (work_end_ - solver_.work()));
    usual_work_ = usual_work_ == 0.0 ? work : 0.7 * usual_work_ + 0.3 * work;
    return outcome == qp::Outcome::optimal && solver_.relaxation().objective() <= solver_.stage().cutoff();
  }

  const HeuristicSite& site_;
  NodeSolver& solver_;
  Domain& domain_;
  DiveRule rule_;
  std::int64_t work_end_;
  std::vector<double> guide_;
  std::vector<int> fractional_;
  std::vector<Rounding> roundings_;
  Split split_;
  double usual_work_ = 0.0;  // of a solve
  int careful_steps_ = 0, failed_batches_ = 0;
  int backtracks_ = 0;
};

}  // namespace

bool dive(const HeuristicSite& site, DiveRule rule, std::int64_t work) {
  const int mark = site.solver.domain().mark();
  const bool improves = Dive(site, rule, work).run();
  site.solver.domain().backtrack(mark);
  return improves;
}

}  // namespace bough::engine
