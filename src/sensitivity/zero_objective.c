/* The position of a zero of a signal t along a trace. With t = t0 + eps t1 + eps^2 t2, it moves by
 *
 *     -eps t1 / t0'  +  eps^2 (-t2 / t0'  +  t1 t1' / t0'^2  -  t0'' t1^2 / (2 t0'^3)),
 *
 * whose three terms of second order are I, II and III (Yim, Shukla, Gallaire and Boujo 2019). */
#include "sensitivity/objective.h"

#include <math.h>

typedef struct crossing {
  bfs_functional functional;
  bfs_kernel kernel;
  double signal[3];
  int direction;       /* of the objective along the trace */
  double *measures[2]; /* of t and t', as states */
} crossing;

/* Walks to where the signal changes sign, so that a large shift cannot jump to another zero. */
static bfsens_status find_position(const bfs_functional *self, const double *state, double *value) {
  const crossing *z = (const crossing *)self;
  bfs_kernel kernel = z->kernel;
  double signal[3];
  bfs_kernel_measure(&kernel, state, signal);
  const double first = signal[0];
  const double step = copysign(kernel.width / 8, -first * z->signal[1]);
  while (signal[0] * first > 0 && bfs_kernel_room(kernel.trace, kernel.at) >= kernel.width &&
         fabs(kernel.at - z->kernel.at) < bfs_trace_length(kernel.trace)) {
    kernel.at += step;
    bfs_kernel_measure(&kernel, state, signal);
  }
  const double middle = kernel.at -= step / 2;
  if (signal[0] * first > 0 ||
      !bfs_kernel_centre(&kernel, state, middle - 2 * fabs(step), middle + 2 * fabs(step), signal) ||
      signal[1] * z->signal[1] <= 0)
    return BFS_FAIL(
        bfs_context_of(self), BFSENS_ERROR_NOT_FOUND,
        "The line of zeros that starts from x = %.4g folds, or leaves its wall, so it has no mean "
        "position. Lower the amplitude.",
        self->value);
  *value = self->value + z->direction * (kernel.at - z->kernel.at);
  return BFSENS_OK;
}

static bfsens_status add_form(const bfs_functional *self, const void *prepared, double weight,
                              bfs_quadratic *sum) {
  (void)prepared;
  const crossing *z = (const crossing *)self;
  const bfsens_index n = bfs_offset(self->flow->space, BFS_W);
  const double t = bfs_dot(n, z->measures[0], sum->state);
  const double slope = bfs_dot(n, z->measures[1], sum->state);
  const double second = weight * z->direction * sum->mean / (z->signal[1] * z->signal[1]);
  const double third = -second * z->signal[2] / (2 * z->signal[1]);
  sum->terms[BFSENS_TERM_II] += second * t * slope;
  sum->terms[BFSENS_TERM_III] += third * t * t;
  sum->harmonic += second * t * slope + third * t * t;
  bfs_axpy(n, second * slope + 2 * third * t, z->measures[0], sum->load);
  bfs_axpy(n, second * t, z->measures[1], sum->load);
  return BFSENS_OK;
}

/* The trace of the kernel must outlive `z`. */
static bfsens_status measure(crossing *z, const bfsens_flow *flow, const bfs_zero_point *point, int direction,
                             double width_factor) {
  static const bfs_functional_kind kind = {.value = find_position, .form = add_form};
  bfs_pool *pool = &z->functional.base.pool;
  BFS_TRY(bfs_functional_start(&z->functional, &kind, flow));
  z->kernel = point->kernel;
  z->kernel.width *= width_factor;
  z->direction = direction;
  const double x = bfs_kernel_point(&z->kernel).xy[0];
  const double room = bfs_kernel_room(z->kernel.trace, z->kernel.at);
  BFS_REQUIRE(pool->context, z->kernel.width <= room,
              "A kernel of half-width %g reaches past the end of the wall, %g away. Lower the width factor.",
              z->kernel.width, room);
  /* The parabola through a simple zero has no second one within a small part of the kernel. */
  if (!bfs_kernel_centre(&z->kernel, flow->state, z->kernel.at - point->lobes[0] / 2,
                         z->kernel.at + point->lobes[1] / 2, z->signal) ||
      isnan(point->signal[1]) || fabs(z->signal[1]) < 0.1 * point->kernel.width * fabs(z->signal[2]))
    return BFS_FAIL(
        pool->context, BFSENS_ERROR_SINGULAR,
        "The zero at x = %.4g is nearly double, or the mesh barely resolves it, so its shift has no "
        "reliable expansion. Move away from the Reynolds number at which its bubble appears, or refine "
        "the mesh.",
        x);
  for (int k = 0; k < 2; k++) {
    z->measures[k] = BFS_NEW(pool, double, flow->space->size);
    BFS_ALLOCATED(pool);
    bfs_kernel_spread(&z->kernel, (const double[]){k == 0, k == 1, 0}, z->measures[k]);
  }
  bfs_axpy(flow->space->size, -direction / z->signal[1], z->measures[0], z->functional.gradient);
  z->functional.kernel = &z->kernel;
  z->functional.value = bfs_kernel_point(&z->kernel).xy[0];
  return BFSENS_OK;
}

static bfsens_status create_on_wall(const bfsens_flow *flow, bfsens_index index, double width_factor,
                                    crossing **z) {
  BFS_NOT_NULL(NULL, flow);
  BFS_REQUIRE(bfs_context_of(flow), index >= 0 && index < flow->zero_count,
              "There is no zero %lld: the flow has %lld. Count them from 0.", (long long)index,
              (long long)flow->zero_count);
  BFS_REQUIRE(bfs_context_of(flow), width_factor >= 0.01 && width_factor <= 100,
              "The width factor is %g. Give one near 1.", width_factor);
  BFS_NEW_OBJECT(crossing, made, bfs_context_of(flow));
  BFS_TRY(measure(made, flow, &flow->zeros[index].point, flow->zeros[index].downstream, width_factor));
  *z = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfsens_objective_create_zero(const bfsens_flow *flow, bfsens_index zero, double width_factor,
                                           bfsens_objective **objective) {
  BFS_OUTPUT(bfs_context_of(flow), objective);
  BFS_AUTO crossing *z = NULL;
  BFS_TRY(create_on_wall(flow, zero, width_factor, &z));
  return bfs_objective_create(1, &(bfs_summand){1, &z->functional}, NULL, objective);
}

bfsens_status bfsens_objective_create_reattachment(const bfsens_flow *flow, const char *walls,
                                                   bfsens_objective **objective) {
  BFS_OUTPUT(bfs_context_of(flow), objective);
  bfsens_index index = 0;
  BFS_TRY(bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, walls, NAN, &index));
  return bfsens_objective_create_zero(flow, index, 1, objective);
}

bfsens_status bfsens_objective_create_length(const bfsens_flow *flow, bfsens_index first, bfsens_index second,
                                             bfsens_objective **objective) {
  BFS_OUTPUT(bfs_context_of(flow), objective);
  BFS_AUTO crossing *a = NULL;
  BFS_AUTO crossing *b = NULL;
  BFS_TRY(create_on_wall(flow, first, 1, &a));
  BFS_TRY(create_on_wall(flow, second, 1, &b));
  const bfs_trace *trace = a->kernel.trace;
  BFS_REQUIRE(bfs_context_of(flow), first != second && trace == b->kernel.trace,
              "Zeros %lld and %lld are not two points of one smooth wall. Choose two that are, or sum two "
              "objectives.",
              (long long)first, (long long)second);
  const double apart = b->kernel.at - a->kernel.at;
  const double length = trace->closed ? remainder(apart, bfs_trace_length(trace)) : apart;
  const bfs_summand ends[2] = {{-a->direction * copysign(1, length), &a->functional},
                               {b->direction * copysign(1, length), &b->functional}};
  BFS_TRY(bfs_objective_create(2, ends, NULL, objective));
  (*objective)->value = fabs(length);
  return BFSENS_OK;
}

/* Reversed flow runs against the net flux along x, so its stretch ends where u takes the sign of that again.
 */
static double score_crossing(const bfs_zero_point *point, double near_x, bool flows_right) {
  if (!isnan(near_x))
    return -fabs(point->kernel.at - near_x);
  return point->rising == flows_right ? point->lobes[!flows_right] : -INFINITY;
}

static bool flows_right(const bfsens_flow *flow) {
  const bfs_sparse *mass = &flow->space->mass;
  double momentum = 0;
  for (bfsens_index k = 0; k < mass->starts[mass->columns]; k++)
    momentum += mass->values[k] * flow->state[mass->indices[k]];
  return momentum >= 0 || !flow->domain->has_outflow;
}

bfsens_status bfsens_objective_create_bubble(const bfsens_flow *flow, double y, double near_x,
                                             bfsens_objective **objective) {
  bfsens_context *context = bfs_context_of(flow);
  BFS_OUTPUT(context, objective);
  BFS_NOT_NULL(NULL, flow);
  BFS_REQUIRE(context, isfinite(y) && !isinf(near_x),
              "The line is y = %g, near x = %g. Give a finite y, and a finite x or NaN.", y, near_x);
  BFS_NEW_OBJECT(crossing, made, context);
  BFS_SCRATCH(scratch, context);
  bfs_traces lines;
  BFS_TRY(bfs_line_traces(&made->functional.base.pool, flow->space, y, &lines));
  const bool to_the_right = flows_right(flow);
  const bfs_zero_point *best = NULL;
  double best_score = -INFINITY;
  for (bfsens_index k = 0; k < lines.count; k++) {
    bfs_zero_list zeros;
    BFS_TRY(bfs_trace_zeros(&scratch, &lines.items[k], flow->state, &zeros));
    for (const bfs_zero_point *point = zeros.items; point < zeros.items + zeros.count; point++)
      if (score_crossing(point, near_x, to_the_right) > best_score) {
        best = point;
        best_score = score_crossing(point, near_x, to_the_right);
      }
  }
  if (!best)
    return BFS_FAIL(
        context, BFSENS_ERROR_NOT_FOUND,
        "No bubble ends on the line y = %g inside the domain. Choose a line through the reversed flow, "
        "or make the domain longer.",
        y);
  BFS_TRY(measure(made, flow, best, 1, 1));
  return bfs_objective_create(1, &(bfs_summand){1, &made->functional}, NULL, objective);
}
