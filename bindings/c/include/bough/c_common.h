/* bough/c_common.h: the error codes and enumerations that bough/c_api.h and bough/c_classic.h share. C99.
 *
 * No function of the C interface throws, aborts or exits. One that can fail returns a bough_code and, if its
 * last argument is not NULL, describes the failure there.
 */
#ifndef BOUGH_C_COMMON_H
#define BOUGH_C_COMMON_H

#if defined(__GNUC__)
#define BOUGH_API __attribute__((visibility("default")))
#else
#define BOUGH_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum bough_code {
  BOUGH_OK = 0,

  /* Any call. */
  BOUGH_NULL_ARGUMENT = 1,
  BOUGH_BAD_ARGUMENT = 2, /* a size, index or value that has no valid meaning */
  BOUGH_NO_MEMORY = 3,
  BOUGH_INTERNAL_ERROR = 4,
  BOUGH_BAD_OPTION = 5, /* a name or value, given as text or in an options file */
  BOUGH_CANNOT_READ = 6,
  BOUGH_BAD_FILE = 7, /* a fault in a model file; the classic readers have finer codes */
  BOUGH_CANNOT_APPEND = 8,
  BOUGH_CANNOT_WRITE = 9,
  BOUGH_CANNOT_CLOSE = 10,

  /* The arguments of the classic calls. */
  BOUGH_OPTIONS_NOT_INITIALIZED = 20,
  BOUGH_SIZE_TOO_SMALL = 21,
  BOUGH_STRIDE_TOO_SMALL = 22,
  BOUGH_BAD_CHOICE = 23,
  BOUGH_COUNT_OUT_OF_RANGE = 24,
  BOUGH_FRACTION_OUT_OF_RANGE = 25,
  BOUGH_REAL_OUT_OF_RANGE = 26,
  BOUGH_COST_MISSING = 27,
  BOUGH_HESSIAN_MISSING = 28,
  BOUGH_PRIORITIES_MISSING = 29,
  BOUGH_NAME_TOO_LONG = 30,
  BOUGH_COLUMN_BOUNDS_CROSS = 31,
  BOUGH_ROW_BOUNDS_CROSS = 32,
  BOUGH_DEFAULT_BOUNDS_CROSS = 33,
  BOUGH_NAMES_NOT_OURS = 34,
  BOUGH_BAD_CHOSEN_NAME = 35,

  /* How bough_classic_solve() ends, if not with the optimum or the first solution. With a code that ends in
   * _SOLUTION, x holds a solution that may not be the best. */
  BOUGH_USER_STOP = 40,
  BOUGH_ROOT_UNBOUNDED = 41,
  BOUGH_ROOT_INFEASIBLE = 42,
  BOUGH_ROOT_ITERATION_LIMIT = 43,
  BOUGH_ROOT_HESSIAN_LIMIT = 44,
  BOUGH_NO_INTEGER_POINT = 45,
  BOUGH_ITERATION_LIMIT_SOLUTION = 46,
  BOUGH_ITERATION_LIMIT_NONE = 47,
  BOUGH_NODE_LIMIT_SOLUTION = 48,
  BOUGH_NODE_LIMIT_NONE = 49,
  BOUGH_DEPTH_LIMIT_SOLUTION = 50,
  BOUGH_DEPTH_LIMIT_NONE = 51,
  BOUGH_HESSIAN_LIMIT_SOLUTION = 52,
  BOUGH_HESSIAN_LIMIT_NONE = 53,
  BOUGH_TIME_LIMIT_SOLUTION = 54,
  BOUGH_TIME_LIMIT_NONE = 55,
  BOUGH_ILL_CONDITIONED_SOLUTION = 56,
  BOUGH_ILL_CONDITIONED_NONE = 57,
  BOUGH_NONCONVEX_SOLUTION = 58,
  BOUGH_NONCONVEX_NONE = 59,

  /* What the classic readers find in a file. */
  BOUGH_MPS_TOO_MANY_ROWS = 70,
  BOUGH_MPS_TOO_MANY_COLUMNS = 71,
  BOUGH_MPS_PROBLEM_NOT_FOUND = 72,
  BOUGH_MPS_OBJECTIVE_NOT_FOUND = 73,
  BOUGH_MPS_SET_NOT_FOUND = 74,
  BOUGH_MPS_ROWS_EMPTY = 75,
  BOUGH_MPS_COLUMNS_EMPTY = 76,
  BOUGH_MPS_UNFINISHED = 77,
  BOUGH_MPS_CUT_IN_LINE = 78,
  BOUGH_MPS_BAD_SECTION = 79,
  BOUGH_MPS_BAD_LINE = 80,
  BOUGH_MPS_BAD_NUMBER = 81,
  BOUGH_MPS_BAD_ROW_TYPE = 82,
  BOUGH_MPS_BAD_ROW_NAME = 83,
  BOUGH_MPS_BAD_COLUMN_NAME = 84,
  BOUGH_MPS_BAD_SET_NAME = 85,
  BOUGH_MPS_BAD_BOUND_TYPE = 86,
  BOUGH_MPS_BAD_BOUND_VALUE = 87,
  BOUGH_MPS_BAD_MARKER = 88,
  BOUGH_MPS_ROW_TWICE = 89,
  BOUGH_MPS_COLUMN_IN_PIECES = 90,
  BOUGH_MPS_UNDECLARED_ROW = 91,
  BOUGH_MPS_UNDECLARED_COLUMN = 92
} bough_code;

/* Zero it before the first use: bough_error error = {0}; */
typedef struct bough_error {
  int print;   /* set by the caller: nonzero also prints each message on standard error */
  int code;    /* a bough_code */
  long detail; /* the line at fault in a file, or the value of a user's stop; else 0 */
  char message[512];
} bough_error;

/* The same as the command's statuses. */
typedef enum bough_status {
  BOUGH_STATUS_OPTIMAL,
  BOUGH_STATUS_INFEASIBLE,
  BOUGH_STATUS_UNBOUNDED,
  BOUGH_STATUS_CUTOFF,
  BOUGH_STATUS_FIRST_SOLUTION,
  BOUGH_STATUS_LOCAL_OPTIMUM,
  BOUGH_STATUS_TIME_LIMIT,
  BOUGH_STATUS_NODE_LIMIT,
  BOUGH_STATUS_DEPTH_LIMIT,
  BOUGH_STATUS_ITERATION_LIMIT,
  BOUGH_STATUS_HESSIAN_LIMIT,
  BOUGH_STATUS_MEMORY_LIMIT,
  BOUGH_STATUS_INTERRUPTED,
  BOUGH_STATUS_NUMERICAL_TROUBLE
} bough_status;

/* How the root's continuous relaxation ended. */
typedef enum bough_root_state {
  BOUGH_ROOT_STATE_UNSOLVED,
  BOUGH_ROOT_STATE_OPTIMAL,
  BOUGH_ROOT_STATE_WEAK_MINIMUM,
  BOUGH_ROOT_STATE_DEAD_POINT,
  BOUGH_ROOT_STATE_UNBOUNDED,
  BOUGH_ROOT_STATE_INFEASIBLE,
  BOUGH_ROOT_STATE_ITERATION_LIMIT,
  BOUGH_ROOT_STATE_HESSIAN_LIMIT
} bough_root_state;

typedef enum bough_node_status {
  BOUGH_NODE_OPEN,
  BOUGH_NODE_INTEGER,
  BOUGH_NODE_CUTOFF,
  BOUGH_NODE_INFEASIBLE,
  BOUGH_NODE_TERMINATED
} bough_node_status;

/* A column's or a row's place in the working set. */
typedef enum bough_bound_state {
  BOUGH_BELOW_LOWER = -2,
  BOUGH_ABOVE_UPPER = -1,
  BOUGH_FREE = 0,
  BOUGH_AT_LOWER = 1,
  BOUGH_AT_UPPER = 2,
  BOUGH_FIXED = 3,
  BOUGH_TEMPORARILY_FIXED = 4
} bough_bound_state;

/* These texts are never freed. The second is NULL for a number that is no status. */
BOUGH_API const char* bough_version(void);
BOUGH_API const char* bough_status_name(int status);

#ifdef __cplusplus
}
#endif
#endif
