/* The Taylor test of an objective's gradient and quadratic form. */
#include "fem/assemble.h"
#include "sensitivity/objective.h"

#include <math.h>

enum { STEPS = 8 };

/* The first step, as a share of the flow's speed. Longer ones lose most zeros. */
static const double longest_step = 0.02;

/* A remainder under this share of the objective's size is round-off. */
static const double round_off = 1e-12;

/* The orders should be 2 and 3. A wrong derivative lowers them by a whole unit, and higher terms by a little.
 */
static const double least_gradient_order = 1.7, least_hessian_order = 2.6;

/* Smooth, and as large as the flow. */
static void choose_direction(const bfsens_flow *flow, double *direction) {
  const bfsens_space *space = flow->space;
  const double largest = bfs_largest(2 * space->velocity.count, flow->state);
  const double speed = largest > 0 ? largest : 1;
  bfs_space_random_waves(space, flow->domain->length, 0, direction);
  bfs_scale(space->size, speed, direction);
  bfs_scale(space->pressure.count, speed, direction + bfs_offset(space, BFS_P));
}

/* J(q0 + h d) = J0 + h linear + h^2 quadratic + O(h^3) along a direction d. */
static bfsens_status expand(const bfsens_objective *objective, const double *direction, double *work,
                            double *linear, double *quadratic) {
  const bfsens_space *space = objective->flow->space;
  BFS_TRY(bfsens_objective_map(objective, BFSENS_MAP_GRADIENT, work, space->size));
  *linear = bfs_dot(space->size, work, direction);

  bfs_expansion expansion = {.space = space, .q1 = direction, .span_mean = 1, .q1_gradient = work};
  for (const bfs_summand *s = objective->summands; s < objective->summands + objective->count; s++) {
    BFS_REQUIRE(bfs_context_of(objective), !s->functional->mode,
                "An eigenvalue is no function of one plane, so it has no Taylor test. Check it with "
                "bfsens_steady_change().");
    if (s->functional->kind->form)
      BFS_TRY(s->functional->kind->form(s->functional, NULL, s->weight, &expansion));
  }

  bfs_clear(space->size, work);
  bfs_add_convection(space, 1, (bfs_convection){.carrier = direction, .carried = direction, .planar = true},
                     work);
  *quadratic = expansion.terms[BFSENS_TERM_II] + expansion.terms[BFSENS_TERM_III] -
               bfs_dot(space->size, objective->test, work);
  return BFSENS_OK;
}

/* From the smallest steps whose remainders are clear of round-off. Each step is a quarter of the one before.
 */
static double order_of(const double remainders[STEPS], double noise) {
  for (int k = STEPS - 1; k > 0; k--)
    if (remainders[k] > noise && remainders[k - 1] > noise)
      return log(remainders[k - 1] / remainders[k]) / log(4);
  return INFINITY;
}

bfsens_status bfsens_objective_taylor_test(const bfsens_objective *objective, double *gradient_order,
                                           double *hessian_order) {
  BFS_NOT_NULL(NULL, objective);
  const bfsens_flow *flow = objective->flow;
  const bfsens_index n = flow->space->size;
  BFS_SCRATCH(scratch, bfs_context_of(objective));
  BFS_NOT_NULL(scratch.context, gradient_order);
  BFS_NOT_NULL(scratch.context, hessian_order);
  double *direction = BFS_NEW(&scratch, double, n);
  double *state = BFS_NEW(&scratch, double, n);
  double *work = BFS_NEW(&scratch, double, n);
  BFS_ALLOCATED(&scratch);

  choose_direction(flow, direction);
  double linear = 0;
  double quadratic = 0;
  double of_gradient[STEPS];
  double of_hessian[STEPS];
  BFS_TRY(expand(objective, direction, work, &linear, &quadratic));

  for (int k = 0; k < STEPS; k++) {
    const double step = ldexp(longest_step, -2 * k);
    double change = 0;
    bfs_copy(n, flow->state, state);
    bfs_axpy(n, step, direction, state);
    const bfsens_status status = bfs_objective_change(objective, state, &change);
    if (status != BFSENS_ERROR_NOT_FOUND || k >= STEPS / 2) /* a long step may lose a weak zero */
      BFS_TRY(status);
    bfs_residual(flow->domain, flow->viscosity, state, work);
    change += bfs_dot(n, objective->test, flow->reaction) - bfs_dot(n, objective->test, work);
    of_gradient[k] = status == BFSENS_OK ? fabs(change - step * linear) : 0;
    of_hessian[k] = status == BFSENS_OK ? fabs(change - step * (linear + step * quadratic)) : 0;
  }

  double size = fabs(objective->value) + fabs(linear) + fabs(quadratic);
  for (bfsens_index i = 0; i < n; i++)
    size += fabs(objective->gradient[i] * flow->state[i]);
  *gradient_order = order_of(of_gradient, round_off * size);
  *hessian_order = order_of(of_hessian, round_off * size);

  if (*gradient_order < least_gradient_order || *hessian_order < least_hessian_order)
    return BFS_FAIL(
        scratch.context, BFSENS_ERROR_CALLBACK,
        "The remainders shrink at the orders %.2f and %.2f, not 2 and 3, so the %s does not match the "
        "value. Check that callback.",
        *gradient_order, *hessian_order, *gradient_order < least_gradient_order ? "gradient" : "hessian");
  return BFSENS_OK;
}
