#include "bough/arena.h"
#include "bough/async.h"
#include "bough/checkpoint.h"
#include "bough/solver.h"
#include "handles/call.h"

struct bough_solver {
  bough::Solver solver{};
};

struct bough_job {
  bough_job(const bough_model& model, const bough_options* options, const bough_callbacks* callbacks)
      : call(model, options, callbacks),
        handle(bough::solve_async(std::shared_ptr<const bough::Model>(std::shared_ptr<void>(), &model.model),
                                  call.options(), call.callbacks(), call.token())) {}

  bough::c::SolveCall call;
  bough::SolveHandle handle;
};

namespace bough::c {
namespace {

template <class Solve>
void solve_with(const Solve& solve, const bough_model* model, const bough_options* options,
                const bough_callbacks* callbacks, bough_result** result) {
  require(result, "result");
  *result = nullptr;
  require(model, "model");
  SolveCall call(*model, options, callbacks);
  call.finish(solve(model->model, call.options(), call.callbacks(), call.token()), result);
}

template <class Element>
const Element* data_or_null(const std::vector<Element>& elements) {
  return elements.empty() ? nullptr : elements.data();
}

}  // namespace
}  // namespace bough::c

using namespace bough;
using namespace bough::c;

int bough_stop_create(bough_stop** stop, bough_error* error) {
  return guarded(error, [&] {
    require(stop, "stop");
    *stop = new bough_stop;
  });
}

void bough_stop_request(bough_stop* stop) {
  if (stop != nullptr) stop->source.request_stop();
}

void bough_stop_free(bough_stop* stop) { delete stop; }

int bough_arena_create(int threads, bough_arena** arena, bough_error* error) {
  return guarded(error, [&] {
    require(arena, "arena");
    *arena = new bough_arena{std::make_shared<Arena>(threads)};
  });
}

void bough_arena_free(bough_arena* arena) { delete arena; }

int bough_options_set_arena(bough_options* options, const bough_arena* arena, bough_error* error) {
  return guarded(error, [&] {
    require(options, "options");
    options->solving.arena = arena == nullptr ? nullptr : arena->arena;
  });
}

int bough_options_set_resume(bough_options* options, const void* bytes, size_t size, bough_error* error) {
  return guarded(error, [&] {
    require(options, "options");
    options->solving.resume = bytes == nullptr ? nullptr
                                               : std::make_shared<const Checkpoint>(Checkpoint::from_bytes(
                                                     {static_cast<const char*>(bytes), size}));
  });
}

int bough_solve(const bough_model* model, const bough_options* options, const bough_callbacks* callbacks,
                bough_result** result, bough_error* error) {
  return guarded(error, [&] { solve_with(solve, model, options, callbacks, result); });
}

int bough_solver_create(bough_solver** solver, bough_error* error) {
  return guarded(error, [&] {
    require(solver, "solver");
    *solver = new bough_solver;
  });
}

int bough_solver_solve(bough_solver* solver, const bough_model* model, const bough_options* options,
                       const bough_callbacks* callbacks, bough_result** result, bough_error* error) {
  const auto solve_again = [solver](const auto&... arguments) {
    require(solver, "solver");
    return solver->solver.solve(arguments...);
  };
  return guarded(error, [&] { solve_with(solve_again, model, options, callbacks, result); });
}

void bough_solver_free(bough_solver* solver) { delete solver; }

int bough_job_start(const bough_model* model, const bough_options* options, const bough_callbacks* callbacks,
                    bough_job** job, bough_error* error) {
  return guarded(error, [&] {
    require(job, "job");
    *job = nullptr;
    require(model, "model");
    *job = new bough_job(*model, options, callbacks);
  });
}

int bough_job_wait(const bough_job* job, double seconds) {
  return static_cast<int>(job == nullptr || job->handle.wait_for(std::chrono::duration<double>(seconds)));
}

void bough_job_progress(const bough_job* job, bough_progress* progress) {
  if (progress != nullptr) *progress = c_progress(job == nullptr ? Progress{} : job->handle.progress(), "");
}

void bough_job_cancel(bough_job* job) {
  if (job != nullptr) job->handle.cancel();
}

int bough_job_result(bough_job* job, bough_result** result, bough_error* error) {
  return guarded(error, [&] {
    require(result, "result");
    *result = nullptr;
    require(job, "job");
    job->call.finish(job->handle.wait(), result);
  });
}

void bough_job_free(bough_job* job) { delete job; }

void bough_result_free(bough_result* result) { delete result; }

const bough_summary* bough_result_summary(const bough_result* result) {
  return result == nullptr ? nullptr : &result->summary;
}

const double* bough_result_values(const bough_result* result) {
  return result == nullptr ? nullptr : data_or_null(result->values);
}

const bough_activity* bough_result_columns(const bough_result* result) {
  return result == nullptr ? nullptr : data_or_null(result->columns);
}

const bough_activity* bough_result_rows(const bough_result* result) {
  return result == nullptr ? nullptr : data_or_null(result->rows);
}

const double* bough_result_pool(const bough_result* result, int rank, double* objective) {
  if (result == nullptr || rank < 0 || rank >= std::ssize(result->pool)) return nullptr;
  if (objective != nullptr) *objective = result->pool[rank].objective;
  return result->pool[rank].values.data();
}
