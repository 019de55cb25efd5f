#include "cuts/families.h"

#include <algorithm>
#include <utility>

namespace bough::engine {
namespace {

constexpr double kRowPasses = 30.0;
constexpr double kCliquePasses = 30.0;
constexpr double kZeroHalfPasses = 15.0;
constexpr double kAggregationPasses = 50.0;
constexpr double kGomoryPasses = 35.0;

}  // namespace

Families::Families(const CutSettings& settings, std::uint64_t seed, Lanes lanes, CutAudit audit)
    : lanes_(std::move(lanes)), audit_(std::move(audit)) {
  if (settings.implied_bound)
    families_.push_back({make_implied_bound_separator(), "implied_bound_cuts", kRowPasses});
  if (settings.clique) families_.push_back({make_clique_separator(), "clique_cuts", kCliquePasses});
  if (settings.cover) families_.push_back({make_cover_separator(), "cover_cuts", kRowPasses});
  if (settings.flow_cover) families_.push_back({make_flow_cover_separator(), "flow_cover_cuts", kRowPasses});
  if (settings.mixed_integer_rounding)
    families_.push_back({make_aggregation_separator(seed), "mir_cuts", kAggregationPasses});
  if (settings.zero_half)
    families_.push_back({make_zero_half_separator(), "zero_half_cuts", kZeroHalfPasses});
  if (settings.gomory) families_.push_back({make_gomory_separator(seed + 1), "gomory_cuts", kGomoryPasses});
}

bool Families::separate(const RelaxationView& lp, bool all, double pass, CutPool& pool, WorkBudget& budget) {
  struct Call {
    int source;
    WorkBudget share;
    std::vector<Cut> cuts{};
  };
  std::vector<Call> calls;
  bool left_out = false;
  for (int source = 0; source < std::ssize(families_) && !budget.exhausted(); ++source) {
    Family& family = families_[source];
    if (family.was_called) continue;
    if (family.pause > 0 && !all) {
      --family.pause;
      left_out = true;
      continue;
    }
    family.was_called = true;
    calls.push_back({source, budget.share(static_cast<std::int64_t>(family.passes * pass))});
  }
  // The dearest families are listed last, and start first.
  lanes_.for_each(static_cast<int>(calls.size()), [&](int job) {
    Call& call = calls[calls.size() - 1 - job];
    call.cuts = families_[call.source].separator->separate(lp, call.share);
  });
  for (Call& call : calls) {
    for (Cut& cut : call.cuts) {
      if (audit_) audit_(cut, families_[call.source].name);
      pool.add(std::move(cut), call.source);
    }
    budget.charge(call.share.spent());
  }
  return left_out;
}

void Families::judge(const ActiveCuts& active, int first_new) {
  std::vector<int> binding(families_.size(), 0);
  for (int k = first_new; k < active.size(); ++k)
    binding[active[k].source] += static_cast<int>(active[k].is_binding);
  for (std::size_t source = 0; source < families_.size(); ++source) {
    Family& family = families_[source];
    if (!std::exchange(family.was_called, false)) continue;
    family.failures = binding[source] > 0 ? 0 : family.failures + 1;
    family.pause = family.failures * (family.failures - 1) / 2 + std::min(family.failures, 1);
  }
}

}  // namespace bough::engine
