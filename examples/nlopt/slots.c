/* A design pipeline: NLopt places three slots on the upper wall of the step, and drives each within a bound.
 * The tensor is exported once, so every trial costs a small dense product and no flow solve. */
#include "../example.h"

#include <nlopt.h>

enum { SLOTS = 3 };
static const double half_width = 0.5;
static const double first_x = 0;
static const double last_x = 12;
static const double top_speed = 1e-3;

typedef struct design {
  bfsens_index size;
  double *points, *tensor, *control;
} design;

/* A slot's profile at a distance from its centre, in half-widths, and the slope of that. */
static double slot(double r, double *slope) {
  const double u = fmax(1 - r * r, 0);
  *slope = -6 * r * u * u;
  return u * u * u;
}

/* The unknowns are the centres, and then the speeds as fractions of the bound. */
static void sample(const design *d, const double *unknowns, int first, int count, double *control) {
  for (bfsens_index i = 0; i < d->size; i++) {
    double slope = 0;
    control[i] = 0;
    for (int k = first; k < first + count; k++)
      control[i] +=
          top_speed * unknowns[SLOTS + k] * slot((d->points[3 * i] - unknowns[k]) / half_width, &slope);
  }
}

/* c . T c, whose gradient is 2 T c times the derivative of c. */
static double mean_shift(unsigned count, const double *unknowns, double *gradient, void *data) {
  const design *d = data;
  double shift = 0;
  sample(d, unknowns, 0, SLOTS, d->control);
  for (unsigned k = 0; k < count && gradient; k++)
    gradient[k] = 0;
  for (bfsens_index i = 0; i < d->size; i++) {
    double product = 0;
    for (bfsens_index j = 0; j < d->size; j++)
      product += d->tensor[i * d->size + j] * d->control[j];
    shift += d->control[i] * product;
    for (int k = 0; k < SLOTS && gradient; k++) {
      double slope = 0;
      gradient[SLOTS + k] +=
          2 * product * top_speed * slot((d->points[3 * i] - unknowns[k]) / half_width, &slope);
      gradient[k] -= 2 * product * top_speed * unknowns[SLOTS + k] * slope / half_width;
    }
  }
  return shift;
}

/* Each slot ends before the next begins. */
static void overlaps(unsigned gaps, double *values, unsigned count, const double *unknowns, double *gradient,
                     void *data) {
  (void)data;
  for (unsigned gap = 0; gap < gaps; gap++) {
    values[gap] = unknowns[gap] + 2 * half_width - unknowns[gap + 1];
    for (unsigned k = 0; k < count && gradient; k++)
      gradient[gap * count + k] = (k == gap) - (k == gap + 1);
  }
}

static double optimise(design *d, double unknowns[2 * SLOTS]) {
  double lower[2 * SLOTS];
  double upper[2 * SLOTS];
  for (int k = 0; k < 2 * SLOTS; k++) {
    lower[k] = k < SLOTS ? first_x + half_width : -1;
    upper[k] = k < SLOTS ? last_x - half_width : 1;
    unknowns[k] = k < SLOTS ? first_x + (last_x - first_x) * (k + 1) / (SLOTS + 1) : 0.5;
  }
  double shift = 0;
  nlopt_opt optimiser = nlopt_create(NLOPT_LD_SLSQP, 2 * SLOTS);
  if (!optimiser || nlopt_set_min_objective(optimiser, mean_shift, d) < 0 ||
      nlopt_set_lower_bounds(optimiser, lower) < 0 || nlopt_set_upper_bounds(optimiser, upper) < 0 ||
      nlopt_add_inequality_mconstraint(optimiser, SLOTS - 1, overlaps, NULL,
                                       (const double[SLOTS]){1e-8, 1e-8}) < 0 ||
      nlopt_set_xtol_rel(optimiser, 1e-6) < 0 || nlopt_set_maxeval(optimiser, 500) < 0 ||
      nlopt_optimize(optimiser, unknowns, &shift) < 0) {
    (void)fputs("NLopt failed.\n", stderr);
    exit(EXIT_FAILURE);
  }
  nlopt_destroy(optimiser);
  return shift;
}

int main(void) {
  start();
  bfsens_flow *flow = NULL;
  bfsens_objective *reattachment = NULL;
  bfsens_control *blowing = NULL;
  bfsens_operator *op = NULL;
  bfsens_tensor *tensor = NULL;
  check(bfsens_flow_solve_step(context, 500, &flow));
  check(bfsens_objective_create_reattachment(flow, "lower", &reattachment));
  check(bfsens_control_create(flow, BFSENS_NORMAL, "upper", &blowing));
  check(bfsens_control_set_window(blowing, first_x, last_x, -INFINITY, INFINITY));
  check(bfsens_operator_create(flow, 0.6, BFSENS_EVEN, &op));
  check(bfsens_tensor_create(op, reattachment, blowing, &tensor));

  const bfsens_index n = bfsens_control_size(blowing);
  design d = {n, new_array(3 * n), new_array(n * n), new_array(SLOTS * n)};
  double unknowns[2 * SLOTS];
  check(bfsens_control_points(blowing, d.points, 3 * n));
  check(bfsens_tensor_matrix(tensor, d.tensor, n * n));
  printf("The mean reattachment moves by %.4f with these slots:\n", optimise(&d, unknowns));
  for (int k = 0; k < SLOTS; k++)
    printf("  at x = %.3f, with a peak speed of %.2g\n", unknowns[k], top_speed * unknowns[SLOTS + k]);

  /* Without bounds, the best mix of given shapes is an eigenproblem again. */
  bfsens_tensor *small = NULL;
  bfsens_optimum *optimum = NULL;
  double mix[SLOTS];
  for (int k = 0; k < SLOTS; k++)
    sample(&d, unknowns, k, 1, d.control + k * n);
  check(bfsens_control_set_basis(blowing, d.control, SLOTS * n));
  check(bfsens_tensor_create(op, reattachment, blowing, &small));
  check(bfsens_optimum_compute(small, BFSENS_MINIMIZE, 1, &optimum));
  check(bfsens_optimum_control(optimum, 0, mix, SLOTS));
  printf("At a fixed norm they are best driven as 1 : %.2f : %.2f, for %.5g eps^2.\n", mix[1] / mix[0],
         mix[2] / mix[0], bfsens_optimum_value(optimum, 0));
  free(d.points);
  free(d.tensor);
  free(d.control);
  return 0;
}
