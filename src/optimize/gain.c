/* The optimal gain: the largest eigenvalue of R^H M R c = gain^2 N c, where R c is the response. At a
 * frequency that is a Hermitian problem, which Lanczos' method solves as a real one of twice the size. */
#include "linalg/lanczos.h"
#include "sensitivity/tensor.h"

#include <bfsens/optimize.h>
#include <math.h>

/* Of values that are equal to within this, as by symmetry, the first counts as the largest. */
static const double tie = 1e-6;

struct bfsens_gain {
  bfs_object base;
  double value;
  bfsens_index control_size, state_size;
  double *forcing, *response; /* complex */
};

typedef struct resolvent {
  const bfs_actuation *actuation;
  const bfs_solver *solver;
  int parts;
  bfs_drive drive; /* complex */
  double *state;
} resolvent;

static bfs_drive part_of(const resolvent *r, int part) {
  const bfsens_index at = part * r->solver->system.size;
  return (bfs_drive){.lift = r->drive.lift + at, .load = r->drive.load + at, .shape = r->drive.shape};
}

/* q = R c = (A + i omega M)^-1 B c */
static bfsens_status respond(const resolvent *r, const double *x) {
  bfs_clear(r->parts * r->solver->system.size, r->drive.lift);
  bfs_clear(r->parts * r->solver->system.size, r->drive.load);
  for (int part = 0; part < r->parts; part++) {
    bfs_drive drive = part_of(r, part);
    BFS_TRY(bfs_actuation_drive(r->actuation, x + part * r->actuation->size, &drive));
  }
  return bfs_solve_driven(r->solver, &r->drive, r->state);
}

/* y = R^H M R x. The conjugate transpose is the transpose between two conjugations. */
static bfsens_status apply(void *data, const double *x, double *y) {
  resolvent *r = data;
  const bfsens_space *space = r->actuation->flow->space;
  const bfsens_index m = r->actuation->size;
  BFS_TRY(respond(r, x));

  bfs_clear(r->parts * space->size, r->drive.lift);
  if (r->drive.shape)
    bfs_clear(r->actuation->wall->sample_count, r->drive.shape);
  for (int part = 0; part < r->parts; part++)
    bfs_space_add_mass(space, part ? -1 : 1, r->state + part * space->size, part_of(r, part).lift);

  BFS_TRY(bfs_solve_driven_transpose(r->solver, &r->drive));
  for (int part = 0; part < r->parts; part++) {
    const bfs_drive weights = part_of(r, part);
    BFS_TRY(bfs_actuation_transpose(r->actuation, &weights, y + part * m));
    bfs_scale(m, part ? -1 : 1, y + part * m);
  }
  return BFSENS_OK;
}

static bfsens_status apply_norm(void *data, const double *x, double *y) {
  const resolvent *r = data;
  for (bfsens_index at = 0; at < r->parts * r->actuation->size; at += r->actuation->size)
    bfs_actuation_apply_norm(r->actuation, x + at, y + at);
  return BFSENS_OK;
}

static bfsens_status solve_norm(void *data, const double *x, double *y) {
  const resolvent *r = data;
  bfs_copy(r->parts * r->actuation->size, x, y);
  for (bfsens_index at = 0; at < r->parts * r->actuation->size; at += r->actuation->size)
    BFS_TRY(bfs_actuation_solve_norm(r->actuation, y + at));
  return BFSENS_OK;
}

/* The phase is free, and is chosen to make the largest value real and positive. */
static void fix_phase(bfsens_index m, double *forcing) {
  double complex peak = 0;
  for (bfsens_index i = 0; i < m; i++)
    if (hypot(forcing[i], forcing[m + i]) > (1 + tie) * cabs(peak))
      peak = bfs_complex(forcing[i], forcing[m + i]);
  bfs_complex_scale(m, conj(peak) / cabs(peak), forcing);
}

static bfsens_status check_request(const bfsens_operator *op, const bfsens_control *control, double omega) {
  bfsens_context *context = bfs_context_of(op);
  BFS_NOT_NULL(bfs_context_of(control), op);
  BFS_TRY(bfs_control_check(control, op->flow));
  const bfsens_actuator actuator = control->actuation->settings.actuator;
  BFS_REQUIRE(context, isfinite(omega), "The frequency is %g. Give a finite one.", omega);
  BFS_REQUIRE(context, omega == 0 || actuator != BFSENS_DEFORMATION,
              "A deformation is steady. Give a frequency of 0, or a wall velocity as the actuator.");
  BFS_REQUIRE(
      context,
      op->harmonic.beta > 0 || !bfs_domain_is_closed(op->flow->domain, op->harmonic.parity) ||
          (actuator != BFSENS_NORMAL && actuator != BFSENS_VELOCITY),
      "At beta = 0 a closed domain takes no net blowing. Give a positive wavenumber, or another actuator.");
  return BFSENS_OK;
}

bfsens_status bfsens_gain_compute(bfsens_operator *op, const bfsens_control *control, double omega,
                                  bfsens_gain **gain) {
  BFS_OUTPUT(bfs_context_of(op), gain);
  BFS_TRY(check_request(op, control, omega));

  BFS_NEW_OBJECT(bfsens_gain, made, bfs_context_of(op));
  BFS_SCRATCH(scratch, bfs_context_of(op));
  BFS_AUTO bfs_solver *solver = NULL;
  bfs_actuation_check_resolution(control->actuation, op->harmonic.beta);
  BFS_TRY(bfs_operator_check_stability(op));
  BFS_TRY(bfs_operator_shifted(op, bfs_complex(0, omega), &solver));

  const bfsens_index m = made->control_size = control->actuation->size;
  const bfsens_index n = made->state_size = op->flow->space->size;
  made->forcing = BFS_NEW(&made->base.pool, double, 2 * m);
  made->response = BFS_NEW(&made->base.pool, double, 2 * n);
  BFS_ALLOCATED(&made->base.pool);

  resolvent r = {.actuation = control->actuation,
                 .solver = solver,
                 .parts = omega != 0 ? 2 : 1,
                 .state = made->response};
  BFS_TRY(bfs_drive_create(&scratch, r.actuation, &r.drive));
  r.drive.lift = BFS_NEW(&scratch, double, 2 * n);
  r.drive.load = BFS_NEW(&scratch, double, 2 * n);
  bfs_hold(&scratch, r.actuation);
  BFS_ALLOCATED(&scratch);

  bfs_extremes best;
  const bfs_pencil pencil = {.size = r.parts * m,
                             .apply = apply,
                             .apply_norm = apply_norm,
                             .solve_norm = solve_norm,
                             .data = &r,
                             .tolerance = scratch.context->optimum_tolerance,
                             .stage = "gain"};
  BFS_TRY(bfs_lanczos(&scratch, &pencil, true, 1, &best));

  made->value = sqrt(fmax(best.values[0], 0));
  bfs_copy(r.parts * m, best.vectors, made->forcing);
  fix_phase(m, made->forcing);
  BFS_TRY(respond(&r, made->forcing));
  *gain = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_gain_free(bfsens_gain *gain) {
  bfs_release(gain);
}

double bfsens_gain_value(const bfsens_gain *gain) {
  return gain ? gain->value : NAN;
}

bfsens_status bfsens_gain_forcing(const bfsens_gain *gain, double *vector, bfsens_index vector_length) {
  BFS_NOT_NULL(NULL, gain);
  BFS_ARRAY(bfs_context_of(gain), vector, 2 * gain->control_size);
  bfs_interleave(gain->control_size, gain->forcing, vector);
  return BFSENS_OK;
}

bfsens_status bfsens_gain_response(const bfsens_gain *gain, double *state, bfsens_index state_length) {
  BFS_NOT_NULL(NULL, gain);
  BFS_ARRAY(bfs_context_of(gain), state, 2 * gain->state_size);
  bfs_interleave(gain->state_size, gain->response, state);
  return BFSENS_OK;
}
