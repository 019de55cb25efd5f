// search/incumbent.h: the best solution so far, and the cutoff that follows from it.
//
// Invariant: the solution has passed the verifier; the objective and the cutoff only fall. The search may
// discard any point whose objective is above the cutoff, so no bound above the cutoff is ever proved.
// Threads: any. The objective and the cutoff are atomics that a worker reads at every node.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

#include "bough/result.h"
#include "problem/problem.h"
#include "search/solution_pool.h"

namespace bough::engine {

struct GapRule {
  double relative = 0.0;
  double absolute = 0.0;
  double objective_bound = kInf;
  std::int64_t pool_size = 1;  // the cutoff follows the worst of this many best solutions
};

struct Verdict {
  bool is_feasible = false;  // as far as is known: a point that would not improve is not verified
  bool improves = false;
  double objective = kInf;  // after the verifier's repairs
};

class Incumbent {
 public:
  // May repair the point. Returns whether it is then feasible.
  using Verifier = std::function<bool(std::vector<double>&)>;
  using Listener =
      std::function<void(double objective, std::span<const double> point, std::string_view source)>;

  Incumbent(const Problem& problem, const GapRule& rule, Verifier verifier, Listener listener = {});

  Verdict offer(std::vector<double> point, std::string_view source, std::optional<NodeSolution> details = {});

  // A private view for one worker. It sees the main incumbent's solutions, and the main one sees its own,
  // only at exchange(), which nothing else may use it during. There must be no pool.
  [[nodiscard]] std::unique_ptr<Incumbent> make_view() const;
  void exchange(Incumbent& main);

  [[nodiscard]] bool exists() const { return objective() < kInf; }
  [[nodiscard]] double objective() const { return objective_.load(std::memory_order_relaxed); }
  // What a solution must beat to be kept: objective(), unless there is a pool.
  [[nodiscard]] double to_beat() const { return to_beat_.load(std::memory_order_relaxed); }
  [[nodiscard]] bool has_pool() const { return rule_.pool_size > 1; }
  // The pool's members, or else the one best solution, if there is one.
  [[nodiscard]] std::vector<Solution> solutions() const;
  [[nodiscard]] double cutoff() const { return cutoff_.load(std::memory_order_relaxed); }
  [[nodiscard]] int improvements() const { return improvements_; }
  [[nodiscard]] std::vector<double> point() const;
  [[nodiscard]] std::optional<NodeSolution> details() const;
  [[nodiscard]] const Verifier& verifier() const { return verifier_; }

  // Objectives that differ by less than this, near that value, are equal as far as rounding lets one tell.
  [[nodiscard]] double resolution(double objective) const;
  // Whether this bound proves the solution good enough.
  [[nodiscard]] bool is_proved_by(double bound) const;
  // From now on the cutoff gives up the relative gap. A search that ends before this call is exact.
  void spend_gap();
  [[nodiscard]] bool spends_gap() const { return spends_gap_; }

 private:
  [[nodiscard]] double cutoff_for(double objective, bool with_gap) const;
  // Needs the lock. Returns whether the point is the new best.
  bool keep(std::vector<double> point, double value, std::string_view source,
            std::optional<NodeSolution> details);

  const Problem& problem_;
  GapRule rule_;
  Verifier verifier_;
  Listener listener_;
  double least_difference_;
  std::atomic<double> objective_ = kInf, to_beat_ = kInf;
  std::atomic<double> cutoff_;
  std::atomic<int> improvements_ = 0;
  std::atomic<bool> spends_gap_ = false;
  mutable std::mutex mutex_;
  std::vector<double> point_;
  std::optional<NodeSolution> details_;
  std::string_view source_;
  SolutionPool pool_;
};

}  // namespace bough::engine
