/* bough/c_classic.h: a dense solve and two MPSX readers, shaped like the classic library routines. C99.
 * docs/migrating.md maps every classic argument, option and error to these.
 *
 * Arrays "for each column, then each row" have columns + rows elements. Matrices are stored by rows.
 */
#ifndef BOUGH_C_CLASSIC_H
#define BOUGH_C_CLASSIC_H

#include <limits.h>

#include "bough/c_common.h"

#ifdef __cplusplus
extern "C" {
#endif

#define BOUGH_NO_LIMIT LONG_MAX
#define BOUGH_AUTOMATIC LONG_MIN /* follows from the problem's size */
#define BOUGH_NAME_SIZE 9        /* eight characters and a zero */
#define BOUGH_PATH_SIZE 512

/* ---- The dense solve ---- */

/* H is symmetric and given by its upper triangle. R is upper trapezoidal, of any rank. */
typedef enum bough_objective_form {
  BOUGH_FORM_LINEAR,             /* c'x */
  BOUGH_FORM_HESSIAN,            /* x'Hx / 2 */
  BOUGH_FORM_LINEAR_AND_HESSIAN, /* c'x + x'Hx / 2 */
  BOUGH_FORM_FACTOR,             /* x'R'Rx / 2 */
  BOUGH_FORM_LINEAR_AND_FACTOR   /* c'x + x'R'Rx / 2 */
} bough_objective_form;

typedef enum bough_print_level {
  BOUGH_PRINT_PROGRESS,
  BOUGH_PRINT_NONE,
  BOUGH_PRINT_SOLUTION,
  BOUGH_PRINT_SOLUTION_ROOT,
  BOUGH_PRINT_NODES,
  BOUGH_PRINT_SOLUTION_NODES,
  BOUGH_PRINT_SOLUTION_ROOT_NODES
} bough_print_level;

typedef enum bough_node_selection {
  BOUGH_NODES_PLUNGE,
  BOUGH_NODES_LEAST_OBJECTIVE,
  BOUGH_NODES_DEEP,
  BOUGH_NODES_BROAD,
  BOUGH_NODES_DEEP_THEN_LEAST_OBJECTIVE,
  BOUGH_NODES_DEEP_THEN_BROAD
} bough_node_selection;

typedef enum bough_variable_selection {
  BOUGH_VARIABLE_RELIABILITY,
  BOUGH_VARIABLE_FIRST,
  BOUGH_VARIABLE_NEAREST_HALF,
  BOUGH_VARIABLE_PRIORITY
} bough_variable_selection;

typedef enum bough_branch_direction {
  BOUGH_BRANCH_AUTOMATIC,
  BOUGH_BRANCH_LEFT,
  BOUGH_BRANCH_RIGHT,
  BOUGH_BRANCH_INITIAL
} bough_branch_direction;

/* Passed to the caller's functions, which are called from one thread at a time. */
typedef struct bough_classic_context {
  /* For the Hessian product. `stop` arrives as 0; making it negative ends the solve with BOUGH_USER_STOP. */
  long stop;
  int first_call;
  long calls; /* this one included */
  /* The caller's own; never touched. */
  double* reals;
  long* integers;
  void* data;
} bough_classic_context;

/* Writes Hx, or R'Rx, to `product`. `unit_column` is j if x is the j-th unit vector, counted from 1; else 0.
 */
typedef void (*bough_classic_product)(long columns, long unit_column, const double hessian[],
                                      long hessian_stride, const double x[], double product[],
                                      bough_classic_context* context);

typedef enum bough_event_kind { BOUGH_EVENT_ROOT, BOUGH_EVENT_NODE, BOUGH_EVENT_END } bough_event_kind;

/* What a print level would show. The pointers are valid during the call. */
typedef struct bough_classic_event {
  int kind; /* a bough_event_kind */
  long columns;
  long rows;
  double objective; /* NAN where there is none */

  /* A node. */
  long node;
  long parent;
  long depth;
  int node_status;    /* a bough_node_status */
  long branch_column; /* from 1; 0 at the root */
  double branch_lower;
  double branch_upper;
  double value_before;
  double value_after;

  /* The root, and the end: the solution or, without one, the root. The arrays are NULL if it was never
   * solved. */
  int root_state; /* a bough_root_state */
  const double* x;
  const double* row_values;
  const double* lower; /* these four: for each column, then each row */
  const double* upper;
  const long* state;
  const double* multipliers;

  /* The end. */
  int code;   /* the bough_code that the solve is about to return */
  int status; /* a bough_status */
  long nodes;
} bough_classic_event;

typedef void (*bough_classic_printer)(const bough_classic_event* event, bough_classic_context* context);

/* Members named like an option in docs/options.md mean the same. */
typedef struct bough_classic_options {
  int objective_form; /* a bough_objective_form */
  long hessian_rows;  /* of the leading block of H, or of R; BOUGH_AUTOMATIC is one for each column */

  int list_parameters;
  int print_level;                   /* a bough_print_level */
  char output_file[BOUGH_PATH_SIZE]; /* appended to; "" is standard output */
  bough_classic_printer printer;     /* if set, receives events in place of their text */
  const char* const* names;          /* NULL, or for each column, then each row; of 8 characters at most */

  long iteration_limit; /* from 0, BOUGH_AUTOMATIC or BOUGH_NO_LIMIT */
  long node_limit;      /* from 1, or BOUGH_NO_LIMIT */
  long depth_limit;     /* from 2, BOUGH_AUTOMATIC or BOUGH_NO_LIMIT */
  long hessian_limit;   /* from 1 to the number of columns, or BOUGH_NO_LIMIT */
  int first_solution;
  double objective_bound; /* 1e20 or more is none */

  double integrality_tolerance;
  double solution_tolerance;
  double feasibility_tolerance;
  double rank_tolerance;
  double infinite_bound;

  int node_selection;       /* a bough_node_selection */
  int variable_selection;   /* a bough_variable_selection */
  int branch_direction;     /* a bough_branch_direction */
  const double* priorities; /* read only under BOUGH_VARIABLE_PRIORITY, and only for integer columns */

  /* Results for each column, then each row, at the node that gave x. Point one at memory of your own, or
   * leave it NULL to have it allocated until bough_classic_options_free(). */
  double* lower;
  double* upper;
  long* state; /* each a bough_bound_state */
  double* multipliers;

  /* More results. */
  int status;     /* a bough_status */
  int root_state; /* a bough_root_state */
  long nodes;

  struct {
    unsigned long seal;
    void* allocated[4];
    char other_options[2048];
  } internal;
} bough_classic_options;

/* Sets the classic defaults. It frees nothing, so the structure may hold anything before. */
BOUGH_API void bough_classic_options_init(bough_classic_options* options);
/* Sets any option by its name in an options file, also those with no member here, such as "threads". Setting
 * "preset" to "default" turns on the fast parallel search, and resets every option of docs/options.md. */
BOUGH_API int bough_classic_options_set(bough_classic_options* options, const char* name, const char* value,
                                        bough_error* error);
/* Applies an options file; "-" or "stdin" is standard input. A zeroed structure is initialised first. */
BOUGH_API int bough_classic_options_read(bough_classic_options* options, const char* path,
                                         bough_error* error);
/* Frees the results that were allocated. The settings stay, and the structure can be used again. */
BOUGH_API void bough_classic_options_free(bough_classic_options* options);

/* Minimises the objective subject to lower <= (x, Ax) <= upper, where A(i, j) is matrix[i * matrix_stride +
 * j].
 *
 * Not read, and so may be NULL: `matrix` if there are no rows, `cost` and `hessian` if the form has none, and
 * `hessian` if `product` is given, which then receives it. `options` and `context` may be NULL.
 * `x` holds the starting point. On return it and `objective` hold the solution or, without one, where the
 * root ended.
 */
BOUGH_API int bough_classic_solve(long columns, long rows, const double matrix[], long matrix_stride,
                                  const double lower[], const double upper[], const int is_integer[],
                                  const double cost[], const double hessian[], long hessian_stride,
                                  bough_classic_product product, double x[], double* objective,
                                  bough_classic_options* options, bough_classic_context* context,
                                  bough_error* error);

/* ---- The readers. Both take strict fixed-column MPSX; a NULL or empty path is standard input. In what they
 * return, no bound is -1e20 or 1e20. ---- */

/* Reads into the caller's arrays, ready for bough_classic_solve() with a matrix_stride of max_columns.
 *
 * max_rows counts the objective too; *rows does not. `sense` is "MIN" or "MAX", which negates `cost`. The
 * four set names choose by name, or the first if blank, and return the name used. `listing` echoes the file
 * and a summary on standard output. Sizes: matrix, max_rows * max_columns; lower, upper and names,
 * max_columns + max_rows; cost, x and is_integer, max_columns. x becomes 1, 0, 1, 0...
 */
BOUGH_API int bough_classic_read_dense(const char* path, long max_columns, long max_rows, const char* sense,
                                       double default_lower, double default_upper,
                                       char objective_name[BOUGH_NAME_SIZE], char rhs_name[BOUGH_NAME_SIZE],
                                       char ranges_name[BOUGH_NAME_SIZE], char bounds_name[BOUGH_NAME_SIZE],
                                       int listing, long* columns, long* rows, double matrix[],
                                       double lower[], double upper[], double cost[], double x[],
                                       int is_integer[], char names[][BOUGH_NAME_SIZE],
                                       char problem_name[BOUGH_NAME_SIZE], bough_error* error);

typedef enum bough_reader_print_level {
  BOUGH_READER_NONE,
  BOUGH_READER_SUMMARY,
  BOUGH_READER_LISTING /* each line as it is read, then the summary */
} bough_reader_print_level;

typedef struct bough_classic_reader_options {
  int list_parameters;
  int print_level;                   /* a bough_reader_print_level */
  char output_file[BOUGH_PATH_SIZE]; /* appended to; "" is standard output */

  /* Each chooses by name, or the first if blank, and returns the name used. */
  char mps_problem[BOUGH_NAME_SIZE];
  char mps_objective[BOUGH_NAME_SIZE];
  char mps_rhs[BOUGH_NAME_SIZE];
  char mps_ranges[BOUGH_NAME_SIZE];
  char mps_bounds[BOUGH_NAME_SIZE];

  double default_lower;
  double default_upper;

  /* Estimates of the size. They are checked, but the reader has no need of them. */
  long expected_columns;
  long expected_rows;
  double expected_density;

  /* Result: for each column, then each row, padded with blanks to 8 characters. Always allocated by the
   * reader. */
  char** names;

  struct {
    unsigned long seal;
    char** allocated;
  } internal;
} bough_classic_reader_options;

/* As for bough_classic_options. */
BOUGH_API void bough_classic_reader_options_init(bough_classic_reader_options* options);
BOUGH_API int bough_classic_reader_options_read(bough_classic_reader_options* options, const char* path,
                                                bough_error* error);
BOUGH_API void bough_classic_reader_options_free(bough_classic_reader_options* options);

/* Reads into arrays that it allocates. Integer columns become continuous, and keep their bounds.
 *
 * The objective is one of the *rows: number *objective_row, or 0 if it has no nonzero. Rows count from 1.
 * Column j, from 0, is (*values)[p] in row (*row_numbers)[p] for (*column_starts)[j] <= p <
 * (*column_starts)[j + 1]. The last three arrays are for each column, then each row; *start is the point
 * nearest to 0 within the bounds. `options` may be NULL.
 */
BOUGH_API int bough_classic_read_sparse(const char* path, long* columns, long* rows, long* nonzeros,
                                        long* objective_row, double** values, long** row_numbers,
                                        long** column_starts, double** lower, double** upper, double** start,
                                        bough_classic_reader_options* options, bough_error* error);
/* Frees those six arrays and sets their pointers to NULL. */
BOUGH_API void bough_classic_free_sparse(double** values, long** row_numbers, long** column_starts,
                                         double** lower, double** upper, double** start);

#ifdef __cplusplus
}
#endif
#endif
