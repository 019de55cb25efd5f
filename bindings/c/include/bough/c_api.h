/* bough/c_api.h: the solver behind handles, for C programs and for other languages. C99. See docs/c-api.md.
 *
 * Indices start at 0. Arrays are copied. INFINITY, or a size of 1e20 or more, is no bound. A call that fails
 * changes nothing. Any number of threads may read a handle, as a solve does, while none changes it.
 */
#ifndef BOUGH_C_API_H
#define BOUGH_C_API_H

#include <stddef.h>
#include <stdint.h>

#include "bough/c_common.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bough_model bough_model;
typedef struct bough_options bough_options;
typedef struct bough_result bough_result;
typedef struct bough_stop bough_stop;
typedef struct bough_arena bough_arena;
typedef struct bough_solver bough_solver;
typedef struct bough_job bough_job;
typedef struct bough_lazy bough_lazy; /* valid during one call of lazy_constraints */

/* Each takes NULL too. */
BOUGH_API void bough_model_free(bough_model* model);
BOUGH_API void bough_options_free(bough_options* options);
BOUGH_API void bough_result_free(bough_result* result);
BOUGH_API void bough_stop_free(bough_stop* stop);
BOUGH_API void bough_arena_free(bough_arena* arena); /* options and solves that use it keep it alive */
BOUGH_API void bough_solver_free(bough_solver* solver);
BOUGH_API void bough_job_free(bough_job* job); /* cancels the solve and waits for it */

/* ---- Options. Names and values are those of an options file, so the reader's settings are among them. ----
 */

/* `preset` is "default", "classic", or NULL for the default. */
BOUGH_API int bough_options_create(const char* preset, bough_options** options, bough_error* error);
BOUGH_API int bough_options_set(bough_options* options, const char* name, const char* value,
                                bough_error* error);
/* Copies the value of one of the solver's options, and its closing zero, into `size` bytes. */
BOUGH_API int bough_options_get(const bough_options* options, const char* name, char* value, size_t size,
                                bough_error* error);
BOUGH_API int bough_options_read(bough_options* options, const char* path, bough_error* error);
BOUGH_API int bough_options_write(const bough_options* options, const char* path, bough_error* error);
/* One value for each column; a count of 0 removes them. NAN in the point means unknown. */
BOUGH_API int bough_options_set_priorities(bough_options* options, int count, const double* priorities,
                                           bough_error* error);
BOUGH_API int bough_options_set_initial_point(bough_options* options, int count, const double* point,
                                              bough_error* error);
/* Carries on with the search that on_checkpoint gave as these bytes. NULL removes it. */
BOUGH_API int bough_options_set_resume(bough_options* options, const void* bytes, size_t size,
                                       bough_error* error);

/* Solves that share an arena take turns, with at most this many threads at work; 0 means every core. */
BOUGH_API int bough_arena_create(int threads, bough_arena** arena, bough_error* error);
/* NULL removes it. */
BOUGH_API int bough_options_set_arena(bough_options* options, const bough_arena* arena, bough_error* error);

/* ---- The model: offset + cost'x + x'Hx / 2, over rows, bounds, integrality, sets and indicators. ---- */

typedef enum bough_column_type {
  BOUGH_CONTINUOUS,
  BOUGH_INTEGER,
  BOUGH_SEMI_CONTINUOUS,
  BOUGH_SEMI_INTEGER
} bough_column_type;

/* Vector k is index[p] and value[p] for start[k] <= p < start[k + 1]. */
typedef struct bough_sparse {
  const int64_t* start;
  const int* index;
  const double* value;
} bough_sparse;

BOUGH_API int bough_model_create(bough_model** model, bough_error* error);
/* Reads any file that the command does; "-" is standard input. `options` may be NULL. */
BOUGH_API int bough_model_read(const char* path, const bough_options* options, bough_model** model,
                               bough_error* error);
/* MPS or LP, compressed or not, by the path's ending. */
BOUGH_API int bough_model_write(const bough_model* model, const char* path, bough_error* error);

BOUGH_API int bough_model_columns(const bough_model* model);
BOUGH_API int bough_model_rows(const bough_model* model);
/* NULL if there is no such index. The text is valid until the model changes. */
BOUGH_API const char* bough_model_column_name(const bough_model* model, int column);
BOUGH_API const char* bough_model_row_name(const bough_model* model, int row);

/* Any pointer may be NULL: columns are then continuous from 0 upward at no cost, rows are free, and both are
 * unnamed and empty. `coefficients` holds one vector for each new column or row. */
BOUGH_API int bough_model_add_columns(bough_model* model, int count, const double* lower, const double* upper,
                                      const double* cost, const int* type, const char* const* names,
                                      const bough_sparse* coefficients, bough_error* error);
BOUGH_API int bough_model_add_rows(bough_model* model, int count, const double* lower, const double* upper,
                                   const char* const* names, const bough_sparse* coefficients,
                                   bough_error* error);
BOUGH_API int bough_model_set_column(bough_model* model, int column, double lower, double upper, double cost,
                                     int type, bough_error* error);
BOUGH_API int bough_model_set_row(bough_model* model, int row, double lower, double upper,
                                  bough_error* error);
BOUGH_API int bough_model_set_objective(bough_model* model, int maximize, double offset, bough_error* error);
/* `type` is 1 or 2. */
BOUGH_API int bough_model_add_special_ordered_set(bough_model* model, int type, int count, const int* columns,
                                                  const double* weights, bough_error* error);
/* The row binds only while the binary column has this value. */
BOUGH_API int bough_model_add_indicator(bough_model* model, int row, int column, int value,
                                        bough_error* error);

/* Each of these three replaces H. First, one triangle: an entry off the diagonal stands for its mirror too.
 */
BOUGH_API int bough_model_set_hessian(bough_model* model, int64_t count, const int* rows, const int* columns,
                                      const double* values, bough_error* error);
/* H = R'R, where R(i, j) is factor[i * stride + j] for i < factor_rows and j >= i. */
BOUGH_API int bough_model_set_hessian_factor(bough_model* model, int factor_rows, const double* factor,
                                             int stride, bough_error* error);
/* Writes Hx to the `size` zeros in `product`. `unit_column` is j if x is the j-th unit vector, else -1. A
 * return other than 0 ends the solve as interrupted. */
typedef int (*bough_product_function)(int size, const double* x, int unit_column, double* product,
                                      void* data);
/* H is zero outside its leading block of this size; -1 means every column. Calls come from one thread at a
 * time unless `thread_safe`. */
BOUGH_API int bough_model_set_hessian_product(bough_model* model, bough_product_function multiply, int size,
                                              int thread_safe, void* data, bough_error* error);

/* ---- Solving. In the structures below, NAN stands for a value that does not exist. ---- */

typedef struct bough_progress {
  int64_t nodes;
  int64_t open_nodes;
  int64_t iterations;
  double objective;
  double bound;
  double gap;
  double seconds;
  const char* found_by; /* what found a new solution; else "" */
} bough_progress;

typedef struct bough_node {
  int64_t node;   /* from 1, in the order solved */
  int64_t parent; /* 0 at the root */
  int depth;
  int status; /* a bough_node_status */
  double objective;
  int column; /* branched on to make this node, or -1 */
  double value_before;
  double lower;
  double upper;
  double value_after;
} bough_node;

/* Any member may be NULL. Functions are called from the solve's threads, never two at once. A return other
 * than 0 ends the solve as interrupted. */
typedef struct bough_callbacks {
  int (*on_progress)(const bough_progress* progress, void* data);
  int (*on_node)(const bough_node* node, void* data);
  void (*on_text)(const char* lines, void* data); /* the report that print_level asks for, with warnings */
  void* data;
  const bough_stop* stop;
  int (*on_solution)(double objective, const double* values, void* data); /* each best so far */
  int (*on_checkpoint)(const void* bytes, size_t size, void* data);
  /* Sees each point before it counts as a solution, and rejects it by adding a constraint that it breaks.
   * Here a return other than 0 leaves the point in doubt, so the solve fails with BOUGH_USER_STOP. */
  int (*lazy_constraints)(const double* values, bough_lazy* lazy, void* data);
} bough_callbacks;

/* lower <= the sum of coefficients[k] * x[columns[k]] <= upper. If this fails, so does the solve. */
BOUGH_API int bough_lazy_add(bough_lazy* lazy, double lower, double upper, int count, const int* columns,
                             const double* coefficients, bough_error* error);

/* bough_stop_request(), from any thread, ends the solves that were given this handle, now and later. */
BOUGH_API int bough_stop_create(bough_stop** stop, bough_error* error);
BOUGH_API void bough_stop_request(bough_stop* stop);

/* Returns BOUGH_OK whenever the solve ended, whatever its status. `options` and `callbacks` may be NULL. The
 * report goes only to on_text and to the option output_file. If that file fails during the solve, *result is
 * still set. */
BOUGH_API int bough_solve(const bough_model* model, const bough_options* options,
                          const bough_callbacks* callbacks, bough_result** result, bough_error* error);

/* Like bough_solve(), but starts from the working set and the solution of this solver's last solve. The model
 * may have changed in any way. One solve at a time. */
BOUGH_API int bough_solver_create(bough_solver** solver, bough_error* error);
BOUGH_API int bough_solver_solve(bough_solver* solver, const bough_model* model, const bough_options* options,
                                 const bough_callbacks* callbacks, bough_result** result, bough_error* error);

/* Like bough_solve(), but on a thread of its own. The model must stay as it is until the job is done. */
BOUGH_API int bough_job_start(const bough_model* model, const bough_options* options,
                              const bough_callbacks* callbacks, bough_job** job, bough_error* error);
/* Any thread may call these three. The first waits at most that long, and returns 1 if the job is done. */
BOUGH_API int bough_job_wait(const bough_job* job, double seconds);
BOUGH_API void bough_job_progress(const bough_job* job, bough_progress* progress);
BOUGH_API void bough_job_cancel(bough_job* job);
/* Waits for the end, and returns what bough_solve() would have. */
BOUGH_API int bough_job_result(bough_job* job, bough_result** result, bough_error* error);

typedef struct bough_summary {
  int status;     /* a bough_status */
  int root_state; /* a bough_root_state */
  double objective;
  double bound;
  double gap;
  int64_t nodes;
  int64_t iterations;
  double seconds;
  int threads;
  int64_t work;
  int pool_size; /* how many solutions the pool holds; 0 unless the option pool_size is above 1 */
} bough_summary;

/* A column or row at the node that gave the solution; without a solution, at the root. */
typedef struct bough_activity {
  double value;
  double lower;
  double upper;
  int state; /* a bough_bound_state */
  double multiplier;
  double residual;
} bough_activity;

/* These point into the result. The arrays have an element for each column or row, or are NULL if there is no
 * solution, or no solved node. */
BOUGH_API const bough_summary* bough_result_summary(const bough_result* result);
BOUGH_API const double* bough_result_values(const bough_result* result);
BOUGH_API const bough_activity* bough_result_columns(const bough_result* result);
BOUGH_API const bough_activity* bough_result_rows(const bough_result* result);
/* The pool's solution of this rank, the best being 0, or NULL. `objective` may be NULL. */
BOUGH_API const double* bough_result_pool(const bough_result* result, int rank, double* objective);

#ifdef __cplusplus
}
#endif
#endif
