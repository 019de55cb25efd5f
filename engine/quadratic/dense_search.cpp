#include "quadratic/dense_search.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "bough/qp/stacked_relaxation.h"
#include "quadratic/reach.h"
#include "search/details.h"

namespace bough::engine {
namespace {

constexpr std::int64_t kWorkBetweenPolls = 200'000;
constexpr double kWhole = 1e-9;  // a column nearer than this to a whole number is not branched on
constexpr double kExactlyWhole = 1e-13;
// A column that the objective couples to no other is mostly a switch, which a relaxation opens no further
// than it must. So it is rounded up from this fraction.
constexpr double kSwitchIsOn = 0.3;

class DenseSearch {
 public:
  DenseSearch(Scope& scope, const Stage& stage, qp::StackedRelaxation& relaxation)
      : scope_(scope),
        stage_(stage),
        problem_(stage.problem()),
        integers_(stage.integer_columns()),
        relaxation_(relaxation),
        curvature_(relaxation.curvature(integers_)),
        columns_(integers_.size()),
        cutoff_(stage.cutoff()) {
    forks_.reserve(integers_.size());
    trail_.reserve(2 * integers_.size());
    for (int p = 0; p < std::ssize(integers_); ++p) {
      columns_[p].lower = problem_.lower[integers_[p]];
      columns_[p].upper = problem_.upper[integers_[p]];
      free_.push_back(p);
      is_coupled_ = is_coupled_ || problem_.hessian.length(integers_[p]) > 1;
    }
  }

  std::optional<EarlyEnd> run(std::int64_t most_work) {
    NodeStatus status = NodeStatus::open;
    for (std::int64_t next_poll = kWorkBetweenPolls; status != NodeStatus::terminated;) {
      status = solve_node();
      if (status == NodeStatus::open) {
        descend();
      } else if (status != NodeStatus::terminated && !back_up()) {
        break;
      }
      if (work() < next_poll) continue;
      next_poll = work() + kWorkBetweenPolls;
      if (!hand_over() || work() > most_work || scope_.should_stop()) status = NodeStatus::terminated;
    }
    if (hand_over() && status != NodeStatus::terminated) {
      end_.result = {Status::optimal, std::max(bound_, stage_.round_up(stage_.incumbent().cutoff()))};
      return end_;
    }
    end_.result = {scope_.control.reason(), bound_};
    return scope_.control.is_stopped() ? std::optional(end_) : std::nullopt;
  }

 private:
  struct History {
    double gain = 0.0;  // summed, for each unit moved
    double samples = 0.0;
  };
  struct Column {
    double lower = 0.0;
    double upper = 0.0;
    std::array<History, 2> history{};  // of branching down, and up
  };
  struct OldBounds {
    int place;
    double lower;
    double upper;
  };
  // A node whose first child is being searched, or the way to a child.
  struct Fork {
    int place = -1;
    bool up = false;
    double value = 0.0;
    double objective = 0.0;
    double second_cost = 0.0;  // the least by which the second child exceeds the objective
    int trail = 0;
    int held = 0;
    int depth = -1;
    std::int64_t number = 0;  // in the caller's log
  };

  [[nodiscard]] std::int64_t work() const { return work_ + relaxation_.work() + curvature_->work(); }

  void set_bounds(int place, double lower, double upper) {
    columns_[place].lower = lower;
    columns_[place].upper = upper;
    relaxation_.set_bounds(integers_[place], lower, upper);
  }
  void tighten(int place, double lower, double upper) {
    trail_.push_back({place, columns_[place].lower, columns_[place].upper});
    set_bounds(place, lower, upper);
  }

  NodeStatus solve_node() {
    ++nodes_;
    qp::Outcome outcome = relaxation_.solve({.cutoff = cutoff_});
    if (entry_.place < 0) {
      note_root(outcome);
    } else {
      observe(outcome);
    }
    NodeStatus status = NodeStatus::open;
    for (; outcome == qp::Outcome::optimal; outcome = relaxation_.solve({.cutoff = cutoff_})) {
      const Narrowed narrowed = narrow();
      if (narrowed == Narrowed::around_point) break;
      if (narrowed == Narrowed::to_nothing) {
        outcome = qp::Outcome::cutoff;
        break;
      }
    }
    if (outcome != qp::Outcome::optimal) {
      status = outcome == qp::Outcome::cutoff       ? NodeStatus::cutoff
               : outcome == qp::Outcome::infeasible ? NodeStatus::infeasible
                                                    : NodeStatus::terminated;
    } else if (!choose_fork()) {
      keep_solution();
      status = NodeStatus::integer;
    }
    if (scope_.control.wants_nodes()) record(status);
    return status;
  }

  void note_root(qp::Outcome outcome) {
    const bool is_solved = outcome == qp::Outcome::optimal;
    end_.root_state = root_state_of(
        outcome,
        is_solved ? describe(problem_, relaxation_, problem_.lower, problem_.upper, 1.0) : NodeSolution{},
        true);
    if (!is_solved) return;
    bound_ = stage_.round_up(relaxation_.objective());
    scope_.control.raise_bound(bound_);
  }

  [[nodiscard]] static double distance_of(double value, bool up) {
    return up ? std::ceil(value) - value : value - std::floor(value);
  }

  void observe(qp::Outcome outcome) {
    if (outcome != qp::Outcome::optimal && outcome != qp::Outcome::cutoff) return;
    const double gain =
        std::max(relaxation_.objective() - entry_.objective, 0.0) / distance_of(entry_.value, entry_.up);
    const int side = entry_.up ? 1 : 0;
    for (History* history : {&columns_[entry_.place].history[side], &all_[side]}) {
      history->gain += gain;
      history->samples += 1.0;
    }
  }

  enum class Narrowed : std::uint8_t { around_point, past_point, to_nothing };

  // Each column that becomes fixed where it lies stiffens the others.
  Narrowed narrow() {
    const std::span<const double> x = relaxation_.values();
    const std::span<const double> multipliers = relaxation_.multipliers();
    const double room = room_below(cutoff_, relaxation_.objective());
    for (bool again = true; again;) {
      hold_fixed_columns();
      if (cutoff_ == kInf || !scope_.settings.use.curvature) break;
      const std::span<const double> give = curvature_->give();
      bool is_past = false;
      again = false;
      for (const int p : free_places()) {
        const int j = integers_[p];
        double lower = columns_[p].lower;
        double upper = columns_[p].upper;
        if (!MoveCost{std::abs(multipliers[j]), give[p]}.narrow(x[j], room, lower, upper)) continue;
        if (lower > upper) return Narrowed::to_nothing;
        tighten(p, lower, upper);
        is_past = is_past || x[j] < lower || x[j] > upper;
        again = again || lower == upper;
      }
      work_ += 3 * std::ssize(free_places());
      if (is_past) return Narrowed::past_point;
    }
    return Narrowed::around_point;
  }

  // The held columns lead free_, in their order.
  [[nodiscard]] std::span<const int> free_places() const { return std::span(free_).subspan(held_); }

  void hold_fixed_columns() {
    for (int k = held_; k < std::ssize(free_); ++k) {
      const int p = free_[k];
      if (columns_[p].lower != columns_[p].upper) continue;
      curvature_->hold(p);
      std::swap(free_[k], free_[held_++]);
    }
  }

  // The product of what the two children may gain, by curvature or by the column's history.
  [[nodiscard]] double score_of(const Column& column, const MoveCost& cost, double value) const {
    double score = 1.0;
    for (const bool up : {false, true}) {
      const double distance = distance_of(value, up);
      const History& own = column.history[up ? 1 : 0];
      const History& known = own.samples > 0.0 ? own : all_[up ? 1 : 0];
      score *= std::max(cost.of(distance), distance * known.gain / std::max(known.samples, 1.0));
    }
    return score;
  }

  // Returns false if no column is fractional. Where the objective couples no integer column to another
  // column, curvature tells little, and the model's own order is followed: in a control model that is time.
  bool choose_fork() {
    const std::span<const double> x = relaxation_.values();
    const std::span<const double> give = curvature_->give();
    double best = -kInf;
    for (const int p : free_places()) {
      const Column& column = columns_[p];
      const double value = x[integers_[p]];
      if (value <= column.lower || value >= column.upper) continue;
      const double fraction = distance_of(value, false);
      if (fraction <= kWhole || fraction >= 1.0 - kWhole) continue;
      const MoveCost cost{0.0, give[p]};
      const double score = is_coupled_ ? score_of(column, cost, value) : -p;
      if (score <= best) continue;
      best = score;
      const bool up = fraction > (is_coupled_ ? 0.5 : kSwitchIsOn);
      fork_ = {p, up, value, relaxation_.objective(), cost.of(distance_of(value, !up))};
    }
    work_ += 20 + 6 * std::ssize(free_places());
    return best > -kInf;
  }

  void enter(const Fork& fork) {
    entry_ = fork;
    const Column& column = columns_[fork.place];
    tighten(fork.place, fork.up ? std::ceil(fork.value) : column.lower,
            fork.up ? column.upper : std::floor(fork.value));
  }

  void descend() {
    fork_.trail = static_cast<int>(trail_.size());
    fork_.held = held_;
    fork_.depth = entry_.depth + 1;
    forks_.push_back(fork_);
    relaxation_.push();
    enter(fork_);
  }

  // Enters the nearest second child that may hold a better point. Returns false if there is none.
  bool back_up() {
    const auto is_open = [this](const Fork& fork) {
      return !scope_.settings.use.curvature || fork.second_cost <= room_below(cutoff_, fork.objective);
    };
    if (std::none_of(forks_.rbegin(), forks_.rend(), is_open)) return false;
    while (true) {
      Fork fork = forks_.back();
      forks_.pop_back();
      for (; std::ssize(trail_) > fork.trail; trail_.pop_back())
        set_bounds(trail_.back().place, trail_.back().lower, trail_.back().upper);
      relaxation_.pop();
      if (!is_open(fork)) continue;
      curvature_->release_to(held_ = fork.held);
      fork.up = !fork.up;
      enter(fork);
      return true;
    }
  }

  // Checking a point on the caller's model costs as much as several nodes, so only the latest is handed over.
  void keep_solution() {
    const std::span<const double> x = relaxation_.values();
    std::vector<double> lower = problem_.lower;
    std::vector<double> upper = problem_.upper;
    is_best_whole_ = true;
    for (const int j : integers_) {
      lower[j] = upper[j] = std::round(x[j]) + 0.0;
      is_best_whole_ = is_best_whole_ && std::abs(x[j] - lower[j]) <= kExactlyWhole;
    }
    best_ = describe(problem_, relaxation_, lower, upper, scope_.settings.feasibility_tolerance);
    const double objective = relaxation_.objective();
    cutoff_ = std::min(cutoff_, objective - stage_.incumbent().resolution(objective));
  }

  // Passes on the counts and the best point. Returns false if nodes were closed on the word of a point that
  // the stage does not value as highly.
  bool hand_over() {
    scope_.control.nodes += std::exchange(nodes_, 0);
    scope_.control.iterations +=
        relaxation_.iterations() - std::exchange(iterations_, relaxation_.iterations());
    scope_.charge(work() - std::exchange(charged_, work()));
    if (!best_) return true;
    std::vector<double> point;
    point.reserve(best_->columns.size());
    for (const Activity& column : best_->columns) point.push_back(column.value);
    const double objective = best_->objective;
    const Verdict verdict =
        stage_.submit(point, "relaxation", is_best_whole_ ? std::move(best_) : std::nullopt);
    best_.reset();
    end_.is_polished = verdict.improves && is_best_whole_;
    const double allowed = cutoff_ + 0.1 * stage_.incumbent().resolution(objective);
    cutoff_ = std::min(cutoff_, stage_.cutoff());
    return stage_.incumbent().cutoff() <= allowed;
  }

  void record(NodeStatus status) {
    NodeRecord node{.parent = entry_.number, .depth = entry_.depth + 1, .status = status};
    if (status != NodeStatus::infeasible && status != NodeStatus::terminated)
      node.objective = relaxation_.objective();
    if (entry_.place >= 0) {
      const int j = integers_[entry_.place];
      node.column = stage_.outermost_column(j);
      node.value_before = entry_.value;
      node.lower = columns_[entry_.place].lower;
      node.upper = columns_[entry_.place].upper;
      node.value_after = node.objective ? relaxation_.values()[j] : entry_.value;
    }
    fork_.number = scope_.control.record_node(node);
  }

  Scope& scope_;
  const Stage& stage_;
  const Problem& problem_;
  std::span<const int> integers_;  // a column's place is its position here
  qp::StackedRelaxation& relaxation_;
  std::unique_ptr<qp::Curvature> curvature_;

  std::vector<Column> columns_;  // by place
  std::array<History, 2> all_{};
  bool is_coupled_ = false;
  std::vector<int> free_;
  int held_ = 0;
  std::vector<OldBounds> trail_;
  std::vector<Fork> forks_;
  Fork entry_;  // to the present node
  Fork fork_;   // chosen there

  double cutoff_;
  double bound_ = -kInf;
  std::optional<NodeSolution> best_;  // not yet handed over
  bool is_best_whole_ = false;
  EarlyEnd end_;
  std::int64_t nodes_ = 0, iterations_ = 0, work_ = 0, charged_ = 0;
};

}  // namespace

std::optional<EarlyEnd> search_densely(Scope& scope, const Stage& stage, std::int64_t work) {
  const SearchSettings& settings = scope.settings;
  if (!settings.use.dense_search || !may_end_early(settings) || stage.problem().has_logic() ||
      stage.integer_columns().empty() || scope.should_stop())
    return {};
  qp::Settings relaxation_settings = scope.relaxation_settings();
  relaxation_settings.convex = true;
  const auto relaxation = qp::make_stacked_relaxation(stage.problem(), relaxation_settings);
  if (relaxation == nullptr) return {};
  return DenseSearch(scope, stage, *relaxation).run(std::min(work, scope.work_left()));
}

}  // namespace bough::engine
