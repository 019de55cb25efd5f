// The iterations. What they find is read off and checked in results.cpp.
#include "tableau/dual_method.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "simplex/certificates.h"

namespace bough::qp::tableau {
namespace {

constexpr double kLeastTolerance = 1e-11;
constexpr double kLeastDensity = 0.1;
constexpr double kLeastElement = 1e-9;
constexpr double kLeastPivot = 1e-6;
constexpr double kHarrisShare = 0.5;  // of the dual tolerance
constexpr double kPerturbation = 5e-7;
constexpr int kStallSteps = 30;
constexpr int kMostRounds = 4;
constexpr int kIterationsPerVariable = 3;  // a warm solve that needs more is probably cycling
constexpr std::int64_t kMostExchanges = 5000;

std::int64_t end_of(std::int64_t now, std::int64_t allowed) {
  return now + std::min(allowed, kUnlimited - now);
}

}  // namespace

DualMethod::DualMethod(const Program& unscaled, const Settings& settings, dense::InstructionSet set)
    : program(unscaled),
      dual_tolerance(settings.optimality_tolerance),
      feasibility_tolerance_(settings.feasibility_tolerance),
      random_(settings.seed) {
  tableau_.kernels = row_kernels_for(set);
}

bool DualMethod::start_at(std::span<const State> states) {
  tolerance_.resize(program.variables());
  for (int k = 0; k < program.variables(); ++k)
    tolerance_[k] = std::max(feasibility_tolerance_ / std::max(1.0, program.scale[k]), kLeastTolerance);
  value_.assign(dense::padded(program.variables()), 0.0);
  true_cost_.assign(dense::padded(program.columns()), 0.0);
  const SparseMatrix& a = program.by_column;
  const bool is_dense = a.nonzeros() > kLeastDensity * program.rows() * program.columns();
  dense_rows_.assign_zero(program.rows(), is_dense ? program.columns() : 0);
  for (int j = 0; is_dense && j < program.columns(); ++j) {
    for (int k = a.start[j]; k < a.start[j + 1]; ++k) dense_rows_[a.index[k]][j] = a.value[k];
  }
  for (dense::Vector* by_column : {&direction_, &nonbasic_value_, &steps_})
    by_column->assign(dense::padded(program.columns()), 0.0);
  for (std::vector<double>* by_row : {&basic_value_, &basic_lower_, &basic_upper_, &row_dual, &residual_})
    by_row->resize(program.rows());
  violated_.resize(program.rows() + 1);
  inverse_row_.resize(program.rows());
  costs_are_shifted_ = false;
  return tableau_.build(program, states);
}

bool DualMethod::move_to(std::span<const State> states) {
  return (tableau_.exchanges < kMostExchanges && tableau_.move_to(states)) || start_at(states);
}

void DualMethod::place(int q, State side) {
  const int k = tableau_.nonbasic[q];
  const bool can_move = program.lower[k] < program.upper[k];
  tableau_.state[k] = side;
  nonbasic_value_[q] = side == State::at_upper ? program.upper[k] : program.lower[k];
  direction_[q] = static_cast<double>(can_move) * (side == State::at_upper ? -1.0 : 1.0);
}

// Puts each nonbasic variable on the bound that suits its reduced cost. False if one has no such bound.
bool DualMethod::load_bounds() {
  if (std::exchange(costs_are_shifted_, false)) tableau_.price(program);
  const double* costs = tableau_.costs();
  double objective = 0.0;
  bool is_bounded = true;
  for (int q = 0, end = program.columns(); q < end; ++q) {
    const int k = tableau_.nonbasic[q];
    const double lean = tableau_.state[k] == State::at_upper ? dual_tolerance : -dual_tolerance;
    const bool at_upper = (costs[q] < lean && program.upper[k] < kInf) || program.lower[k] == -kInf;
    place(q, at_upper ? State::at_upper : State::at_lower);
    is_bounded &= costs[q] * direction_[q] >= -dual_tolerance;
    objective += costs[q] * nonbasic_value_[q];
  }
  if (!is_bounded || !std::isfinite(objective)) return false;
  objective_ = objective;
  tableau_.kernels.multiply(tableau_.row(0), program.rows(), nonbasic_value_.data(), basic_value_.data(),
                            tableau_.length());
  for (int p = 0, end = program.rows(); p < end; ++p) {
    const int k = tableau_.basic[p];
    basic_lower_[p] = program.lower[k] - tolerance_[k];
    basic_upper_[p] = program.upper[k] + tolerance_[k];
  }
  other_work += 4 * program.variables() + program.rows() * tableau_.length() / 8;
  return true;
}

Outcome DualMethod::solve(const Limits& limits) {
  const std::int64_t iteration_end = end_of(iterations, limits.iterations);
  const std::int64_t work_end = end_of(work(), limits.work);
  for (int round = 0; round < kMostRounds; ++round) {
    if (!load_bounds()) return Outcome::failed;
    const Outcome outcome = iterate(limits, iteration_end, work_end);
    if (outcome == Outcome::limit) {
      read_point();
      read_duals();
    }
    if (outcome != Outcome::optimal && outcome != Outcome::failed) return outcome;
    const Check check = outcome == Outcome::optimal ? check_optimum() : Check::has_drifted;
    if (check == Check::holds) return outcome;
    if (check == Check::needs_pivots) continue;
    states_ = tableau_.state;
    if (tableau_.exchanges == 0 || round > 1 || !start_at(states_)) break;
  }
  return Outcome::failed;
}

Outcome DualMethod::trial(const Limits& limits) {
  saved_ = tableau_;
  other_work += program.rows() * tableau_.length() / 8;
  const bool were_shifted = costs_are_shifted_;
  const Outcome outcome =
      load_bounds() ? iterate(limits, end_of(iterations, limits.iterations), end_of(work(), limits.work))
                    : Outcome::failed;
  if (outcome == Outcome::optimal) {
    read_point();
    read_duals();
    objective_ = proved_bound(*this);
  }
  saved_.work = tableau_.work;
  std::swap(saved_, tableau_);
  costs_are_shifted_ = were_shifted;
  return outcome;
}

Outcome DualMethod::iterate(const Limits& limits, std::int64_t iteration_end, std::int64_t work_end) {
  const std::int64_t cycling_at = iterations + std::int64_t{kIterationsPerVariable} * program.variables();
  degenerate_steps_ = 0;
  for (double worth_proving = limits.cutoff;;) {
    if (objective_ > worth_proving) {
      read_point();
      read_duals();
      const double bound = proved_bound(*this);
      if (bound > limits.cutoff) {
        objective_ = bound;
        return Outcome::cutoff;
      }
      worth_proving =
          objective_ + std::clamp(limits.cutoff - bound, 1e-9, 1e-2 * (1.0 + std::abs(limits.cutoff)));
    }
    const int p = choose_leaving();
    if (p < 0) return Outcome::optimal;
    if (iterations >= iteration_end || work() >= work_end) return Outcome::limit;
    if (iterations >= cycling_at) return Outcome::failed;
    const bool to_upper = basic_value_[p] > basic_upper_[p];
    const double excess = basic_value_[p] - (to_upper ? basic_upper_[p] : basic_lower_[p]);
    const int q = choose_entering(p, excess);
    if (q < 0) return proves_row_infeasible(p, excess) ? Outcome::infeasible : Outcome::failed;
    if (std::abs(tableau_.row(p)[q]) < kLeastPivot) return Outcome::failed;
    pivot(p, q, to_upper);
    if (degenerate_steps_ > kStallSteps) perturb();
  }
}

int DualMethod::choose_leaving() {
  int count = 0;
  for (int p = 0, end = program.rows(); p < end; ++p) {
    violated_[count] = p;
    count += static_cast<int>(basic_value_[p] < basic_lower_[p]) |
             static_cast<int>(basic_value_[p] > basic_upper_[p]);
  }
  other_work += program.rows();
  if (count <= 1) return count == 0 ? -1 : violated_[0];
  int best = violated_[0];
  double best_merit = 0.0;
  for (const int p : std::span(violated_).first(count)) {
    const double violation = std::max(basic_lower_[p] - basic_value_[p], basic_value_[p] - basic_upper_[p]);
    const double weight = 1.0 + tableau_.kernels.sum_of_squares(tableau_.row(p), tableau_.length());
    const double merit = violation * violation / weight;
    best = merit > best_merit ? p : best;
    best_merit = std::max(merit, best_merit);
  }
  other_work += count * (8 + tableau_.length() / 8);
  return best;
}

// Also flips the variables whose reduced costs the step will carry past zero.
int DualMethod::choose_entering(int p, double excess) {
  const double* row = tableau_.row(p);
  const double* costs = tableau_.costs();
  const double harris = kHarrisShare * dual_tolerance;
  tableau_.kernels.find_steps(row, costs, direction_.data(), excess > 0.0 ? -1.0 : 1.0, kLeastElement, harris,
                              steps_.data(), tableau_.length());
  const auto range = [&](int q) {
    return program.upper[tableau_.nonbasic[q]] - program.lower[tableau_.nonbasic[q]];
  };
  const auto slack = [&](int q) { return std::max(costs[q] * direction_[q], 0.0); };
  passed_.clear();
  for (double slope = std::abs(excess); slope > 0.0;) {
    const int q = tableau_.kernels.place_of_least(steps_.data(), tableau_.length());
    if (q < 0) return -1;
    steps_[q] = kInf;
    passed_.push_back(q);
    slope -= std::abs(row[q]) * range(q);
  }
  other_work += tableau_.length() / 2 + std::ssize(passed_) * (15 + tableau_.length() / 6);

  // Of the last breakpoints, which the tolerance cannot tell apart, the largest element is the pivot.
  int entering = passed_.back();
  const double longest = slack(entering) / std::abs(row[entering]);
  for (const int q : passed_) {
    const double size = std::abs(row[q]);
    if (slack(q) + harris >= longest * size && size > std::abs(row[entering])) entering = q;
  }
  const double step = slack(entering) / std::abs(row[entering]);
  for (const int q : passed_) {
    if (slack(q) + harris >= step * std::abs(row[q]) || q == passed_.back()) continue;
    tableau_.gather_column(q);
    move_nonbasic(q, direction_[q] * range(q));
    place(q, direction_[q] > 0.0 ? State::at_upper : State::at_lower);
  }
  return entering;
}

// The column must have been gathered.
void DualMethod::move_nonbasic(int q, double distance) {
  std::span<const int> rows = tableau_.column_rows();
  if (!rows.empty() && rows.back() == program.rows()) rows = rows.first(rows.size() - 1);
  const double* elements = tableau_.column_values();
  for (std::size_t k = 0; k < rows.size(); ++k) basic_value_[rows[k]] += distance * elements[k];
  objective_ += distance * tableau_.costs()[q];
  other_work += std::ssize(rows);
}

void DualMethod::pivot(int p, int q, bool to_upper) {
  double& cost = tableau_.costs()[q];
  const int leaving = tableau_.basic[p];
  const int entering = tableau_.nonbasic[q];
  if (cost * direction_[q] < 0.0) {
    costs_are_shifted_ = costs_are_shifted_ || std::abs(cost) > kLeastTolerance;
    cost = 0.0;
  }
  const bool is_degenerate = std::abs(cost) <= 1e-2 * dual_tolerance;
  degenerate_steps_ += is_degenerate ? 1 : -std::clamp(degenerate_steps_, 0, 2);
  const double bound = to_upper ? program.upper[leaving] : program.lower[leaving];
  const double distance = (bound - basic_value_[p]) / tableau_.row(p)[q];
  tableau_.gather_column(q);
  move_nonbasic(q, distance);
  basic_value_[p] = nonbasic_value_[q] + distance;
  basic_lower_[p] = program.lower[entering] - tolerance_[entering];
  basic_upper_[p] = program.upper[entering] + tolerance_[entering];
  tableau_.exchange(p, q);
  tableau_.state[entering] = State::basic;
  place(q, to_upper ? State::at_upper : State::at_lower);
  ++iterations;
}

void DualMethod::perturb() {
  double* costs = tableau_.costs();
  for (int q = 0; q < program.columns(); ++q) {
    const double size = kPerturbation * (program.typical_cost + std::abs(program.cost[tableau_.nonbasic[q]]));
    costs[q] += direction_[q] * size * (1.0 + random_.uniform());
  }
  other_work += 4 * program.columns();
  costs_are_shifted_ = true;
  degenerate_steps_ = -10 * kStallSteps;
}

}  // namespace bough::qp::tableau
