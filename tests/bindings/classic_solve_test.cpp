#include <doctest/doctest.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <cstring>
#include <functional>
#include <random>
#include <set>

#include "bindings/dense_call.h"
#include "classic/ending.h"
#include "support/process.h"
#include "support/text.h"

namespace bough::test {
namespace {

using doctest::Approx;
using Reals = std::vector<double>;

template <class Element>
std::vector<Element> five(const Element* array) {
  return {array, array + 5};
}

void check_exit(int code, const std::string& message, const std::function<void(DenseCall&)>& change) {
  CAPTURE(message);
  DenseCall call;
  change(call);
  CHECK(call.solve() == code);
  CHECK(call.error.code == code);
  CHECK_HAS(call.error.message, message);
}

// Makes the call: minimise the quadratic form's objective over [-9, 9] squared, with no rows.
void use_form(DenseCall& call, int form, const Reals& hessian) {
  call.rows = 0;
  call.matrix.clear();
  call.lower = {-9, -9};
  call.upper = {9, 9};
  call.options.objective_form = form;
  call.hessian = hessian;
}

TEST_CASE("the results are those of the winning node") {
  DenseCall call;
  REQUIRE(call.solve() == BOUGH_OK);
  CHECK(call.objective == -14.0);
  CHECK(call.x == Reals{2, 2});
  CHECK(call.options.nodes == 9);
  CHECK(call.options.status == BOUGH_STATUS_OPTIMAL);
  CHECK(call.options.root_state == BOUGH_ROOT_STATE_OPTIMAL);
  CHECK(five(call.options.lower) == Reals{0, 2, -kNone, -kNone, 5});
  CHECK(five(call.options.upper) == Reals{2, 2, 15, 5, kNone});
  CHECK(five(call.options.state) ==
        std::vector<long>{BOUGH_AT_UPPER, BOUGH_FIXED, BOUGH_FREE, BOUGH_FREE, BOUGH_FREE});
  const Reals multipliers{-3, -4, 0, 0, 0};
  for (int k = 0; k < 5; ++k) CHECK(call.options.multipliers[k] == Approx(multipliers[k]));
}

TEST_CASE("without a solution the results are the root's, in the caller's memory if given") {
  DenseCall call;
  Reals multipliers(5);
  call.options.multipliers = multipliers.data();
  call.options.node_limit = 2;
  REQUIRE(call.solve() == BOUGH_NODE_LIMIT_NONE);
  CHECK(call.objective == Approx(-17.5));
  CHECK(call.x[0] == Approx(55.0 / 14));
  CHECK(five(call.options.upper) == call.upper);
  CHECK(five(call.options.state) ==
        std::vector<long>{BOUGH_FREE, BOUGH_FREE, BOUGH_AT_UPPER, BOUGH_AT_UPPER, BOUGH_FREE});
  CHECK(multipliers[2] == Approx(-1.0));
  CHECK(multipliers[3] == Approx(-0.5));
  bough_classic_options_free(&call.options);
  CHECK(call.options.multipliers == multipliers.data());
  CHECK(call.options.lower == nullptr);
}

TEST_CASE("the search options take effect") {
  const auto outcome = [](const std::function<void(DenseCall&)>& change) {
    DenseCall call;
    change(call);
    REQUIRE_MESSAGE(call.solve() == BOUGH_OK, call.error.message);
    return std::pair(std::round(call.objective * 10) / 10, call.options.nodes);
  };
  CHECK(outcome([](DenseCall& c) { c.options.first_solution = 1; }) == std::pair(-13.0, 4L));
  CHECK(outcome([](DenseCall& c) { c.options.solution_tolerance = 3.0; }) == std::pair(-13.0, 5L));
  CHECK(outcome([](DenseCall& c) { c.is_integer = {0, 0}; }) == std::pair(-17.5, 1L));
  CHECK(outcome([](DenseCall& c) { c.options.integrality_tolerance = 0.45; }).second < 9);
  CHECK(outcome([](DenseCall& c) {
          c.options.infinite_bound = 15, c.upper = {3, 9, 15, 5, kNone};
        }).first == -45.0);

  // Branching on y first, or upward first, meets the optimum before the solution worth 13.
  static constexpr std::array kPriorities{1.0, 2.0};
  CHECK(outcome([](DenseCall& c) {
          c.options.first_solution = 1, c.options.branch_direction = BOUGH_BRANCH_RIGHT;
        }).second == 5);
  CHECK(outcome([](DenseCall& c) {
          c.options.variable_selection = BOUGH_VARIABLE_PRIORITY;
          c.options.priorities = kPriorities.data();
          c.options.print_level = BOUGH_PRINT_NODES;
          c.options.printer = [](const bough_classic_event* event, bough_classic_context*) {
            if (event->node == 2) CHECK(event->branch_column == 2);
          };
        }).first == -14.0);
}

TEST_CASE("each form of the objective reads only its part of the arrays") {
  const double unread = std::nan("");
  const auto optimum = [](int form, const Reals& hessian, long hessian_rows) {
    DenseCall call;
    use_form(call, form, hessian);
    call.lower[0] = 1;
    call.options.hessian_rows = hessian_rows;
    if (form == BOUGH_FORM_HESSIAN || form == BOUGH_FORM_FACTOR) call.cost.clear();
    REQUIRE_MESSAGE(call.solve() == BOUGH_OK, call.error.message);
    return call.objective;
  };
  CHECK(optimum(BOUGH_FORM_HESSIAN, {4, 2, unread, 2}, BOUGH_AUTOMATIC) == Approx(1.0));  // at (1, -1)
  CHECK(optimum(BOUGH_FORM_LINEAR_AND_HESSIAN, {2, 1, unread, 2}, BOUGH_AUTOMATIC) ==
        Approx(-4.0));                                                                             // (1, 1)
  CHECK(optimum(BOUGH_FORM_LINEAR_AND_HESSIAN, {2, unread, unread, unread}, 1) == Approx(-38.0));  // (1, 9)
  CHECK(optimum(BOUGH_FORM_LINEAR_AND_HESSIAN, {}, 0) == Approx(-63.0));                           // (9, 9)
  CHECK(optimum(BOUGH_FORM_FACTOR, {1, 2, unread, 0}, BOUGH_AUTOMATIC) == Approx(0.0));            // (2, -1)
  CHECK(optimum(BOUGH_FORM_LINEAR_AND_FACTOR, {1, 2, unread, unread}, 1) == Approx(-10.5));        // (9, -3)
}

// H is twice the array's first element on the diagonal. It stops at the call that context->integers[0] names.
void diagonal_product(long columns, long unit_column, const double hessian[], long, const double x[],
                      double product[], bough_classic_context* context) {
  CHECK(context->stop == 0);
  CHECK(context->calls == ++context->integers[1]);
  CHECK((context->first_call != 0) == (context->calls == 1));
  for (long j = 0; j < columns; ++j) {
    if (unit_column > 0) CHECK(x[j] == (j + 1 == unit_column ? 1.0 : 0.0));
    product[j] = 2 * hessian[0] * x[j];
  }
  if (context->calls == context->integers[0]) context->stop = -7;
}

TEST_CASE("the caller's product gets its hints and its data, and can stop the solve") {
  for (const long stop_at : {0, 2}) {
    DenseCall call;
    use_form(call, BOUGH_FORM_LINEAR_AND_HESSIAN, {1.0});
    std::array<long, 2> integers{stop_at, 0};
    call.product = diagonal_product;
    call.context.integers = integers.data();
    CHECK(call.solve() == (stop_at == 0 ? BOUGH_OK : BOUGH_USER_STOP));
    CHECK(integers[1] == 2);
    if (stop_at == 0) CHECK(call.objective == Approx(-6.0));
    CHECK(call.error.detail == (stop_at == 0 ? 0 : -7));
  }
}

TEST_CASE("the printer gets the root, each node and the end") {
  DenseCall call;
  std::vector<bough_classic_event> events;
  call.context.data = &events;
  call.options.print_level = BOUGH_PRINT_SOLUTION_ROOT_NODES;
  call.options.printer = [](const bough_classic_event* event, bough_classic_context* context) {
    static_cast<std::vector<bough_classic_event>*>(context->data)->push_back(*event);
    if (event->kind == BOUGH_EVENT_ROOT) CHECK(event->state[2] == BOUGH_AT_UPPER);
    if (event->kind != BOUGH_EVENT_END) return;
    CHECK(Reals{event->x[1], event->row_values[0], event->lower[1], event->upper[4]} ==
          Reals{2, 14, 2, kNone});
    CHECK(event->multipliers[1] == Approx(-4.0));
  };
  REQUIRE(call.solve() == BOUGH_OK);
  REQUIRE(events.size() == 11);
  CHECK(events[0].kind == BOUGH_EVENT_ROOT);
  CHECK(events[0].root_state == BOUGH_ROOT_STATE_OPTIMAL);
  CHECK(events[3].node_status == BOUGH_NODE_INFEASIBLE);
  const bough_classic_event& last = events[9];
  CHECK(std::array<long, 5>{last.node, last.parent, last.depth, last.branch_column, last.node_status} ==
        std::array<long, 5>{9, 6, 4, 2, BOUGH_NODE_CUTOFF});
  CHECK(Reals{last.branch_lower, last.branch_upper, last.value_after} == Reals{3, kNone, 3});
  CHECK(last.value_before == Approx(2.2));
  CHECK(events[10].nodes == 9);
  CHECK(events[10].objective == -14.0);
}

TEST_CASE("each bad argument has its code, and is named with its value") {
  using C = DenseCall&;
  check_exit(BOUGH_SIZE_TOO_SMALL, "columns is 0", [](C c) { c.columns = 0; });
  check_exit(BOUGH_SIZE_TOO_SMALL, "rows is -1", [](C c) { c.rows = -1; });
  check_exit(BOUGH_STRIDE_TOO_SMALL, "matrix_stride is 1; it must be at least columns, 2",
             [](C c) { c.matrix_stride = 1; });
  check_exit(BOUGH_STRIDE_TOO_SMALL, "hessian_stride is 1; it must be at least columns, 2", [](C c) {
    use_form(c, BOUGH_FORM_HESSIAN, {1, 0, 0, 1}), c.hessian_stride = 1;
  });
  check_exit(BOUGH_STRIDE_TOO_SMALL, "at least options->hessian_rows, 1", [](C c) {
    use_form(c, BOUGH_FORM_HESSIAN, {1}), c.hessian_stride = 0, c.options.hessian_rows = 1;
  });
  check_exit(BOUGH_NULL_ARGUMENT, "matrix is NULL", [](C c) { c.matrix.clear(); });
  check_exit(BOUGH_NULL_ARGUMENT, "x is NULL", [](C c) { c.x.clear(); });
  check_exit(BOUGH_BAD_ARGUMENT, "is_integer[1] is 2", [](C c) { c.is_integer[1] = 2; });
  check_exit(BOUGH_BAD_ARGUMENT, "matrix[3] is nan", [](C c) { c.matrix[3] = std::nan(""); });
  check_exit(BOUGH_OPTIONS_NOT_INITIALIZED, "bough_classic_options_init", [](C c) { c.options = {}; });
  check_exit(BOUGH_BAD_CHOICE, "objective_form is 5", [](C c) { c.options.objective_form = 5; });
  check_exit(BOUGH_BAD_CHOICE, "print_level is -1", [](C c) { c.options.print_level = -1; });
  check_exit(BOUGH_BAD_CHOICE, "node_selection is 9", [](C c) { c.options.node_selection = 9; });
  check_exit(BOUGH_BAD_CHOICE, "variable_selection is 9", [](C c) { c.options.variable_selection = 9; });
  check_exit(BOUGH_BAD_CHOICE, "branch_direction is 9", [](C c) { c.options.branch_direction = 9; });
  check_exit(BOUGH_COUNT_OUT_OF_RANGE, "iteration_limit is -1", [](C c) { c.options.iteration_limit = -1; });
  check_exit(BOUGH_COUNT_OUT_OF_RANGE, "node_limit is 0", [](C c) { c.options.node_limit = 0; });
  check_exit(BOUGH_COUNT_OUT_OF_RANGE, "depth_limit is 1", [](C c) { c.options.depth_limit = 1; });
  check_exit(BOUGH_COUNT_OUT_OF_RANGE, "hessian_rows is 3", [](C c) { c.options.hessian_rows = 3; });
  check_exit(BOUGH_COUNT_OUT_OF_RANGE, "hessian_limit is 3", [](C c) { c.options.hessian_limit = 3; });
  check_exit(BOUGH_FRACTION_OUT_OF_RANGE, "integrality_tolerance is 1",
             [](C c) { c.options.integrality_tolerance = 1; });
  check_exit(BOUGH_FRACTION_OUT_OF_RANGE, "rank_tolerance is -0.5",
             [](C c) { c.options.rank_tolerance = -0.5; });
  check_exit(BOUGH_REAL_OUT_OF_RANGE, "solution_tolerance is -1",
             [](C c) { c.options.solution_tolerance = -1; });
  check_exit(BOUGH_REAL_OUT_OF_RANGE, "feasibility_tolerance is 0",
             [](C c) { c.options.feasibility_tolerance = 0; });
  check_exit(BOUGH_REAL_OUT_OF_RANGE, "infinite_bound is 0", [](C c) { c.options.infinite_bound = 0; });
  check_exit(BOUGH_COST_MISSING, "cost is NULL", [](C c) { c.cost.clear(); });
  check_exit(BOUGH_HESSIAN_MISSING, "hessian and product are both NULL",
             [](C c) { use_form(c, BOUGH_FORM_FACTOR, {}); });
  check_exit(BOUGH_PRIORITIES_MISSING, "priorities is NULL",
             [](C c) { c.options.variable_selection = BOUGH_VARIABLE_PRIORITY; });
  static constexpr std::array kNames{"X", "Y", "A", "NINE LONG", "C"};
  check_exit(BOUGH_NAME_TOO_LONG, "names[3]", [](C c) { c.options.names = kNames.data(); });
  check_exit(BOUGH_COLUMN_BOUNDS_CROSS, "column 2 has no finite value between lower[1] = 0 and upper[1] = -1",
             [](C c) { c.upper[1] = -1; });
  check_exit(BOUGH_ROW_BOUNDS_CROSS, "row 3 has no finite value between lower[4] = 5",
             [](C c) { c.upper[4] = 4; });
}

TEST_CASE("each way for the search to end has its code") {
  using C = DenseCall&;
  check_exit(BOUGH_ROOT_UNBOUNDED, "no lower bound", [](C c) { c.upper[2] = kNone; });
  check_exit(BOUGH_ROOT_INFEASIBLE, "feasibility_tolerance = ", [](C c) { c.lower[4] = 50; });
  check_exit(BOUGH_ROOT_ITERATION_LIMIT, "iteration_limit = 0", [](C c) { c.options.iteration_limit = 0; });
  check_exit(BOUGH_ROOT_HESSIAN_LIMIT, "hessian_limit = 1", [](C c) {
    use_form(c, BOUGH_FORM_LINEAR_AND_HESSIAN, {2, 1, 0, 2}), c.options.hessian_limit = 1;
  });
  check_exit(BOUGH_NO_INTEGER_POINT, "integrality_tolerance = ", [](C c) { c.lower[3] = c.upper[3] = 1; });
  check_exit(BOUGH_NO_INTEGER_POINT, "objective_bound = -14.5",
             [](C c) { c.options.objective_bound = -14.5; });
  check_exit(BOUGH_NODE_LIMIT_NONE, "node_limit = 3; no solution was found",
             [](C c) { c.options.node_limit = 3; });
  check_exit(BOUGH_NODE_LIMIT_SOLUTION, "node_limit = 4; a solution was found",
             [](C c) { c.options.node_limit = 4; });
  check_exit(BOUGH_DEPTH_LIMIT_SOLUTION, "depth_limit = 2", [](C c) { c.options.depth_limit = 2; });
  check_exit(BOUGH_DEPTH_LIMIT_NONE, "depth_limit = 2",
             [](C c) { c.options.depth_limit = 2, c.options.objective_bound = -13.5; });
  check_exit(BOUGH_TIME_LIMIT_NONE, "time_limit = 0",
             [](C c) { bough_classic_options_set(&c.options, "time_limit", "0", nullptr); });
  check_exit(BOUGH_NONCONVEX_SOLUTION, "indefinite", [](C c) {
    use_form(c, BOUGH_FORM_LINEAR_AND_HESSIAN, {2, 0, 0, -2});
  });

  const auto code = [](Status status, std::optional<double> objective) {
    return c::ending_of({.status = status, .objective = objective, .root_state = RootState::optimal}, {}, 0)
        .code;
  };
  CHECK(code(Status::numerical_trouble, 1.0) == BOUGH_ILL_CONDITIONED_SOLUTION);
  CHECK(code(Status::numerical_trouble, {}) == BOUGH_ILL_CONDITIONED_NONE);
  CHECK(code(Status::time_limit, 1.0) == BOUGH_TIME_LIMIT_SOLUTION);
  CHECK(code(Status::local_optimum, {}) == BOUGH_NONCONVEX_NONE);
}

// Six integers in [0, 3], three covering rows and a diagonal Hessian.
void make_random(DenseCall& call, unsigned seed) {
  std::mt19937 random(seed);
  const auto between = [&random](int least, int most) {
    return least + static_cast<double>(random() % (most - least + 1));
  };
  call.columns = call.matrix_stride = call.hessian_stride = 6;
  call.matrix.resize(18);
  for (double& value : call.matrix) value = between(-2, 9);
  call.lower = {0, 0, 0, 0, 0, 0, between(5, 30), between(5, 30), between(5, 30)};
  call.upper = {3, 3, 3, 3, 3, 3, kNone, kNone, kNone};
  call.is_integer.assign(6, 1);
  call.x.assign(6, 0.0);
  call.cost.resize(6);
  for (double& value : call.cost) value = between(1, 12);
  call.hessian.assign(36, 0.0);
  for (int j = 0; j < 6; ++j) call.hessian[7 * j] = between(1, 3);
  call.options.depth_limit = BOUGH_NO_LIMIT;
}

TEST_CASE("limits that bite below the root are reported, and never pass for optimality") {
  std::set<int> seen;
  for (unsigned seed = 0; seed < 600; ++seed) {
    CAPTURE(seed);
    DenseCall call;
    make_random(call, seed);
    call.options.node_selection = BOUGH_NODES_DEEP;
    if (seed % 2 == 0) call.options.objective_form = BOUGH_FORM_LINEAR_AND_HESSIAN;
    if (call.solve() != BOUGH_OK) continue;
    const double optimum = call.objective;
    (seed % 2 == 0 ? call.options.hessian_limit : call.options.iteration_limit) = 1 + seed / 2 % 3;
    call.x.assign(6, 0.0);
    const int code = call.solve();
    seen.insert(code);
    CHECK((code == BOUGH_OK) == (call.options.status == BOUGH_STATUS_OPTIMAL));
    if (code == BOUGH_OK) CHECK(call.objective == Approx(optimum));
    if (code != BOUGH_ITERATION_LIMIT_SOLUTION && code != BOUGH_HESSIAN_LIMIT_SOLUTION) continue;
    CHECK(call.objective >= optimum - 1e-9);
    for (const double value : call.x) CHECK(value == std::round(value));
  }
  CHECK(seen == std::set<int>{BOUGH_OK, BOUGH_ROOT_ITERATION_LIMIT, BOUGH_ROOT_HESSIAN_LIMIT,
                              BOUGH_ITERATION_LIMIT_SOLUTION, BOUGH_ITERATION_LIMIT_NONE,
                              BOUGH_HESSIAN_LIMIT_SOLUTION, BOUGH_HESSIAN_LIMIT_NONE});
}

// Closes this process's descriptor for options->output_file, which context->data names, under the solver's
// feet.
void close_output(const bough_classic_event*, bough_classic_context* context) {
  struct stat wanted {};
  REQUIRE(stat(static_cast<const char*>(context->data), &wanted) == 0);
  for (int descriptor = 0; descriptor < 1024; ++descriptor) {
    struct stat found {};
    if (fstat(descriptor, &found) == 0 && found.st_dev == wanted.st_dev && found.st_ino == wanted.st_ino)
      close(descriptor);
  }
}

TEST_CASE("the output file is appended to, and each of its failures has a code") {
  const ScratchFolder folder;
  const auto print_to = [](DenseCall& call, const std::string& path) {
    call.options.print_level = BOUGH_PRINT_SOLUTION;
    call.options.list_parameters = 1;
    REQUIRE(bough_classic_options_set(&call.options, "output_file", path.c_str(), nullptr) == BOUGH_OK);
  };
  const std::string log = folder.write("log", "earlier\n");
  check_exit(BOUGH_OK, "", [&](DenseCall& c) { print_to(c, log); });
  CHECK(read_text(log).starts_with("earlier\n"));
  for (const char* part : {"objective_form", "hessian_rows", "Final solution"})
    CHECK_HAS(read_text(log), part);

  check_exit(BOUGH_CANNOT_APPEND, "absent/log",
             [&](DenseCall& c) { print_to(c, folder.path("absent/log")); });
  check_exit(BOUGH_CANNOT_WRITE, "/dev/full", [&](DenseCall& c) { print_to(c, "/dev/full"); });
  check_exit(BOUGH_CANNOT_CLOSE, log, [&](DenseCall& c) {
    print_to(c, log);
    c.options.printer = close_output;
    c.context.data = c.options.output_file;
  });
}

TEST_CASE("no exception crosses the interface") {
  const auto printing_with = [](bough_classic_printer printer) {
    return
        [printer](DenseCall& c) { c.options.print_level = BOUGH_PRINT_NODES, c.options.printer = printer; };
  };
  check_exit(BOUGH_INTERNAL_ERROR, "from the printer",
             printing_with([](const bough_classic_event*, bough_classic_context*) {
               throw std::logic_error("from the printer");
             }));
  check_exit(BOUGH_NO_MEMORY, "memory", printing_with([](const bough_classic_event*, bough_classic_context*) {
               throw std::bad_alloc();
             }));
}

TEST_CASE("the options structure has the classic defaults, and reads files") {
  bough_classic_options options{};
  bough_error error{};
  const ScratchFolder folder;
  const std::string good =
      folder.write("good", "begin h02bbc\nprob = Nag_MIQP4\nhrows = 2\nmax_nodes = 40\nend\nthreads = 3\n");
  REQUIRE(bough_classic_options_read(&options, good.c_str(), &error) == BOUGH_OK);
  CHECK(options.objective_form == BOUGH_FORM_LINEAR_AND_FACTOR);
  CHECK(options.hessian_rows == 2);
  CHECK(options.node_limit == 40);
  CHECK(options.print_level == BOUGH_PRINT_SOLUTION_NODES);
  CHECK(options.depth_limit == BOUGH_AUTOMATIC);
  CHECK(options.objective_bound == kNone);
  CHECK(options.feasibility_tolerance * 1e8 == Approx(1.05).epsilon(0.01));

  const std::string bad = folder.write("bad", "max_nodes = 7\nint_tol = 3\n");
  CHECK(bough_classic_options_read(&options, bad.c_str(), &error) == BOUGH_BAD_OPTION);
  CHECK(error.detail == 2);
  CHECK(options.node_limit == 40);
  CHECK(bough_classic_options_read(&options, folder.path("absent").c_str(), &error) == BOUGH_CANNOT_READ);

  REQUIRE(bough_classic_options_set(&options, "preset", "default", &error) == BOUGH_OK);
  CHECK(options.node_selection == BOUGH_NODES_PLUNGE);
  CHECK(options.objective_form == BOUGH_FORM_LINEAR_AND_FACTOR);
}

}  // namespace
}  // namespace bough::test
