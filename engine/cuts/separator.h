// cuts/separator.h: the interface of a family of cutting planes, and the families there are.
//
// Threads: a separator owns its scratch space and shares nothing, so each worker makes its own.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "cuts/cut.h"
#include "cuts/relaxation_view.h"
#include "problem/work_budget.h"

namespace bough::engine {

class Separator {
 public:
  virtual ~Separator() = default;
  // Every cut is violated by the view's point and holds at all integer-feasible points within the view's
  // bounds. Effort is charged to `budget`, never to a clock, so equal calls give equal cuts.
  [[nodiscard]] virtual std::vector<Cut> separate(const RelaxationView& lp, WorkBudget& budget) = 0;
};

[[nodiscard]] std::unique_ptr<Separator> make_gomory_separator(std::uint64_t seed);
[[nodiscard]] std::unique_ptr<Separator> make_aggregation_separator(std::uint64_t seed);
[[nodiscard]] std::unique_ptr<Separator> make_cover_separator();
[[nodiscard]] std::unique_ptr<Separator> make_flow_cover_separator();
[[nodiscard]] std::unique_ptr<Separator> make_clique_separator();
[[nodiscard]] std::unique_ptr<Separator> make_implied_bound_separator();
[[nodiscard]] std::unique_ptr<Separator> make_zero_half_separator();

}  // namespace bough::engine
