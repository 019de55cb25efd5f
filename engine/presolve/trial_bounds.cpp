#include "presolve/trial_bounds.h"

#include <algorithm>
#include <cmath>

namespace bough::engine::presolving {
namespace {

// So that a chain of ever smaller steps ends.
constexpr int kMostChanges = 8;
constexpr double kLeastGain = 0.05;
constexpr double kRoundingSlack = 1e-5;
constexpr std::int64_t kWorkPerUse = 3;  // updating a constraint, and taking that back

bool is_finite_term(double size, double limit) { return std::abs(size * limit) <= kLargeTerm; }

}  // namespace

TrialBounds::TrialBounds(const Problem& problem, std::span<const double> row_noise, double tolerance,
                         WorkBudget& budget)
    : tolerance_(tolerance),
      budget_(budget),
      is_integer_(problem.is_integer),
      times_changed_(problem.columns(), 0) {
  for (int j = 0; j < problem.columns(); ++j) {
    limit_.push_back(problem.upper[j]);
    limit_.push_back(-problem.lower[j]);
  }
  terms_.reserve(2 * static_cast<std::size_t>(problem.by_row.nonzeros()));
  for (int i = 0; i < problem.rows(); ++i) {
    if (problem.row_upper[i] < kInf) add_constraint(problem, i, 1, problem.row_upper[i], row_noise[i]);
    if (problem.row_lower[i] > -kInf) add_constraint(problem, i, -1, -problem.row_lower[i], row_noise[i]);
  }
  index_uses();
  budget_.charge(2 * static_cast<std::int64_t>(terms_.size()));
}

void TrialBounds::add_constraint(const Problem& problem, int i, int side, double limit, double noise) {
  Constraint constraint{limit, std::abs(limit) + noise / kCancellation};
  for (int k = problem.by_row.start[i]; k < problem.by_row.start[i + 1]; ++k) {
    const int j = problem.by_row.index[k];
    const double size = std::abs(problem.by_row.value[k]);
    const int code = code_of(j, sign_of(problem.by_row.value[k]) * side);
    const bool finite = is_finite_term(size, limit_[code ^ 1]);
    terms_.push_back({code, size, finite ? size * range(j) : kInf});
    constraint.widest = std::max(constraint.widest, terms_.back().span);
    if (finite) {
      constraint.room += size * limit_[code ^ 1];
      constraint.magnitude += std::abs(size * limit_[code ^ 1]);
    } else {
      ++constraint.infinite;
    }
  }
  const auto wider = [](const Term& a, const Term& b) {
    return a.span != b.span ? a.span > b.span : a.code < b.code;
  };
  const auto first = terms_.begin() + term_start_.back();
  if (!std::is_sorted(first, terms_.end(), wider)) std::sort(first, terms_.end(), wider);
  term_start_.push_back(static_cast<int>(terms_.size()));
  constraints_.push_back(constraint);
}

void TrialBounds::index_uses() {
  use_start_.assign(limit_.size() + 1, 0);
  for (const Term& term : terms_) ++use_start_[(term.code ^ 1) + 1];
  for (std::size_t code = 0; code < limit_.size(); ++code) use_start_[code + 1] += use_start_[code];
  std::vector<int> next = use_start_;
  uses_.resize(terms_.size());
  for (int number = 0; number < static_cast<int>(constraints_.size()); ++number) {
    for (int k = term_start_[number]; k < term_start_[number + 1]; ++k) {
      uses_[next[terms_[k].code ^ 1]++] = {number, terms_[k].size};
    }
  }
}

double TrialBounds::pressure(int code) const {
  double sum = 0.0;
  for (int k = use_start_[code]; k < use_start_[code + 1]; ++k) {
    const Constraint& constraint = constraints_[uses_[k].constraint];
    if (constraint.infinite <= 1 && constraint.room - uses_[k].size < constraint.widest) sum += 1.0;
  }
  return sum;
}

bool TrialBounds::set(int code, double limit, bool is_evident) {
  const double previous = limit_[code];
  const bool first = changes_.empty();
  changes_.push_back({code, is_evident, limit, previous});
  limit_[code] = limit;
  std::uint8_t& times = times_changed_[line_of(code)];
  if (times < kMostChanges) ++times;
  budget_.charge(kWorkPerUse * (use_start_[code + 1] - use_start_[code] + 1));
  for (int k = use_start_[code]; k < use_start_[code + 1]; ++k) {
    const auto [number, size] = uses_[k];
    Constraint& constraint = constraints_[number];
    if (!constraint.saved) saved_.emplace_back(number, constraint);
    constraint.saved = true;
    constraint.first_hand = constraint.first_hand || first;
    if (is_finite_term(size, previous)) {
      constraint.room -= size * previous;
    } else {
      --constraint.infinite;
    }
    if (is_finite_term(size, limit)) {
      constraint.room += size * limit;
      constraint.magnitude += std::abs(size * limit);
    } else {
      ++constraint.infinite;
    }
    if (constraint.infinite > 1) continue;
    if (constraint.infinite == 0) {
      if (constraint.room < -(tolerance_ + kNoise * constraint.magnitude)) return false;
      if (constraint.room >= constraint.widest) continue;
    }
    if (!constraint.queued) queue_.push_back(number);
    constraint.queued = true;
  }
  return true;
}

bool TrialBounds::is_worthwhile(int code, double limit) const {
  const double gain = limit_[code] - limit;
  const double range = limit + limit_[code ^ 1];
  if (!(gain > 0.0) || std::abs(limit) > kLargeTerm) return false;
  if (range <= kNegligible) return gain > kNegligible;
  if (times_changed_[line_of(code)] >= kMostChanges) return false;
  if (is_integer_[line_of(code)] != 0) return true;
  return gain > std::max(kFirmCoefficient, kLeastGain * std::min(range, std::max(1.0, std::abs(limit))));
}

// The limits that a constraint tightens are not those that its own room counts on.
bool TrialBounds::propagate(int number) {
  const Constraint constraint = constraints_[number];
  if (constraint.infinite > 1) return true;
  const double room = constraint.room + kCancellation * constraint.magnitude;
  const bool is_pair = term_start_[number + 1] - term_start_[number] == 2;
  int k = term_start_[number];
  for (; k < term_start_[number + 1]; ++k) {
    const auto [code, size, span] = terms_[k];
    const double opposite = limit_[code ^ 1];
    double limit = 0.0;
    if (constraint.infinite == 0) {
      if (span <= room) break;
      if (size * (limit_[code] + opposite) <= std::max(room, 0.0)) continue;
      limit = room / size - opposite;
    } else {
      if (is_finite_term(size, opposite)) continue;
      limit = room / size;
    }
    if (size < kTinyCoefficient) continue;
    const bool integer = is_integer_[line_of(code)] != 0;
    limit = integer ? std::floor(limit + kRoundingSlack + (tolerance_ + kNoise * constraint.magnitude) / size)
                    : tidied(limit);
    limit = std::max(limit, -opposite);
    const bool is_evident = constraint.first_hand && (is_pair || (integer && span == size));
    if (is_worthwhile(code, limit) && !set(code, limit, is_evident)) return false;
  }
  budget_.charge(k - term_start_[number] + 1);
  return true;
}

bool TrialBounds::tighten(int code, double limit) {
  if (limit < -limit_[code ^ 1] - tolerance_) return false;
  bool feasible = set(code, std::max(limit, -limit_[code ^ 1]), true);
  // The queue grows while it is read.
  for (std::size_t next = 0; feasible && next != queue_.size();) {
    const int number = queue_[next++];
    constraints_[number].queued = false;
    feasible = propagate(number);
  }
  queue_.clear();
  return feasible;
}

void TrialBounds::undo() {
  for (std::size_t k = changes_.size(); k > 0; --k) limit_[changes_[k - 1].code] = changes_[k - 1].previous;
  for (const auto& [number, constraint] : saved_) constraints_[number] = constraint;
  forget();
}

void TrialBounds::keep() {
  for (const auto& entry : saved_) {
    Constraint& constraint = constraints_[entry.first];
    constraint.saved = constraint.first_hand = constraint.queued = false;
  }
  forget();
}

void TrialBounds::forget() {
  for (const Change& change : changes_) times_changed_[line_of(change.code)] = 0;
  changes_.clear();
  saved_.clear();
}

}  // namespace bough::engine::presolving
