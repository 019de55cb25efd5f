// Sets each binary to both values in turn and propagates. A value that fails fixes the binary; a bound that
// both values imply holds always; a column that both values fix is a function of the binary; and a row that
// one value leaves slack gets a tighter coefficient (Savelsbergh, ORSA Journal on Computing 6, 1994). The
// alternatives of a short covering row are compared in the same way.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "presolve/reductions.h"
#include "presolve/trial_bounds.h"

namespace bough::engine::presolving {
namespace {

// Probing goes on for as long as its findings pay for it, up to a ceiling.
constexpr std::int64_t kWorkPerNonzero = 60;
constexpr std::int64_t kProbesPerFinding = 30;
constexpr std::int64_t kMostWorkPerNonzero = 1000;
constexpr std::int64_t kMostWork = 20'000'000;
constexpr std::int64_t kMostUnearnedWork = 3'000'000;
constexpr std::int64_t kWorkPerChoiceNonzero = 10;
constexpr std::size_t kLongestChoice = 12;
constexpr int kLongestLiftedRow = 50;
constexpr double kLeastLift = 0.01;    // relative to the coefficient
constexpr double kFixedRange = 1e-11;  // a continuous column with less room than this is fixed
constexpr std::size_t kInferencesPerNonzero = 2;

struct Tie {
  int column;
  int binary;
  double at_zero;
  double at_one;
};

// While the literal is true, the row's only side has at least this slack.
struct Lift {
  int row;
  Literal literal;
  double slack;
};

// Works on a snapshot, in its numbering, and hands what it found to the workspace at the end.
class Prober {
 public:
  explicit Prober(Workspace& space)
      : space_(space),
        snapshot_(space.snapshot()),
        problem_(snapshot_.problem),
        bounds_(problem_, snapshot_.row_noise, space.tolerance(), space.budget()),
        at_zero_(2 * static_cast<std::size_t>(problem_.columns()), kInf),
        is_tied_(problem_.columns(), 0),
        is_lifted_(problem_.rows(), 0),
        is_inferred_(space.columns(), 0) {
    for (const Inference& inference : space.inferences()) is_inferred_[inference.literal.column()] = 1;
  }

  void run() {
    Allowance earned = space_.allow(kWorkPerNonzero, kMostUnearnedWork);
    const Allowance most = space_.allow(kMostWorkPerNonzero, kMostWork);
    const std::int64_t start = space_.budget().spent();
    std::int64_t probes = 0;
    for (const int j : order()) {
      if (earned.spent() || most.spent() || space_.finished()) break;
      if (bounds_.range(j) == 0.0 || is_tied_[j] != 0) continue;
      const int findings = probe(j);
      earned.extend(findings * kProbesPerFinding * (space_.budget().spent() - start) / ++probes);
    }
    const Allowance for_choices = space_.allow(kWorkPerChoiceNonzero, kMostUnearnedWork);
    const bool has_wide_columns = has_non_binary();
    for (int i = 0; has_wide_columns && i < problem_.rows() && !for_choices.spent(); ++i) {
      for (const int side : kDirections) {
        if (!space_.finished() && is_choice(i, side)) probe_choice(i, side);
      }
    }
    if (space_.outcome() == PresolveOutcome::reduced) apply();
  }

 private:
  // The binaries that push hardest on their rows come first.
  [[nodiscard]] std::vector<int> order() const {
    std::vector<std::pair<double, int>> scored;
    for (int j = 0; j < problem_.columns(); ++j) {
      if (!problem_.is_binary(j)) continue;
      const double down = bounds_.pressure(code_of(j, 1));
      const double up = bounds_.pressure(code_of(j, -1));
      if (down + up > 0.0) scored.emplace_back(-(down + up + 4.0 * std::min(down, up)), j);
    }
    std::sort(scored.begin(), scored.end());
    std::vector<int> columns;
    columns.reserve(scored.size());
    for (const auto& entry : scored) columns.push_back(entry.second);
    return columns;
  }

  bool assume(Literal literal) {
    return bounds_.tighten(code_of(literal.column(), literal.value() ? -1 : 1), literal.value() ? -1.0 : 0.0);
  }

  int settle(Literal literal) {
    bounds_.undo();
    if (!assume(literal)) space_.conclude(PresolveOutcome::infeasible);
    const auto findings = static_cast<int>(bounds_.changes().size());
    bounds_.keep();
    return findings;
  }

  // Returns how many columns it fixed or tied.
  int probe(int j) {
    const Literal zero = Literal::of(j, false);
    if (!assume(zero)) return settle(zero.negated());
    learn_from(zero);
    changed_at_zero_.clear();
    for (const TrialBounds::Change& change : bounds_.changes()) {
      if (at_zero_[change.code] == kInf) changed_at_zero_.push_back(change.code);
      at_zero_[change.code] = bounds_.limit(change.code);
    }
    bounds_.undo();

    int findings = 0;
    if (assume(zero.negated())) {
      learn_from(zero.negated());
      findings = compare_branches(j);
    } else {
      findings = settle(zero);
    }
    for (const int code : changed_at_zero_) at_zero_[code] = kInf;
    return findings;
  }

  // Called with the binary at one.
  int compare_branches(int binary) {
    struct AtOne {
      int code;
      double limit;
      double opposite;
    };
    std::vector<AtOne> at_one;
    for (const int code : changed_at_zero_) {
      const int j = line_of(code);
      if (j != binary && bounds_.is_changed(j))
        at_one.push_back({code, bounds_.limit(code), bounds_.limit(code ^ 1)});
    }
    bounds_.undo();
    const auto at_zero = [&](int code) { return std::min(at_zero_[code], bounds_.limit(code)); };
    int findings = 0;
    for (const auto& [code, limit, opposite] : at_one) {
      const int j = line_of(code);
      const bool fixed = limit + opposite <= kFixedRange && at_zero(code) + at_zero(code ^ 1) <= kFixedRange;
      if (fixed && is_tied_[j] == 0 && space_.column(snapshot_.original_column[j]).is_plain()) {
        is_tied_[j] = 1;
        ties_.push_back({j, binary, direction_of(code) * at_zero(code), direction_of(code) * limit});
        ++findings;
      }
    }
    for (const AtOne& bound : at_one) impose(bound.code, std::max(bound.limit, at_zero_[bound.code]));
    bounds_.keep();
    return findings;
  }

  [[nodiscard]] bool has_non_binary() const {
    for (int j = 0; j < problem_.columns(); ++j) {
      if (!problem_.is_binary(j)) return true;
    }
    return false;
  }

  // Whether the side asks just that one of a few binaries takes the value that eases it.
  [[nodiscard]] bool is_choice(int i, int side) const {
    const Row& row = space_.row(snapshot_.original_row[i]);
    const auto columns = problem_.by_row.indices(i);
    return columns.size() >= 2 && columns.size() <= kLongestChoice && row.has(side) &&
           row.excess(side) > space_.tolerance() + row.error(side) && row.excess(side) <= row.largest &&
           std::all_of(columns.begin(), columns.end(), [&](int j) { return problem_.is_binary(j); });
  }

  // A bound that every alternative implies holds always.
  void probe_choice(int i, int side) {
    std::vector<std::pair<int, double>> common;
    bool first = true;
    for (int k = problem_.by_row.start[i]; k < problem_.by_row.start[i + 1]; ++k) {
      if (assume(Literal::of(problem_.by_row.index[k], sign_of(problem_.by_row.value[k]) != side))) {
        if (first) {
          for (const TrialBounds::Change& change : bounds_.changes()) common.emplace_back(change.code, -kInf);
        }
        first = false;
        for (auto& [code, limit] : common) limit = std::max(limit, bounds_.limit(code));
      }
      bounds_.undo();
      std::erase_if(common, [&](const auto& entry) { return entry.second >= bounds_.limit(entry.first); });
      if (!first && common.empty()) return;
    }
    for (const auto& [code, limit] : common) impose(code, limit);
    bounds_.keep();
  }

  // For a limit that holds at every feasible point.
  void impose(int code, double limit) {
    if (space_.outcome() != PresolveOutcome::reduced || limit >= bounds_.limit(code)) return;
    if (!bounds_.tighten(code, limit)) space_.conclude(PresolveOutcome::infeasible);
  }

  void learn_from(Literal literal) {
    if (bounds_.changes().size() < 2) return;
    for (int k = problem_.by_column.start[literal.column()];
         k < problem_.by_column.start[literal.column() + 1]; ++k) {
      try_lift(problem_.by_column.index[k], problem_.by_column.value[k], literal);
    }
    const int binary = snapshot_.original_column[literal.column()];
    std::vector<Inference>& inferences = space_.inferences();
    if (is_inferred_[binary] != 0 || inferences.size() > kInferencesPerNonzero * problem_.by_row.nonzeros())
      return;
    for (const TrialBounds::Change& change : bounds_.changes()) {
      if (change.is_evident || change.limit != bounds_.limit(change.code)) continue;
      const int direction = direction_of(change.code);
      inferences.push_back(
          {Literal::of(binary, literal.value()),
           {snapshot_.original_column[line_of(change.code)], direction > 0, direction * change.limit}});
    }
  }

  void try_lift(int i, double coefficient, Literal literal) {
    if (is_lifted_[i] != 0 || problem_.by_row.length(i) > kLongestLiftedRow) return;
    const Row& row = space_.row(snapshot_.original_row[i]);
    const int side = row.only_side();
    if (side == 0) return;
    space_.budget().charge(problem_.by_row.length(i));
    Extreme most;
    for (int k = problem_.by_row.start[i]; k < problem_.by_row.start[i + 1]; ++k) {
      const double value = problem_.by_row.value[k];
      most.add(std::abs(value), bounds_.limit(code_of(problem_.by_row.index[k], sign_of(value) * side)), 1);
    }
    const double slack = tidied(-most.plus(-row.limit(side)));
    const double size = std::abs(coefficient);
    if (slack < std::max(kLeastLift * size, kFirmCoefficient) || slack > std::max(row.largest, size)) return;
    // A coefficient that nearly vanishes would be mostly error.
    const bool shrinks = (sign_of(coefficient) == side) != literal.value();
    if (shrinks && slack != size && std::abs(size - slack) < kFirmCoefficient) return;
    is_lifted_[i] = 1;
    lifts_.push_back({i, literal, slack});
  }

  void apply() {
    const std::vector<int>& original = snapshot_.original_column;
    int& count = space_.counts().probing;
    for (const auto& [row, literal, slack] : lifts_) {
      if (bounds_.range(literal.column()) == 0.0) continue;
      const int i = snapshot_.original_row[row];
      const int side = space_.row(i).only_side();
      const int position = space_.find(i, original[literal.column()]);
      const double change = side * (literal.value() ? slack : -slack);
      space_.set_coefficient(i, position, space_.matrix().row(i)[position].value + change);
      if (!literal.value()) space_.shift_sides(i, change);
      ++count;
    }
    for (int code = 0; code < 2 * problem_.columns(); ++code) {
      const int j = line_of(code);
      if (space_.column(original[j]).alive &&
          space_.offer_limit(original[j], direction_of(code), bounds_.limit(code))) {
        ++count;
      }
    }
    for (const Tie& tie : ties_) {
      const int j = original[tie.column];
      if (space_.outcome() != PresolveOutcome::reduced) return;
      if (!space_.column(original[tie.binary]).alive) continue;
      if (!space_.is_safe_value(j, std::max(std::abs(tie.at_zero), std::abs(tie.at_one)))) continue;
      if (tie.at_zero != tie.at_one && std::abs(tie.at_zero - tie.at_one) < kFirmCoefficient) continue;
      space_.tie_to_binary(j, original[tie.binary], tie.at_zero, tie.at_one);
      ++count;
    }
  }

  Workspace& space_;
  Snapshot snapshot_;
  const Problem& problem_;
  TrialBounds bounds_;
  std::vector<double> at_zero_;  // by column and direction; infinite where the value zero changed nothing
  std::vector<int> changed_at_zero_;
  std::vector<std::uint8_t> is_tied_;
  std::vector<std::uint8_t> is_lifted_;
  std::vector<std::uint8_t> is_inferred_;  // by the workspace's column: an earlier pass kept its inferences
  std::vector<Tie> ties_;
  std::vector<Lift> lifts_;
};

}  // namespace

void probe(Workspace& space) {
  for (int j = 0; j < space.columns(); ++j) {
    if (space.column(j).alive && space.column(j).is_binary()) {
      Prober(space).run();
      return;
    }
  }
}

}  // namespace bough::engine::presolving
