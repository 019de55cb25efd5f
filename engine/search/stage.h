// search/stage.h: a problem that stands in for another, and the way back from its points.
//
// Presolve, a restart, a reformulation and a heuristic's neighbourhood each add a stage to a chain that ends
// at the outermost problem, where the incumbent lives.
//
// Invariant: a feasible point of a stage maps to a feasible point of the outermost problem whose objective is
// no greater, so one cutoff serves the whole chain. Threads: any. An outer stage must outlive its inner ones.
#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "presolve/presolve.h"
#include "search/incumbent.h"

namespace bough::engine {

class Stage {
 public:
  // The outermost stage. The problem is the incumbent's, and must outlive it.
  Stage(const Problem& problem, Incumbent& incumbent, bool rounds_objective);
  // The outer stage's columns come first and keep their meaning; more may follow. A label replaces the
  // source of each solution that passes through.
  Stage(const Stage& outer, Problem problem, std::string_view label = {});
  Stage(const Stage& outer, Presolved presolved);
  // The same stage, with solutions and cutoffs of another incumbent for the same outermost problem.
  Stage(const Stage& same, Incumbent& incumbent);
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] const Stage* outer() const { return outer_; }
  [[nodiscard]] const Presolved* presolved() const { return is_presolved_ ? &own_ : nullptr; }
  [[nodiscard]] Incumbent& incumbent() const { return incumbent_; }
  // The column of the outermost problem that this one stands for, or -1.
  [[nodiscard]] int outermost_column(int j) const { return outermost_column_[j]; }
  [[nodiscard]] bool is_implied_integer(int j) const { return is_implied_integer_[j] != 0; }
  [[nodiscard]] std::span<const Inference> inferences() const { return own_.inferences; }
  [[nodiscard]] std::span<const int> integer_columns() const { return integer_columns_; }

  // Reads a value for each column, and ignores any that follow.
  Verdict submit(std::span<const double> point, std::string_view source,
                 std::optional<NodeSolution> details = {}) const;
  // Whether a point submitted here, or further in, has become the incumbent.
  [[nodiscard]] bool has_improved() const { return has_improved_; }
  // Values by outermost column, for this stage's columns; `missing` where there is none.
  [[nodiscard]] std::vector<double> project(std::span<const double> outermost, double missing) const;
  // The incumbent, moved within the bounds, with NaN for columns that it lacks. Empty if there is none.
  [[nodiscard]] std::vector<double> guide() const;

  // The incumbent's cutoff, lowered to just above a value that the objective can take.
  [[nodiscard]] double cutoff() const;
  // The least value that the objective can take at or above this bound.
  [[nodiscard]] double round_up(double bound) const;

 private:
  void index_columns();
  [[nodiscard]] double rounded_cutoff(const Incumbent& incumbent) const;
  Verdict submit_to(Incumbent& incumbent, std::span<const double> point, std::string_view source,
                    std::optional<NodeSolution> details) const;

  const Stage* outer_ = nullptr;
  Incumbent& incumbent_;
  bool rounds_objective_;
  Presolved own_;
  std::string_view label_;
  mutable std::atomic<bool> has_improved_ = false;
  mutable std::mutex cutoff_mutex_;
  mutable std::atomic<double> unrounded_cutoff_ = kInf, cutoff_ = kInf;
  bool is_presolved_ = false;
  const Problem* problem_;
  std::vector<int> outermost_column_, integer_columns_;
  std::vector<std::uint8_t> is_implied_integer_;
  double step_ = 0.0;  // the objective is the offset plus a multiple of this; zero if it is not
};

}  // namespace bough::engine
