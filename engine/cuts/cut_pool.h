// cuts/cut_pool.h: the cuts that are known but not in the relaxation, and the choice among them.
//
// Invariant: no two cuts of the pool are parallel.
//
// Method: greedy selection by efficacy and orthogonality (Andreello, Caprara and Fischetti, INFORMS Journal
// on Computing 19, 2007; Achterberg, thesis, TU Berlin, 2007).
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "cuts/cut.h"
#include "cuts/relaxation_view.h"
#include "problem/work_budget.h"

namespace bough::engine {

struct PooledCut {
  Cut cut{};
  int source = 0;           // the caller's mark, such as which separator found it
  int age = 0;              // in the pool: the selections in a row that passed it over
  double violation = 0.0;   // when it was last selected
  bool is_binding = false;  // in the relaxation
};

struct SelectionLimits {
  int cuts = 0;
  std::int64_t nonzeros = 0;
  int longest = 0;
};

class CutPool {
 public:
  // A cut is forgotten once this many selections in a row have passed it over.
  explicit CutPool(int oldest = 5) : oldest_(oldest) {}

  // Of two parallel cuts, the tighter stays.
  void add(Cut cut, int source);
  // Takes out a set of violated cuts that are deep, sparse and unlike each other, the best first. The cuts
  // left behind age, and the oldest are forgotten.
  [[nodiscard]] std::vector<PooledCut> select(const RelaxationView& lp, const SelectionLimits& limits,
                                              WorkBudget& budget);
  [[nodiscard]] int size() const { return static_cast<int>(entries_.size()); }

 private:
  struct Entry {
    PooledCut pooled;
    std::uint64_t pattern = 0;
    double norm = 0.0;
    bool taken = false;
  };
  struct Candidate {
    double score;
    int entry;
  };
  // An element of a chosen cut, scaled to unit norm and linked to the previous one of its column.
  struct Link {
    double value;
    int chosen;
    int previous;
  };

  [[nodiscard]] std::vector<Candidate> rank(const RelaxationView& lp, int longest, WorkBudget& budget);
  [[nodiscard]] double parallelism(const Entry& entry, int chosen, WorkBudget& budget);
  void forget_old();

  int oldest_;
  std::vector<Entry> entries_;
  std::unordered_multimap<std::uint64_t, int> by_pattern_;
  std::vector<Link> links_;
  std::vector<int> last_link_;
  std::vector<double> products_;
};

}  // namespace bough::engine
