#include "search/timeline.h"

#include <utility>

namespace bough::engine {

Timeline::Track* Timeline::own_track() {
  for (Track& track : tracks_) {
    if (track.thread == std::this_thread::get_id()) return &track;
  }
  return nullptr;
}

std::optional<Phase> Timeline::phase() {
  const std::lock_guard lock(mutex_);
  const Track* track = own_track();
  return track == nullptr ? std::nullopt : track->phase;
}

std::optional<Span> Timeline::change(std::optional<Phase> phase, double now) {
  const double brief = 1e-5 + 1e-4 * now;
  const std::lock_guard lock(mutex_);
  Track* track = own_track();
  if (track == nullptr && !phase) return std::nullopt;
  if (track == nullptr) track = &tracks_.emplace_back(Track{std::this_thread::get_id()});
  const std::optional<Phase> ended = std::exchange(track->phase, phase);
  const double start = std::exchange(track->since, now);
  if (!ended) return std::nullopt;
  std::optional<Span>& growing = track->growing;
  if (growing && start - growing->end < brief && (growing->phase == *ended || now - start < 0.1 * brief)) {
    growing->end = now;
    return std::nullopt;
  }
  return std::exchange(growing, Span{*ended, static_cast<int>(track - tracks_.data()), start, now});
}

std::optional<Span> Timeline::take_last() {
  const std::lock_guard lock(mutex_);
  for (Track& track : tracks_) {
    if (track.growing) return std::exchange(track.growing, std::nullopt);
  }
  return std::nullopt;
}

}  // namespace bough::engine
