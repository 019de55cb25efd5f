// cuts/active_cuts.h: the cuts that are rows of a relaxation.
//
// Invariant: the relaxation's rows are those of the problem followed by rows(), provided that nothing else
// adds or drops any.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bough/qp/relaxation.h"
#include "cuts/cut_pool.h"

namespace bough::engine {

class ActiveCuts {
 public:
  ActiveCuts() = default;
  // Takes over cuts that the relaxation has already.
  ActiveCuts(SparseMatrix rows, std::vector<double> upper);

  [[nodiscard]] int size() const { return static_cast<int>(cuts_.size()); }
  [[nodiscard]] const SparseMatrix& rows() const { return rows_; }
  [[nodiscard]] std::span<const double> upper() const { return upper_; }
  [[nodiscard]] const PooledCut& operator[](int cut) const { return cuts_[cut]; }

  void add(std::vector<PooledCut> cuts, qp::Relaxation& relaxation);
  // To be called after a solve. The cuts that are not binding then count as slack.
  void note_binding(const qp::Relaxation& relaxation);
  [[nodiscard]] std::vector<std::uint8_t> mark_slack() const;
  // Marks the slack cuts, and the least useful of the others until the rest cost at most `allowance`. A cut
  // costs its length plus `row_cost`.
  [[nodiscard]] std::vector<std::uint8_t> mark_excess(qp::Relaxation& relaxation, double allowance,
                                                      double row_cost) const;
  // Moves the cuts with a nonzero mark back to the pool.
  void drop(std::span<const std::uint8_t> marks, qp::Relaxation& relaxation, CutPool& pool);

 private:
  void append_row(const Cut& cut);

  std::vector<PooledCut> cuts_;
  SparseMatrix rows_;
  std::vector<double> upper_;
};

}  // namespace bough::engine
