/* Disturbances of the steady 3D flow: (lambda M + J) v = 0, with J its Jacobian on the waves of one family.
 */
#include "linalg/arnoldi.h"
#include "linalg/gmres.h"
#include "nonlinear/steady.h"
#include "operator/modes.h"

#include <math.h>

enum { MAX_EIGENVALUES = 200, MAX_GMRES_STEPS = 600 };

typedef struct bloch {
  const bfs_branch *branch;
  const bfsens_space *space;
  const bfs_blocks *blocks;
  bfs_planes *planes;
  bfsens_index size; /* of a real series */
  int parts;
  double complex value; /* the lambda of the operator */
  double *source, *scales;
  /* For following a mode of the base flow: */
  const bfs_functional *followed;
  double *vector, *work;
  double complex offset;
} bloch;

static bfsens_status open_bloch(const bfsens_steady *steady, bfs_pool *pool, bfsens_family family,
                                bfsens_parity parity, double complex shift, bloch *b) {
  const bfs_problem *problem = steady->branch->problem;
  const bfs_fourier span = bfs_forcing_span(steady->forcing, family, parity, problem->span.count - 1);
  bfs_fourier flow_span = problem->span;
  flow_span.planes = span.planes;
  /* The mean flow is the nearest 2D one. */
  BFS_AUTO bfs_jacobian *jacobian = NULL;
  BFS_AUTO bfs_blocks *blocks = NULL;
  const bfsens_flow *flow = steady->forcing->flow;
  BFS_TRY(bfs_jacobian_create(flow->domain, flow->viscosity,
                              b->followed ? flow->state : steady->branch->state, &jacobian));
  BFS_TRY(bfs_blocks_create(jacobian, &span, shift, NULL, &blocks));
  b->branch = bfs_hold(pool, steady->branch);
  b->space = flow->space;
  b->blocks = bfs_hold(pool, blocks);
  b->size = problem->size;
  b->parts = cimag(shift) != 0 || b->followed ? 2 : 1;
  b->value = shift;
  b->source = BFS_NEW(pool, double, 2 * b->size);
  b->work = BFS_NEW(pool, double, 2 * b->size);
  BFS_ALLOCATED(pool);
  return bfs_planes_create(pool, steady->forcing, &flow_span, &span, &b->planes);
}

/* Sets y to the blocks' solution of J x + M source; of the second term alone if x is NULL. */
static bfsens_status precondition(const bloch *b, const double *x, double *y) {
  BFS_TRY(bfs_progress(bfs_context_of(b->branch), "Bloch modes", 0));
  for (bfsens_index at = 0; at < b->parts * b->size; at += b->size) {
    const bfs_terms terms = {b->branch->problem->amplitude, x ? b->branch->state : NULL, x ? x + at : NULL,
                             b->source + at};
    BFS_TRY(bfs_planes_apply(b->planes, &terms, y + at));
  }
  return bfs_blocks_solve(b->blocks, b->parts, y);
}

static void set_source(const bloch *b, double complex factor, const double *x) {
  bfs_copy(b->parts * b->size, x, b->source);
  bfs_complex_scale(b->size, factor, b->source);
}

static bfsens_status apply_shifted(void *data, const double *x, double *y) {
  const bloch *b = data;
  set_source(b, b->value, x);
  return precondition(b, x, y);
}

static bfsens_status iterate(bloch *b, bfs_linear_fn apply, double tolerance, double *x) {
  bfs_gmres gmres = {b->parts * b->size,         apply, b, tolerance, .max_iterations = MAX_GMRES_STEPS,
                     .is_complex = b->parts == 2};
  BFS_TRY(bfs_gmres_solve(bfs_context_of(b->branch), &gmres, x));
  if (!(gmres.residual <= 10 * tolerance))
    return BFS_FAIL(
        bfs_context_of(b->branch), BFSENS_ERROR_CONVERGENCE,
        "The equations of a disturbance do not converge at an amplitude of %g. Lower it, or move the shift "
        "toward a larger growth rate.",
        b->branch->problem->amplitude);
  return BFSENS_OK;
}

/* (J + shift M)^-1 M, on velocities that are weighed as in operator/spectrum.c. */
static bfsens_status apply_inverse(void *data, const double *x, double *y) {
  bloch *b = data;
  const bfsens_index n = b->space->size;
  for (bfsens_index i = 0; i < b->parts * b->size; i++)
    b->source[i] = b->scales[i % n] > 0 ? x[i] / b->scales[i % n] : 0;
  BFS_TRY(precondition(b, NULL, y));
  BFS_TRY(iterate(b, apply_shifted, 1e-7, y));
  for (bfsens_index i = 0; i < b->parts * b->size; i++)
    y[i] *= b->scales[i % n];
  return BFSENS_OK;
}

static bfsens_status check_family(const bfsens_steady *steady, bfsens_family family, bfsens_parity parity) {
  BFS_NOT_NULL(NULL, steady);
  bfsens_context *context = bfs_context_of(steady);
  BFS_REQUIRE(context, (unsigned)family <= BFSENS_SUBHARMONIC_SINUOUS,
              "There is no family %d. Give a bfsens_family.", (int)family);
  BFS_REQUIRE(context, family < BFSENS_SUBHARMONIC_VARICOSE || !bfs_forcing_alternates(steady->forcing),
              "Under an odd control, subharmonic disturbances have no parity. Mesh the whole domain.");
  return bfs_check_parity(context, parity);
}

/* Leaves the `count` nearest to the shift in the list, least stable first. */
static bfsens_status find_eigenvalues(const bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                                      double complex shift, int count, bfs_mode_list *list) {
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  bloch b = {0};
  BFS_TRY(open_bloch(steady, &scratch, family, parity, shift, &b));
  b.scales = BFS_NEW(&scratch, double, b.space->size);
  BFS_ALLOCATED(&scratch);
  for (int c = BFS_U; c <= BFS_W; c++)
    bfs_space_node_scales(b.space, b.scales + bfs_offset(b.space, c));
  bfs_eigenpairs pairs;
  BFS_TRY(bfs_arpack(&scratch, &(bfs_eigenproblem){b.size, b.parts == 2, apply_inverse, &b, NULL}, count,
                     1e-6, 20, &pairs));
  list->items = BFS_NEW(list->pool, bfs_mode, pairs.count);
  BFS_ALLOCATED(list->pool);
  for (list->count = 0; list->count < pairs.count; list->count++)
    list->items[list->count].value = shift - 1 / pairs.values[list->count];
  bfs_keep_nearest_modes(list, shift, count);
  if (list->count == 0)
    return BFS_FAIL(scratch.context, BFSENS_ERROR_CONVERGENCE,
                    "No Bloch mode converged: many are about as near to the shift. Move it closer to one.");
  return BFSENS_OK;
}

bfsens_status bfsens_steady_eigenvalues(bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                                        double shift_real, double shift_imag, double *eigenvalues,
                                        bfsens_index eigenvalues_length) {
  BFS_TRY(check_family(steady, family, parity));
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  const int count = (int)fmin(fmax((double)eigenvalues_length / 2, 1), MAX_EIGENVALUES);
  BFS_ARRAY(scratch.context, eigenvalues, 2 * count);
  BFS_TRY(bfs_check_finite(scratch.context, "the shift", (const double[]){shift_real, shift_imag}, 2));
  bfs_mode_list list = {.pool = &scratch};
  BFS_TRY(find_eigenvalues(steady, family, parity, bfs_complex(shift_real, shift_imag), count, &list));
  for (int k = 0; k < count; k++) {
    eigenvalues[2 * k] = k < list.count ? creal(list.items[k].value) : NAN;
    eigenvalues[2 * k + 1] = k < list.count ? cimag(list.items[k].value) : NAN;
  }
  if (list.count < count)
    bfs_warn(scratch.context, "Only %d of %d Bloch modes converged. Give a shift near the others.",
             list.count, count);
  return BFSENS_OK;
}

static bfsens_status least_stable(bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                                  double omega, double amplitude, double complex *value) {
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  bfs_mode_list list = {.pool = &scratch};
  if (amplitude != bfsens_steady_amplitude(steady))
    BFS_TRY(bfsens_steady_solve(steady, amplitude));
  /* From a little inside the right half-plane, growing modes are nearer than damped ones. From 0, a growing
   * one may be the second nearest. */
  BFS_TRY(find_eigenvalues(steady, family, parity, bfs_complex(0.1 * fabs(omega), omega), omega != 0 ? 1 : 2,
                           &list));
  *value = list.items[0].value;
  return BFSENS_OK;
}

/* Marches up until the growth rate is positive, and closes in by false position in the squared amplitude. */
bfsens_status bfsens_steady_find_onset(bfsens_steady *steady, bfsens_family family, bfsens_parity parity,
                                       double omega, double amplitude_max, double *amplitude,
                                       double *frequency) {
  BFS_TRY(check_family(steady, family, parity));
  bfsens_context *context = bfs_context_of(steady);
  double at[2] = {bfsens_steady_amplitude(steady), INFINITY};
  BFS_REQUIRE(context, amplitude && frequency, "%s: an output is NULL. Pass both.", __func__);
  BFS_REQUIRE(context, isfinite(omega) && at[0] >= 0 && amplitude_max > at[0] && isfinite(amplitude_max),
              "The frequency is %g, and the amplitudes run from %g to %g. Give a finite one, and a range "
              "that rises from 0 or more.",
              omega, at[0], amplitude_max);
  double complex values[2] = {0, 0};
  BFS_TRY(least_stable(steady, family, parity, omega, at[0], &values[0]));
  if (creal(values[0]) >= 0)
    return BFS_FAIL(
        context, BFSENS_ERROR_NOT_FOUND,
        "The flow is already unstable at an amplitude of %g, with a growth rate of %.3g. Start lower.", at[0],
        creal(values[0]));
  const double stride = (amplitude_max - at[0]) / 4;
  double next = fmin(at[0] + stride, amplitude_max);
  for (int step = 0; step < 24; step++) {
    const double tried = next;
    double complex value = 0;
    BFS_TRY(least_stable(steady, family, parity, omega, tried, &value));
    const int side = creal(value) >= 0;
    at[side] = tried;
    values[side] = value;
    if (at[0] == amplitude_max)
      return BFS_FAIL(
          context, BFSENS_ERROR_NOT_FOUND,
          "The flow is still stable at an amplitude of %g, with a growth rate of %.3g. Allow a larger one, "
          "or try another family or frequency.",
          amplitude_max, creal(value));
    const double share = creal(values[0]) / (creal(values[0]) - creal(values[1]));
    next = isinf(at[1]) ? fmin(tried + 1.001 * stride, amplitude_max)
                        : sqrt((1 - share) * at[0] * at[0] + share * at[1] * at[1]);
    if (isfinite(at[1]) && fabs(next - tried) < 2e-3 * next) {
      *amplitude = next;
      *frequency = fabs(cimag(value));
      return BFSENS_OK;
    }
  }
  return BFS_FAIL(
      context, BFSENS_ERROR_CONVERGENCE,
      "The onset lies between the amplitudes %g and %g, but the search does not settle. Search that range.",
      at[0], at[1]);
}

/* Takes the followed mode's share out of the mean wave of a complex series, and returns it. */
static double complex take_share(const bloch *b, double *x) {
  const bfs_mode *mode = b->followed->mode;
  const bfsens_index n = b->space->size;
  double *weighted = b->source;
  bfs_clear(2 * n, weighted);
  bfs_space_add_mass(b->space, 1, x, weighted);
  bfs_space_add_mass(b->space, 1, x + b->size, weighted + n);
  const double complex share = bfs_complex_dot(n, mode->adjoint, weighted) / b->followed->projection;
  bfs_copy(2 * n, mode->state, weighted);
  bfs_complex_scale(n, share, weighted);
  bfs_axpy(n, -1, weighted, x);
  bfs_axpy(n, -1, weighted + n, x + b->size);
  return share;
}

/* The correction of the vector has no share of the mode, so that share is free to carry the correction of the
 * eigenvalue, in units of the blocks' distance from it. The blocks then precondition both. */
static bfsens_status apply_bordered(void *data, const double *x, double *y) {
  const bloch *b = data;
  bfs_copy(2 * b->size, x, b->work);
  const double complex share = take_share(b, b->work);
  bfs_copy(2 * b->size, b->vector, y);
  bfs_complex_scale(b->size, share * b->offset, y);
  set_source(b, b->value, b->work);
  bfs_axpy(2 * b->size, 1, y, b->source);
  return precondition(b, b->work, y);
}

/* Newton's method on the eigenpair, from the mode of the base flow. */
bfsens_status bfs_steady_eigenvalue_change(const bfsens_steady *steady, const bfs_functional *functional,
                                           double *change) {
  const bfs_mode *mode = functional->mode;
  const double scale = bfs_eigenvalue_scale(steady->forcing->flow, mode->value);
  BFS_SCRATCH(scratch, bfs_context_of(steady));
  bloch b = {.followed = functional, .offset = 1e-2 * fmin(scale, mode->gap)};
  BFS_TRY(open_bloch(steady, &scratch, BFSENS_FUNDAMENTAL_VARICOSE, functional->parity,
                     mode->value + b.offset, &b));
  double *step = BFS_NEW(&scratch, double, 2 * b.size);
  b.vector = BFS_NEW(&scratch, double, 2 * b.size);
  BFS_ALLOCATED(&scratch);
  bfs_copy(b.space->size, mode->state, b.vector);
  bfs_copy(b.space->size, mode->state + b.space->size, b.vector + b.size);
  b.value = mode->value;
  for (int k = 0; k < 15; k++) {
    BFS_TRY(apply_shifted(&b, b.vector, step));
    BFS_TRY(iterate(&b, apply_bordered, 1e-4, step));
    const double complex correction = take_share(&b, step) * b.offset;
    b.value -= correction;
    bfs_axpy(2 * b.size, -1, step, b.vector);
    *change = creal(functional->projection * (b.value - mode->value));
    if (k > 0 && cabs(correction) < 1e-4 * cabs(b.value - mode->value) + 1e-12 * scale)
      return BFSENS_OK;
  }
  return BFS_FAIL(scratch.context, BFSENS_ERROR_CONVERGENCE,
                  "The mode cannot be followed to an amplitude of %g. Lower it, or look for the Bloch "
                  "eigenvalues near a shift.",
                  bfsens_steady_amplitude(steady));
}
