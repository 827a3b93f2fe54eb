/* The Krylov vectors hold only velocities, weighed so that their Euclidean norm is close to the energy. One
 * more solve then restores the pressure, and the true residual rejects what is spurious. */
#include "operator/spectrum.h"

#include <math.h>
#include <stdlib.h>

/* Of a Ritz pair, for ARPACK and for an eigenvalue alone; and the true residual of a mode that is kept. */
static const double ritz_tolerance = 1e-9, value_tolerance = 1e-8, largest_residual = 1e-6;

/* A frequency below this share of the distance from the shift is the round-off of a real eigenvalue. */
static const double no_frequency = 1e-7;

/* Growth rates that agree to this share of the eigenvalue are those of a pair. */
static const double same_growth = 1e-12;

/* T = (A + shift M)^-1 M on weighed velocities. */
typedef struct inverse {
  const bfs_jacobian *jacobian;
  const bfsens_space *space;
  bfs_harmonic harmonic;
  const bfs_solver *solver;
  bfsens_index size; /* of a real vector */
  double *scales, *velocity, *state;
  bfs_pool factors;    /* holds the solver, where a search makes its own */
  bfs_mode_list *list; /* receives the modes */
} inverse;

static bfsens_status prepare(bfs_pool *pool, const bfs_jacobian *jacobian, bfs_harmonic harmonic,
                             inverse *inv) {
  const bfsens_space *space = jacobian->domain->space;
  *inv = (inverse){.jacobian = jacobian,
                   .space = space,
                   .harmonic = harmonic,
                   .size = bfs_offset(space, harmonic.beta > 0 ? BFS_P : BFS_W),
                   .scales = BFS_NEW(pool, double, space->velocity.count),
                   .velocity = BFS_NEW(pool, double, space->velocity.count),
                   .state = BFS_NEW(pool, double, 2 * space->size),
                   .factors = {.context = pool->context}};
  BFS_ALLOCATED(pool);
  bfs_space_node_scales(space, inv->scales);
  return BFSENS_OK;
}

/* Leaves (A + shift M)^-1 M x in the state, for one or two parts of x. */
static bfsens_status solve(const inverse *inv, int parts, const double *x) {
  const bfsens_index nodes = inv->space->velocity.count;
  bfs_clear(parts * inv->space->size, inv->state);
  for (int part = 0; part < parts; part++)
    for (bfsens_index at = 0; at < inv->size; at += nodes) {
      for (bfsens_index i = 0; i < nodes; i++)
        inv->velocity[i] = x[part * inv->size + at + i] / inv->scales[i];
      bfs_sparse_apply(&inv->space->mass, true, 1, inv->velocity, inv->state + part * inv->space->size + at);
    }
  return parts == 2 ? bfs_solver_solve_complex(inv->solver, false, inv->state)
                    : bfs_solver_solve(inv->solver, false, inv->state, inv->state);
}

static bfsens_status apply(void *data, const double *x, double *y) {
  const inverse *inv = data;
  const bfsens_index nodes = inv->space->velocity.count;
  const int parts = inv->solver->system.is_complex ? 2 : 1;
  BFS_TRY(bfs_progress(bfs_context_of(inv->solver), "modes", 0));
  BFS_TRY(solve(inv, parts, x));

  for (int part = 0; part < parts; part++)
    for (bfsens_index at = 0; at < inv->size; at += nodes)
      for (bfsens_index i = 0; i < nodes; i++)
        *y++ = inv->state[part * inv->space->size + at + i] * inv->scales[i];
  return BFSENS_OK;
}

static bfs_eigenproblem problem_of(inverse *inv, const bfs_solver *solver) {
  inv->solver = solver;
  return (bfs_eigenproblem){
      .size = inv->size, .is_complex = solver->system.is_complex, .apply = apply, .data = inv};
}

/* Gives a mode unit energy, and makes its largest velocity real and positive. */
static void normalize(const bfsens_space *space, double *state) {
  const bfsens_index n = space->size;
  double complex peak = 0;
  double largest = 0;
  for (bfsens_index i = 0; i < bfs_offset(space, BFS_P); i++)
    if (state[i] * state[i] + state[n + i] * state[n + i] > largest) {
      largest = state[i] * state[i] + state[n + i] * state[n + i];
      peak = bfs_complex(state[i], state[n + i]);
    }

  const double energy = bfs_space_energy(space, state) + bfs_space_energy(space, state + n);
  bfs_complex_scale(n, conj(peak) / sqrt(largest * energy), state);
}

/* |lambda M q + A q| / |(U . grad - nu (lap - beta^2 - 1 / L^2)) q|. The term in the domain's length L keeps
 * the scale of a uniform mode from vanishing. */
static bfsens_status measure_residual(const inverse *inv, bfs_mode *mode) {
  const bfs_jacobian *jacobian = inv->jacobian;
  const bfsens_index n = inv->space->size;
  const double length = jacobian->domain->length;
  bfs_harmonic harmonic = inv->harmonic;
  harmonic.shift = mode->value;
  const bfs_layout *layout = NULL;
  BFS_TRY(bfs_harmonic_layout(jacobian->domain, harmonic, &layout));
  double *sum = inv->state;

  const double decay = jacobian->viscosity * (harmonic.beta * harmonic.beta + 1 / (length * length));
  bfs_clear(2 * n, sum);
  for (bfsens_index part = 0; part < 2 * n; part += n) {
    for (bfsens_index at = part; at < part + inv->size; at += inv->space->velocity.count)
      bfs_sparse_apply(&jacobian->transport, false, 1, mode->state + at, sum + at);
    bfs_space_add_mass(inv->space, decay, mode->state + part, sum + part);
    bfs_layout_project(layout, sum + part);
  }
  const double scale = bfs_norm(2 * n, sum);

  bfs_system system = bfs_harmonic_system(jacobian, harmonic);
  system.is_complex = true;
  bfs_clear(2 * n, sum);
  bfs_system_apply(&system, false, 1, mode->state, sum);
  bfs_layout_project(layout, sum);
  bfs_layout_project(layout, sum + n);
  mode->residual = bfs_norm(2 * n, sum) / scale;
  return BFSENS_OK;
}

/* Appends an eigenpair of T to the list as a mode, if it is one. */
static bfsens_status accept(void *data, double complex value, const double *vector, bool *genuine) {
  const inverse *inv = data;
  bfs_mode_list *list = inv->list;
  BFS_TRY(solve(inv, 2, vector));
  bfs_mode mode = {.value = value, .state = BFS_COPY(list->pool, double, inv->state, 2 * inv->space->size)};
  bfs_mode *items = BFS_NEW(list->pool, bfs_mode, list->count + 1);
  BFS_ALLOCATED(list->pool);
  normalize(inv->space, mode.state);
  BFS_TRY(measure_residual(inv, &mode));

  *genuine = mode.residual < largest_residual;
  for (int k = 0; k < list->count; k++)
    items[k] = list->items[k];
  items[list->count] = mode;
  list->items = items;
  list->count += *genuine;
  return BFSENS_OK;
}

/* lambda = shift - 1 / theta */
static double complex eigenvalue_of(const bfs_solver *solver, double complex theta) {
  const double complex value = solver->harmonic.shift - 1 / theta;
  return fabs(cimag(value)) * cabs(theta) < no_frequency ? creal(value) : value;
}

bfsens_status bfs_find_modes(const bfs_solver *solver, int count, int restarts, bfs_mode_list *list) {
  BFS_SCRATCH(scratch, bfs_context_of(solver));
  inverse inv;
  BFS_TRY(prepare(&scratch, solver->jacobian, solver->harmonic, &inv));
  inv.list = list;
  const bfs_eigenproblem problem = problem_of(&inv, solver);
  bfs_eigenpairs pairs;
  BFS_TRY(bfs_arpack(&scratch, &problem, count, ritz_tolerance, restarts, &pairs));

  bool genuine = false;
  for (int k = 0; k < pairs.count; k++)
    BFS_TRY(accept(&inv, eigenvalue_of(solver, pairs.values[k]), pairs.vectors + 2 * inv.size * k, &genuine));
  return BFSENS_OK;
}

bfsens_status bfs_glimpse_modes(bfs_pool *pool, const bfs_solver *solver, int steps,
                                bfs_eigenpairs *estimates) {
  BFS_SCRATCH(scratch, pool->context);
  inverse inv;
  BFS_TRY(prepare(&scratch, solver->jacobian, solver->harmonic, &inv));
  const bfs_eigenproblem problem = problem_of(&inv, solver);
  BFS_TRY(bfs_arnoldi(pool, &problem, steps, false, estimates));
  for (int k = 0; k < estimates->count; k++)
    estimates->values[k] = eigenvalue_of(solver, estimates->values[k]);
  return BFSENS_OK;
}

static bfsens_status factor(void *data, double complex shift) {
  inverse *inv = data;
  bfs_pool_release(&inv->factors);
  inv->harmonic.shift = shift;
  BFS_AUTO bfs_solver *solver = NULL;
  BFS_TRY(bfs_solver_create(inv->jacobian, inv->harmonic, &solver));
  inv->solver = bfs_hold(&inv->factors, solver);
  return bfs_pool_check(&inv->factors);
}

bfsens_status bfs_search_modes(const bfs_jacobian *jacobian, bfs_harmonic harmonic, bfs_mode_bounds bounds,
                               bfs_search_goal goal, bfs_mode_list *list, bfs_findings *findings) {
  BFS_SCRATCH(scratch, bfs_context_of(jacobian));
  inverse inv;
  BFS_TRY(prepare(&scratch, jacobian, harmonic, &inv));
  inv.list = list;
  const bfs_mode_pencil pencil = {
      .size = inv.size, .data = &inv, .factor = factor, .apply = apply, .accept = accept, .bounds = bounds};
  const bfsens_status status = bfs_search(list->pool, &pencil, goal, findings);
  bfs_pool_release(&inv.factors);
  bfs_sort_modes(list);
  return status;
}

/* The least stable Ritz value among those that are at most twice as far from the shift as the nearest. */
static int leading_pair(const bfs_ritz_pairs *pairs) {
  double largest = 0;
  for (int k = 0; k < pairs->count; k++)
    largest = fmax(largest, cabs(pairs->values[k]));
  int best = -1;
  for (int k = 0; k < pairs->count; k++)
    if (cabs(pairs->values[k]) >= largest / 2 &&
        (best < 0 || creal(1 / pairs->values[k]) < creal(1 / pairs->values[best])))
      best = k;
  return best;
}

bfsens_status bfs_eigenvalue_near(const bfs_jacobian *jacobian, bfs_harmonic harmonic, double complex guess,
                                  double reach, double complex *value) {
  enum { FEWEST_STEPS = 8, MOST_STEPS = 60, STEPS_PER_LOOK = 2 };
  BFS_SCRATCH(scratch, bfs_context_of(jacobian));
  harmonic.shift = bfs_complex(creal(guess) + reach, fabs(cimag(guess)) > reach / 2 ? fabs(cimag(guess)) : 0);
  BFS_AUTO bfs_solver *solver = NULL;
  inverse inv;
  BFS_TRY(bfs_solver_create(jacobian, harmonic, &solver));
  BFS_TRY(prepare(&scratch, jacobian, harmonic, &inv));
  double *start = BFS_NEW(&scratch, double, 2 * inv.size);
  BFS_ALLOCATED(&scratch);
  bfs_random(2 * inv.size, 1, start);
  bfs_eigenproblem problem = problem_of(&inv, solver);
  problem.start = start;
  bfs_krylov_basis basis;
  BFS_TRY(bfs_krylov_open(&scratch, &problem, (bfs_subspace){0}, MOST_STEPS, &basis));

  *value = NAN;
  while (basis.steps < MOST_STEPS && !basis.exhausted) {
    BFS_TRY(bfs_krylov_step(scratch.context, &basis));
    if (!basis.exhausted && (basis.steps < FEWEST_STEPS || basis.steps % STEPS_PER_LOOK != 0))
      continue;
    bfs_ritz_pairs pairs;
    BFS_TRY(bfs_krylov_ritz_pairs(&scratch, &basis, &pairs));
    const int k = leading_pair(&pairs);
    if (k >= 0 && pairs.residuals[k] < value_tolerance) {
      const double complex found = eigenvalue_of(solver, pairs.values[k]);
      *value = bfs_complex(creal(found), fabs(cimag(found)));
      break;
    }
  }
  return BFSENS_OK;
}

static int compare_modes(const void *first, const void *second) {
  const double complex a = ((const bfs_mode *)first)->value;
  const double complex b = ((const bfs_mode *)second)->value;
  const double lead = creal(a) - creal(b);
  const double order = fabs(lead) > same_growth * cabs(a) ? lead : cimag(a) - cimag(b);
  return (order < 0) - (order > 0);
}

void bfs_sort_modes(bfs_mode_list *list) {
  if (list->count > 0)
    qsort(list->items, (size_t)list->count, sizeof *list->items, compare_modes);
}
