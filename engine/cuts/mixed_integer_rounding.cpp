#include "cuts/mixed_integer_rounding.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace bough::engine {
namespace {

constexpr int kMostDivisors = 8;
constexpr int kMostComplements = 12;
// The remainder of the side must keep this share of the divisor away from both ends.
constexpr double kLeastRemainder = 1e-4;
// And this many times the base row's tolerance.
constexpr double kToleranceMargin = 10.0;
constexpr double kLargestQuotient = 1e7;
constexpr double kLeastEfficacy = 1e-5;
// A change must improve the efficacy by this factor.
constexpr double kClearlyBetter = 1.0001;
// A cut that the point satisfies by this much, on the scale of Gomory's cut, is not worth improving.
constexpr double kHopeless = 0.5;
constexpr int kSubstitutionWork = 5;

class RoundingFunction {
 public:
  RoundingFunction(double side, double divisor)
      : divisor_(divisor),
        inverse_(1.0 / divisor),
        remainder_(side - divisor * round_down(side * inverse_)) {}

  [[nodiscard]] double remainder() const { return remainder_; }
  [[nodiscard]] double rise() const { return divisor_ - remainder_; }
  [[nodiscard]] double operator()(double a) const {
    const double quotient = round_down(a * inverse_);
    return rise() * quotient + std::max(0.0, a - quotient * divisor_ - remainder_);
  }

 private:
  // std::floor is a library call on a processor that is not known to have SSE4.
  static double round_down(double value) {
    constexpr double kAllWhole = 0x1.0p52;
    if (!(std::abs(value) < kAllWhole)) return value;
    const auto truncated = static_cast<double>(static_cast<std::int64_t>(value));
    return truncated - static_cast<double>(truncated > value);
  }

  double divisor_;
  double inverse_;
  double remainder_;
};

// The coefficient of a term in the cut less a multiple of the base row, which is an equation.
double shifted(double rounded, double a, double multiple) {
  const double coefficient = rounded - multiple * a;
  return std::abs(coefficient) <= kCancellation * std::abs(a) ? 0.0 : coefficient;
}

}  // namespace

bool MixedIntegerRounding::separate(const RelaxationView& lp, const SparseSum& identity, double divisor,
                                    std::vector<Cut>& cuts, WorkBudget& budget) {
  bool found = false;
  for (const double sign : {1.0, -1.0}) {
    budget.charge(kSubstitutionWork * std::ssize(identity.listed()));
    if (!base_.substitute(lp, identity, sign) || base_.moving() == 0) break;
    work_ = 0;
    summarise_continuous();
    const double best = best_divisor(divisor);
    budget.charge(work_);
    if (best == 0.0) break;
    found = emit(lp, best, cuts, budget) || found;
    if (!base_.had_ties()) break;
  }
  return found;
}

void MixedIntegerRounding::summarise_continuous() {
  negative_activity_ = positive_activity_ = negative_squares_ = positive_squares_ = 0.0;
  for (const Term& term : base_.continuous()) {
    const double a = term.coefficient;
    (a < 0.0 ? negative_squares_ : positive_squares_) += term.weight * a * a;
    (a < 0.0 ? negative_activity_ : positive_activity_) += a * term.distance;
  }
}

// Leaves the base row complemented to suit. Returns 0 if no divisor gives a violated cut.
double MixedIntegerRounding::best_divisor(double suggested) {
  const std::span<const Term> moving = base_.integers().first(base_.moving());
  divisors_.clear();
  if (suggested > 0.0) divisors_.push_back(suggested);
  double largest = 0.0;
  for (const Term& term : moving) {
    const double a = std::abs(term.coefficient);
    largest = std::max(largest, a);
    const auto same = [&](double divisor) { return std::abs(divisor - a) <= kAtBound * a; };
    if (std::ssize(divisors_) < kMostDivisors && std::none_of(divisors_.begin(), divisors_.end(), same)) {
      divisors_.push_back(a);
    }
  }
  // A cut is violated only if the continuous terms add up to less than the divisor.
  if (positive_activity_ - negative_activity_ >= std::max(largest, suggested)) return 0.0;
  for (const Term& term : base_.integers()) largest = std::max(largest, std::abs(term.coefficient));
  divisors_.push_back(2.0 * largest);

  double best = 0.0;
  double best_efficacy = -kInf;
  const auto improves = [&](double divisor) {
    const double value = efficacy(divisor);
    if (value <= (best_efficacy > 0.0 ? best_efficacy * kClearlyBetter : best_efficacy)) return false;
    best = divisor;
    best_efficacy = value;
    return true;
  };
  for (const double divisor : divisors_) improves(divisor);
  if (best == 0.0 || best_efficacy <= -kHopeless) return 0.0;
  const double whole = best;
  for (const double parts : {2.0, 4.0, 8.0}) improves(whole / parts);
  for (int k = 0; k < std::min(base_.moving(), kMostComplements); ++k) {
    if (moving[k].range > kLargestQuotient) continue;
    base_.complement(k);
    if (!improves(best)) base_.complement(k);
  }
  return best_efficacy > kLeastEfficacy ? best : 0.0;
}

// Negative if the cut is not violated, and minus infinity if it is not safe.
double MixedIntegerRounding::efficacy(double divisor) {
  if (std::abs(base_.side()) > kLargestQuotient * divisor) return -kInf;
  const RoundingFunction g(base_.side(), divisor);
  const double margin =
      std::max(kLeastRemainder * divisor, kToleranceMargin * (base_.tolerance() + base_.error()));
  if (g.remainder() < margin || g.rise() < margin) return -kInf;

  double violation = negative_activity_ - g(base_.side());
  work_ += 2 * base_.moving();
  for (const Term& term : base_.integers().first(base_.moving())) {
    if (term.origin == Origin::free) {
      const double quotient = term.coefficient / divisor;
      if (std::abs(quotient - std::rint(quotient)) > kCancellation * std::abs(quotient)) return -kInf;
    }
    violation += g(term.coefficient) * term.distance;
  }
  if (violation <= 0.0) return violation * divisor / (g.remainder() * g.rise());

  // The norm is taken within the hyperplane of the base row, where all its multiples are zero. Integers
  // that rest on a bound are left out: they are most of a long row, and say little about the depth of the
  // cut.
  work_ += 2 * base_.moving();
  double cut_cut = negative_squares_;
  double cut_base = negative_squares_;
  double base_base = negative_squares_ + positive_squares_;
  for (const Term& term : base_.integers().first(base_.moving())) {
    const double a = term.coefficient;
    const double rounded = g(a);
    cut_cut += term.weight * rounded * rounded;
    cut_base += term.weight * rounded * a;
    base_base += term.weight * a * a;
  }
  const double squares = std::max(cut_cut - cut_base * cut_base / base_base, kCancellation * base_base);
  return violation / std::sqrt(squares);
}

// Three multiples of the base row each clear a class of terms: none, the positive continuous ones; one, the
// negative ones; and Gomory's, the integer terms that the divisor divides.
double MixedIntegerRounding::sparsest_multiple(const RelaxationView& lp, double divisor) const {
  const RoundingFunction g(base_.side(), divisor);
  const std::array multiples{0.0, 1.0, g.rise() / divisor};
  std::array<int, 3> lengths{};
  const auto count = [&](const Term& term, double rounded) {
    const int length = term.variable < lp.columns() ? 1 : lp.row(term.variable - lp.columns()).length();
    for (std::size_t k = 0; k < multiples.size(); ++k) {
      if (shifted(rounded, term.coefficient, multiples[k]) != 0.0) lengths[k] += length;
    }
  };
  for (const Term& term : base_.integers()) count(term, g(term.coefficient));
  for (const Term& term : base_.continuous()) count(term, std::min(term.coefficient, 0.0));
  return multiples[std::min_element(lengths.begin(), lengths.end()) - lengths.begin()];
}

bool MixedIntegerRounding::emit(const RelaxationView& lp, double divisor, std::vector<Cut>& cuts,
                                WorkBudget& budget) {
  const RoundingFunction g(base_.side(), divisor);
  const double multiple = sparsest_multiple(lp, divisor);
  builder_.start(lp, g(base_.side()));
  builder_.add_constant(multiple * base_.side());
  builder_.add_constant(-base_.error());
  const auto add = [&](const Term& term, double rounded) {
    const double coefficient = shifted(rounded, term.coefficient, multiple);
    if (coefficient != 0.0) base_.add_to(builder_, term, coefficient);
  };
  for (const Term& term : base_.integers()) add(term, g(term.coefficient));
  for (const Term& term : base_.continuous()) add(term, std::min(term.coefficient, 0.0));
  budget.charge(kSubstitutionWork * (std::ssize(base_.integers()) + std::ssize(base_.continuous())));
  return builder_.finish(cuts, budget);
}

}  // namespace bough::engine
