/* A tour of the dense solve's options on the diet problem: names, an objective bound, node rules, branching
 * toward a known point, a solve without integers, a Hessian given as a product, and the parallel search.
 */
#include <stdio.h>
#include <stdlib.h>

#include "bough/c_classic.h"

enum { FOODS = 6, NUTRIENTS = 3, ENERGY = FOODS };

static const char* const names[] = {"OATMEAL", "CHICKEN", "EGGS",    "MILK",   "PIE",
                                    "BACON",   "ENERGY",  "PROTEIN", "CALCIUM"};
static const double content[NUTRIENTS * FOODS] = {
    110, 205, 160, 160, 420, 260, /* energy */
    4,   32,  13,  8,   4,   14,  /* protein */
    2,   12,  54,  285, 22,  80,  /* calcium */
};
static const double most[] = {4, 3, 2, 8, 2, 2, 1e20, 1e20, 1e20};

typedef struct {
  double least[FOODS + NUTRIENTS];
  double cost[FOODS];
  int is_integer[FOODS];
  double servings[FOODS];
} Diet;

/* H = 2I. */
static void twice(long columns, long unit_column, const double hessian[], long stride, const double x[],
                  double product[], bough_classic_context* context) {
  (void)unit_column, (void)hessian, (void)stride, (void)context;
  for (long j = 0; j < columns; ++j) product[j] = 2 * x[j];
}

/* Starts from diet->servings, and leaves the solution there. */
static double solve(const char* title, Diet* diet, bough_classic_options* options) {
  double objective;
  bough_error error = {0};
  printf("\n== %s\n", title);
  if (bough_classic_solve(FOODS, NUTRIENTS, content, FOODS, diet->least, most, diet->is_integer, diet->cost,
                          NULL, 0, twice, diet->servings, &objective, options, NULL, &error) != BOUGH_OK) {
    fprintf(stderr, "%s\n", error.message);
    exit(1); /* NOLINT(concurrency-mt-unsafe): the solve has ended */
  }
  printf("%s: %g after %ld nodes\n", title, objective, options->nodes);
  return objective;
}

int main(void) {
  Diet diet = {{0, 0, 0, 0, 0, 0, 2000, 55, 800}, {3, 24, 13, 9, 20, 19}, {1, 1, 1, 1, 1, 1}, {0}};
  bough_classic_options options;
  bough_classic_options_init(&options);
  options.names = names;
  options.print_level = BOUGH_PRINT_SOLUTION;
  const double cheapest = solve("Cheapest diet", &diet, &options);

  /* Needing less energy cannot cost more, so the last optimum bounds the next. */
  diet.least[ENERGY] = 1970;
  options.objective_bound = cheapest + 1e-3;
  options.node_selection = BOUGH_NODES_DEEP;
  options.print_level = BOUGH_PRINT_NODES;
  options.list_parameters = 0;
  solve("Less energy, depth first", &diet, &options);

  options.branch_direction = BOUGH_BRANCH_INITIAL;
  solve("Again, toward that solution", &diet, &options);

  Diet fractional = diet;
  for (int j = 0; j < FOODS; ++j) fractional.is_integer[j] = 0;
  options.print_level = BOUGH_PRINT_NONE;
  solve("Fractional servings", &fractional, &options);

  /* The squared distance from the fractional diet f is x'x - 2f'x, plus a constant. */
  Diet nearest = diet;
  for (int j = 0; j < FOODS; ++j) nearest.cost[j] = -2 * fractional.servings[j];
  bough_classic_options_free(&options);
  bough_classic_options_init(&options);
  options.names = names;
  options.objective_form = BOUGH_FORM_LINEAR_AND_HESSIAN;
  solve("Nearest whole servings", &nearest, &options);

  /* One setting leaves the classic rules for the fast search on every core. */
  if (bough_classic_options_set(&options, "preset", "default", NULL) != BOUGH_OK) return 1;
  solve("The same by the default search", &nearest, &options);
  bough_classic_options_free(&options);
  return 0;
}
