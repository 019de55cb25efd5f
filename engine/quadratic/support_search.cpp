#include "quadratic/support_search.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "bough/qp/support_walk.h"
#include "quadratic/on_off.h"
#include "search/details.h"

namespace bough::engine {
namespace {

constexpr double kMostSupports = 2e10;
constexpr int kMostBinaries = 450;
// The solves may cost this much more than the walk. Beyond it, the inequalities matter too much to be
// dropped.
constexpr std::int64_t kFreeSolveWork = 200'000'000;
constexpr double kAllowance = 1e-6;  // relative: by how much the accepted value may exceed the solved one

struct Choice {
  std::vector<OnOff> pairs;
  std::vector<int> others;  // the remaining continuous columns
  int least = 0;
  int most = 0;
};

// Every integer column must be a binary with no cost, which switches on a column of its own, and one row must
// count them all.
std::optional<Choice> find_choice(const Problem& problem, std::span<const int> integers) {
  const int count = static_cast<int>(integers.size());
  if (count == 0 || count > kMostBinaries || problem.has_logic() ||
      std::any_of(integers.begin(), integers.end(), [&](int j) {
        return !problem.is_binary(j) || problem.in_hessian(j) || problem.cost[j] != 0.0;
      }))
    return {};
  double least = 0.0;
  double most = count;
  for (const int i : problem.by_column.indices(integers[0])) {
    const auto values = problem.by_row.values(i);
    const auto columns = problem.by_row.indices(i);
    if (!std::equal(columns.begin(), columns.end(), integers.begin(), integers.end()) ||
        std::count(values.begin(), values.end(), values[0]) != count)
      continue;
    const double first = problem.row_lower[i] / values[0];
    const double second = problem.row_upper[i] / values[0];
    least = std::max(least, std::ceil(std::min(first, second) - 0.01));
    most = std::min(most, std::floor(std::max(first, second) + 0.01));
  }
  double supports = 1.0;
  for (int k = 0; k < most; ++k) supports *= (count - k) / (k + 1.0);
  if (least > most || 4 * most > count || supports > kMostSupports) return {};

  Choice choice{.pairs = {}, .others = {}, .least = static_cast<int>(least), .most = static_cast<int>(most)};
  std::vector<std::uint8_t> is_paired(problem.columns(), 0);
  for (const OnOff& pair : find_on_off_columns(problem, false)) {
    if (!pair.on_value || pair.rest != 0.0 || is_paired[pair.binary] != 0) continue;
    is_paired[pair.binary] = is_paired[pair.column] = 1;
    choice.pairs.push_back(pair);
  }
  for (int j = 0; j < problem.columns(); ++j) {
    if (is_paired[j] == 0) choice.others.push_back(j);
  }
  return std::ssize(choice.pairs) == count ? std::optional(std::move(choice)) : std::nullopt;
}

class SupportSearch {
 public:
  SupportSearch(Scope& scope, const Stage& stage, Choice choice)
      : scope_(scope),
        stage_(stage),
        problem_(stage.problem()),
        choice_(std::move(choice)),
        relaxation_(qp::make_relaxation(problem_, scope.relaxation_settings())) {}

  std::optional<EarlyEnd> run() {
    const std::unique_ptr<qp::SupportWalk> walk = plan_walk();
    bool is_proved = false;
    if (walk != nullptr) {
      for (const OnOff& pair : choice_.pairs) relaxation_->set_bounds(pair.binary, 0.0, 0.0);
      visitor_ = {choice_.least, choice_.most, stage_.cutoff(),
                  [this](std::span<const int> support) { return solve(support); },
                  [this](std::int64_t work) { return spend(work); }};
      is_proved = walk->run(visitor_) || visitor_.cutoff < end_.result.bound;
    }
    scope_.charge(relaxation_->work());
    scope_.control.iterations += relaxation_->iterations();
    if (is_proved) {
      end_.result = {Status::optimal,
                     std::max(end_.result.bound, stage_.round_up(stage_.incumbent().cutoff()))};
      return end_;
    }
    end_.result.status = scope_.control.reason();
    return scope_.control.is_stopped() ? std::optional(end_) : std::nullopt;
  }

 private:
  // Null if a tree promises more: the relaxation nearly makes the choice, or the objective has a high rank.
  std::unique_ptr<qp::SupportWalk> plan_walk() {
    if (relaxation_->solve({}) != qp::Outcome::optimal) return nullptr;
    end_.root_state = root_state_of(
        qp::Outcome::optimal, describe(problem_, *relaxation_, problem_.lower, problem_.upper, 1.0), true);
    end_.result.bound = stage_.round_up(std::min(relaxation_->objective(), stage_.incumbent().cutoff()));
    const std::span<const double> x = relaxation_->values();
    std::vector<OnOff>& pairs = choice_.pairs;
    std::stable_sort(pairs.begin(), pairs.end(), [&](const OnOff& a, const OnOff& b) {
      return std::abs(x[a.column]) > std::abs(x[b.column]);
    });
    if (std::abs(x[pairs[2 * std::size_t(choice_.most)].column]) <= scope_.settings.feasibility_tolerance)
      return nullptr;
    std::vector<int> columns;
    columns.reserve(pairs.size());
    for (const OnOff& pair : pairs) columns.push_back(pair.column);
    std::unique_ptr<qp::SupportWalk> walk = qp::make_support_walk(problem_, columns, choice_.others);
    if (walk == nullptr || 2 * walk->rank() > std::ssize(pairs)) return nullptr;
    scope_.control.raise_bound(end_.result.bound);
    return walk;
  }

  bool spend(std::int64_t work) {
    walk_work_ += work;
    scope_.charge(work);
    return visitor_.cutoff >= end_.result.bound && relaxation_->work() < kFreeSolveWork + walk_work_ &&
           relaxation_->work() < scope_.work_left() && !scope_.should_stop();
  }

  void switch_to(std::span<const int> support, double value) {
    for (const int p : support) relaxation_->set_bounds(choice_.pairs[p].binary, value, value);
  }

  bool solve(std::span<const int> support) {
    switch_to(support, 1.0);
    const qp::Outcome outcome = relaxation_->solve({.cutoff = visitor_.cutoff});
    switch_to(support, 0.0);
    const bool is_refuted = outcome == qp::Outcome::cutoff || outcome == qp::Outcome::infeasible;
    NodeRecord record{.status = NodeStatus::terminated};
    if (is_refuted)
      record.status = outcome == qp::Outcome::cutoff ? NodeStatus::cutoff : NodeStatus::infeasible;
    if (outcome == qp::Outcome::optimal) {
      const double objective = relaxation_->objective();
      record.objective = objective;
      const Verdict verdict = stage_.submit(relaxation_->values(), "support search");
      visitor_.cutoff = stage_.cutoff();
      const double allowance = kAllowance * std::abs(objective) + stage_.incumbent().resolution(objective);
      if (objective > visitor_.cutoff || (verdict.is_feasible && verdict.objective <= objective + allowance))
        record.status = NodeStatus::integer;
    }
    ++scope_.control.nodes;
    if (scope_.control.wants_nodes()) scope_.control.record_node(record);
    return record.status != NodeStatus::terminated && spend(0);
  }

  Scope& scope_;
  const Stage& stage_;
  const Problem& problem_;
  Choice choice_;
  std::unique_ptr<qp::Relaxation> relaxation_;
  qp::SupportVisitor visitor_;
  EarlyEnd end_;
  std::int64_t walk_work_ = 0;
};

}  // namespace

std::optional<EarlyEnd> search_supports(Scope& scope, const Stage& stage) {
  if (!scope.settings.use.dense_search || !may_end_early(scope.settings)) return {};
  std::optional<Choice> choice = find_choice(stage.problem(), stage.integer_columns());
  if (!choice) return {};
  return SupportSearch(scope, stage, std::move(*choice)).run();
}

}  // namespace bough::engine
