// Sets each binary to both values in turn and propagates. A value that fails fixes the binary; a bound that
// both values imply holds always; a column that both values fix is a function of the binary; and a row that
// one value leaves slack gets a tighter coefficient (Savelsbergh, ORSA Journal on Computing 6, 1994). The
// alternatives of a short covering row are compared in the same way. Threads take the binaries in turn, and
// learn of each other's findings only in the next pass.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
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
constexpr int kMostProbingLanes = 8;  // each has its own copy of the matrix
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

// Probes a share of the binaries of a snapshot, in its numbering. It only reads the workspace, until the
// apply functions hand over what it found.
class Prober {
 public:
  Prober(const Workspace& space, const Snapshot& snapshot, std::span<const std::uint8_t> is_inferred,
         WorkBudget budget)
      : space_(space),
        snapshot_(snapshot),
        problem_(snapshot.problem),
        is_inferred_(is_inferred),
        budget_(std::move(budget)),
        bounds_(problem_, snapshot.row_noise, space.tolerance(), budget_),
        at_zero_(2 * static_cast<std::size_t>(problem_.columns()), kInf),
        is_tied_(problem_.columns(), 0),
        is_lifted_(problem_.rows(), 0) {}

  void run(int lane, int lanes) {
    const auto allow = [&](std::int64_t per_nonzero, std::int64_t most) {
      return Allowance(budget_, space_.work_for(per_nonzero, most) / lanes);
    };
    Allowance earned = allow(kWorkPerNonzero, kMostUnearnedWork);
    const Allowance most = allow(kMostWorkPerNonzero, kMostWork);
    most_inferences_ = kInferencesPerNonzero * problem_.by_row.nonzeros() / lanes;
    const std::int64_t start = budget_.spent();
    std::int64_t probes = 0;
    const std::vector<int> columns = order();
    for (std::size_t k = lane; k < columns.size(); k += lanes) {
      if (earned.spent() || most.spent() || is_infeasible_) break;
      const int j = columns[k];
      if (bounds_.range(j) == 0.0 || is_tied_[j] != 0) continue;
      const int findings = probe(j);
      earned.extend(findings * kProbesPerFinding * (budget_.spent() - start) / ++probes);
    }
    const Allowance for_choices = allow(kWorkPerChoiceNonzero, kMostUnearnedWork);
    const bool has_wide_columns = has_non_binary();
    for (int i = lane; has_wide_columns && i < problem_.rows() && !for_choices.spent(); i += lanes) {
      for (const int side : kDirections) {
        if (!is_infeasible_ && is_choice(i, side)) probe_choice(i, side);
      }
    }
  }

  [[nodiscard]] bool is_infeasible() const { return is_infeasible_; }
  [[nodiscard]] std::int64_t work() const { return budget_.spent(); }

  // Before any other change to the workspace. A row is lifted once, whichever lane asks.
  void apply_lifts(Workspace& space, std::vector<std::uint8_t>& was_lifted) const {
    for (const auto& [row, literal, slack] : lifts_) {
      if (bounds_.range(literal.column()) == 0.0 || std::exchange(was_lifted[row], 1) != 0) continue;
      const int i = snapshot_.original_row[row];
      const int side = space.row(i).only_side();
      const int position = space.find(i, snapshot_.original_column[literal.column()]);
      const double change = side * (literal.value() ? slack : -slack);
      space.set_coefficient(i, position, space.matrix().row(i)[position].value + change);
      if (!literal.value()) space.shift_sides(i, change);
      ++space.counts().probing;
    }
  }

  void apply_bounds(Workspace& space) const {
    space.inferences().insert(space.inferences().end(), inferences_.begin(), inferences_.end());
    for (int code = 0; code < 2 * problem_.columns(); ++code) {
      const int j = snapshot_.original_column[line_of(code)];
      if (space.column(j).alive && space.offer_limit(j, direction_of(code), bounds_.limit(code)))
        ++space.counts().probing;
    }
  }

  void apply_ties(Workspace& space) const {
    for (const Tie& tie : ties_) {
      const int j = snapshot_.original_column[tie.column];
      const int binary = snapshot_.original_column[tie.binary];
      if (space.outcome() != PresolveOutcome::reduced) return;
      if (!space.column(binary).alive || !space.column(j).alive) continue;
      if (!space.is_safe_value(j, std::max(std::abs(tie.at_zero), std::abs(tie.at_one)))) continue;
      if (tie.at_zero != tie.at_one && std::abs(tie.at_zero - tie.at_one) < kFirmCoefficient) continue;
      space.tie_to_binary(j, binary, tie.at_zero, tie.at_one);
      ++space.counts().probing;
    }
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
    if (!assume(literal)) is_infeasible_ = true;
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
    if (is_infeasible_ || limit >= bounds_.limit(code)) return;
    if (!bounds_.tighten(code, limit)) is_infeasible_ = true;
  }

  void learn_from(Literal literal) {
    if (bounds_.changes().size() < 2) return;
    for (int k = problem_.by_column.start[literal.column()];
         k < problem_.by_column.start[literal.column() + 1]; ++k) {
      try_lift(problem_.by_column.index[k], problem_.by_column.value[k], literal);
    }
    const int binary = snapshot_.original_column[literal.column()];
    if (is_inferred_[binary] != 0 || inferences_.size() > most_inferences_) return;
    for (const TrialBounds::Change& change : bounds_.changes()) {
      if (change.is_evident || change.limit != bounds_.limit(change.code)) continue;
      const int direction = direction_of(change.code);
      inferences_.push_back(
          {Literal::of(binary, literal.value()),
           {snapshot_.original_column[line_of(change.code)], direction > 0, direction * change.limit}});
    }
  }

  void try_lift(int i, double coefficient, Literal literal) {
    if (is_lifted_[i] != 0 || problem_.by_row.length(i) > kLongestLiftedRow) return;
    const Row& row = space_.row(snapshot_.original_row[i]);
    const int side = row.only_side();
    if (side == 0) return;
    budget_.charge(problem_.by_row.length(i));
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

  const Workspace& space_;
  const Snapshot& snapshot_;
  const Problem& problem_;
  std::span<const std::uint8_t>
      is_inferred_;  // by the workspace's column: an earlier pass kept its inferences
  WorkBudget budget_;
  TrialBounds bounds_;
  std::vector<double> at_zero_;  // by column and direction; infinite where the value zero changed nothing
  std::vector<int> changed_at_zero_;
  std::vector<std::uint8_t> is_tied_;
  std::vector<std::uint8_t> is_lifted_;
  std::vector<Tie> ties_;
  std::vector<Lift> lifts_;
  std::vector<Inference> inferences_;
  std::size_t most_inferences_ = 0;
  bool is_infeasible_ = false;
};

}  // namespace

void probe(Workspace& space, const Lanes& lanes) {
  int binaries = 0;
  for (int j = 0; j < space.columns(); ++j)
    binaries += static_cast<int>(space.column(j).alive && space.column(j).is_binary());
  if (binaries == 0) return;
  const Snapshot snapshot = space.snapshot();
  if (space.budget().is_stopped()) return;
  std::vector<std::uint8_t> is_inferred(space.columns(), 0);
  for (const Inference& inference : space.inferences()) is_inferred[inference.literal.column()] = 1;

  const int count =
      std::clamp(binaries / space.settings().binaries_per_lane, 1, std::min(lanes.width, kMostProbingLanes));
  std::vector<std::unique_ptr<Prober>> probers(count);
  const WorkBudget share = space.budget().share(space.budget().remaining() / count);
  lanes.for_each(count, [&](int lane) {
    probers[lane] = std::make_unique<Prober>(space, snapshot, is_inferred, share);
    probers[lane]->run(lane, count);
  });
  for (const std::unique_ptr<Prober>& prober : probers) {
    space.budget().charge(prober->work());
    if (prober->is_infeasible()) space.conclude(PresolveOutcome::infeasible);
  }
  if (space.outcome() != PresolveOutcome::reduced) return;
  std::vector<std::uint8_t> was_lifted(snapshot.problem.rows(), 0);
  for (const std::unique_ptr<Prober>& prober : probers) prober->apply_lifts(space, was_lifted);
  for (const std::unique_ptr<Prober>& prober : probers) prober->apply_bounds(space);
  for (const std::unique_ptr<Prober>& prober : probers) prober->apply_ties(space);
}

}  // namespace bough::engine::presolving
