/* Reads an MPSX file into dense arrays, then solves it without and with its integers.
 *
 *   read_dense instances/diet.mps
 */
#include <stdio.h>

#include "bough/c_classic.h"

enum { MAX_COLUMNS = 50, MAX_ROWS = 50, MAX_BOTH = MAX_COLUMNS + MAX_ROWS };

int main(int count, char** words) {
  double matrix[MAX_ROWS * MAX_COLUMNS], lower[MAX_BOTH], upper[MAX_BOTH], cost[MAX_COLUMNS], x[MAX_COLUMNS];
  int is_integer[MAX_COLUMNS];
  const int no_integers[MAX_COLUMNS] = {0};
  char names[MAX_BOTH][BOUGH_NAME_SIZE], problem[BOUGH_NAME_SIZE];
  char objective_row[BOUGH_NAME_SIZE] = "", rhs[BOUGH_NAME_SIZE] = "", ranges[BOUGH_NAME_SIZE] = "",
       bounds[BOUGH_NAME_SIZE] = "";
  long columns, rows;
  bough_error error = {0};

  error.print = 1;
  if (bough_classic_read_dense(count > 1 ? words[1] : NULL, MAX_COLUMNS, MAX_ROWS, "MIN", 0, 1e20,
                               objective_row, rhs, ranges, bounds, /* listing */ 1, &columns, &rows, matrix,
                               lower, upper, cost, x, is_integer, names, problem, &error) != BOUGH_OK) {
    return 1;
  }

  const char* labels[MAX_BOTH];
  for (long k = 0; k < columns + rows; ++k) labels[k] = names[k];
  bough_classic_options options;
  bough_classic_options_init(&options);
  options.names = labels;
  options.list_parameters = 0;
  options.print_level = BOUGH_PRINT_SOLUTION;

  for (int whole = 0; whole <= 1 && error.code == BOUGH_OK; ++whole) {
    double objective;
    if (bough_classic_solve(columns, rows, matrix, MAX_COLUMNS, lower, upper,
                            whole ? is_integer : no_integers, cost, NULL, 0, NULL, x, &objective, &options,
                            NULL, &error) == BOUGH_OK) {
      printf("\n%s %s integers: %s = %g\n", problem, whole ? "with" : "without", objective_row, objective);
    }
  }
  bough_classic_options_free(&options);
  return error.code == BOUGH_OK ? 0 : 1;
}
