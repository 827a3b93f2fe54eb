/* Newton's step s = A^-1 R(U, nu) estimates how far a velocity U is from the steady flow of viscosity nu.
 * Unlike the residual R itself, it is hardly moved by the roughness of an interpolated field. The viscosity
 * that makes it shortest is found by Gauss-Newton iteration, with one factorisation for each viscosity that
 * is tried. */
#include "flow/fit.h"

#include <math.h>

enum { MOST_TRIALS = 8 };

/* A velocity this close to the steady flow, relative to its norm, needs no other viscosity. */
static const double CLOSE_ENOUGH = 1e-4;

/* The numerical diffusion of coarse finite volumes is worth some per cent of the viscosity. So another one
 * must differ by this factor, and shorten the step by that one. */
static const double LEAST_FACTOR = 1.08, MUCH_SHORTER = 2;

/* The search moves by this factor at the most, and ends on a smaller one than that. */
static const double LONGEST_STRIDE = 5, LAST_STRIDE = 1.02;

typedef struct trial {
  double viscosity;
  double distance; /* ||s|| / ||U|| */
  double factor;   /* by which the viscosity should change */
} trial;

/* change = A^-1 (R(U, 2 nu) - R(U, nu)) = A^-1 (-nu lap U): what doubling the viscosity adds to the step. */
static bfsens_status find_viscous_step(const bfs_newton *newton, double viscosity, const double *state,
                                       double *work, double *change) {
  bfs_residual(newton->domain, viscosity, state, work);
  bfs_residual(newton->domain, 2 * viscosity, state, change);
  bfs_axpy(newton->domain->space->size, -1, work, change);
  return bfs_solver_solve(newton->solver, false, change, change);
}

/* At the viscosity f nu, the step is s + (f - 1) t, with t the viscous step of U. Noise in U enters s and t
 * alike, and would draw plain least squares toward f = 0. So the step is made orthogonal to t', that of the
 * smooth U - s:
 *
 *     f = 1 - (s, t') / (t, t'). */
static bfsens_status try_viscosity(bfs_newton *newton, trial *t) {
  const bfsens_space *space = newton->domain->space;
  BFS_SCRATCH(scratch, bfs_context_of(newton));
  double *state = BFS_COPY(&scratch, double, newton->state, space->size);
  double *rough = BFS_NEW(&scratch, double, space->size);
  double *smooth = BFS_NEW(&scratch, double, space->size);
  double *work = BFS_NEW(&scratch, double, space->size);
  BFS_ALLOCATED(&scratch);

  BFS_TRY(bfs_progress(scratch.context, "base flow", 0));
  BFS_TRY(bfs_newton_assess(newton, t->viscosity));
  bfs_copy(space->size, state, newton->state);
  BFS_TRY(bfs_newton_impose(newton->domain, state));
  t->distance = sqrt(bfs_space_energy(space, newton->step) / bfs_space_energy(space, state));

  BFS_TRY(find_viscous_step(newton, t->viscosity, state, work, rough));
  bfs_axpy(space->size, -1, newton->step, state);
  BFS_TRY(find_viscous_step(newton, t->viscosity, state, work, smooth));
  bfs_clear(space->size, work);
  bfs_space_add_mass(space, 1, smooth, work);
  t->factor = 1 - bfs_dot(space->size, newton->step, work) / bfs_dot(space->size, rough, work);
  return BFSENS_OK;
}

static bool differs(double factor, double least) {
  return factor >= least || factor <= 1 / least;
}

/* Gives the trial with the shortest step. It gives up after two in a row that are no better. */
static bfsens_status search(bfs_newton *newton, trial *best) {
  trial latest = *best;
  for (int count = 1, idle = 0; count < MOST_TRIALS && idle < 2 && differs(latest.factor, LAST_STRIDE);
       count++) {
    latest = (trial){.viscosity =
                         latest.viscosity * fmin(fmax(latest.factor, 1 / LONGEST_STRIDE), LONGEST_STRIDE)};
    const bfsens_status status = try_viscosity(newton, &latest);
    if (status == BFSENS_ERROR_SINGULAR)
      break;
    BFS_TRY(status);
    idle = latest.distance < best->distance ? 0 : idle + 1;
    *best = idle == 0 ? latest : *best;
  }
  return BFSENS_OK;
}

bfsens_status bfs_fit_viscosity(bfs_newton *newton, double viscosity, bfs_fit *fit) {
  trial given = {.viscosity = viscosity};
  BFS_TRY(try_viscosity(newton, &given));
  *fit = (bfs_fit){.residual = newton->residual, .viscosity = viscosity};
  if (!(given.distance > CLOSE_ENOUGH && differs(given.factor, LEAST_FACTOR)))
    return BFSENS_OK;

  trial best = given;
  BFS_TRY(search(newton, &best));
  fit->viscosity =
      best.viscosity * (differs(best.factor, LAST_STRIDE) || isnan(best.factor) ? 1 : best.factor);
  fit->is_better =
      differs(fit->viscosity / viscosity, LEAST_FACTOR) && MUCH_SHORTER * best.distance < given.distance;
  bfs_log(bfs_context_of(newton), BFSENS_LOG_DEBUG, "Newton's step is %.2e at viscosity %g, and %.2e at %g.",
          given.distance, viscosity, best.distance, best.viscosity);
  if (fit->is_better)
    bfs_warn(
        bfs_context_of(newton),
        "The imported velocity fits a viscosity of %.3g (1/%.4g) much better than the %.4g that was given: "
        "it "
        "is about %.2g %% from the steady flow there, against %.3g %%. Check the viscosity and its units.",
        fit->viscosity, 1 / fit->viscosity, viscosity, 100 * best.distance, 100 * given.distance);
  return BFSENS_OK;
}
