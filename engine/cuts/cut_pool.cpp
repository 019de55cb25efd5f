#include "cuts/cut_pool.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace bough::engine {
namespace {

constexpr double kSameDirection = 1e-9;
constexpr double kLeastEfficacy = 1e-5;
// A cut's score is its efficacy, in which columns that rest on a bound count for this little, divided by this
// power of its length.
constexpr double kRestingShare = 0.01;
constexpr double kLengthPenalty = 0.25;
constexpr double kLeastRelativeScore = 0.05;
constexpr double kGreatestCosine = 0.85;

// A hash of the columns and signs.
std::uint64_t pattern_of(const Cut& cut) {
  constexpr std::uint64_t kMultiplier = 0x9e3779b97f4a7c15U;
  std::uint64_t hash = 0;
  for (int k = 0; k < cut.length(); ++k) {
    hash = (hash + 2 * static_cast<std::uint64_t>(cut.index[k]) + (cut.value[k] > 0.0 ? 2 : 1)) * kMultiplier;
  }
  return hash;
}

bool are_parallel(const Cut& a, double a_norm, const Cut& b, double b_norm) {
  return a.index == b.index &&
         std::equal(a.value.begin(), a.value.end(), b.value.begin(),
                    [&](double u, double v) { return std::abs(u / a_norm - v / b_norm) <= kSameDirection; });
}

}  // namespace

void CutPool::add(Cut cut, int source) {
  double squares = 0.0;
  for (const double a : cut.value) squares += a * a;
  const std::uint64_t pattern = pattern_of(cut);
  Entry entry{{std::move(cut), source}, pattern, std::sqrt(squares)};
  const auto matches = by_pattern_.equal_range(pattern);
  for (auto match = matches.first; match != matches.second; ++match) {
    Entry& known = entries_[match->second];
    if (!are_parallel(known.pooled.cut, known.norm, entry.pooled.cut, entry.norm)) continue;
    known.pooled.age = 0;
    if (entry.pooled.cut.upper / entry.norm < known.pooled.cut.upper / known.norm - kSameDirection)
      known = std::move(entry);
    return;
  }
  by_pattern_.emplace(pattern, size());
  entries_.push_back(std::move(entry));
}

std::vector<CutPool::Candidate> CutPool::rank(const RelaxationView& lp, int longest, WorkBudget& budget) {
  std::vector<Candidate> candidates;
  for (int e = 0; e < size(); ++e) {
    const Cut& cut = entries_[e].pooled.cut;
    budget.charge(cut.length());
    const double violation = cut.violation(lp.point());
    if (violation <= kLeastEfficacy * entries_[e].norm || cut.length() > longest) continue;
    entries_[e].pooled.violation = violation;
    // A column at the bound where its term is least cannot help the point to escape the cut.
    double squares = 0.0;
    for (int k = 0; k < cut.length(); ++k) {
      const Variable& column = lp[cut.index[k]];
      const double a = cut.value[k];
      if ((a > 0.0 ? column.value - column.lower : column.upper - column.value) <= kAtBound) continue;
      squares += a * a;
    }
    budget.charge(2 * cut.length());
    const double norm = std::sqrt(squares + kRestingShare * entries_[e].norm * entries_[e].norm);
    candidates.push_back({violation / norm / std::pow(cut.length(), kLengthPenalty), e});
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.score > b.score; });
  return candidates;
}

// The greatest cosine between this cut and one that is chosen.
double CutPool::parallelism(const Entry& entry, int chosen, WorkBudget& budget) {
  const Cut& cut = entry.pooled.cut;
  products_.assign(chosen, 0.0);
  std::int64_t work = cut.length() + chosen / 4;
  for (int k = 0; k < cut.length(); ++k) {
    for (int link = last_link_[cut.index[k]]; link >= 0; link = links_[link].previous) {
      products_[links_[link].chosen] += links_[link].value * cut.value[k];
      ++work;
    }
  }
  budget.charge(work);
  return chosen == 0 ? 0.0 : *std::max_element(products_.begin(), products_.end()) / entry.norm;
}

std::vector<PooledCut> CutPool::select(const RelaxationView& lp, const SelectionLimits& limits,
                                       WorkBudget& budget) {
  const std::vector<Candidate> candidates = rank(lp, limits.longest, budget);
  std::vector<PooledCut> chosen;
  links_.clear();
  last_link_.assign(lp.columns(), -1);
  for (const Candidate& candidate : candidates) {
    const int count = static_cast<int>(chosen.size());
    if (count >= limits.cuts || std::ssize(links_) >= limits.nonzeros) break;
    if (candidate.score < kLeastRelativeScore * candidates[0].score) break;
    Entry& entry = entries_[candidate.entry];
    if (parallelism(entry, count, budget) > kGreatestCosine) continue;
    const Cut& cut = entry.pooled.cut;
    for (int k = 0; k < cut.length(); ++k) {
      links_.push_back({cut.value[k] / entry.norm, count, last_link_[cut.index[k]]});
      last_link_[cut.index[k]] = static_cast<int>(links_.size()) - 1;
    }
    entry.taken = true;
    chosen.push_back(std::move(entry.pooled));
  }
  forget_old();
  budget.charge(10 * size());
  return chosen;
}

void CutPool::forget_old() {
  for (Entry& entry : entries_) ++entry.pooled.age;
  std::erase_if(entries_, [&](const Entry& entry) { return entry.taken || entry.pooled.age > oldest_; });
  by_pattern_.clear();
  for (int e = 0; e < size(); ++e) by_pattern_.emplace(entries_[e].pattern, e);
}

}  // namespace bough::engine
