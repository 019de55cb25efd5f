#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include "bough/c_api.h"
#include "support/process.h"
#include "support/text.h"

namespace bough::test {
namespace {

// Holds: minimise -3x - 4y over the integers in [0, 9] with 2x + 5y <= 15 and 2x - 2y <= 5.
struct Handles {
  Handles() {
    const double upper[] = {9, 9}, cost[] = {-3, -4}, limits[] = {15, 5}, values[] = {2, 5, 2, -2};
    const int type[] = {BOUGH_INTEGER, BOUGH_INTEGER}, index[] = {0, 1, 0, 1};
    const int64_t start[] = {0, 2, 4};
    const char* const names[] = {"x", "y"};
    const bough_sparse rows{start, index, values};
    ok(bough_model_create(&model, &error));
    ok(bough_model_add_columns(model, 2, nullptr, upper, cost, type, names, nullptr, &error));
    ok(bough_model_add_rows(model, 2, nullptr, limits, nullptr, &rows, &error));
    ok(bough_options_create(nullptr, &options, &error));
  }
  Handles(const Handles&) = delete;
  Handles& operator=(const Handles&) = delete;
  ~Handles() {
    bough_result_free(result);
    bough_options_free(options);
    bough_model_free(model);
  }

  void ok(int code) const { REQUIRE_MESSAGE(code == BOUGH_OK, std::string(error.message)); }
  void refused(int code, int expected, const std::string& message) const {
    CHECK_MESSAGE(code == expected, message);
    CHECK_HAS(error.message, message);
  }
  const bough_summary& solve(const bough_callbacks* callbacks = nullptr) {
    bough_result_free(result);
    ok(bough_solve(model, options, callbacks, &result, &error));
    return *bough_result_summary(result);
  }
  doctest::Approx optimum() {
    const bough_summary& summary = solve();
    CHECK(summary.status == BOUGH_STATUS_OPTIMAL);
    return doctest::Approx(summary.objective);
  }

  bough_model* model = nullptr;
  bough_options* options = nullptr;
  bough_result* result = nullptr;
  bough_error error{};
};

TEST_CASE_FIXTURE(Handles, "a model is built, solved, changed and solved again") {
  CHECK(optimum() == -14);
  CHECK(bough_result_values(result)[1] == 2.0);
  CHECK(bough_result_columns(result)[0].value == 2.0);
  CHECK(bough_result_rows(result)[0].residual == doctest::Approx(1.0));

  ok(bough_model_set_row(model, 1, -INFINITY, 1e20, &error));
  CHECK(optimum() == -21);
  ok(bough_model_set_column(model, 1, 0, 9, 8, BOUGH_CONTINUOUS, &error));
  ok(bough_model_set_column(model, 0, 0, 9, 3, BOUGH_INTEGER, &error));
  ok(bough_model_set_objective(model, 1, 100, &error));
  CHECK(optimum() == 124);

  ok(bough_model_set_row(model, 0, -2, -1, &error));
  CHECK(solve().status == BOUGH_STATUS_INFEASIBLE);
  CHECK(std::isnan(bough_result_summary(result)->objective));
  CHECK(bough_result_values(result) == nullptr);
}

TEST_CASE_FIXTURE(Handles, "the three forms of one Hessian agree") {
  // H = R'R = [1 1; 1 2]. The optimum is at (2, 1).
  const int rows[] = {0, 0, 1}, columns[] = {0, 1, 1};
  const double triangle[] = {1, 1, 2}, factor[] = {1, 1, std::nan(""), 1};
  ok(bough_model_set_hessian(model, 3, rows, columns, triangle, &error));
  CHECK(optimum() == -5);
  ok(bough_model_set_hessian_factor(model, 2, factor, 2, &error));
  CHECK(optimum() == -5);
  int stop = 0;
  const auto multiply = [](int, const double* x, int, double* product, void* data) {
    product[0] = x[0] + x[1];
    product[1] = x[0] + 2 * x[1];
    return *static_cast<int*>(data);
  };
  ok(bough_model_set_hessian_product(model, multiply, -1, 0, &stop, &error));
  CHECK(optimum() == -5);
  stop = 1;
  CHECK(solve().status == BOUGH_STATUS_INTERRUPTED);
}

TEST_CASE_FIXTURE(Handles, "sets and indicators reach the solver") {
  const int members[] = {0, 1};
  const double weights[] = {1, 2};
  ok(bough_model_add_special_ordered_set(model, 1, 2, members, weights, &error));
  CHECK(optimum() == -12);

  // Paying 1 lifts the second row, which lets x reach 7.
  const double one = 1;
  const int integer = BOUGH_INTEGER;
  ok(bough_model_add_columns(model, 1, nullptr, &one, &one, &integer, nullptr, nullptr, &error));
  ok(bough_model_add_indicator(model, 1, 2, 0, &error));
  CHECK(optimum() == -20);
}

TEST_CASE_FIXTURE(Handles, "callbacks get nodes, progress and text, and can stop the solve") {
  struct Seen {
    std::int64_t nodes = 0, stop_at = 0;
    double objective = 0.0;
    std::string text;
  } seen;
  bough_callbacks callbacks{};
  callbacks.data = &seen;
  callbacks.on_node = [](const bough_node* node, void* data) {
    Seen& s = *static_cast<Seen*>(data);
    s.nodes = node->node;
    return s.nodes == s.stop_at ? 1 : 0;
  };
  callbacks.on_progress = [](const bough_progress* progress, void* data) {
    if (*progress->found_by != '\0') static_cast<Seen*>(data)->objective = progress->objective;
    return 0;
  };
  callbacks.on_text = [](const char* lines, void* data) { static_cast<Seen*>(data)->text += lines; };
  ok(bough_options_set(options, "preset", "classic", &error));
  CHECK(solve(&callbacks).nodes == 9);
  CHECK(seen.nodes == 9);
  CHECK(seen.objective == doctest::Approx(-14));
  CHECK_HAS(seen.text, "Final solution");

  seen.stop_at = 4;
  CHECK(solve(&callbacks).status == BOUGH_STATUS_INTERRUPTED);
  CHECK(bough_result_summary(result)->objective == doctest::Approx(-13));

  bough_stop* stop = nullptr;
  ok(bough_stop_create(&stop, &error));
  bough_stop_request(stop);
  const bough_callbacks stopped{nullptr, nullptr, nullptr, nullptr, stop};
  CHECK(solve(&stopped).status == BOUGH_STATUS_INTERRUPTED);
  bough_stop_free(stop);
}

TEST_CASE_FIXTURE(Handles, "models and options go through files") {
  const ScratchFolder folder;
  const std::string model_path = folder.path("model.mps.gz");
  const std::string options_path = folder.path("options");
  ok(bough_model_write(model, model_path.c_str(), &error));
  ok(bough_options_set(options, "max_nodes", "77", &error));
  ok(bough_options_write(options, options_path.c_str(), &error));
  bough_model_free(model);
  bough_options_free(options);

  ok(bough_options_create("classic", &options, &error));
  ok(bough_options_read(options, options_path.c_str(), &error));
  ok(bough_model_read(model_path.c_str(), options, &model, &error));
  std::array<char, 3> value{};
  ok(bough_options_get(options, "node_limit", value.data(), value.size(), &error));
  CHECK(std::string(value.data()) == "77");
  CHECK(std::string(bough_model_column_name(model, 1)) == "y");
  CHECK(bough_model_row_name(model, 2) == nullptr);
  CHECK(optimum() == -14);

  bough_model* other = nullptr;
  refused(bough_model_read(folder.write("bad", "NAME\nROWS\n Q A\n").c_str(), nullptr, &other, &error),
          BOUGH_BAD_FILE, "bad:3: ");
  CHECK(error.detail == 3);
  refused(bough_model_read(folder.path("absent").c_str(), nullptr, &other, &error), BOUGH_CANNOT_READ,
          "absent");
  refused(bough_model_write(model, folder.path("absent/a.mps").c_str(), &error), BOUGH_CANNOT_WRITE,
          "absent/a.mps");
}

TEST_CASE_FIXTURE(Handles, "a refused call names its argument and changes nothing") {
  const int64_t start[] = {0, 1}, falling[] = {1, 0};
  const int outside = 2, inside = 0;
  const double one = 1, nan = std::nan("");
  const bough_sparse bad_index{start, &outside, &one}, bad_value{start, &inside, &nan},
      bad_start{falling, &inside, &one};
  const auto add_row = [&](const bough_sparse& row) {
    return bough_model_add_rows(model, 1, nullptr, nullptr, nullptr, &row, &error);
  };
  refused(add_row(bad_index), BOUGH_BAD_ARGUMENT, "index[0] is 2");
  refused(add_row(bad_value), BOUGH_BAD_ARGUMENT, "value[0] is nan");
  refused(add_row(bad_start), BOUGH_BAD_ARGUMENT, "start[1] is 0");
  refused(bough_model_add_columns(model, -1, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, &error),
          BOUGH_BAD_ARGUMENT, "count is -1");
  refused(bough_model_set_column(model, 0, 5, 5, 0, 4, &error), BOUGH_BAD_ARGUMENT, "type is 4");
  refused(bough_model_set_row(model, 0, nan, 0, &error), BOUGH_BAD_ARGUMENT, "lower is nan");
  refused(bough_model_set_hessian(model, 1, &inside, &outside, &one, &error), BOUGH_BAD_ARGUMENT,
          "columns[0] is 2");
  refused(bough_model_set_objective(nullptr, 0, 0, &error), BOUGH_NULL_ARGUMENT, "model is NULL");
  refused(bough_options_set(options, "thread", "2", &error), BOUGH_BAD_OPTION, "the nearest is 'threads'");
  refused(bough_options_set(options, "relative_gap", "2", &error), BOUGH_BAD_OPTION, "from 0 to 1");
  char letter = 0;
  refused(bough_options_get(options, "threads", &letter, 1, &error), BOUGH_BAD_ARGUMENT, "size is 1");
  CHECK(bough_model_set_row(model, 5, 0, 0, nullptr) == BOUGH_BAD_ARGUMENT);

  ok(bough_options_set_priorities(options, 1, &one, &error));
  refused(bough_solve(model, options, nullptr, &result, &error), BOUGH_BAD_ARGUMENT,
          "priorities has 1 values for 2 columns");
  ok(bough_options_set_priorities(options, 0, nullptr, &error));
  const double point[] = {2, nan};
  ok(bough_options_set_initial_point(options, 2, point, &error));
  CHECK(bough_model_rows(model) == 2);
  CHECK(bough_model_columns(model) == 2);
  CHECK(optimum() == -14);
}

TEST_CASE("the version and the statuses have names") {
  CHECK(std::string(bough_version()).starts_with("0."));
  CHECK(std::string(bough_status_name(BOUGH_STATUS_NUMERICAL_TROUBLE)) == "numerical_trouble");
  CHECK(bough_status_name(-1) == nullptr);
}

TEST_CASE("a pool, lazy constraints and new solutions reach a C program") {
  Handles h;
  h.ok(bough_options_set(h.options, "pool_size", "3", &h.error));
  double latest = 0.0;
  bough_callbacks callbacks{.data = &latest};
  callbacks.on_solution = [](double objective, const double*, void* data) {
    *static_cast<double*>(data) = objective;
    return 0;
  };
  callbacks.lazy_constraints = [](const double* x, bough_lazy* lazy, void*) {
    const int columns[] = {0, 1};
    const double ones[] = {1, 1};
    return x[0] + x[1] > 3 ? bough_lazy_add(lazy, -INFINITY, 3, 2, columns, ones, nullptr) : 0;
  };
  CHECK(h.solve(&callbacks).pool_size == 3);
  CHECK(latest == -12);
  double third = 0.0;
  CHECK(bough_result_pool(h.result, 2, &third)[0] == 2);
  CHECK(third == -10);
  CHECK(bough_result_pool(h.result, 3, nullptr) == nullptr);

  bough_result* none = nullptr;
  callbacks.lazy_constraints = [](const double*, bough_lazy*, void*) { return 1; };
  h.refused(bough_solve(h.model, h.options, &callbacks, &none, &h.error), BOUGH_USER_STOP,
            "lazy_constraints");
}

TEST_CASE("jobs, arenas, re-solves and checkpoints work through handles") {
  Handles h;
  bough_arena* arena = nullptr;
  h.ok(bough_arena_create(1, &arena, &h.error));
  h.ok(bough_options_set_arena(h.options, arena, &h.error));
  bough_arena_free(arena);
  std::string saved;
  bough_callbacks callbacks{.data = &saved};
  callbacks.on_checkpoint = [](const void* bytes, size_t size, void* data) {
    static_cast<std::string*>(data)->assign(static_cast<const char*>(bytes), size);
    return 0;
  };
  bough_job* job = nullptr;
  h.ok(bough_job_start(h.model, h.options, &callbacks, &job, &h.error));
  CHECK(bough_job_wait(job, INFINITY) == 1);
  bough_job_cancel(job);
  bough_progress progress{};
  bough_job_progress(job, &progress);
  h.ok(bough_job_result(job, &h.result, &h.error));
  bough_job_free(job);
  CHECK(progress.objective == -14);
  CHECK(bough_result_summary(h.result)->threads == 1);

  h.refused(bough_options_set_resume(h.options, saved.data(), 40, &h.error), BOUGH_BAD_ARGUMENT, "damaged");
  h.ok(bough_options_set_resume(h.options, saved.data(), saved.size(), &h.error));
  CHECK(h.solve().nodes == 0);
  h.ok(bough_options_set_resume(h.options, nullptr, 0, &h.error));

  bough_solver* solver = nullptr;
  h.ok(bough_solver_create(&solver, &h.error));
  for (const double limit : {15.0, 20.0, 9.0}) {
    h.ok(bough_model_set_row(h.model, 0, -INFINITY, limit, &h.error));
    bough_result* warm = nullptr;
    h.ok(bough_solver_solve(solver, h.model, h.options, nullptr, &warm, &h.error));
    CHECK(bough_result_summary(warm)->objective == h.optimum());
    bough_result_free(warm);
  }
  bough_solver_free(solver);
}

}  // namespace
}  // namespace bough::test
