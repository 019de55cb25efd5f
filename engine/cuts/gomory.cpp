// cuts/gomory.cpp: mixed-integer rounding of the tableau rows of fractional integer variables.
//
// Only the row weights are taken from the factorisation. Any weights give a valid identity, so an inaccurate
// solve can weaken a cut but cannot make it wrong.
//
// Method: Gomory (RAND memorandum 2597, 1960); Balas, Ceria, Cornuéjols and Natraj (Operations Research
// Letters 19, 1996); scaled rows as in Cornuéjols, Li and Vandenbussche (INFORMS Journal on Computing 15,
// 2003).
#include <algorithm>
#include <cmath>

#include "bough/qp/random.h"
#include "cuts/mixed_integer_rounding.h"
#include "cuts/separator.h"

namespace bough::engine {
namespace {

constexpr double kLeastFraction = 1e-3;
// Weights this small beside the largest, each times the norm of its row, are noise from the solve.
constexpr double kNoiseWeight = 1e-11;
constexpr double kRowPriority = 0.5;
constexpr int kMostCandidates = 300;
// A sum of more rows than this, plus a share of all rows, gives a cut too dense to use.
constexpr int kMostRows = 1000;
constexpr double kMostRowsShare = 0.1;

class GomorySeparator final : public Separator {
 public:
  explicit GomorySeparator(std::uint64_t seed) : random_(seed) {}

  std::vector<Cut> separate(const RelaxationView& lp, WorkBudget& budget) override {
    std::vector<Cut> cuts;
    choose_variables(lp);
    qp::Relaxation& relaxation = lp.relaxation();
    for (const Candidate& candidate : candidates_) {
      if (budget.exhausted()) break;
      const std::int64_t before = relaxation.work();
      if (!relaxation.tableau_row(candidate.variable, rows_, weights_)) break;
      budget.charge(relaxation.work() - before);
      if (combine_rows(lp, budget))
        rounding_.separate(lp, identity_, lp[candidate.variable].step, cuts, budget);
    }
    return cuts;
  }

 private:
  struct Candidate {
    double score;
    int variable;
  };

  void choose_variables(const RelaxationView& lp) {
    candidates_.clear();
    const std::span<const qp::State> states = lp.relaxation().states();
    for (int k = 0; k < lp.variables(); ++k) {
      if (lp[k].step == 0.0 || states[k] != qp::State::basic) continue;
      const double steps = lp[k].value / lp[k].step;
      const double fraction = std::abs(steps - std::rint(steps));
      if (fraction < kLeastFraction) continue;
      // Columns go before rows. The random factor varies the choice when the budget does not reach all.
      const double score = fraction * random_.uniform(1.0, 2.0);
      candidates_.push_back({k < lp.columns() ? score : kRowPriority * score, k});
    }
    std::stable_sort(candidates_.begin(), candidates_.end(),
                     [](const Candidate& a, const Candidate& b) { return a.score > b.score; });
    if (std::ssize(candidates_) > kMostCandidates) candidates_.resize(kMostCandidates);
  }

  bool combine_rows(const RelaxationView& lp, WorkBudget& budget) {
    double largest = 0.0;
    const auto size = [&](std::size_t k) { return std::abs(weights_[k]) * lp.activity(rows_[k]).norm; };
    for (std::size_t k = 0; k < rows_.size(); ++k) largest = std::max(largest, size(k));
    budget.charge(std::ssize(rows_));
    if (std::ssize(rows_) > kMostRows + kMostRowsShare * lp.rows()) return false;
    identity_.reset(lp.variables());
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      if (size(k) <= kNoiseWeight * largest) continue;
      lp.add_row(rows_[k], weights_[k], identity_);
      budget.charge(lp.row(rows_[k]).length());
    }
    return true;
  }

  qp::Random random_;
  std::vector<Candidate> candidates_;
  std::vector<int> rows_;
  std::vector<double> weights_;
  SparseSum identity_;
  MixedIntegerRounding rounding_;
};

}  // namespace

std::unique_ptr<Separator> make_gomory_separator(std::uint64_t seed) {
  return std::make_unique<GomorySeparator>(seed);
}

}  // namespace bough::engine
