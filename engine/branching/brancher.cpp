#include "branching/brancher.h"

#include <algorithm>
#include <cmath>

#include "bough/qp/random.h"

namespace bough::engine {
namespace {

constexpr double kReliable = 4;      // samples in each direction
constexpr int kLookahead = 6;        // trials in a row that do not beat the best
constexpr double kTrialShare = 0.5;  // of the other work
constexpr double kFreeTrialWork = 2e7;
constexpr std::int64_t kLeastTrialIterations = 20;
constexpr std::int64_t kMostTrialIterations = 70;
constexpr double kRootShare = 1.0;
constexpr std::int64_t kLeastWorkForLanes =
    3'000'000;  // at the root; below it a trial is too short to hand over

double fraction_of(double value) { return value - std::floor(value); }

bool is_refutation(const qp::Trial& trial) {
  return trial.outcome == qp::Outcome::infeasible || trial.outcome == qp::Outcome::cutoff;
}

}  // namespace

Brancher::Brancher(const NodeSolver& solver, const CurvatureBound& curvature)
    : curvature_(curvature), root_work_(solver.work()) {
  const SearchSettings& settings = solver.scope().settings;
  const Stage& stage = solver.stage();
  const Problem& problem = stage.problem();
  priority_ = stage.project(settings.priorities, 0.0);
  initial_ = stage.project(settings.initial_point, 0.0);
  qp::Random random(settings.seed);
  for (int j = 0; j < problem.columns(); ++j) {
    if (stage.is_implied_integer(j)) priority_[j] = -kInf;
    initial_[j] = std::round(
        std::clamp(std::isnan(initial_[j]) ? 0.0 : initial_[j], problem.lower[j], problem.upper[j]));
    tie_break_.push_back(1.0 + 1e-6 * random.uniform());
  }
}

void Brancher::collect(NodeSolver& solver, std::span<const int> fractional) {
  const std::span<const double> x = solver.point();
  double highest = -kInf;
  for (const int j : fractional) highest = std::max(highest, priority_[j]);
  candidates_.clear();
  for (const int j : fractional) {
    if (priority_[j] == highest) candidates_.push_back({j, x[j], 0.0});
  }
}

void Brancher::choose(NodeSolver& solver, std::span<const int> fractional, PseudocostLedger& pseudocosts,
                      const Lanes& lanes, Split& split) {
  collect(solver, fractional);
  const VariableSelection rule = solver.scope().settings.variable_selection;
  if (rule == VariableSelection::reliability) {
    choose_reliably(solver, pseudocosts, lanes, split);
    copies_.clear();
  } else {
    const auto is_nearer_half = [](const Candidate& a, const Candidate& b) {
      return std::abs(fraction_of(a.value) - 0.5) < std::abs(fraction_of(b.value) - 0.5);
    };
    const Candidate& chosen = rule == VariableSelection::nearest_half
                                  ? *std::min_element(candidates_.begin(), candidates_.end(), is_nearer_half)
                                  : candidates_.front();
    split.on_column(chosen.column, chosen.value, std::floor(chosen.value));
  }
  const double fraction = fraction_of(split.value);
  for (const int side : {0, 1}) {
    const double gain = curvature_.gain(split.column, side == 0 ? fraction : 1.0 - fraction);
    if (gain > 0.0) split.bound[side] = std::max(split.bound[side], solver.relaxation().objective() + gain);
  }
  split.first_side = first_side(solver, pseudocosts.table, split);
}

void Brancher::try_children(NodeSolver& solver, std::span<Candidate> candidates, const Lanes& lanes) {
  const std::int64_t usual = node_iterations_ / solves_;
  const qp::Limits limits{solver.early_cutoff(),
                          std::clamp(2 * usual, kLeastTrialIterations, kMostTrialIterations)};
  const Domain& domain = solver.domain();
  const auto try_both = [&](qp::Relaxation& relaxation, Candidate& candidate) {
    const int j = candidate.column;
    const double floor = std::floor(candidate.value);
    candidate.trials[1] = relaxation.trial(j, floor + 1.0, domain.upper(j), limits);
    if (!is_refutation(candidate.trials[1]))
      candidate.trials[0] = relaxation.trial(j, domain.lower(j), floor, limits);
  };
  const auto work_of_copies = [&] {
    std::int64_t work = 0;
    for (const std::unique_ptr<qp::Relaxation>& copy : copies_) work += copy->work();
    return work;
  };
  while (copies_.size() + 1 < candidates.size()) copies_.push_back(solver.relaxation().clone());
  const std::int64_t work_before = solver.work();
  const std::int64_t copies_before = work_of_copies();
  if (candidates.size() == 1) {
    try_both(solver.relaxation(), candidates[0]);
  } else {
    lanes.for_each(static_cast<int>(candidates.size()), [&](int lane) {
      try_both(lane == 0 ? solver.relaxation() : *copies_[lane - 1], candidates[lane]);
    });
  }
  // The allowance is one thread's, and the other lanes' threads had nothing else to do.
  trial_work_ += solver.work() - work_before;
  solver.charge(work_of_copies() - copies_before);
}

double Brancher::learn_from_trials(double objective, const Candidate& candidate,
                                   PseudocostLedger& pseudocosts, std::array<double, 2>& bound) const {
  const int j = candidate.column;
  const double floor = std::floor(candidate.value);
  std::array<double, 2> gain{};
  bound = {-kInf, -kInf};
  for (const bool up : {true, false}) {
    const int side = up ? 1 : 0;
    const double distance = up ? floor + 1.0 - candidate.value : candidate.value - floor;
    const qp::Trial& trial = candidate.trials[side];
    gain[side] = pseudocosts.table.gain(j, up) * distance;
    if (std::isfinite(trial.objective) && trial.outcome != qp::Outcome::failed) {
      gain[side] = std::max(trial.objective - objective, 0.0);
      pseudocosts.add({j, up, Observation::Kind::gain, gain[side] / distance});
    }
    if (trial.outcome == qp::Outcome::optimal) bound[side] = trial.objective;
    if (is_refutation(trial)) bound[side] = kInf;
  }
  return pseudocosts.table.score(j, gain[0], gain[1]) * tie_break_[j];
}

bool Brancher::may_try(const Scope& scope) const {
  const auto root_work = static_cast<double>(root_work_);
  const double free_work =
      scope.is_main() ? (kFreeTrialWork + kRootShare * root_work) / scope.settings.threads : 0.1 * root_work;
  return scope.settings.convex &&
         static_cast<double>(trial_work_) < free_work + kTrialShare * static_cast<double>(node_work_) &&
         !scope.is_stopped();
}

void Brancher::choose_reliably(NodeSolver& solver, PseudocostLedger& pseudocosts, const Lanes& lanes,
                               Split& split) {
  const Pseudocosts& table = pseudocosts.table;
  const Scope& scope = solver.scope();
  const auto is_reliable = [&](const Candidate& candidate) {
    const double needed = scope.is_main() ? kReliable : 1.0;
    return std::min(table.samples(candidate.column, false), table.samples(candidate.column, true)) >= needed;
  };
  const bool tries = candidates_.size() > 1 && may_try(scope);
  Candidate best{-1, 0.0, -kInf};
  std::size_t unreliable = 0;
  for (Candidate candidate : candidates_) {
    const int j = candidate.column;
    const double fraction = fraction_of(candidate.value);
    const auto gain = [&](bool up, double distance) {
      return std::max(table.gain(j, up) * distance, curvature_.gain(j, distance));
    };
    candidate.score = table.score(j, gain(false, fraction), gain(true, 1.0 - fraction));
    candidate.score = (candidate.score + 1e-9 * fraction * (1.0 - fraction)) * tie_break_[j];
    if (tries && !is_reliable(candidate)) {
      candidates_[unreliable++] = candidate;
    } else if (candidate.score > best.score) {
      best = candidate;
    }
  }
  solver.charge(30 * static_cast<std::int64_t>(candidates_.size()));
  candidates_.resize(unreliable);
  std::sort(candidates_.begin(), candidates_.end(),
            [](const Candidate& a, const Candidate& b) { return a.score > b.score; });

  std::array<double, 2> best_bound{-kInf, -kInf};
  double node_bound = -kInf;  // the lesser child's, for any column
  int fruitless = 0;
  if (unreliable > 0) solver.push_bounds();
  const std::size_t width = root_work_ >= kLeastWorkForLanes ? lanes.width : 1;
  for (std::size_t k = 0; k < unreliable; ++k) {
    if (k % width == 0) {
      if (best.column >= 0 && (fruitless >= kLookahead || !may_try(scope))) break;
      try_children(solver, std::span(candidates_).subspan(k, std::min(width, unreliable - k)), lanes);
    }
    Candidate& candidate = candidates_[k];
    std::array<double, 2> bound{};
    candidate.score = learn_from_trials(solver.relaxation().objective(), candidate, pseudocosts, bound);
    const bool is_refuted = std::max(bound[0], bound[1]) == kInf;
    node_bound = std::max(node_bound, std::min(bound[0], bound[1]));
    ++fruitless;
    if (is_refuted || best.column < 0 || candidate.score > best.score) {
      best = candidate;
      best_bound = bound;
      fruitless = 0;
    }
    if (is_refuted) break;
  }
  split.on_column(best.column, best.value, std::floor(best.value));
  split.bound = {std::max(best_bound[0], node_bound), std::max(best_bound[1], node_bound)};
}

int Brancher::first_side(const NodeSolver& solver, const Pseudocosts& pseudocosts, const Split& split) const {
  const int j = split.column;
  switch (solver.scope().settings.branch_direction) {
    case BranchDirection::left:
      return 0;
    case BranchDirection::right:
      return 1;
    case BranchDirection::initial:
      return initial_[j] > split.value ? 1 : 0;
    case BranchDirection::automatic:
      break;
  }
  // The child that decides most for the least loss.
  const double fraction = fraction_of(split.value);
  const double least_loss = 1e-3 * pseudocosts.mean_gain() + 1e-300;
  const auto merit = [&](bool up) {
    return (1.0 + pseudocosts.inferences(j, up)) /
           ((pseudocosts.gain(j, up) + least_loss) * (up ? 1.0 - fraction : fraction));
  };
  return merit(true) >= merit(false) ? 1 : 0;
}

}  // namespace bough::engine
