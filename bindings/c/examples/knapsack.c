/* The handle interface: builds a knapsack problem, solves it and prints what to pack. */
#include <stdio.h>

#include "bough/c_api.h"

int main(void) {
  const char* const names[] = {"tent", "stove", "rope", "camera"};
  const double worth[] = {10, 13, 7, 8}, weight[] = {4, 6, 3, 5}, upper[] = {1, 1, 1, 1}, capacity = 10;
  const int type[] = {BOUGH_INTEGER, BOUGH_INTEGER, BOUGH_INTEGER, BOUGH_INTEGER}, items[] = {0, 1, 2, 3};
  const int64_t extent[] = {0, 4};
  const bough_sparse load = {extent, items, weight};
  bough_model* model = NULL;
  bough_options* options = NULL;
  bough_result* result = NULL;
  bough_error error = {0};

  if (bough_model_create(&model, &error) ||
      bough_model_add_columns(model, 4, NULL, upper, worth, type, names, NULL, &error) ||
      bough_model_add_rows(model, 1, NULL, &capacity, NULL, &load, &error) ||
      bough_model_set_objective(model, /* maximize */ 1, /* offset */ 0, &error) ||
      bough_options_create(NULL, &options, &error) ||
      bough_options_set(options, "time_limit", "60", &error) ||
      bough_solve(model, options, NULL, &result, &error)) {
    fprintf(stderr, "%s\n", error.message);
  } else {
    const bough_summary* summary = bough_result_summary(result);
    const double* x = bough_result_values(result);
    printf("%s: %g\n", bough_status_name(summary->status), summary->objective);
    for (int j = 0; x != NULL && j < 4; ++j) {
      if (x[j] > 0.5) puts(names[j]);
    }
  }
  bough_result_free(result);
  bough_options_free(options);
  bough_model_free(model);
  return error.code;
}
