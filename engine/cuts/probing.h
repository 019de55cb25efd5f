// cuts/probing.h: learns what each value of a binary column implies, by fixing it and propagating.
//
// Invariant: lower() and upper(), and everything added to the table, hold at all integer-feasible points
// within the bounds that were passed in.
//
// Method: Savelsbergh (ORSA Journal on Computing 6, 1994).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cuts/trial_bounds.h"
#include "propagation/clique_table.h"

namespace bough::engine {

class Probing {
 public:
  // The problem must outlive this.
  explicit Probing(const Problem& problem);

  // Probes the binaries that are fractional at the point, or whose switch it breaks, unless an earlier call
  // did. Returns false if no feasible point is left.
  [[nodiscard]] bool run(std::span<const double> point, std::span<const double> lower,
                         std::span<const double> upper, CliqueTable& table, WorkBudget& budget);

  [[nodiscard]] std::span<const double> lower() const { return bounds_.lower(); }
  [[nodiscard]] std::span<const double> upper() const { return bounds_.upper(); }

 private:
  struct Consequence {
    int column;
    double lower;
    double upper;
    bool is_direct;
  };

  [[nodiscard]] std::vector<int> candidates(std::span<const double> point) const;
  [[nodiscard]] bool probe(int column, CliqueTable& table, WorkBudget& budget);
  [[nodiscard]] bool follow(Literal literal, std::vector<Consequence>& consequences, WorkBudget& budget);
  void record(Literal literal, std::span<const Consequence> consequences, CliqueTable& table,
              WorkBudget& budget) const;

  const Problem& problem_;
  TrialBounds bounds_;
  std::vector<std::uint8_t> was_probed_;
  std::vector<Consequence> if_false_;
  std::vector<Consequence> if_true_;
  std::vector<int> position_;  // of each column in if_false_, or -1
};

}  // namespace bough::engine
