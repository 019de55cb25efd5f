// cuts/cut_loop.h: rounds of cutting planes at the root.
//
// The caller drives the rounds, so that it can run heuristics and fix columns between them.
//
// Invariant: between calls the relaxation's rows are the problem's rows followed by rows(). Every cut and
// every tightened bound holds at all integer-feasible points within the column bounds that were passed in.
// Threads: one at a time.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "bough/qp/relaxation.h"
#include "cuts/families.h"
#include "presolve/presolve.h"
#include "problem/lanes.h"
#include "problem/problem.h"
#include "problem/work_budget.h"

namespace bough::engine {

struct TightenedColumn {
  int column = 0;
  double lower = -kInf;
  double upper = kInf;
};

struct CutRound {
  // Of the relaxation, as it now stands. `infeasible` and `cutoff` are proofs for the whole problem, and the
  // former may come without a ray. After any other outcome but `optimal`, call finish().
  qp::Outcome outcome = qp::Outcome::optimal;
  // Whether another round is likely to pay.
  bool worthwhile = false;
  // Bounds proved on the way. They are already set in the relaxation; the caller should adopt them.
  std::vector<TightenedColumn> tightened{};
};

struct CutRequest {
  std::uint64_t seed = 0;
  double effort = 1.0;  // with less, the loop gives up sooner, as suits a problem that has been cut before
  std::span<const Inference> inferences{};
  Lanes lanes{};
  CutAudit audit{};
};

class CutLoop {
 public:
  // The problem and the inferences must outlive the loop.
  CutLoop(const Problem& problem, const CutSettings& settings, const CutRequest& request);
  CutLoop(const CutLoop&) = delete;
  CutLoop& operator=(const CutLoop&) = delete;
  ~CutLoop();

  // Separates, replaces the slack cuts by the best new ones, and solves again. Needs the relaxation solved to
  // optimality within `lower` and `upper`, which are globally valid and never loosen from one call to the
  // next. The loop limits its own effort, so the budget may be generous; the relaxation's work is charged to
  // it too.
  [[nodiscard]] CutRound round(qp::Relaxation& relaxation, std::span<const double> lower,
                               std::span<const double> upper, double cutoff, WorkBudget& budget);

  // Drops the cuts that are slack or do not pay for slower nodes, and solves again. If the relaxation fails
  // with cuts, it is solved without any. More rounds may follow.
  [[nodiscard]] qp::Outcome finish(qp::Relaxation& relaxation, double cutoff, WorkBudget& budget);

  // The active cuts: rows() x <= row_upper(), each line sorted by column. They have no lower sides.
  [[nodiscard]] const SparseMatrix& rows() const;
  [[nodiscard]] std::span<const double> row_upper() const;
  // What the rows, the inferences and probing have shown of the binaries. Later rounds add to it.
  [[nodiscard]] std::shared_ptr<const CliqueTable> cliques() const;

 private:
  class Rounds;
  std::unique_ptr<Rounds> rounds_;
};

}  // namespace bough::engine
