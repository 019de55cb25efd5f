#include "tree/node_solver.h"

#include <algorithm>
#include <cmath>

#include "search/lazy_rows.h"

namespace bough::engine {

NodeSolver::NodeSolver(Scope& scope, const Stage& stage)
    : scope_(scope),
      stage_(stage),
      domain_(stage.problem(), scope.settings.feasibility_tolerance, scope.settings.use.propagation),
      relaxation_(qp::make_relaxation(stage.problem(), scope.relaxation_settings())),
      cuts_(std::make_shared<const Cuts>()),
      is_branchable_(stage.problem().is_integer) {
  for (const Switch& logic : problem().switches) is_branchable_[logic.target] = 1;
  for (const OrderedSet& set : problem().ordered_sets) {
    for (const int j : set.members) is_branchable_[j] = 1;
  }
}

NodeSolver::NodeSolver(const NodeSolver& other, Scope& scope, const Stage& stage)
    : scope_(scope),
      stage_(stage),
      domain_(other.domain_),
      relaxation_(other.relaxation_->clone()),
      cuts_(other.cuts_),
      cliques_(other.cliques_),
      is_branchable_(other.is_branchable_),
      other_work_(other.other_work_),
      settled_work_(work()),
      settled_iterations_(relaxation_->iterations()) {}

NodeSolver::~NodeSolver() { settle_accounts(); }

bool NodeSolver::add_broken_lazy_rows() {
  if (scope_.settings.lazy_rows == nullptr) return false;
  const std::vector<Inequality> broken = scope_.settings.lazy_rows->broken_by(point(), other_work_);
  if (broken.empty()) return false;
  Cuts all = *cuts_;
  Cuts added;
  for (const Inequality& row : broken) {
    // One that the relaxation has, and breaks all the same, is left to the search as numerical trouble.
    bool is_known = false;
    for (int i = 0; i < all.by_row.lines() && !is_known; ++i) {
      is_known = all.upper[i] == row.rhs && std::ranges::equal(all.by_row.indices(i), row.column) &&
                 std::ranges::equal(all.by_row.values(i), row.value);
    }
    if (is_known) continue;
    for (Cuts* cuts : {&all, &added}) {
      for (std::size_t k = 0; k < row.column.size(); ++k) cuts->by_row.push(row.column[k], row.value[k]);
      cuts->by_row.end_line();
      cuts->upper.push_back(row.rhs);
    }
  }
  if (added.upper.empty()) return false;
  relaxation_->add_rows(added.by_row, std::vector<double>(added.upper.size(), -kInf), added.upper);
  set_cuts(std::move(all));
  return true;
}

bool NodeSolver::propagate() {
  domain_.set_cutoff(early_cutoff());
  return domain_.propagate();
}

void NodeSolver::push_bounds() {
  for (const int j : domain_.moved()) {
    if (is_branchable_[j] != 0) relaxation_->set_bounds(j, domain_.lower(j), domain_.upper(j));
  }
  other_work_ += 6 * static_cast<std::int64_t>(domain_.moved().size());
  domain_.forget_moved();
}

void NodeSolver::load(const qp::WorkingSet& set) {
  push_bounds();
  relaxation_->load_working_set(set);
}

void NodeSolver::load(const qp::WorkingSet& set, const std::shared_ptr<const Cuts>& cuts) {
  if (cuts != nullptr && cuts != cuts_) {
    std::vector<std::uint8_t> is_cut(problem().rows(), 0);
    is_cut.resize(relaxation_->rows(), 1);
    if (!cuts_->upper.empty()) relaxation_->drop_rows(is_cut);
    cuts_ = cuts;
    if (!cuts->upper.empty())
      relaxation_->add_rows(cuts->by_row, std::vector<double>(cuts->upper.size(), -kInf), cuts->upper);
  }
  load(set);
}

double NodeSolver::early_cutoff() const {
  return scope_.settings.convex && scope_.settings.use.early_cutoff ? stage_.cutoff() : kInf;
}

qp::Outcome NodeSolver::solve(std::int64_t iterations, std::int64_t work) {
  push_bounds();
  if (scope_.is_paced()) settle_accounts();
  const qp::Limits limits{early_cutoff(), iterations, std::min(work, scope_.work_left())};
  const qp::Outcome outcome = relaxation_->solve(limits);
  if (outcome != qp::Outcome::failed) return outcome;
  relaxation_->reset(true);
  return relaxation_->solve(limits);
}

void NodeSolver::find_fractional(std::vector<int>& columns, double tolerance) {
  const std::span<const double> x = point();
  columns.clear();
  for (const int j : stage_.integer_columns()) {
    // Most integer columns rest at a bound, which is whole.
    if (x[j] <= domain_.lower(j) || x[j] >= domain_.upper(j)) continue;
    if (std::abs(x[j] - std::floor(x[j] + 0.5)) > tolerance) columns.push_back(j);
  }
  other_work_ += static_cast<std::int64_t>(stage_.integer_columns().size());
}

bool NodeSolver::point_is_stale() {
  const std::span<const double> x = point();
  const std::span<const int> moved = domain_.moved();
  return std::any_of(moved.begin(), moved.end(), [&](int j) {
    return is_branchable_[j] != 0 &&
           std::max(domain_.lower(j) - x[j], x[j] - domain_.upper(j)) > domain_.tolerance();
  });
}

void NodeSolver::settle_accounts() {
  scope_.charge(work() - settled_work_);
  scope_.control.iterations += relaxation_->iterations() - settled_iterations_;
  settled_work_ = work();
  settled_iterations_ = relaxation_->iterations();
}

}  // namespace bough::engine
