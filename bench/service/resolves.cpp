// A hybrid controller in closed loop, solved at each step both cold and from the step before.
#include <array>
#include <cmath>
#include <cstdio>
#include <stdexcept>

#include "bough/qp/random.h"
#include "bough/solver.h"
#include "measures.h"

namespace bough::bench {
namespace {

constexpr double kLeastSpeedup = 2.0;
constexpr int kSteps = 300;

// Three masses on springs, and a thruster at each end that is off or gives at least half of its thrust. The
// states are columns, and the first rows hold the present one.
class Plant {
 public:
  static constexpr int kStates = 6;  // places, then speeds

  explicit Plant(int horizon) {
    constexpr double kTick = 0.4;
    QuadraticExpression cost;
    State state = add_state();
    for (const Variable one : state) model.add(one == 0.0);
    for (int t = 0; t < horizon; ++t) {
      const std::array<LinearExpression, 3> force{add_thruster(cost), 0.0, -add_thruster(cost)};
      const State next = add_state();
      if (t == 0) next_ = next;
      for (int k = 0; k < 3; ++k) {
        LinearExpression pull = force[k] - 2.0 * state[k];
        if (k > 0) pull += state[k - 1];
        if (k < 2) pull += state[k + 1];
        model.add(next[3 + k] == state[3 + k] + kTick * pull);
        model.add(next[k] == state[k] + kTick * next[3 + k]);
      }
      for (const Variable one : next) cost += one * one;
      state = next;
    }
    model.minimize(cost);
  }

  // Takes the plan's first step, with a disturbance.
  void advance(const Result& plan, qp::Random& random) {
    for (int k = 0; k < kStates; ++k)
      model.rows[k].lower = model.rows[k].upper = plan.values[next_[k].index] + random.uniform(-0.15, 0.15);
  }

  Model model;

 private:
  using State = std::array<Variable, kStates>;

  State add_state() {
    State state;
    for (Variable& one : state) one = model.add_variable({.lower = -10, .upper = 10});
    return state;
  }

  Variable add_thruster(QuadraticExpression& cost) {
    const Variable thrust = model.add_variable({.upper = 1});
    const Variable fires = model.add_variable({.upper = 1, .type = ColumnType::integer});
    model.add(thrust <= fires);
    model.add(thrust >= 0.5 * fires);
    cost += 0.1 * thrust * thrust + 0.02 * fires;
    return thrust;
  }

  State next_;
};

}  // namespace

bool measure_resolves() {
  std::printf("| Horizon | Columns | Cold, µs | Warm, µs | Ratio |\n| --- | --- | --- | --- | --- |\n");
  bool holds = true;
  for (const int horizon : {3, 5, 8}) {
    Plant plant(horizon);
    Solver solver;
    qp::Random random(1);
    double cold = 0.0;
    double warm = 0.0;
    for (int step = 0; step < kSteps; ++step) {
      const double began = now();
      const Result fresh = solve(plant.model, {.threads = 1});
      const double between = now();
      const Result again = solver.solve(plant.model, {.threads = 1});
      warm += now() - between;
      cold += between - began;
      if (std::abs(again.objective.value() - fresh.objective.value()) > 2e-4 * *fresh.objective + 1e-9)
        throw std::logic_error("the warm and the cold solve disagree");
      plant.advance(fresh, random);
    }
    std::printf("| %d | %zu | %.0f | %.0f | %.1f |\n", horizon, plant.model.columns.size(),
                1e6 * cold / kSteps, 1e6 * warm / kSteps, cold / warm);
    holds = holds && cold >= kLeastSpeedup * warm;
  }
  return holds;
}

}  // namespace bough::bench
