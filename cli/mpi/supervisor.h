// cli/mpi/supervisor.h: deals one search tree out to the ranks, and keeps them busy.
//
// Invariant: every open subtree is in exactly one part, which either waits here, or is with a rank whose last
// snapshot of it is here. So their merger is at all times a checkpoint of the whole search.
//
// Method: the supervisor and worker scheme of ParaSCIP (Shinano, Achterberg, Berthold, Heinz and Koch, 2012),
// except that the supervisor's rank searches too. While a rank idles, a busy one is asked to give its part
// back, which is then split between them.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "bough/checkpoint.h"
#include "searcher.h"

namespace bough::cli {

struct SharedSearchEnd {
  Checkpoint left;
  std::optional<Status> stopped_for{};  // none if every part was searched as far as it can be
  PartStanding total{};
  std::optional<Solution> best{};
};

class Supervisor {
 public:
  // `so_far` is the result of the solve that gave `start`. Limits and times count from that solve's
  // beginning.
  Supervisor(Post& post, const Model& model, const Options& options, const Callbacks& callbacks,
             const Checkpoint& start, const Result& so_far);

  [[nodiscard]] SharedSearchEnd run(const std::stop_token& stop);

 private:
  struct Seat {
    std::optional<Checkpoint> part{};  // none while the rank idles
    PartStanding standing{};
    double since = 0.0;
    double setup_seconds = 0.0;  // from then until its first node; 0 before that
    bool is_recalled = false;
  };

  [[nodiscard]] double seconds() const;
  [[nodiscard]] int idle_ranks() const;
  [[nodiscard]] PartStanding total() const;
  [[nodiscard]] Checkpoint whole_search() const;
  void hear(Message& message);
  void take_solution(Message& message);
  void take_back(Seat& seat, const PartStanding& standing);
  void deal();
  void recall(int rank);
  void recall_for_idle_ranks();
  void stop_all(Status reason);
  void report_progress(std::string_view found_by);

  Post& post_;
  const Options& options_;
  const Callbacks& callbacks_;
  double sign_;
  double started_at_;
  Searcher own_;
  std::vector<Seat> seats_;
  std::deque<Checkpoint> waiting_;
  std::vector<Checkpoint> closed_;  // finished, or as far as a limit on depth or iterations allows
  PartStanding returned_;           // summed over the parts that came back
  std::optional<Solution> best_;
  std::optional<Status> stopped_for_;
};

// As Result::gap.
[[nodiscard]] std::optional<double> relative_gap(std::optional<double> objective,
                                                 std::optional<double> bound);

}  // namespace bough::cli
