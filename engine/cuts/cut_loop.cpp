#include "cuts/cut_loop.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "cuts/active_cuts.h"
#include "cuts/cut_pool.h"
#include "cuts/families.h"
#include "cuts/probing.h"
#include "cuts/thinning.h"

namespace bough::engine {
namespace {

// Effort is measured in passes over the problem, and a pass counts at least this much work, and this
// much more at full effort.
constexpr double kLeastPass = 500.0;
constexpr double kExtraPass = 2500.0;
// Beyond this size, effort grows only with the square root of the size.
constexpr double kLargeSize = 30000.0;
constexpr double kFirstProbingPasses = 30.0;
constexpr double kLaterProbingPasses = 5.0;

// What one round may add: a constant plus a share of the problem's rows, size and columns.
constexpr double kCutsPerRound = 200.0;
constexpr double kCutsPerRow = 0.1;
constexpr double kNonzerosPerRound = 2000.0;
constexpr double kNonzerosPerElement = 0.5;
constexpr double kLongestCut = 500.0;
constexpr double kLongestCutPerColumn = 0.15;

// The loop has stalled when the last few rounds gained less than these shares of the whole gain and of the
// gap left.
constexpr int kStallRounds = 3;
constexpr double kStallShare = 0.01;
constexpr double kStallShareOfGap = 0.005;
// Both shares grow by their first value each time the loop has done this much work, plus that of the
// relaxation before the first round.
constexpr double kPatience = 1e7;
constexpr int kMostRounds = 50;
// A relative change of the objective that means nothing.
constexpr double kNoise = 1e-7;

}  // namespace

class CutLoop::Rounds {
 public:
  Rounds(const Problem& problem, const CutSettings& settings, const CutRequest& request)
      : problem_(problem),
        settings_(settings),
        effort_(request.effort),
        inferences_(request.inferences),
        families_(settings, request.seed, request.lanes, request.audit),
        cliques_(std::make_shared<CliqueTable>(problem.columns())),
        view_(problem, *cliques_),
        lower_(problem.lower),
        upper_(problem.upper),
        size_(static_cast<double>(problem.by_row.nonzeros()) + problem.rows() + problem.columns()) {}

  CutRound round(qp::Relaxation& relaxation, std::span<const double> lower, std::span<const double> upper,
                 double cutoff, WorkBudget& budget) {
    CutRound result;
    if (families_.empty()) return result;
    if (objectives_.empty()) {
      objectives_.push_back(relaxation.objective());
      patience_ = effort_ * (kPatience + static_cast<double>(relaxation.work()));
    }
    const std::int64_t spent_before = budget.spent();
    if (!tighten_bounds(relaxation, lower, upper, result.tightened, budget))
      return {.outcome = qp::Outcome::infeasible};
    if (!result.tightened.empty()) result.outcome = solve(relaxation, cutoff, budget);
    if (result.outcome != qp::Outcome::optimal) return result;

    std::vector<PooledCut> found = find_cuts(relaxation, budget);
    const bool added = !found.empty();
    // Slack cuts go as the new ones come, so that the relaxation is refactored once a round.
    if (added) active_.drop(active_.mark_slack(), relaxation, pool_);
    const int first_new = active_.size();
    active_.add(std::move(found), relaxation);
    if (added) result.outcome = solve(relaxation, cutoff, budget);
    if (result.outcome != qp::Outcome::optimal) return result;
    active_.note_binding(relaxation);
    families_.judge(active_, first_new);
    objectives_.push_back(relaxation.objective());
    work_ += budget.spent() - spent_before;
    result.worthwhile = added && !budget.exhausted() && !has_stalled(cutoff);
    return result;
  }

  qp::Outcome finish(qp::Relaxation& relaxation, double cutoff, WorkBudget& budget) {
    qp::Outcome outcome = solve(relaxation, cutoff, budget);
    if (active_.size() == 0) return outcome;
    if (outcome == qp::Outcome::optimal) {
      const std::int64_t before = relaxation.work();
      outcome = thin_cuts(problem_, objectives_.front(), cutoff, active_, pool_, relaxation);
      budget.charge(relaxation.work() - before);
    }
    if (outcome == qp::Outcome::failed || outcome == qp::Outcome::unbounded) {
      active_.drop(std::vector<std::uint8_t>(active_.size(), 1), relaxation, pool_);
      relaxation.reset(true);
      outcome = solve(relaxation, cutoff, budget);
    }
    return outcome;
  }

  [[nodiscard]] const ActiveCuts& active() const { return active_; }
  [[nodiscard]] const std::shared_ptr<CliqueTable>& cliques() const { return cliques_; }

 private:
  [[nodiscard]] int rounds() const { return static_cast<int>(objectives_.size()) - 1; }
  [[nodiscard]] double pass() const {
    return kLeastPass + effort_ * kExtraPass + std::min(size_, std::sqrt(size_ * kLargeSize));
  }

  // Takes in the caller's bounds and probes. Returns false if no feasible point is left.
  bool tighten_bounds(qp::Relaxation& relaxation, std::span<const double> lower,
                      std::span<const double> upper, std::vector<TightenedColumn>& tightened,
                      WorkBudget& budget) {
    if (!settings_.clique && !settings_.implied_bound) {
      lower_.assign(lower.begin(), lower.end());
      upper_.assign(upper.begin(), upper.end());
      return true;
    }
    const double passes = probing_ ? kLaterProbingPasses : kFirstProbingPasses;
    if (!probing_) {
      cliques_->add_row_cliques(problem_, lower, upper, budget);
      add_inferences(inferences_, problem_, *cliques_);
      budget.charge(10 * std::ssize(inferences_));
      probing_.emplace(problem_);
    }
    const std::span<const double> point = relaxation.values();
    WorkBudget share(std::min(static_cast<std::int64_t>(passes * pass()), budget.remaining()));
    const bool feasible = probing_->run(point, lower, upper, *cliques_, share);
    budget.charge(share.spent());
    if (!feasible) return false;

    lower_.assign(probing_->lower().begin(), probing_->lower().end());
    upper_.assign(probing_->upper().begin(), probing_->upper().end());
    for (int j = 0; j < problem_.columns(); ++j) {
      if (lower_[j] <= lower[j] && upper_[j] >= upper[j]) continue;
      // Other bounds on continuous columns serve the separators, but would only make the relaxation
      // degenerate.
      const bool cuts_off = point[j] < lower_[j] - kAtBound || point[j] > upper_[j] + kAtBound;
      if (problem_.is_integer[j] == 0 && lower_[j] < upper_[j] && !cuts_off) continue;
      tightened.push_back(
          {j, std::clamp(lower_[j], lower[j], upper[j]), std::clamp(upper_[j], lower[j], upper[j])});
    }
    for (const TightenedColumn& column : tightened)
      relaxation.set_bounds(column.column, column.lower, column.upper);
    return true;
  }

  std::vector<PooledCut> find_cuts(qp::Relaxation& relaxation, WorkBudget& budget) {
    view_.look_at(relaxation, active_.rows(), active_.upper(), lower_, upper_, budget);
    if (view_.fractional().empty() && !problem_.has_logic()) return {};
    const SelectionLimits limits{
        .cuts = static_cast<int>(kCutsPerRound + kCutsPerRow * problem_.rows()),
        .nonzeros = static_cast<std::int64_t>(kNonzerosPerRound + kNonzerosPerElement * size_),
        .longest = static_cast<int>(kLongestCut + kLongestCutPerColumn * problem_.columns())};
    const bool left_out = families_.separate(view_, false, pass(), pool_, budget);
    std::vector<PooledCut> chosen = pool_.select(view_, limits, budget);
    if (!chosen.empty() || !left_out) return chosen;
    families_.separate(view_, true, pass(), pool_, budget);
    return pool_.select(view_, limits, budget);
  }

  static qp::Outcome solve(qp::Relaxation& relaxation, double cutoff, WorkBudget& budget) {
    const std::int64_t before = relaxation.work();
    const qp::Outcome outcome = relaxation.solve({.cutoff = cutoff});
    budget.charge(relaxation.work() - before);
    return outcome;
  }

  [[nodiscard]] bool has_stalled(double cutoff) const {
    if (rounds() >= kMostRounds) return true;
    const double strictness = 1.0 / effort_ + static_cast<double>(work_) / patience_;
    // Costly rounds are judged one at a time.
    const int span = static_cast<double>(work_) > patience_ * rounds() ? 1 : kStallRounds;
    if (rounds() < span) return false;
    const double now = objectives_.back();
    const double recent = (now - objectives_[rounds() - span]) * kStallRounds / (span * strictness);
    return recent <= kStallShare * (now - objectives_.front()) + kNoise * std::abs(now) ||
           (cutoff < kInf && recent <= kStallShareOfGap * std::min(cutoff - now, std::abs(now)));
  }

  const Problem& problem_;
  CutSettings settings_;
  double effort_;
  std::span<const Inference> inferences_;
  Families families_;
  std::shared_ptr<CliqueTable> cliques_;
  std::optional<Probing> probing_;
  RelaxationView view_;
  CutPool pool_;
  ActiveCuts active_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  double size_;
  double patience_ = 0.0;
  std::int64_t work_ = 0;
  std::vector<double> objectives_;  // before the first round and after each
};

CutLoop::CutLoop(const Problem& problem, const CutSettings& settings, const CutRequest& request)
    : rounds_(std::make_unique<Rounds>(problem, settings, request)) {}

CutLoop::~CutLoop() = default;

CutRound CutLoop::round(qp::Relaxation& relaxation, std::span<const double> lower,
                        std::span<const double> upper, double cutoff, WorkBudget& budget) {
  return rounds_->round(relaxation, lower, upper, cutoff, budget);
}

qp::Outcome CutLoop::finish(qp::Relaxation& relaxation, double cutoff, WorkBudget& budget) {
  return rounds_->finish(relaxation, cutoff, budget);
}

const SparseMatrix& CutLoop::rows() const { return rounds_->active().rows(); }

std::span<const double> CutLoop::row_upper() const { return rounds_->active().upper(); }

std::shared_ptr<const CliqueTable> CutLoop::cliques() const { return rounds_->cliques(); }

}  // namespace bough::engine
