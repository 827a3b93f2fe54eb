/* With P the propagator over the time T, and P+ its adjoint in the energy |q|^2 = q^T M q,
 *
 *     G(T) = the greatest |P q|^2 / |q|^2 = the largest eigenvalue of P+ P,
 *
 * which Lanczos' method finds. Its eigenvector then runs once more with shorter time steps. G is stationary
 * with respect to the disturbance, so that one run measures the error of the time step, and mostly removes
 * it. */
#include "operator/transient.h"

#include "linalg/lanczos.h"
#include "operator/bounds.h"
#include "operator/propagator.h"

#include <math.h>

enum {
  LEAST_STEPS = 3,     /* fewer do not damp the finest scales enough */
  MOST_STEPS = 100000, /* hours of work on the smallest useful mesh */
  MOST_REFINEMENTS = 5
};

/* Of Lanczos' residual. The error of G is about its square, over the relative gap to the second optimum. */
static const double fine_residual = 1e-3, rough_residual = 5e-2;

/* The check has so many times more steps, and an error that is 17 times less. So a change of G within this
 * tolerance leaves an error of 0.02 %, which is less than meshes leave. */
static const double step_ratio = 1.5, time_step_tolerance = 3e-3;

/* A shear layer amplifies frequencies of up to about half its rate of shear, and a step resolves 2 radians.
 */
static const double shear_per_step = 4;

/* Energies beyond these leave no room for the squares that Lanczos' method takes. */
static const double least_growth = 1e-140, most_growth = 1e140;

double bfs_transient_time_step(const bfsens_operator *op) {
  const bfs_mode_bounds rates = bfs_flow_mode_bounds(op->flow, op->harmonic.beta);
  return shear_per_step / fmax(rates.shear, BFS_PI * BFS_PI * rates.slowest + rates.damping);
}

static bfsens_status check_range(bfsens_context *context, double growth) {
  BFS_REQUIRE(
      context, growth > least_growth && growth < most_growth,
      "In that time the energy changes by a factor of %.2g, which is out of range. Give a shorter time.",
      growth);
  return BFSENS_OK;
}

static bfsens_status apply_norm(void *data, const double *x, double *y) {
  const bfs_propagator *propagator = data;
  bfs_clear(propagator->space->size, y);
  bfs_space_add_mass(propagator->space, 1, x, y);
  return BFSENS_OK;
}

/* The adjoint run, in place. Its pressure is no part of a disturbance. */
static bfsens_status run_back(bfs_propagator *propagator, double *state) {
  const bfsens_space *space = propagator->space;
  BFS_TRY(bfs_propagator_apply(propagator, BFSENS_ADJOINT, state));
  bfs_clear(space->pressure.count, state + bfs_offset(space, BFS_P));
  return BFSENS_OK;
}

/* y = P+ P x */
static bfsens_status run_there_and_back(void *data, const double *x, double *y) {
  bfs_propagator *propagator = data;
  bfs_copy(propagator->space->size, x, y);
  BFS_TRY(bfs_propagator_apply(propagator, BFSENS_DIRECT, y));
  return run_back(propagator, y);
}

/* Gives a state unit energy, and makes its largest velocity positive. */
static bfsens_status normalize_disturbance(const bfsens_space *space, double *state) {
  const double energy = bfs_space_energy(space, state);
  BFS_TRY(check_range(bfs_context_of(space), energy));
  double peak = 0;
  for (bfsens_index i = 0; i < bfs_offset(space, BFS_P); i++)
    peak = fabs(state[i]) > fabs(peak) ? state[i] : peak;
  bfs_scale(space->size, copysign(1 / sqrt(energy), peak), state);
  return BFSENS_OK;
}

/* Finds the disturbance and G. Without a start it takes P+ of noise, which has no divergence and favours no
 * symmetry. */
static bfsens_status optimize(bfs_propagator *propagator, const double *start, double residual,
                              bfsens_transient *t) {
  const bfsens_index n = t->space->size;
  BFS_SCRATCH(scratch, bfs_context_of(t));
  if (!start) {
    bfs_random(n, 1, t->disturbance);
    BFS_TRY(run_back(propagator, t->disturbance));
    BFS_TRY(normalize_disturbance(t->space, t->disturbance));
  }

  const bfs_pencil pencil = {.size = n,
                             .apply = run_there_and_back,
                             .apply_norm = apply_norm,
                             .data = propagator,
                             .stage = "transient growth",
                             .start = start ? start : t->disturbance,
                             .tolerance = residual};
  bfs_extremes optimum;
  const bfsens_status status = bfs_lanczos(&scratch, &pencil, true, 1, &optimum);
  if (status == BFSENS_ERROR_CONVERGENCE)
    return BFS_FAIL(scratch.context, status,
                    "No disturbance stands out from the rest at a time of %g. Give another time.", t->time);
  BFS_TRY(status);
  bfs_log(scratch.context, BFSENS_LOG_DEBUG,
          "Transient growth: %.7g at time %.6g, in %d steps and %d iterations.", optimum.values[0], t->time,
          propagator->steps, optimum.iterations);

  t->growth = optimum.values[0];
  t->time_step = t->time / propagator->steps;
  bfs_copy(n, optimum.vectors, t->disturbance);
  return normalize_disturbance(t->space, t->disturbance);
}

/* Runs the disturbance to its outcome q. Since G is stationary, d log G / dT = -2 q^T A q / q^T M q. */
static bfsens_status run_out(const bfsens_operator *op, bfs_propagator *propagator, bfsens_transient *t) {
  const bfsens_index n = t->space->size;
  BFS_SCRATCH(scratch, bfs_context_of(t));
  double *load = BFS_NEW(&scratch, double, n);
  double *history = BFS_NEW(&t->base.pool, double, 2 * (propagator->steps + 1));
  BFS_ALLOCATED(&scratch);
  BFS_ALLOCATED(&t->base.pool);
  t->curves[BFSENS_TRANSIENT_HISTORY] = (bfs_energy_curve){.count = propagator->steps + 1, .points = history};

  bfs_copy(n, t->disturbance, t->outcome);
  for (int step = 0; step <= propagator->steps; step++) {
    if (step > 0)
      BFS_TRY(bfs_propagator_step(propagator, BFSENS_DIRECT, t->outcome));
    *history++ = t->time * step / propagator->steps;
    *history++ = t->growth = bfs_space_energy(t->space, t->outcome);
  }

  const bfs_system system = bfs_harmonic_system(op->flow->jacobian, op->harmonic);
  bfs_system_apply(&system, false, 1, t->outcome, load);
  t->slope = -2 * bfs_dot(n, t->outcome, load) / t->growth;
  return check_range(scratch.context, t->growth);
}

static bfsens_status find_roughly(const bfsens_operator *op, const double *start, int steps,
                                  bfsens_transient *t) {
  BFS_AUTO bfs_propagator *propagator = NULL;
  BFS_TRY(bfs_propagator_create(op, t->time, steps, &propagator));
  BFS_TRY(optimize(propagator, start, rough_residual, t));
  return run_out(op, propagator, t);
}

/* Optimises with so many steps, and runs the result with more. */
static bfsens_status find_and_check(const bfsens_operator *op, const double *start, int steps,
                                    bfsens_transient *t) {
  BFS_AUTO bfs_propagator *propagator = NULL;
  BFS_TRY(bfs_propagator_create(op, t->time, steps, &propagator));
  BFS_TRY(optimize(propagator, start, fine_residual, t));
  const double unchecked = t->growth;
  bfs_release(propagator);
  propagator = NULL;

  BFS_TRY(bfs_propagator_create(op, t->time, (int)ceil(step_ratio * steps), &propagator));
  BFS_TRY(run_out(op, propagator, t));
  t->time_step_error = fabs(unchecked / t->growth - 1);
  return BFSENS_OK;
}

static bfsens_status find_finely(const bfsens_operator *op, const double *start, int steps,
                                 bfsens_transient *t) {
  BFS_TRY(find_and_check(op, start, steps, t));
  for (int k = 0; k < MOST_REFINEMENTS && t->time_step_error > time_step_tolerance && steps < MOST_STEPS;
       k++) {
    /* Aim at a third of the tolerance. An error near 100 % tells nothing of the order, so refine threefold.
     */
    const double ratio = pow(3 * t->time_step_error / time_step_tolerance, 1.0 / BFS_PROPAGATOR_ORDER);
    steps = (int)ceil(steps * fmin(ratio, 3));
    BFS_TRY(find_and_check(op, t->disturbance, steps, t));
  }
  return BFSENS_OK;
}

bfsens_status bfs_transient_find(const bfsens_operator *op, bfs_transient_request request,
                                 bfsens_transient **transient) {
  bfsens_context *context = bfs_context_of(op);
  const double steps = fmax(ceil(request.time / request.time_step), LEAST_STEPS);
  BFS_REQUIRE(context, steps <= MOST_STEPS,
              "A time of %g would take %.2g steps of %.3g. Give a shorter time; the least stable mode tells "
              "what happens in the long run.",
              request.time, steps, request.time_step);

  BFS_NEW_OBJECT(bfsens_transient, made, context);
  bfs_pool *pool = &made->base.pool;
  made->space = bfs_hold(pool, op->flow->space);
  made->time = request.time;
  made->disturbance = BFS_NEW(pool, double, op->flow->space->size);
  made->outcome = BFS_NEW(pool, double, op->flow->space->size);
  double *point = BFS_NEW(pool, double, 2);
  BFS_ALLOCATED(pool);
  BFS_TRY((request.rough ? find_roughly : find_finely)(op, request.start, (int)steps, made));

  point[0] = made->time;
  point[1] = made->growth;
  made->curves[BFSENS_TRANSIENT_ENVELOPE] = (bfs_energy_curve){.count = 1, .points = point};
  *transient = bfs_retain(made);
  return BFSENS_OK;
}

void bfs_transient_check(const bfsens_transient *transient) {
  if (transient->time_step_error > time_step_tolerance)
    bfs_warn(
        bfs_context_of(transient),
        "The energy growth at time %g is not converged: it changes by %.2g %% when the time step of %.3g is "
        "shortened. Give a shorter time.",
        transient->time, 100 * transient->time_step_error, transient->time_step);
}

bfsens_status bfsens_transient_compute(bfsens_operator *op, double time, bfsens_transient **transient) {
  BFS_OUTPUT(bfs_context_of(op), transient);
  BFS_NOT_NULL(NULL, op);
  BFS_REQUIRE(bfs_context_of(op), time > 0 && isnormal(time * time),
              "The time is %g. Give a positive, finite one.", time);
  BFS_TRY(bfs_transient_find(
      op, (bfs_transient_request){.time = time, .time_step = bfs_transient_time_step(op)}, transient));
  bfs_transient_check(*transient);
  return BFSENS_OK;
}

void bfsens_transient_free(bfsens_transient *transient) {
  bfs_release(transient);
}

double bfsens_transient_time(const bfsens_transient *transient) {
  return transient ? transient->time : NAN;
}

double bfsens_transient_energy_growth(const bfsens_transient *transient) {
  return transient ? transient->growth : NAN;
}

double bfsens_transient_time_step_error(const bfsens_transient *transient) {
  return transient ? transient->time_step_error : NAN;
}

bfsens_status bfsens_transient_disturbance(const bfsens_transient *transient, double *state,
                                           bfsens_index state_length) {
  BFS_NOT_NULL(NULL, transient);
  BFS_ARRAY(bfs_context_of(transient), state, transient->space->size);
  bfs_copy(state_length, transient->disturbance, state);
  return BFSENS_OK;
}

bfsens_status bfsens_transient_outcome(const bfsens_transient *transient, double *state,
                                       bfsens_index state_length) {
  BFS_NOT_NULL(NULL, transient);
  BFS_ARRAY(bfs_context_of(transient), state, transient->space->size);
  bfs_copy(state_length, transient->outcome, state);
  return BFSENS_OK;
}

bfsens_index bfsens_transient_point_count(const bfsens_transient *transient, bfsens_transient_curve curve) {
  return transient && (unsigned)curve <= BFSENS_TRANSIENT_ENVELOPE ? transient->curves[curve].count : -1;
}

bfsens_status bfsens_transient_points(const bfsens_transient *transient, bfsens_transient_curve curve,
                                      double *points, bfsens_index points_length) {
  BFS_NOT_NULL(NULL, transient);
  bfsens_context *context = bfs_context_of(transient);
  BFS_REQUIRE(context, (unsigned)curve <= BFSENS_TRANSIENT_ENVELOPE,
              "The curve is %d. Give BFSENS_TRANSIENT_HISTORY or BFSENS_TRANSIENT_ENVELOPE.", (int)curve);
  BFS_ARRAY(context, points, 2 * transient->curves[curve].count);
  bfs_copy(points_length, transient->curves[curve].points, points);
  return BFSENS_OK;
}
