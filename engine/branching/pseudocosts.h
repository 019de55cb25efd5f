// branching/pseudocosts.h: what branching on each column has done so far.
//
// Invariant: a table is the sum of the observations added to it, so workers agree once they have exchanged
// theirs.
//
// Method: pseudocosts (Bénichou and others, Mathematical Programming 1, 1971) in the hybrid score of
// Achterberg and Berthold (CPAIOR 2009).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace bough::engine {

struct Observation {
  enum class Kind : std::uint8_t {
    gain,        // of the objective, for each unit that the column moved
    inferences,  // how many bounds followed by propagation
    refutation,  // the child was infeasible or cut off
    conflict,    // that bound is part of a learned conflict
  };
  int column = 0;
  bool up = false;
  Kind kind = Kind::gain;
  double amount = 0.0;
};

class Pseudocosts {
 public:
  explicit Pseudocosts(int columns) : columns_(columns) {}

  void add(const Observation& seen) {
    for (History* history : {&columns_[seen.column][seen.up ? 1 : 0], &all_}) {
      switch (seen.kind) {
        case Observation::Kind::gain:
          history->gains += 1.0;
          history->gain += (seen.amount - history->gain) / history->gains;
          break;
        case Observation::Kind::inferences:
          history->children += 1.0F;
          history->inferences += (static_cast<float>(seen.amount) - history->inferences) / history->children;
          break;
        case Observation::Kind::refutation:
          history->refutations += 1.0F;
          break;
        case Observation::Kind::conflict:
          history->conflicts += static_cast<float>(seen.amount);
          break;
      }
    }
  }

  // The same history for the columns of a presolved problem, counted as at most one observation.
  [[nodiscard]] Pseudocosts carried_to(std::span<const int> original_column) const {
    Pseudocosts carried(static_cast<int>(original_column.size()));
    for (int j = 0; j < static_cast<int>(original_column.size()); ++j) {
      if (original_column[j] >= static_cast<int>(columns_.size())) continue;
      for (const bool up : {false, true}) {
        if (samples(original_column[j], up) > 0.0)
          carried.add({j, up, Observation::Kind::gain, gain(original_column[j], up)});
      }
    }
    return carried;
  }

  [[nodiscard]] int columns() const { return static_cast<int>(columns_.size()); }
  [[nodiscard]] double samples(int j, bool up) const { return of(j, up).gains; }
  [[nodiscard]] double gain(int j, bool up) const {
    return of(j, up).gains > 0.0 ? of(j, up).gain : all_.gain;
  }
  [[nodiscard]] double inferences(int j, bool up) const { return of(j, up).inferences; }
  [[nodiscard]] double mean_gain() const { return all_.gain; }

  // Of branching on a column whose children gain this much. Larger is better.
  [[nodiscard]] double score(int j, double down_gain, double up_gain) const {
    const History& down = of(j, false);
    const History& up = of(j, true);
    const auto rate = [](const History& h) { return h.refutations / std::max(1.0F, h.children); };
    const double mean_conflicts = all_.conflicts / static_cast<double>(2 * columns_.size());
    return weigh(down_gain, up_gain, all_.gain) + 1e-2 * weigh(down.conflicts, up.conflicts, mean_conflicts) +
           1e-4 * (weigh(down.inferences, up.inferences, all_.inferences) +
                   weigh(rate(down), rate(up), rate(all_)));
  }

 private:
  struct History {
    double gain = 0.0, gains = 0.0;
    float inferences = 0.0F, children = 0.0F, refutations = 0.0F, conflicts = 0.0F;
  };

  [[nodiscard]] const History& of(int j, bool up) const { return columns_[j][up ? 1 : 0]; }
  // The product of the two sides, measured by the mean and mapped into [0, 1).
  [[nodiscard]] static double weigh(double down, double up, double mean) {
    if (!(mean > 0.0)) return 0.0;
    const double product = std::max(down / mean, 1e-4) * std::max(up / mean, 1e-4);
    return 1.0 - 1.0 / (1.0 + product);
  }

  std::vector<std::array<History, 2>> columns_;
  History all_;
};

// A worker's table, with the observations that the others have yet to hear of.
struct PseudocostLedger {
  Pseudocosts table;
  std::vector<Observation> news{};

  void add(const Observation& seen) {
    table.add(seen);
    news.push_back(seen);
  }
};

}  // namespace bough::engine
