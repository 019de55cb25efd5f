/* Reads an MPSX file into column-wise arrays, adds a quadratic term given as a product, and solves the
 * continuous problem through the handles of bough/c_api.h.
 *
 *   read_sparse FILE [OPTIONS]
 *
 * OPTIONS is an options file, which can choose the problem and its objective row by name. FILE and OPTIONS
 * may both be -, for a stream that holds the options and then the problems.
 */
#include <stdio.h>
#include <stdlib.h>

#include "bough/c_api.h"
#include "bough/c_classic.h"

typedef struct {
  long columns, rows, nonzeros, objective_row;
  double *values, *lower, *upper, *start;
  long *row_numbers, *column_starts;
} Arrays;

/* H has 2 on its diagonal and 1 elsewhere. */
static int coupled(int size, const double* x, int unit_column, double* product, void* data) {
  double sum = 0;
  (void)unit_column, (void)data;
  for (int j = 0; j < size; ++j) sum += x[j];
  for (int j = 0; j < size; ++j) product[j] = sum + x[j];
  return 0;
}

/* The objective stays in the model as a free row, and gives the costs. */
static int fill(bough_model* model, const Arrays* a, char** names, bough_error* error) {
  int* rows = malloc((a->nonzeros + 1) * sizeof *rows);
  int failed = rows == NULL || bough_model_add_rows(model, (int)a->rows, a->lower + a->columns,
                                                    a->upper + a->columns, NULL, NULL, error);
  for (long j = 0; j < a->columns && !failed; ++j) {
    const int64_t extent[] = {a->column_starts[j], a->column_starts[j + 1]};
    const bough_sparse column = {extent, rows, a->values};
    const char* name = names[j];
    double cost = 0;
    for (int64_t p = extent[0]; p < extent[1]; ++p) {
      rows[p] = (int)a->row_numbers[p] - 1;
      if (a->row_numbers[p] == a->objective_row) cost = a->values[p];
    }
    failed =
        bough_model_add_columns(model, 1, a->lower + j, a->upper + j, &cost, NULL, &name, &column, error);
  }
  free(rows);
  return failed || bough_model_set_hessian_product(model, coupled, -1, /* thread_safe */ 1, NULL, error);
}

int main(int count, char** words) {
  Arrays a = {0};
  bough_model* model = NULL;
  bough_result* result = NULL;
  bough_error error = {0};
  bough_classic_reader_options options;

  error.print = 1;
  bough_classic_reader_options_init(&options);
  const int failed = (count > 2 && bough_classic_reader_options_read(&options, words[2], &error)) ||
                     bough_classic_read_sparse(count > 1 ? words[1] : NULL, &a.columns, &a.rows, &a.nonzeros,
                                               &a.objective_row, &a.values, &a.row_numbers, &a.column_starts,
                                               &a.lower, &a.upper, &a.start, &options, &error) ||
                     bough_model_create(&model, &error) || fill(model, &a, options.names, &error) ||
                     bough_solve(model, NULL, NULL, &result, &error);
  if (!failed) {
    const bough_summary* summary = bough_result_summary(result);
    const double* x = bough_result_values(result);
    printf("\n%s, with objective %.6g\n", bough_status_name(summary->status), summary->objective);
    for (int j = 0; x != NULL && j < a.columns; ++j)
      printf("%s %.4f\n", bough_model_column_name(model, j), x[j]);
  }
  bough_result_free(result);
  bough_model_free(model);
  bough_classic_free_sparse(&a.values, &a.row_numbers, &a.column_starts, &a.lower, &a.upper, &a.start);
  bough_classic_reader_options_free(&options);
  return failed;
}
