/* The position of a zero of a signal t along a trace: of the shear on a wall, or of u on a line. Its terms II
 * and III are in terms.c. */
#include "sensitivity/objective.h"

#include <math.h>

/* The walk to a displaced zero takes this many steps for each width of the kernel, which sees nothing finer.
 */
enum { STEPS_PER_WIDTH = 8 };

/* A zero is nearly double if |t0'| is under this share of |t0''| times the kernel's width: the parabola
 * through it then has its other zero well inside the kernel. */
static const double nearly_double = 0.1;

/* Beyond these factors a kernel lies within one cell, or spans any wall. */
static const double least_width_factor = 0.01, most_width_factor = 100;

/* Bubbles whose lengths differ by less than this share may be mirror images. Which of them is the longer then
 * depends on the mesh, so a reattachment point that is carried to another flow stays on its own. */
static const double alike_bubbles = 0.1;

typedef struct crossing {
  bfs_functional functional;
  bfs_kernel kernel;
  bfs_zero_gauge gauge;
  double width_factor;
  const char
      *searched; /* for a reattachment point, the walls on which it ends the longest bubble; else NULL */
} crossing;

/* Walks to where the signal changes sign, so that a large shift cannot jump to another zero. */
static bfsens_status locate(const crossing *z, const double *state, bfs_kernel *found, bfs_signal *signal) {
  bfs_kernel kernel = z->kernel;
  bfs_signal t = bfs_kernel_measure(&kernel, state);
  const double at_start = t.value;
  const double step = copysign(kernel.width / STEPS_PER_WIDTH, -at_start * z->gauge.t0.slope);

  while (t.value * at_start > 0 && bfs_kernel_room(kernel.trace, kernel.at) >= kernel.width &&
         fabs(kernel.at - z->kernel.at) < bfs_trace_length(kernel.trace)) {
    kernel.at += step;
    t = bfs_kernel_measure(&kernel, state);
  }

  const double middle = kernel.at -= step / 2;
  if (t.value * at_start > 0 ||
      !bfs_kernel_centre(&kernel, state, middle - 2 * fabs(step), middle + 2 * fabs(step), &t) ||
      t.slope * z->gauge.t0.slope <= 0)
    return BFS_FAIL(
        bfs_context_of(z), BFSENS_ERROR_NOT_FOUND,
        "The line of zeros that starts from x = %.4g folds, or leaves its wall, so it has no mean "
        "position. Lower the amplitude.",
        z->functional.value);

  *found = kernel;
  *signal = t;
  return BFSENS_OK;
}

static bfsens_status find_position(const bfs_functional *self, const double *state, double *value) {
  const crossing *z = (const crossing *)self;
  bfs_kernel kernel;
  bfs_signal t;
  BFS_TRY(locate(z, state, &kernel, &t));
  *value = self->value + z->gauge.direction * (kernel.at - z->kernel.at);
  return BFSENS_OK;
}

/* The zero moves by -t(dq) / t', both taken at this plane's own zero. */
static bfsens_status add_gradient(const bfs_functional *self, const double *state, double weight,
                                  double *load) {
  const crossing *z = (const crossing *)self;
  bfs_kernel kernel;
  bfs_signal t;
  BFS_TRY(locate(z, state, &kernel, &t));
  bfs_kernel_spread(&kernel, (bfs_signal){.value = -weight * z->gauge.direction / t.slope}, load);
  return BFSENS_OK;
}

static bfsens_status add_form(const bfs_functional *self, const void *prepared, double weight,
                              bfs_expansion *expansion) {
  (void)prepared;
  bfs_add_terms_II_and_III(&((const crossing *)self)->gauge, weight, expansion);
  return BFSENS_OK;
}

/* Centres the kernel on the zero, and measures t0 there. */
static bfsens_status place_kernel(crossing *z, const bfs_zero_point *point, double width_factor) {
  bfsens_context *context = bfs_context_of(z);
  z->kernel = point->kernel;
  z->kernel.width *= width_factor;
  const double x = bfs_kernel_point(&z->kernel).xy[0];
  const double room = bfs_kernel_room(z->kernel.trace, z->kernel.at);
  BFS_REQUIRE(context, z->kernel.width <= room,
              "A kernel of half-width %g reaches past the end of the wall, %g away. Lower the width factor.",
              z->kernel.width, room);

  bfs_signal *t0 = &z->gauge.t0;
  if (!bfs_kernel_centre(&z->kernel, z->functional.flow->state, z->kernel.at - point->lobes[0] / 2,
                         z->kernel.at + point->lobes[1] / 2, t0) ||
      isnan(point->signal.slope) ||
      fabs(t0->slope) < nearly_double * point->kernel.width * fabs(t0->curvature))
    return BFS_FAIL(
        context, BFSENS_ERROR_SINGULAR,
        "The zero at x = %.4g is nearly double, or the mesh barely resolves it, so its shift has no "
        "reliable expansion. Move away from the Reynolds number at which its bubble appears, or refine "
        "the mesh.",
        x);
  return BFSENS_OK;
}

static bfsens_status carry(const bfs_functional *self, const bfsens_flow *flow, bfs_functional **carried);

/* The gradient of the position is g, with g . q = -t(q) / t0'. The trace of the kernel must outlive `z`. */
static bfsens_status measure(crossing *z, const bfsens_flow *flow, const bfs_zero_point *point, int direction,
                             double width_factor) {
  static const bfs_functional_kind kind = {
      .value = find_position, .add_gradient = add_gradient, .form = add_form, .carry = carry};
  bfs_pool *pool = &z->functional.base.pool;
  bfs_zero_gauge *gauge = &z->gauge;
  BFS_TRY(bfs_functional_start(&z->functional, &kind, flow));
  BFS_TRY(place_kernel(z, point, width_factor));

  z->width_factor = width_factor;
  z->functional.direction = gauge->direction = direction;
  gauge->value = BFS_NEW(pool, double, flow->space->size);
  gauge->slope = BFS_NEW(pool, double, flow->space->size);
  BFS_ALLOCATED(pool);
  bfs_kernel_spread(&z->kernel, (bfs_signal){.value = 1}, gauge->value);
  bfs_kernel_spread(&z->kernel, (bfs_signal){.slope = 1}, gauge->slope);

  bfs_axpy(flow->space->size, -direction / gauge->t0.slope, gauge->value, z->functional.gradient);
  z->functional.kernel = &z->kernel;
  z->functional.value = bfs_kernel_point(&z->kernel).xy[0];
  return BFSENS_OK;
}

double bfs_zero_scale(const bfsens_flow *flow, bfsens_index index) {
  const bfs_wall_zero *zero = &flow->zeros[index];
  return zero->reversed > 0 ? zero->reversed : fmax(zero->point.lobes[0], zero->point.lobes[1]);
}

static bfsens_status create_on_wall(const bfsens_flow *flow, bfsens_index index, double width_factor,
                                    crossing **z) {
  BFS_NOT_NULL(NULL, flow);
  BFS_REQUIRE(bfs_context_of(flow), index >= 0 && index < flow->zero_count,
              "There is no zero %lld: the flow has %lld. Count them from 0.", (long long)index,
              (long long)flow->zero_count);
  BFS_REQUIRE(bfs_context_of(flow), width_factor >= least_width_factor && width_factor <= most_width_factor,
              "The width factor is %g. Give one near 1.", width_factor);

  BFS_NEW_OBJECT(crossing, made, bfs_context_of(flow));
  BFS_TRY(measure(made, flow, &flow->zeros[index].point, flow->zeros[index].downstream, width_factor));
  made->functional.scale = bfs_zero_scale(flow, index);
  *z = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfsens_objective_create_zero(const bfsens_flow *flow, bfsens_index zero, double width_factor,
                                           bfsens_objective **objective) {
  BFS_OUTPUT(bfs_context_of(flow), objective);
  BFS_AUTO crossing *z = NULL;
  BFS_TRY(create_on_wall(flow, zero, width_factor, &z));
  return bfs_objective_create(1, &(bfs_summand){.weight = 1, .functional = &z->functional}, NULL, objective);
}

bfsens_status bfsens_objective_create_reattachment(const bfsens_flow *flow, const char *walls,
                                                   bfsens_objective **objective) {
  BFS_OUTPUT(bfs_context_of(flow), objective);
  bfsens_index index = 0;
  BFS_TRY(bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, walls, NAN, &index));

  BFS_AUTO crossing *z = NULL;
  BFS_TRY(create_on_wall(flow, index, 1, &z));
  z->searched = bfs_pool_string(&z->functional.base.pool, walls ? walls : "");
  BFS_ALLOCATED(&z->functional.base.pool);
  return bfs_objective_create(1, &(bfs_summand){.weight = 1, .functional = &z->functional}, NULL, objective);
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
  const bfs_summand ends[2] = {
      {.weight = -a->gauge.direction * copysign(1, length), .functional = &a->functional, .is_end = true},
      {.weight = b->gauge.direction * copysign(1, length), .functional = &b->functional, .is_end = true}};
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

/* `like`, if given, is a crossing that the new one must resemble in its sign. */
static bfsens_status create_on_line(const bfsens_flow *flow, double y, double near_x, const crossing *like,
                                    crossing **z) {
  bfsens_context *context = bfs_context_of(flow);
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
      if (score_crossing(point, near_x, to_the_right) > best_score &&
          (!like || point->rising == (like->gauge.t0.slope > 0))) {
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
  made->functional.scale = fmin(best->lobes[0], best->lobes[1]);
  *z = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfsens_objective_create_bubble(const bfsens_flow *flow, double y, double near_x,
                                             bfsens_objective **objective) {
  bfsens_context *context = bfs_context_of(flow);
  BFS_OUTPUT(context, objective);
  BFS_NOT_NULL(NULL, flow);
  BFS_REQUIRE(context, isfinite(y) && !isinf(near_x),
              "The line is y = %g, near x = %g. Give a finite y, and a finite x or NaN.", y, near_x);

  BFS_AUTO crossing *z = NULL;
  BFS_TRY(create_on_line(flow, y, near_x, NULL, &z));
  return bfs_objective_create(1, &(bfs_summand){.weight = 1, .functional = &z->functional}, NULL, objective);
}

/* The nearest zero of the same kind on a wall that faces the same way, which tells the sides of a plate
 * apart. */
static bfsens_status find_same_zero(const crossing *z, const bfsens_flow *flow, bfsens_index *index) {
  const bfs_trace_point old = bfs_kernel_point(&z->kernel);
  double least = INFINITY;
  *index = -1;
  for (bfsens_index i = 0; i < flow->zero_count; i++) {
    const bfs_zero_point *zero = &flow->zeros[i].point;
    const bfs_trace_point at = bfs_kernel_point(&zero->kernel);
    const double distance = hypot(at.xy[0] - old.xy[0], at.xy[1] - old.xy[1]);
    if (zero->rising == (z->gauge.t0.slope > 0) && bfs_dot(2, at.normal, old.normal) > 0 &&
        distance < least) {
      least = distance;
      *index = i;
    }
  }

  if (z->searched) {
    bfsens_index longest = 0;
    BFS_TRY(bfsens_flow_find_zero(flow, BFSENS_REATTACHMENT, z->searched, NAN, &longest));
    if (least > alike_bubbles * z->functional.scale ||
        flow->zeros[*index].reversed < (1 - alike_bubbles) * flow->zeros[longest].reversed)
      *index = longest;
  } else if (least > z->functional.scale) {
    return BFS_FAIL(bfs_context_of(flow), BFSENS_ERROR_NOT_FOUND,
                    "The other flow has no zero like that at (%.4g, %.4g). Refine the mesh there.", old.xy[0],
                    old.xy[1]);
  }
  return BFSENS_OK;
}

static bfsens_status carry(const bfs_functional *self, const bfsens_flow *flow, bfs_functional **carried) {
  const crossing *z = (const crossing *)self;
  BFS_AUTO crossing *made = NULL;
  if (z->kernel.trace->pieces[0].facet < 0) {
    BFS_TRY(create_on_line(flow, z->kernel.trace->y, self->value, z, &made));
  } else {
    bfsens_index index = 0;
    BFS_TRY(find_same_zero(z, flow, &index));
    BFS_TRY(create_on_wall(flow, index, z->width_factor, &made));
  }

  if (z->searched)
    made->searched = bfs_pool_string(&made->functional.base.pool, z->searched);
  BFS_ALLOCATED(&made->functional.base.pool);
  *carried = bfs_retain(made);
  return BFSENS_OK;
}
