#include "supervisor.h"

#include <algorithm>
#include <cmath>

#include "batch/local_runner.h"

namespace bough::cli {

Supervisor::Supervisor(Post& post, const Model& model, const Options& options, const Callbacks& callbacks,
                       const Checkpoint& start, const Result& so_far)
    : post_(post),
      options_(options),
      callbacks_(callbacks),
      sign_(model.sense == Sense::maximize ? -1.0 : 1.0),
      started_at_(clock_seconds() - so_far.seconds),
      own_(post, model, options),
      seats_(post.ranks()),
      waiting_{start},
      returned_{so_far.nodes, so_far.iterations, so_far.work} {
  if (const std::optional<double> objective = start.objective()) best_ = Solution{*objective, start.values()};
}

double Supervisor::seconds() const { return clock_seconds() - started_at_; }

int Supervisor::idle_ranks() const {
  return static_cast<int>(
      std::count_if(seats_.begin(), seats_.end(), [](const Seat& seat) { return !seat.part; }));
}

PartStanding Supervisor::total() const {
  PartStanding sum = returned_;
  double bound = best_ ? sign_ * best_->objective : kInfinity;
  const auto include = [&](std::optional<double> own) {
    bound = std::min(bound, own ? sign_ * *own : -kInfinity);
  };
  for (const Seat& seat : seats_) {
    if (!seat.part) continue;
    sum.nodes += seat.standing.nodes;
    sum.iterations += seat.standing.iterations;
    sum.open_nodes += seat.standing.open_nodes;
    include(seat.standing.bound ? seat.standing.bound : seat.part->bound());
  }
  for (const Checkpoint& part : waiting_) {
    sum.open_nodes += part.open_nodes();
    include(part.bound());
  }
  for (const Checkpoint& part : closed_) {
    sum.open_nodes += part.open_nodes();
    if (part.open_nodes() > 0 || part.bound()) include(part.bound());
  }
  if (std::isfinite(bound)) sum.bound = sign_ * bound;
  return sum;
}

Checkpoint Supervisor::whole_search() const {
  std::vector<Checkpoint> parts = closed_;
  parts.insert(parts.end(), waiting_.begin(), waiting_.end());
  for (const Seat& seat : seats_) {
    if (seat.part) parts.push_back(*seat.part);
  }
  return Checkpoint::merge(parts);
}

SharedSearchEnd Supervisor::run(const std::stop_token& stop) {
  double next_progress = seconds() + options_.progress_interval;
  double next_checkpoint = seconds() + options_.checkpoint_interval;
  while (true) {
    while (std::optional<Message> message = post_.receive()) {
      if (!own_.obey(*message)) hear(*message);
    }
    own_.flush();
    if (stop.stop_requested()) stop_all(Status::interrupted);
    if (seconds() >= options_.time_limit) stop_all(Status::time_limit);
    if (total().nodes >= options_.node_limit) stop_all(Status::node_limit);
    if (!stopped_for_) {
      deal();
      recall_for_idle_ranks();
    }
    if (idle_ranks() == post_.ranks()) return {whole_search(), stopped_for_, total(), best_};
    if (seconds() >= next_progress) {
      report_progress("");
      next_progress = seconds() + options_.progress_interval;
    }
    if (callbacks_.on_checkpoint && seconds() >= next_checkpoint) {
      callbacks_.on_checkpoint(whole_search());
      next_checkpoint = seconds() + options_.checkpoint_interval;
    }
    post_.pause();
  }
}

void Supervisor::hear(Message& message) {
  Seat& seat = seats_[message.sender];
  switch (message.topic) {
    case Topic::progress:
      // Until it has solved a node, a rank knows less about its part than we do.
      if (const auto standing = message.take<PartStanding>(); standing.nodes > 0) {
        seat.standing = standing;
        if (seat.setup_seconds == 0.0) seat.setup_seconds = seconds() - seat.since;
      }
      return;
    case Topic::snapshot:
      seat.part = Checkpoint::from_bytes(message.take_all());
      return;
    case Topic::found_solution:
      return take_solution(message);
    case Topic::part_returned:
      return take_back(seat, message.take<PartStanding>());
    case Topic::interrupted:
      return stop_all(Status::interrupted);
    default:
      throw_failure(message);
  }
}

void Supervisor::take_solution(Message& message) {
  const auto objective = message.take<double>();
  if (best_ && sign_ * objective >= sign_ * best_->objective) return;
  best_ = Solution{objective, message.take_all<std::vector<double>>()};
  for (int rank = 0; rank < post_.ranks(); ++rank)
    post_.send(rank, Message(Topic::use_solution).put_all(best_->values));
  report_progress("rank " + std::to_string(message.sender));
}

void Supervisor::take_back(Seat& seat, const PartStanding& standing) {
  returned_.nodes += standing.nodes;
  returned_.iterations += standing.iterations;
  returned_.work += standing.work;
  const Checkpoint part = std::exchange(seat, {}).part.value();
  const Status status = standing.status;
  if (part.open_nodes() == 0 && status != Status::unbounded) {
    // One finished part can stand for them all.
    const auto finished = std::find_if(closed_.begin(), closed_.end(),
                                       [](const Checkpoint& other) { return other.open_nodes() == 0; });
    if (finished == closed_.end()) return closed_.push_back(part);
    *finished = Checkpoint::merge(std::vector{*finished, part});
  } else if (status == Status::depth_limit || status == Status::iteration_limit ||
             status == Status::numerical_trouble) {
    closed_.push_back(part);
  } else {
    waiting_.push_back(part);
    if (status != Status::interrupted) stop_all(status);
  }
}

void Supervisor::deal() {
  for (; !waiting_.empty() && idle_ranks() > 0; waiting_.pop_front()) {
    // Each part that is still to come back will feed its own rank, and its share of the idle ones.
    const auto sources =
        std::ssize(waiting_) +
        std::count_if(seats_.begin(), seats_.end(), [](const Seat& seat) { return seat.is_recalled; });
    const std::int64_t ranks = idle_ranks() + sources - std::ssize(waiting_);
    const auto share =
        static_cast<int>(std::min<std::int64_t>((ranks + sources - 1) / sources, idle_ranks()));
    const PartOrder order{options_.node_limit == kNoLimit ? kNoLimit : options_.node_limit - total().nodes,
                          static_cast<bool>(callbacks_.on_checkpoint)};
    int rank = 0;
    for (const Checkpoint& part : waiting_.front().split(share)) {
      while (seats_[rank].part) ++rank;
      seats_[rank] = {.part = part, .standing = {.open_nodes = part.open_nodes()}, .since = seconds()};
      post_.send(rank, Message(Topic::search_part).put(order).put_all(part.to_bytes()));
    }
  }
}

void Supervisor::recall(int rank) {
  Seat& seat = seats_[rank];
  if (seat.part && !std::exchange(seat.is_recalled, true)) post_.send(rank, Message(Topic::give_back));
}

// Those with the most open nodes go first. A rank keeps a part for several times what it cost to start on it.
void Supervisor::recall_for_idle_ranks() {
  constexpr double kSetupMultiple = 4.0;
  std::vector<int> donors;
  int wanted = idle_ranks();
  for (int rank = 0; rank < post_.ranks(); ++rank) {
    const Seat& seat = seats_[rank];
    if (seat.is_recalled) {
      --wanted;
    } else if (seat.setup_seconds > 0.0 && seat.standing.open_nodes > 1 &&
               seconds() >= seat.since + kSetupMultiple * seat.setup_seconds) {
      donors.push_back(rank);
    }
  }
  std::sort(donors.begin(), donors.end(),
            [this](int a, int b) { return seats_[a].standing.open_nodes > seats_[b].standing.open_nodes; });
  for (int k = 0; k < wanted && k < std::ssize(donors); ++k) recall(donors[k]);
}

void Supervisor::stop_all(Status reason) {
  if (!stopped_for_ || reason == Status::unbounded) stopped_for_ = reason;
  for (int rank = 0; rank < post_.ranks(); ++rank) recall(rank);
}

void Supervisor::report_progress(std::string_view found_by) {
  if (!callbacks_.on_progress) return;
  const PartStanding sum = total();
  Progress progress{.nodes = sum.nodes, .open_nodes = sum.open_nodes, .iterations = sum.iterations};
  if (best_) progress.objective = best_->objective;
  progress.bound = sum.bound;
  progress.gap = relative_gap(progress.objective, progress.bound);
  progress.seconds = seconds();
  progress.found_by = found_by;
  callbacks_.on_progress(progress);
}

std::optional<double> relative_gap(std::optional<double> objective, std::optional<double> bound) {
  if (!objective || !bound || (*objective == 0.0 && *bound != 0.0)) return std::nullopt;
  return *objective == *bound ? 0.0 : std::abs(*objective - *bound) / std::abs(*objective);
}

}  // namespace bough::cli
