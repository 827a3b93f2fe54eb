/* The time of the greatest transient growth. Rough values of G on a ladder of times show where it lies. Each
 * comes with its slope, so cubics through log G then lead to the peak in two or three accurate values. */
#include "operator/propagator.h"
#include "operator/spectrum.h"
#include "operator/transient.h"

#include <math.h>

enum { MOST_RUNGS = 14, MOST_POLISHES = 8, MOST_SAMPLES = 2 * MOST_RUNGS + MOST_POLISHES };

static const double first_rung = 3; /* time steps: a shorter time costs no less */
static const double rung_ratio = 2;
static const double faded =
    0.1; /* of an energy, by twice the time: more than a beat between two modes takes */

/* Of a time step. A peak of G before this time would be within 1 % of 1. */
static const double shortest_time = 0.01;

static const double no_gain = 1 + 1e-6; /* G = 1, with the round-off of a neutral mode */

/* Of the best time. G is flat there, so its own error is about the square of this. */
static const double time_tolerance = 2e-3;

/* The values of G so far, in the order of time. */
typedef struct envelope {
  bfs_pool *pool;
  const bfsens_operator *op;
  int count;
  bfsens_transient *samples[MOST_SAMPLES];
} envelope;

static bfsens_status add_sample(envelope *e, bfs_transient_request request, bfsens_transient **added) {
  BFS_AUTO bfsens_transient *sample = NULL;
  BFS_TRY(bfs_transient_find(e->op, request, &sample));
  *added = bfs_hold(e->pool, sample);
  BFS_ALLOCATED(e->pool);

  int at = e->count++;
  for (; at > 0 && e->samples[at - 1]->time > sample->time; at--)
    e->samples[at] = e->samples[at - 1];
  e->samples[at] = sample;
  return BFSENS_OK;
}

static int highest_sample(const envelope *e) {
  int highest = 0;
  for (int k = 1; k < e->count; k++)
    if (e->samples[k]->growth > e->samples[highest]->growth)
      highest = k;
  return highest;
}

/* Since G(s + t) <= G(s) G(t), nothing after a time with G <= 1 can be the peak. Short of that, G must be
 * falling, and for more than a ripple: it is below an earlier value, or the outcome goes on to fade. To see
 * that takes a ninth of the work of another rung. */
static bfsens_status is_past_peak(const envelope *e, bool *past) {
  const bfsens_transient *last = e->samples[e->count - 1];
  *past = last->growth <= no_gain || (last->slope < 0 && highest_sample(e) < e->count - 1);
  if (*past || last->slope >= 0)
    return BFSENS_OK;

  BFS_SCRATCH(scratch, e->pool->context);
  BFS_AUTO bfs_propagator *propagator = NULL;
  double *later = BFS_COPY(&scratch, double, last->outcome, last->space->size);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfs_propagator_create(e->op, last->time, (int)lround(last->time / last->time_step), &propagator));
  BFS_TRY(bfs_propagator_apply(propagator, BFSENS_DIRECT, later));
  *past = bfs_space_energy(last->space, later) < faded * last->growth;
  return BFSENS_OK;
}

/* Every rung starts from noise, since the optimum may move to another place or another symmetry. */
static bfsens_status climb_ladder(envelope *e) {
  bfs_transient_request request = {.time_step = bfs_transient_time_step(e->op), .rough = true};
  bfsens_transient *sample = NULL;
  for (bool past = false; !past;) {
    if (sample && e->count == MOST_RUNGS)
      return BFS_FAIL(e->pool->context, BFSENS_ERROR_NOT_FOUND,
                      "The energy growth is still rising at a time of %.3g, where it is %.3g. Give the times "
                      "that you want.",
                      sample->time, sample->growth);
    request.time = sample ? rung_ratio * sample->time : first_rung * request.time_step;
    BFS_TRY(add_sample(e, request, &sample));
    BFS_TRY(is_past_peak(e, &past));
  }

  while (highest_sample(e) == 0 && e->samples[0]->slope < 0 &&
         e->samples[0]->time > shortest_time * request.time_step) {
    request.time = e->samples[0]->time / rung_ratio;
    BFS_TRY(add_sample(e, request, &sample));
  }
  return BFSENS_OK;
}

/* Raises `height` to the peak of the cubic that has the log G and the slopes of two samples, if it has one
 * between them:   f(s) = f0 + m0 s + (3 d - 2 m0 - m1) s^2 + (m0 + m1 - 2 d) s^3,   d = f1 - f0. */
static void consider_interval(const bfsens_transient *a, const bfsens_transient *b, double *time,
                              double *height) {
  const double span = b->time - a->time;
  const double d = log(b->growth / a->growth);
  const double linear = span * a->slope;
  const double square = 3 * d - span * (2 * a->slope + b->slope);
  const double cube = span * (a->slope + b->slope) - 2 * d;

  double roots[2];
  bfs_quadratic_roots(3 * cube, 2 * square, linear, roots);
  for (int k = 0; k < 2; k++) {
    const double s = roots[k];
    const double f = log(a->growth) + s * (linear + s * (square + s * cube));
    if (s > 0 && s < 1 && f > *height) {
      *height = f;
      *time = a->time + s * span;
    }
  }
}

static double predict_peak(const envelope *e) {
  const bfsens_transient *highest = e->samples[highest_sample(e)];
  double time = highest->time;
  double height = log(highest->growth);
  for (int k = 1; k < e->count; k++)
    consider_interval(e->samples[k - 1], e->samples[k], &time, &height);
  return time;
}

static bfsens_status polish_peak(envelope *e, bfsens_transient **best) {
  bfs_transient_request request = {.time = predict_peak(e), .time_step = bfs_transient_time_step(e->op)};
  for (int k = 0; k < MOST_POLISHES; k++) {
    bfsens_transient *sample = NULL;
    request.start = e->samples[highest_sample(e)]->disturbance;
    BFS_TRY(add_sample(e, request, &sample));
    if (!*best || sample->growth > (*best)->growth)
      *best = sample;

    request.time = predict_peak(e);
    request.time_step = sample->time_step;
    if (fabs(request.time - sample->time) < time_tolerance * sample->time) {
      *best = sample;
      return BFSENS_OK;
    }
  }
  bfs_warn(
      e->pool->context,
      "The best time did not settle: the energy growth has no sharp peak near %.4g. Give a list of times "
      "to see its course.",
      (*best)->time);
  return BFSENS_OK;
}

/* Where all disturbances lose energy the best time is 0, and the best of them is that which loses it slowest.
 */
static void rewind_to_start(bfsens_transient *t) {
  t->time = 0;
  t->growth = 1;
  t->curves[BFSENS_TRANSIENT_HISTORY].count = 1;
  bfs_copy(t->space->size, t->disturbance, t->outcome);
}

static bfsens_status refuse_growing_mode(bfsens_operator *op) {
  BFS_SCRATCH(scratch, bfs_context_of(op));
  bfs_mode_list list = {.pool = &scratch};
  const bfs_mode_bounds bounds = bfs_flow_mode_bounds(op->flow, op->harmonic.beta);
  bfs_findings findings;
  BFS_TRY(bfs_search_modes(op->flow->jacobian, op->harmonic, bounds, (bfs_search_goal){.count = 0}, &list,
                           &findings));
  bfs_sort_modes(&list);
  if (list.count > 0 && bfs_mode_grows(&bounds, list.items[0].value))
    return BFS_FAIL(
        scratch.context, BFSENS_ERROR_NOT_FOUND,
        "The flow is unstable at beta = %g, with a growth rate of %.3g, so the energy grows for ever "
        "and no time is best. Give the times that you want.",
        op->harmonic.beta, creal(list.items[0].value));
  return BFSENS_OK;
}

bfsens_status bfsens_transient_compute_best(bfsens_operator *op, bfsens_transient **transient) {
  BFS_OUTPUT(bfs_context_of(op), transient);
  BFS_NOT_NULL(NULL, op);
  BFS_TRY(refuse_growing_mode(op));
  BFS_SCRATCH(scratch, bfs_context_of(op));
  envelope e = {.pool = &scratch, .op = op};
  BFS_TRY(climb_ladder(&e));

  const bool grows = e.samples[highest_sample(&e)]->growth > no_gain;
  bfsens_transient *best = grows ? NULL : e.samples[0];
  if (grows)
    BFS_TRY(polish_peak(&e, &best));

  double *points = BFS_NEW(&best->base.pool, double, 2 * (e.count + 1));
  BFS_ALLOCATED(&best->base.pool);
  points[1] = 1; /* G(0) */
  for (int k = 0; k < e.count; k++) {
    points[2 * k + 2] = e.samples[k]->time;
    points[2 * k + 3] = e.samples[k]->growth;
  }
  best->curves[BFSENS_TRANSIENT_ENVELOPE] = (bfs_energy_curve){.count = e.count + 1, .points = points};

  if (!grows)
    rewind_to_start(best);
  bfs_transient_check(best);
  *transient = bfs_retain(best);
  return BFSENS_OK;
}
