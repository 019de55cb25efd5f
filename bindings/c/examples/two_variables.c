/* The dense solve with every option at its default, which prints the parameters, each node and the solution.
 *
 *   maximise 3x + 4y   subject to   2x + 5y <= 15,   2x - 2y <= 5,   3x + 2y >= 5,   x and y whole, from 0
 */
#include <stdio.h>

#include "bough/c_classic.h"

#define NONE 1e20

int main(void) {
  const double matrix[] = {2, 5, 2, -2, 3, 2};
  const double lower[] = {0, 0, -NONE, -NONE, 5};
  const double upper[] = {NONE, NONE, 15, 5, NONE};
  const int is_integer[] = {1, 1};
  const double cost[] = {-3, -4}; /* negated, because the solve minimises */
  double x[] = {1, 1};
  double objective;
  bough_error error = {0};

  error.print = 1;
  if (bough_classic_solve(2, 3, matrix, 2, lower, upper, is_integer, cost, NULL, 0, NULL, x, &objective, NULL,
                          NULL, &error) != BOUGH_OK) {
    return 1;
  }
  printf("\nThe maximum is %g, at x = %g and y = %g.\n", -objective, x[0], x[1]);
  return 0;
}
