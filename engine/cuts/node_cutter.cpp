#include "cuts/node_cutter.h"

#include <algorithm>
#include <cmath>

#include "cuts/thinning.h"
#include "search/witness.h"

namespace bough::engine {
namespace {

// A family's effort is a number of passes of this share of the problem's size.
constexpr double kPassShare = 0.3;
constexpr double kLeastPassAtNode = 500.0;
constexpr double kCutsPerRoundAtNode = 30.0;
constexpr double kCutsPerRowAtNode = 0.03;
constexpr double kNonzerosPerElementAtNode = 0.2;
constexpr double kLeastNonzeros = 300.0;
constexpr double kLongestCutAtNode = 50.0;
constexpr double kLongestCutPerColumnAtNode = 0.15;
// Rounds take a share of the worker's effort that follows their benefit.
constexpr double kFirstBenefit = 0.3;
constexpr double kBenefitMemory = 0.8;
constexpr double kSharePerBenefit = 0.6;
constexpr double kLeastShareAtNode = 0.005;
constexpr double kGreatestBenefit = 1.0;
// The logarithm of the factor by which a subtree shrinks when its bound gains what one branching does.
constexpr double kBenefitOfBranching = 0.7;
constexpr double kLeastBenefit = 0.01;
constexpr int kOldestInNodePool = 20;
constexpr std::int64_t kFirstWait = 100'000'000;  // a tree that ends sooner would not repay a round
constexpr int kRootWorkPerFirstWait = 4;

Families families_for(const NodeSolver& solver) {
  const SearchSettings& settings = solver.scope().settings;
  return {settings.use.separators,
          settings.seed,
          {},
          settings.witness != nullptr ? settings.witness->cut_audit(solver.stage()) : CutAudit{}};
}

}  // namespace

NodeCutter::NodeCutter(const NodeSolver& solver)
    : families_(families_for(solver)),
      view_(solver.problem(), *solver.cliques()),
      pool_(kOldestInNodePool),
      size_(static_cast<double>(solver.problem().by_row.nonzeros()) + solver.problem().rows() +
            solver.problem().columns()),
      benefit_(kFirstBenefit),
      next_due_(solver.work() + solver.work() / kRootWorkPerFirstWait + kFirstWait) {}

bool NodeCutter::is_due(const NodeSolver& solver) const { return solver.work() >= next_due_; }

void NodeCutter::separate(NodeSolver& solver, double branching_gain) {
  const std::int64_t before = solver.work();
  WorkBudget budget(solver.scope().work_left(), solver.scope().stop_check());
  const double benefit = try_round(solver, branching_gain, budget);
  solver.charge(budget.spent());
  benefit_ = kBenefitMemory * benefit_ + (1.0 - kBenefitMemory) * std::clamp(benefit, 0.0, kGreatestBenefit);
  const double share = kLeastShareAtNode + kSharePerBenefit * benefit_;
  next_due_ = solver.work() + static_cast<std::int64_t>(static_cast<double>(solver.work() - before) / share);
}

double NodeCutter::try_round(NodeSolver& solver, double branching_gain, WorkBudget& budget) {
  const Problem& problem = solver.problem();
  qp::Relaxation& relaxation = solver.relaxation();
  const std::shared_ptr<const Cuts> earlier = solver.shared_cuts();
  view_.look_at(relaxation, earlier->by_row, earlier->upper, solver.domain().root_lower(),
                solver.domain().root_upper(), budget);
  families_.separate(view_, false, kLeastPassAtNode + kPassShare * size_, pool_, budget);
  const SelectionLimits limits{
      .cuts = static_cast<int>(kCutsPerRoundAtNode + kCutsPerRowAtNode * problem.rows()),
      .nonzeros = static_cast<std::int64_t>(kLeastNonzeros + kNonzerosPerElementAtNode * size_),
      .longest = static_cast<int>(kLongestCutAtNode + kLongestCutPerColumnAtNode * problem.columns())};
  std::vector<PooledCut> found = pool_.select(view_, limits, budget);
  ActiveCuts active(earlier->by_row, earlier->upper);
  const int first_new = active.size();
  if (found.empty()) {
    families_.judge(active, first_new);
    return 0.0;
  }

  qp::WorkingSet working_set;
  relaxation.save_working_set(working_set);
  const double objective = relaxation.objective();
  const double cutoff = solver.early_cutoff();
  const auto note_cuts = [&] {
    solver.set_cuts({active.rows(), {active.upper().begin(), active.upper().end()}});
  };
  active.add(std::move(found), relaxation);
  note_cuts();
  const qp::Outcome outcome = solver.solve();
  active.note_binding(relaxation);
  families_.judge(active, first_new);
  const auto for_gain = [&](double gain) { return kBenefitOfBranching * gain / branching_gain; };
  if (outcome == qp::Outcome::infeasible || outcome == qp::Outcome::cutoff)
    return for_gain(cutoff - objective);
  if (outcome == qp::Outcome::optimal) {
    const double gain = std::min(relaxation.objective(), cutoff) - objective;
    active.drop(active.mark_slack(), relaxation, pool_);
    note_cuts();
    const double slowing = std::log(node_cost(problem, active.rows()) / node_cost(problem, earlier->by_row));
    const double benefit = for_gain(gain) - std::max(slowing, 0.0);
    if (benefit > kLeastBenefit) return benefit;
  }
  solver.load(working_set, earlier);
  return 0.0;
}

}  // namespace bough::engine
