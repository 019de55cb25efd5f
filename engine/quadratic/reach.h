// quadratic/reach.h: how far an integer column can move from a relaxation's optimum before the cutoff.
//
// Moving it by d costs at least slope * d + d^2 / (2 give), where the slope is the size of its multiplier and
// the give comes from qp::Curvature.
#pragma once

#include <algorithm>
#include <cmath>

namespace bough::engine {

struct MoveCost {
  double slope = 0.0;
  double give = 0.0;

  [[nodiscard]] double of(double distance) const { return distance * (slope + 0.5 * distance / give); }

  // Narrows whole bounds around `value` to what costs at most `room`. They may cross. Returns whether they
  // changed.
  bool narrow(double value, double room, double& lower, double& upper) const {
    constexpr double kMargin = 1e-6;
    const double farthest = std::max(upper - value, value - lower);
    if (std::isfinite(farthest) && farthest * (slope * give + 0.5 * farthest) <= room * give) return false;
    const double reach =
        (1.0 + kMargin) * 2.0 * room / (slope + std::sqrt(slope * slope + 2.0 * room / give));
    const double least = std::ceil(value - reach - kMargin);
    const double most = std::floor(value + reach + kMargin);
    if (!(least > lower || most < upper)) return false;
    lower = std::max(lower, least + 0.0);
    upper = std::min(upper, most + 0.0);
    return true;
  }
};

// What a move may cost. It is positive, and allows for the rounding of the objective.
[[nodiscard]] inline double room_below(double cutoff, double objective) {
  return std::max(cutoff - objective, 0.0) + 1e-10 * std::abs(objective) + 1e-300;
}

}  // namespace bough::engine
