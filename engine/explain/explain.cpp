// Invariant: the members that are kept are infeasible together, at every step, so stopping early is safe.
//
// Method: the deletion filter (Chinneck and Dravnieks, ORSA Journal on Computing 3, 1991), on blocks that
// halve when they cannot go. For a continuous conflict it starts from the rows of a Farkas ray.
#include "bough/explain.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "bough/solve.h"
#include "problem/from_model.h"
#include "search/scope.h"

namespace bough {
namespace engine {
namespace {

using Verdict = Explanation::Verdict;

constexpr std::int64_t kLeastNodes = 10'000;
constexpr std::int64_t kNodeGrowth = 20;  // a part may need this many times the nodes of the whole

struct Member {
  enum class Kind : std::uint8_t { row, lower, upper };
  Kind kind;
  int index;
};
using Members = std::vector<Member>;
using Oracle = std::function<Verdict(const Members&)>;

class Explainer {
 public:
  Explainer(const Model& model, const Options& options, const std::stop_token& stop)
      : model_(model), options_(options), stop_(stop), control_(callbacks_, stop, options.time_limit, 1.0) {
    model_.hessian.clear();
    model_.hessian_product = {};
    for (Column& column : model_.columns) column.cost = 0.0;
    list_members();
  }

  Explanation run() {
    Explanation explanation;
    Oracle oracle = [this](const Members& members) { return solve_relaxation(members); };
    explanation.verdict = start_with_relaxation();
    if (explanation.verdict != Verdict::infeasible && !options_.relax) {
      oracle = [this](const Members& members) { return solve_exactly(members); };
      explanation.verdict = oracle(kept_);
      explanation.needs_integrality = true;
    }
    if (explanation.verdict != Verdict::infeasible) return {explanation.verdict};
    explanation.is_irreducible = filter(oracle);
    for (const Member& member : kept_) {
      (member.kind == Member::Kind::row     ? explanation.rows
       : member.kind == Member::Kind::lower ? explanation.lower_bounds
                                            : explanation.upper_bounds)
          .push_back(member.index);
    }
    return explanation;
  }

 private:
  // Rows come first, so that they are tried first: a conflict of few rows is easiest to read.
  void list_members() {
    std::vector<bool> keeps_bounds(model_.columns.size(), false);
    for (const Indicator& indicator : model_.indicators) keeps_bounds[indicator.column] = true;
    for (int i = 0; i < static_cast<int>(model_.rows.size()); ++i) kept_.push_back({Member::Kind::row, i});
    for (int j = 0; j < static_cast<int>(model_.columns.size()); ++j) {
      const Column& column = model_.columns[j];
      if (keeps_bounds[j] || column.type == ColumnType::semi_continuous ||
          column.type == ColumnType::semi_integer)
        continue;
      if (column.lower > -options_.infinite_bound) kept_.push_back({Member::Kind::lower, j});
      if (column.upper < options_.infinite_bound) kept_.push_back({Member::Kind::upper, j});
    }
    all_ = kept_;
  }

  [[nodiscard]] Model model_with(const Members& members) const {
    Model part = model_;
    for (const Member& member : all_) {
      if (member.kind == Member::Kind::row) part.rows[member.index] = {};
      if (member.kind == Member::Kind::lower) part.columns[member.index].lower = -kInfinity;
      if (member.kind == Member::Kind::upper) part.columns[member.index].upper = kInfinity;
    }
    for (const Member& member : members) {
      const int k = member.index;
      if (member.kind == Member::Kind::row) part.rows[k] = model_.rows[k];
      if (member.kind == Member::Kind::lower) part.columns[k].lower = model_.columns[k].lower;
      if (member.kind == Member::Kind::upper) part.columns[k].upper = model_.columns[k].upper;
    }
    return part;
  }

  Verdict solve_exactly(const Members& members) {
    const Result result = solve(model_with(members),
                                {.time_limit = std::max(options_.time_limit - control_.seconds(), 0.0),
                                 .node_limit = node_limit_,
                                 .feasibility_tolerance = options_.feasibility_tolerance,
                                 .integrality_tolerance = options_.integrality_tolerance,
                                 .infinite_bound = options_.infinite_bound,
                                 .threads = options_.threads,
                                 .seed = options_.seed,
                                 .deterministic = options_.deterministic,
                                 .arena = options_.arena},
                                {}, stop_);
    if (node_limit_ == kNoLimit) node_limit_ = kLeastNodes + kNodeGrowth * result.nodes;
    if (result.objective) return Verdict::feasible;
    return result.status == Status::infeasible ? Verdict::infeasible : Verdict::unknown;
  }

  Verdict start_with_relaxation() {
    Model relaxed = model_;
    for (const Indicator& indicator : relaxed.indicators) relaxed.rows[indicator.row] = {};
    relaxed.indicators.clear();
    problem_ = make_problem(relaxed, {}, {.infinite_bound = options_.infinite_bound, .relax = true});
    if (has_crossed_bounds(problem_)) return Verdict::infeasible;
    const Scope scope(control_, {.feasibility_tolerance = options_.feasibility_tolerance});
    qp::Settings settings = scope.relaxation_settings();
    settings.should_stop = [this] { return control_.should_stop(); };
    relaxation_ = qp::make_relaxation(problem_, settings);
    const Verdict verdict = solve_relaxation(kept_);
    const std::span<const double> ray = relaxation_->ray();
    if (verdict != Verdict::infeasible || ray.empty()) return verdict;
    Members support = kept_;
    std::erase_if(support, [&](const Member& member) {
      return (member.kind == Member::Kind::row ? ray[member.index]
                                               : problem_.by_column.dot(member.index, ray.data())) == 0.0;
    });
    if (solve_relaxation(support) == Verdict::infeasible) kept_ = std::move(support);
    return verdict;
  }

  Verdict solve_relaxation(const Members& members) {
    const int columns = problem_.columns();
    std::vector<double> lower = problem_.lower;
    std::vector<double> upper = problem_.upper;
    lower.resize(columns + problem_.rows(), -kInf);
    upper.resize(columns + problem_.rows(), kInf);
    for (const Member& member : all_) {
      if (member.kind == Member::Kind::lower) lower[member.index] = -kInf;
      if (member.kind == Member::Kind::upper) upper[member.index] = kInf;
    }
    for (const Member& member : members) {
      const int k = member.index;
      if (member.kind == Member::Kind::lower) lower[k] = problem_.lower[k];
      if (member.kind == Member::Kind::upper) upper[k] = problem_.upper[k];
      if (member.kind == Member::Kind::row) lower[columns + k] = problem_.row_lower[k];
      if (member.kind == Member::Kind::row) upper[columns + k] = problem_.row_upper[k];
    }
    for (int k = 0; k < static_cast<int>(lower.size()); ++k) {
      if (lower[k] > upper[k] || lower[k] == kInf || upper[k] == -kInf) return Verdict::infeasible;
    }
    // Where bounds cross, they are the conflict that is reported, and nothing is solved.
    if (relaxation_ == nullptr) return Verdict::feasible;
    for (int k = 0; k < static_cast<int>(lower.size()); ++k) relaxation_->set_bounds(k, lower[k], upper[k]);
    qp::Outcome outcome = relaxation_->solve({});
    if (outcome == qp::Outcome::failed) {
      relaxation_->reset(true);
      outcome = relaxation_->solve({});
    }
    if (outcome == qp::Outcome::optimal) return Verdict::feasible;
    return outcome == qp::Outcome::infeasible ? Verdict::infeasible : Verdict::unknown;
  }

  // Returns whether every member that stays was shown to be needed.
  bool filter(const Oracle& oracle) {
    bool is_irreducible = true;
    std::ptrdiff_t needed = 0;
    for (std::ptrdiff_t block = std::ssize(kept_) / 4 + 1; needed < std::ssize(kept_);) {
      if (control_.should_stop()) return false;
      block = std::min(block, std::ssize(kept_) - needed);
      Members rest = kept_;
      rest.erase(rest.begin() + needed, rest.begin() + needed + block);
      const Verdict verdict = oracle(rest);
      if (verdict == Verdict::infeasible) {
        kept_ = std::move(rest);
        block *= 2;
      } else if (block > 1) {
        block = (block + 2) / 3;
      } else {
        is_irreducible = is_irreducible && verdict == Verdict::feasible;
        ++needed;
      }
    }
    return is_irreducible;
  }

  Model model_;
  const Options& options_;
  std::stop_token stop_;
  Callbacks callbacks_;
  Control control_;
  Members all_, kept_;
  Problem problem_;
  std::unique_ptr<qp::Relaxation> relaxation_;
  std::int64_t node_limit_ = kNoLimit;
};

}  // namespace
}  // namespace engine

Explanation explain(const Model& model, const Options& options, std::stop_token stop) {
  validate(model);
  validate(options, model);
  const std::stop_token token = std::move(stop);
  return engine::Explainer(model, options, token).run();
}

}  // namespace bough
