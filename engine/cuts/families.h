// cuts/families.h: the separators that are switched on, and how often each is called.
//
// A family whose cuts do not come to bind is called ever less often, and none may do more than a fixed number
// of passes over the problem in one round. Families run side by side, and their cuts are pooled in a fixed
// order.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "cuts/active_cuts.h"
#include "cuts/cut_pool.h"
#include "cuts/cut_settings.h"
#include "cuts/separator.h"
#include "problem/lanes.h"

namespace bough::engine {

class Families {
 public:
  Families(const CutSettings& settings, std::uint64_t seed, Lanes lanes = {}, CutAudit audit = {});

  [[nodiscard]] bool empty() const { return families_.empty(); }
  // Calls the families whose turn it is, or all of them. `pass` is the work of one pass over the problem.
  // Returns whether any was left out.
  bool separate(const RelaxationView& lp, bool all, double pass, CutPool& pool, WorkBudget& budget);
  // After the cuts from `first_new` on were added and the relaxation was solved.
  void judge(const ActiveCuts& active, int first_new);

 private:
  struct Family {
    std::unique_ptr<Separator> separator;
    std::string_view name;
    double passes = 1.0;
    int failures = 0;  // calls in a row after which none of its cuts came to bind
    int pause = 0;     // rounds until the next call
    bool was_called = false;
  };
  std::vector<Family> families_;
  Lanes lanes_;
  CutAudit audit_;
};

}  // namespace bough::engine
