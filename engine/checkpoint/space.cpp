#include "checkpoint/space.h"

#include <algorithm>
#include <vector>

#include "bough/solve.h"
#include "checkpoint/archive.h"

namespace bough::engine {
namespace {

template <class AnyProblem, class Archive>
void visit_problem(AnyProblem& problem, Archive& archive) {
  archive(problem.by_column, problem.hessian, problem.offset, problem.cost, problem.lower, problem.upper,
          problem.row_lower, problem.row_upper, problem.is_integer, problem.switches, problem.ordered_sets);
}

template <class AnyPresolved, class AnyHistory, class Archive>
void visit_way_back(AnyPresolved& presolved, AnyHistory& history, Archive& archive) {
  archive(presolved.original_column, presolved.original_row, presolved.is_merged,
          presolved.is_implied_integer, history);
}

template <class... Steps>
void encode_blank_steps(const std::variant<Steps...>& /*any*/, Encoder& out) {
  (out(Steps{}), ...);
}

// Two builds of one version may still differ, so the layout of the stored structures counts too.
std::uint64_t layout_tag() {
  Encoder out;
  const Problem blank;
  out(std::string(version()), presolving::History{}, Symmetry{}, Orbitope{}, Switch{}, OrderedSet{});
  visit_problem(blank, out);
  encode_blank_steps(presolving::Step{}, out);
  return checksum(out.bytes);
}

bool are_below(std::span<const int> indices, int count) {
  return std::all_of(indices.begin(), indices.end(), [count](int k) { return 0 <= k && k < count; });
}

bool is_matrix(const SparseMatrix& matrix, int lines, int width) {
  return matrix.lines() == lines && matrix.start.front() == 0 &&
         std::is_sorted(matrix.start.begin(), matrix.start.end()) &&
         matrix.nonzeros() == std::ssize(matrix.index) && matrix.index.size() == matrix.value.size() &&
         are_below(matrix.index, width);
}

Problem decode_problem(Decoder& in) {
  Problem problem;
  visit_problem(problem, in);
  const int columns = problem.columns();
  Decoder::require(is_matrix(problem.by_column, columns, problem.rows()) &&
                   is_matrix(problem.hessian, problem.hessian.lines() == 0 ? 0 : columns, columns) &&
                   std::ssize(problem.lower) == columns && std::ssize(problem.upper) == columns &&
                   std::ssize(problem.is_integer) == columns &&
                   std::ssize(problem.row_upper) == problem.rows());
  problem.fill_by_row();
  return problem;
}

void decode_stage(Decoder& in, const Stage& outer, std::deque<Stage>& stages) {
  bool is_presolved = false;
  in(is_presolved);
  Presolved presolved{.problem = decode_problem(in)};
  const int columns = presolved.problem.columns();
  if (!is_presolved) {
    Decoder::require(columns >= outer.problem().columns());
    stages.emplace_back(outer, std::move(presolved.problem));
    return;
  }
  presolving::History history;
  visit_way_back(presolved, history, in);
  Decoder::require(std::ssize(presolved.original_column) == columns &&
                   std::ssize(presolved.is_merged) == columns &&
                   are_below(presolved.original_column, outer.problem().columns()));
  presolved.postsolve = Postsolve(std::move(history));
  stages.emplace_back(outer, std::move(presolved));
}

}  // namespace

std::uint64_t fingerprint_of(const Problem& problem) {
  Encoder out;
  visit_problem(problem, out);
  return checksum(out.bytes);
}

std::string encode_space(const Stage& stage, const Problem& root, const qp::WorkingSet& working_set,
                         const Symmetry& symmetry) {
  std::vector<const Stage*> chain;
  for (const Stage* link = &stage; link->outer() != nullptr; link = link->outer()) chain.push_back(link);
  std::reverse(chain.begin(), chain.end());
  Encoder out;
  out(layout_tag(), static_cast<int>(chain.size()) + 1);
  for (const Stage* link : chain) {
    const Presolved* presolved = link->presolved();
    out(presolved != nullptr);
    visit_problem(link->problem(), out);
    if (presolved != nullptr) visit_way_back(*presolved, presolved->postsolve.history(), out);
  }
  out(false);
  visit_problem(root, out);
  std::vector<qp::State> states(working_set.size());
  for (int k = 0; k < working_set.size(); ++k) states[k] = working_set[k];
  out(states, symmetry);
  return std::move(out.bytes);
}

bool decode_space(std::string_view bytes, const Stage& outermost, Space& space) {
  Decoder in(bytes);
  std::uint64_t tag = 0;
  in(tag);
  if (tag != layout_tag()) return false;
  int stages = 0;
  in(stages);
  Decoder::require(stages > 0);
  for (int k = 0; k < stages; ++k) decode_stage(in, k == 0 ? outermost : space.stages.back(), space.stages);
  std::vector<qp::State> states;
  in(states, space.symmetry);
  space.working_set.assign(states);
  Decoder::require(in.is_at_end());
  return true;
}

}  // namespace bough::engine
