#include "conflict/learner.h"

#include "search/witness.h"

namespace bough::engine {
namespace {

constexpr double kFreeWork = 2e5;
constexpr double kFreeShare = 0.02;
// What a result is taken to save, in nodes.
constexpr double kWorthOfRefutation = 1.0;
constexpr double kWorthOfBound = 0.05;

constexpr std::int64_t kWorkPerStoredTerm = 20;
constexpr std::size_t kLongestAdoptedProof = 30;

int longest_conflict(const NodeSolver& solver) {
  return std::min(100, 10 + static_cast<int>(solver.stage().integer_columns().size()) / 10);
}

std::size_t longest_proof(const NodeSolver& solver) { return 100 + solver.problem().columns() / 5; }

}  // namespace

double Learner::balance(const NodeSolver& solver) const {
  const Domain& domain = solver.domain();
  const auto cost = static_cast<double>(spent_ + domain.learned_work());
  const double other_work = static_cast<double>(solver.work() - first_work_) - cost;
  const double nodes_saved = kWorthOfRefutation * static_cast<double>(domain.learned_refutations()) +
                             kWorthOfBound * static_cast<double>(domain.learned_bounds());
  const double share = kFreeShare + std::min(nodes_saved / static_cast<double>(nodes_), 1.0);
  return 1.0 - cost / (kFreeWork + share * std::max(other_work, 0.0));
}

void Learner::keep_conflict(NodeSolver& solver) {
  if (conflict_.empty()) return;
  if (Witness* witness = solver.scope().settings.witness) witness->check_conflict(solver.stage(), conflict_);
  solver.domain().learn(conflict_);
  news_.conflicts.push_back(conflict_);
}

void Learner::learn_from_domain(NodeSolver& solver) {
  if (!solver.scope().settings.use.conflicts || balance(solver) < 0.0) return;
  const std::int64_t before = analysis_.work();
  if (analysis_.explain_failure(solver.problem(), solver.domain(), longest_conflict(solver), conflict_))
    keep_conflict(solver);
  solver.charge(analysis_.work() - before);
  spent_ += analysis_.work() - before;
}

void Learner::learn_from_relaxation(NodeSolver& solver, qp::Outcome outcome) {
  const Techniques& use = solver.scope().settings.use;
  if ((!use.conflicts && !use.dual_proofs) || balance(solver) < 0.0) return;
  const std::int64_t before = solver.work() - solver.domain().work();
  const std::int64_t analysis_before = analysis_.work();
  const bool is_proved = outcome == qp::Outcome::infeasible
                             ? dual_proof_.from_ray(solver, proof_)
                             : solver.early_cutoff() < kInf &&
                                   dual_proof_.from_multipliers(solver, solver.early_cutoff(), proof_);
  if (Witness* witness = solver.scope().settings.witness; witness != nullptr && is_proved)
    witness->check_proof(solver.stage(), proof_);
  if (is_proved && use.conflicts &&
      analysis_.explain_violation(solver.problem(), solver.domain(), proof_, longest_conflict(solver),
                                  conflict_)) {
    keep_conflict(solver);
  }
  if (is_proved && use.dual_proofs && proof_.column.size() <= longest_proof(solver)) {
    solver.domain().learn(proof_);
    news_.proofs.push_back(proof_);
    solver.charge(kWorkPerStoredTerm * std::ssize(proof_.column));
  }
  solver.charge(analysis_.work() - analysis_before);
  spent_ += solver.work() - solver.domain().work() - before;
}

void Learner::adopt(NodeSolver& solver, const Lessons& lessons) {
  if (balance(solver) < 0.0) return;
  for (const Conflict& conflict : lessons.conflicts) solver.domain().learn(conflict);
  // A long proof is dear to keep current, and seldom refutes anything far from where it was found.
  for (const Inequality& proof : lessons.proofs) {
    if (proof.column.size() > kLongestAdoptedProof) continue;
    solver.domain().learn(proof);
    const std::int64_t work = kWorkPerStoredTerm * std::ssize(proof.column);
    solver.charge(work);
    spent_ += work;
  }
}

void Learner::tidy(NodeSolver& solver) { solver.domain().forget_idle(balance(solver) < -0.1); }

}  // namespace bough::engine
