// The known solution: silence while it is kept, and the right culprit when it is lost.
#include "search/witness.h"

#include <doctest/doctest.h>

#include "problem/from_model.h"
#include "small_models.h"
#include "support/text.h"

namespace bough::testing {
namespace {

std::string warnings_of(const Model& model, const Options& options) {
  std::string all;
  const Result result = solve(model, options, {.on_warning = [&](std::string_view text) { all += text; }});
  CHECK(result.status == Status::optimal);
  return all;
}

TEST_CASE("no step loses the optimum, once those that may swap it for another are off") {
  int watched = 0;
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    qp::Random random(seed);
    Model model = integer_model(random, 16, 5);
    if (seed % 2 == 0) model.columns[0].type = model.columns[1].type = ColumnType::continuous;
    for (int j = 2; seed % 3 == 0 && j < 7; ++j) model.hessian.push_back({j, j, 3.0});
    Options options = exact_options(seed % 5 == 0 ? 2 : 1);
    options.known_solution = solve(model, tree_options(1)).values;
    if (options.known_solution.empty()) continue;
    options.heuristics = seed % 4 == 0;
    options.disable = "dual_reductions,symmetry,dense_search";
    CHECK(warnings_of(model, options).empty());
    ++watched;
  }
  CHECK(watched > 40);
}

TEST_CASE("presolve is blamed by its technique, and an infeasible solution is not followed") {
  for (const ColumnType type : {ColumnType::integer, ColumnType::continuous}) {
    // Seven rows in a ring, each covered by two columns. An eighth column covers less than the first, for
    // more.
    Model model;
    model.rows.assign(7, {.lower = 1});
    for (int j = 0; j < 7; ++j)
      model.add_column({0, kInfinity, 1, type}, {{j, 1}, {(j + 1) % 7, 1}, {(j + 3) % 7, 1}});
    model.add_column({0, kInfinity, 1.1, type}, {{0, 1}, {1, 1}});
    Options options{.known_solution = {0, 0, 1, 1, 0, 0, 0, 1}};
    CHECK_HAS(warnings_of(model, options), "the known solution is lost to dominated_columns: step");
    options.disable = "dual_reductions,symmetry";
    CHECK(warnings_of(model, options).empty());
    model.rows[0].upper = 0.5;
    model.rows[0].lower = 0.0;
    CHECK(test::has(warnings_of(model, options), "is not feasible") == (type == ColumnType::integer));
  }
}

TEST_CASE("a false bound, cut, conflict or proof is named, once, while the solution is wanted") {
  using namespace engine;
  Model model;
  model.add_column({.upper = 5, .cost = 1, .type = ColumnType::integer, .name = "x"});
  const Problem problem = make_problem(model, {}, {});
  const auto told_after = [&](const auto& deduce) {
    std::string told;
    const Callbacks callbacks{.on_warning = [&](std::string_view text) { told += text.substr(30); }};
    Control control(callbacks, {}, kInf, 1.0);
    Scope scope(control, {});
    Incumbent incumbent(problem, {}, [](std::vector<double>&) { return true; });
    const Stage stage(problem, incumbent, false);
    NodeSolver solver(scope, stage);
    Witness witness(control, model);
    witness.start(stage, {2.0});
    deduce(witness, solver);
    deduce(witness, solver);
    return told;
  };
  for (const bool is_false : {false, true}) {
    const double limit = is_false ? 1.0 : 2.0;
    const auto check = [&](const std::string& culprit,
                           const std::function<void(Witness&, NodeSolver&)>& deduce) {
      CHECK(told_after(deduce) == (is_false ? culprit : ""));
      CHECK(told_after([&](Witness& witness, NodeSolver& solver) {
              solver.stage().submit(std::vector{2.0}, "test");
              deduce(witness, solver);
            }).empty());
    };
    check("guess: it derives x <= 1, against the value 2", [&](Witness& witness, NodeSolver& solver) {
      solver.domain().tighten(at_most(0, limit));
      witness.check_domain(solver, "guess");
    });
    check("mir_cuts: it breaks an inequality of 1 terms", [&](Witness& witness, NodeSolver& solver) {
      witness.cut_audit(solver.stage())({{0}, {1.0}, limit}, "mir_cuts");
    });
    check("dual_proofs: it breaks an inequality of 1 terms", [&](Witness& witness, NodeSolver& solver) {
      witness.check_proof(solver.stage(), {{0}, {1.0}, limit});
    });
    check("conflicts: it meets all 1 bounds of a conflict", [&](Witness& witness, NodeSolver& solver) {
      witness.check_conflict(solver.stage(), {at_least(0, limit + 1.0)});
    });
  }
}

}  // namespace
}  // namespace bough::testing
