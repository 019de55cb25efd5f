#include "tree/node_processor.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "branching/logic_branching.h"
#include "search/details.h"
#include "search/unbounded.h"
#include "search/witness.h"

namespace bough::engine {
namespace {

constexpr int kMostFailures = 50;  // in a row; splitting blindly for longer would never end
constexpr double kRememberedBranchings = 200;
constexpr int kDeepestCutInDive = 8;
constexpr double kUsualIntegrality = 1e-5;
constexpr double kRepairAllowance = 1e-6;  // relative to the objective

}  // namespace

NodeProcessor::NodeProcessor(NodeSolver& solver, PseudocostLedger& pseudocosts, Learner& learner, Lanes lanes)
    : solver_(solver),
      settings_(solver.scope().settings),
      pseudocosts_(pseudocosts),
      learner_(learner),
      curvature_(solver),
      brancher_(solver, curvature_),
      lanes_(std::move(lanes)) {}

void NodeProcessor::end(NodeStatus status, Status reason) {
  outcome_.status = status;
  outcome_.reason = reason;
}

void NodeProcessor::tighten(std::span<const BoundChange> changes, std::string_view step) {
  for (const BoundChange& change : changes) {
    tightenings_.push_back(change);
    solver_.domain().tighten(change);
  }
  if (witness_ != nullptr) witness_->check_domain(solver_, step);
}

bool NodeProcessor::propagate() {
  const std::int64_t before = solver_.domain().work();
  if (propagation_.may_spend()) {
    const bool survives = solver_.propagate();
    propagation_.note_propagation(solver_.domain().work() - before, !survives);
  }
  if (witness_ != nullptr) witness_->check_domain(solver_, "propagation");
  if (!solver_.domain().is_empty()) return true;
  learner_.learn_from_domain(solver_);
  end(solver_.early_cutoff() < kInf ? NodeStatus::cutoff : NodeStatus::infeasible);
  return false;
}

qp::Outcome NodeProcessor::solve() {
  const std::int64_t iterations = solver_.relaxation().iterations();
  const std::int64_t work = solver_.work();
  const qp::Outcome outcome = solver_.solve(settings_.iteration_limit);
  brancher_.note_solve(solver_.relaxation().iterations() - iterations, solver_.work() - work);
  propagation_.note_solve(solver_.work() - work);
  if (witness_ != nullptr) witness_->check_relaxation(solver_, outcome);
  return outcome;
}

void NodeProcessor::observe(const Node& node, qp::Outcome outcome) {
  if (node.fork == nullptr || node.fork->column < 0 ||
      settings_.variable_selection != VariableSelection::reliability)
    return;
  const Fork& fork = *node.fork;
  const bool up = node.side == 1;
  if (outcome == qp::Outcome::infeasible || outcome == qp::Outcome::cutoff) {
    pseudocosts_.add({fork.column, up, Observation::Kind::refutation});
  }
  const double distance = std::abs(fork.side(node.side).front().value - fork.value);
  if ((outcome == qp::Outcome::optimal || outcome == qp::Outcome::cutoff) && distance > kUsualIntegrality &&
      std::isfinite(fork.objective)) {
    const double gain = std::max(solver_.relaxation().objective() - fork.objective, 0.0);
    pseudocosts_.add({fork.column, up, Observation::Kind::gain, gain / distance});
    branchings_ = std::min(branchings_ + 1.0, kRememberedBranchings);
    branching_gain_ += (gain - branching_gain_) / branchings_;
  }
}

NodeOutcome NodeProcessor::process(const Node& node, int mark, std::optional<qp::Outcome> known) {
  outcome_ = {.bound = node.bound};
  tightenings_.clear();
  witness_ = settings_.witness != nullptr && settings_.witness->is_in(solver_.stage(), node)
                 ? settings_.witness
                 : nullptr;
  was_retried_ = false;
  is_root_ = node.fork == nullptr;
  may_cut_ = (may_cut_ || node.depth() <= kDeepestCutInDive) && !is_root_;
  learner_.count_node();
  const bool survives = propagate();
  if (node.fork != nullptr && node.fork->column >= 0 &&
      settings_.variable_selection == VariableSelection::reliability) {
    pseudocosts_.add({node.fork->column, node.side == 1, Observation::Kind::inferences,
                      static_cast<double>(solver_.domain().mark() - mark)});
  }
  if (!survives) {
    observe(node, qp::Outcome::infeasible);
    return outcome_;
  }
  if (solver_.domain().mark() != mark) known.reset();
  for (bool is_first = true, again = true; again; is_first = false) {
    const qp::Outcome outcome = is_first && known ? *known : solve();
    if (is_first) {
      outcome_.first_solved_at = solver_.work();
      observe(node, outcome);
    }
    fractional_.clear();
    again = false;
    failures_ = outcome == qp::Outcome::failed ? failures_ + 1 : 0;
    switch (outcome) {
      case qp::Outcome::optimal:
        again = after_optimal();
        break;
      case qp::Outcome::cutoff:
        outcome_.objective = solver_.relaxation().objective();
        learner_.learn_from_relaxation(solver_, outcome);
        end(NodeStatus::cutoff);
        break;
      case qp::Outcome::infeasible:
        learner_.learn_from_relaxation(solver_, outcome);
        outcome_.objective.reset();
        end(NodeStatus::infeasible);
        break;
      case qp::Outcome::unbounded:
        after_unbounded();
        break;
      case qp::Outcome::limit:
        end(NodeStatus::terminated, Status::iteration_limit);
        break;
      case qp::Outcome::hessian_limit:
        end(NodeStatus::terminated, Status::hessian_limit);
        break;
      case qp::Outcome::interrupted:
        end(NodeStatus::terminated, Status::interrupted);
        break;
      case qp::Outcome::failed:
        after_failure();
        break;
    }
  }
  return outcome_;
}

bool NodeProcessor::after_optimal() {
  const double objective = solver_.relaxation().objective();
  const double cutoff = solver_.stage().cutoff();
  outcome_.objective = objective;
  outcome_.bound = settings_.convex ? std::max(outcome_.bound, objective) : objective;
  if (objective > cutoff) {
    if (settings_.convex) learner_.learn_from_relaxation(solver_, qp::Outcome::cutoff);
    end(NodeStatus::cutoff);
    return false;
  }
  if (solver_.add_broken_lazy_rows()) return true;
  solver_.find_fractional(fractional_, settings_.integrality_tolerance);
  if (fractional_.empty()) return after_integral();
  curvature_.update(solver_);
  found_.clear();
  if (cutoff < kInf) curvature_.find_bounds(solver_, cutoff, found_);
  const std::size_t by_curvature = found_.size();
  if (settings_.convex && settings_.use.reduced_cost_fixing && cutoff < kInf) {
    reduced_costs_.clear();
    reduced_costs_.record(solver_, cutoff);
    reduced_costs_.find_bounds(solver_.domain(), cutoff, found_);
  }
  if (!found_.empty()) {
    tighten(std::span(found_).first(by_curvature), "curvature");
    tighten(std::span(found_).subspan(by_curvature), "reduced_cost_fixing");
    if (!propagate()) return false;
    if (solver_.point_is_stale()) return true;
    solver_.find_fractional(fractional_, settings_.integrality_tolerance);
    if (fractional_.empty()) return true;
  }
  return add_cuts() || choose_split();
}

bool NodeProcessor::add_cuts() {
  if (!std::exchange(may_cut_, false) || !settings_.use.node_cuts || solver_.cliques() == nullptr ||
      !solver_.scope().is_main() || !(branching_gain_ > 0.0))
    return false;
  if (!cutter_) cutter_.emplace(solver_);
  if (!cutter_->is_due(solver_)) return false;
  cutter_->separate(solver_, branching_gain_);
  return true;
}

bool NodeProcessor::choose_split() {
  brancher_.choose(solver_, fractional_, pseudocosts_, is_root_ ? lanes_ : Lanes{}, split_);
  const double cutoff = solver_.early_cutoff();
  const auto is_refuted = [&](int side) { return split_.bound[side] == kInf || split_.bound[side] > cutoff; };
  if (!is_refuted(0) && !is_refuted(1)) return false;
  if (is_refuted(0) && is_refuted(1)) {
    if (witness_ != nullptr) witness_->check_bound(solver_.stage(), kInf, "strong branching");
    end(NodeStatus::cutoff);
    return false;
  }
  tighten(std::span(split_.sides[is_refuted(0) ? 1 : 0]).first(1), "strong branching");
  return propagate();
}

bool NodeProcessor::after_integral() {
  const Problem& problem = solver_.problem();
  const Domain& domain = solver_.domain();
  if (split_broken_logic(problem, domain, solver_.point(), 0.1 * settings_.feasibility_tolerance, split_))
    return false;
  std::optional<NodeSolution> details;
  if (settings_.is_plain())
    details = describe(problem, solver_.relaxation(), domain.lower(), domain.upper(),
                       settings_.feasibility_tolerance);
  const Verdict verdict = solver_.stage().submit(solver_.point(), "relaxation", std::move(details));
  if (solver_.add_broken_lazy_rows()) return true;
  const double objective = *outcome_.objective;
  const std::span<const int> integers = solver_.stage().integer_columns();
  if (solver_.stage().incumbent().has_pool() && solver_.scope().is_main() && verdict.is_feasible &&
      objective <= solver_.stage().cutoff() &&
      !std::all_of(integers.begin(), integers.end(), [&](int j) { return domain.is_fixed(j); })) {
    split_any_column();  // the node's next best points may belong in the pool
    return false;
  }
  const double allowance = kRepairAllowance * std::abs(objective - problem.offset) +
                           solver_.stage().incumbent().resolution(objective);
  const bool is_lax = settings_.integrality_tolerance > kUsualIntegrality;
  if (objective > solver_.stage().cutoff() ||
      (verdict.is_feasible && (is_lax || verdict.objective <= objective + allowance))) {
    end(NodeStatus::integer);
    return false;
  }
  // The point owes its value or its feasibility to the tolerances.
  solver_.find_fractional(fractional_, 0.0);
  if (fractional_.empty() && !was_retried_) {
    was_retried_ = true;
    solver_.relaxation().reset(true);
    return true;
  }
  if (!fractional_.empty()) {
    const std::span<const double> x = solver_.point();
    const int j = *std::max_element(fractional_.begin(), fractional_.end(), [&](int a, int b) {
      return std::abs(x[a] - std::round(x[a])) < std::abs(x[b] - std::round(x[b]));
    });
    split_.on_column(j, x[j], std::floor(x[j]));
    split_.first_side = x[j] - std::floor(x[j]) > 0.5 ? 1 : 0;
    fractional_.clear();
  } else if (!split_broken_logic(problem, domain, solver_.point(), 0.0, split_) && !split_any_column()) {
    // With nothing left to choose, the repaired point is the node's best.
    end(verdict.is_feasible ? NodeStatus::integer : NodeStatus::terminated);
  }
  return false;
}

// Prefers a column that the point holds outside its bounds, as one behind a big coefficient may be.
bool NodeProcessor::split_any_column() {
  const Domain& domain = solver_.domain();
  const std::span<const double> x = solver_.point();
  int chosen = -1;
  double worst = -1.0;
  for (const int j : solver_.stage().integer_columns()) {
    const double outside =
        std::isfinite(x[j]) ? std::max({domain.lower(j) - x[j], x[j] - domain.upper(j), 0.0}) : 0.0;
    if (domain.is_fixed(j) || outside <= worst) continue;
    chosen = j;
    worst = outside;
  }
  if (chosen < 0) return split_undecided_logic(solver_.problem(), domain, split_);
  const double near = std::abs(x[chosen]) < 1e15 ? std::round(x[chosen]) : 0.0;
  const double floor = std::clamp(near, domain.lower(chosen), domain.upper(chosen) - 1.0);
  split_.on_column(chosen, floor + 0.5, floor);
  split_.first_side = near > floor ? 1 : 0;
  return true;
}

void NodeProcessor::after_failure() {
  if (failures_ > kMostFailures || !split_any_column()) end(NodeStatus::terminated);
}

void NodeProcessor::after_unbounded() {
  outcome_.objective.reset();
  if (split_undecided_logic(solver_.problem(), solver_.domain(), split_)) return;
  const Status status = settle_unbounded_node(solver_);
  end(status == Status::infeasible ? NodeStatus::infeasible : NodeStatus::terminated, status);
}

}  // namespace bough::engine
