// cli/pages/solve_page.h: records one solve for the page of `bough solve --report`.
//
// Invariant: its size is bounded however long the solve runs, because it coarsens its samples as they grow.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "bough/solve.h"

namespace bough::cli {

class SolvePage {
 public:
  // Makes the solve report its progress more often, and returns callbacks that record, then call those of
  // `also` as often as `options` had asked. They refer to this object. `reading_seconds` came before the
  // solve, and are already part of the times in progress events.
  [[nodiscard]] Callbacks watch(Options& options, Callbacks also, double reading_seconds);
  [[nodiscard]] std::string html(const std::string& title, const Model& model, const Result& result) const;

 private:
  static constexpr int kReading = static_cast<int>(Phase::polish) + 1;
  using Slice = std::array<double, kReading + 1>;  // seconds in each phase

  void add_progress(Progress progress);
  void add_span(int thread, int phase, double start, double end);

  std::vector<Progress> samples_;
  double sample_spacing_ = 0.0;
  double next_forwarded_ = 0.0;
  std::vector<std::vector<Slice>> threads_;
  double slice_seconds_ = 1e-6;
  std::vector<NodeRecord> nodes_;
};

}  // namespace bough::cli
