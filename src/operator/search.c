/* The least stable modes. A shift of 0 finds the slow ones. Oscillating ones may lie anywhere up the
 * imaginary axis, behind a crowd of damped ones, so scouts look from a ladder of shifts in the right
 * half-plane: seen from there, the least stable eigenvalues are the outermost. Scouts run at order 2, where
 * they are cheap, and whatever they report is then converged at the flow's own order. */
#include "core/parallel.h"
#include "fem/cell.h"
#include "operator/modes.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_SCOUTS = 12, SCOUT_STEPS = 40 };

typedef struct scouting {
  const bfs_jacobian *jacobian;
  bfs_harmonic harmonic;
  double highest; /* the frequency of the first shift; each further one has half */
  double complex sightings[MAX_SCOUTS * SCOUT_STEPS]; /* 0 where there is none */
} scouting;

/* The typical rate of shear where there is any. No instability is much faster. */
static double shear_rate(const bfsens_flow *flow) {
  const bfsens_space *space = flow->space;
  double moments[2] = {0, 0};
  bfs_cell cell;
  bfs_samples u[2];
  for (bfsens_index index = 0; index < space->mesh->cell_count; index++) {
    bfs_cell_enter(&cell, space, index);
    for (int d = 0; d < 2; d++)
      bfs_cell_sample(&cell, &space->velocity, flow->state + bfs_offset(space, d), BFS_SLOPES, &u[d]);
    for (int q = 0; q < cell.count; q++) {
      const double vorticity = u[1].part[BFS_DX][q] - u[0].part[BFS_DY][q];
      moments[0] += cell.weight[q] * fabs(vorticity);
      moments[1] += cell.weight[q] * vorticity * vorticity;
    }
  }
  return moments[0] > 0 ? moments[1] / moments[0] : 0;
}

static bfsens_status cheap_jacobian(const bfsens_flow *flow, bfs_jacobian **jacobian) {
  if (flow->space->velocity.element.order == 2) {
    *jacobian = bfs_retain(flow->jacobian);
    return BFSENS_OK;
  }
  BFS_AUTO bfsens_space *space = NULL;
  BFS_AUTO bfs_domain *domain = NULL;
  BFS_TRY(bfsens_space_create(flow->space->mesh, 2, &space));
  BFS_TRY(bfs_domain_copy_kinds(flow->domain, space, &domain));
  BFS_SCRATCH(scratch, bfs_context_of(flow));
  double *state = BFS_NEW(&scratch, double, space->size);
  BFS_ALLOCATED(&scratch);
  bfs_space_interpolate(flow->space, flow->state, space, state);
  return bfs_jacobian_create(domain, flow->viscosity, state, jacobian);
}

static bfsens_status scout(void *data, bfsens_index index) {
  scouting *s = data;
  bfs_harmonic harmonic = s->harmonic;
  harmonic.shift = ldexp(s->highest, -(int)index) * bfs_complex(0.35, 1);
  BFS_SCRATCH(scratch, bfs_context_of(s->jacobian));
  BFS_AUTO bfs_solver *solver = NULL;
  bfs_eigenpairs estimates;
  BFS_TRY(bfs_solver_create(s->jacobian, harmonic, &solver));
  BFS_TRY(bfs_glimpse_modes(&scratch, solver, SCOUT_STEPS, &estimates));
  for (int k = 0; k < estimates.count; k++)
    if (estimates.residuals[k] < 3e-3 && cimag(estimates.values[k]) > -0.01 * cabs(estimates.values[k]))
      s->sightings[index * SCOUT_STEPS + k] = estimates.values[k];
  return BFSENS_OK;
}

static int compare_values(const void *first, const void *second) {
  const double complex a = *(const double complex *)first;
  const double complex b = *(const double complex *)second;
  const double lead = creal(a) - creal(b);
  const double order = fabs(lead) > 1e-12 * cabs(a) ? lead : cimag(a) - cimag(b);
  return (order < 0) - (order > 0);
}

void bfs_sort_modes(bfs_mode_list *list) {
  if (list->count > 0)
    qsort(list->items, (size_t)list->count, sizeof *list->items, compare_values); /* the value comes first */
}

/* Of the modes from `first` on, drops negative frequencies and those that were known before. */
static void keep_new(bfs_mode_list *list, int first) {
  int kept = first;
  for (int k = first; k < list->count; k++) {
    const double complex value = list->items[k].value;
    bool is_new = cimag(value) >= 0;
    for (int j = 0; j < first; j++)
      is_new &= cabs(value - list->items[j].value) > 1e-5 * cabs(value);
    if (is_new)
      list->items[kept++] = list->items[k];
  }
  list->count = kept;
  bfs_sort_modes(list);
}

/* The growth rate that a mode must beat to be among the first `count`. */
static double threshold_of(const bfs_mode_list *list, int count) {
  for (int k = 0; k < list->count; k++) {
    count -= cimag(list->items[k].value) > 0 ? 2 : 1;
    if (count <= 0)
      return creal(list->items[k].value);
  }
  return -INFINITY;
}

static bfsens_status follow_up(bfsens_operator *op, double complex *sightings, double covered, int count,
                               bfs_mode_list *list) {
  const int total = MAX_SCOUTS * SCOUT_STEPS;
  qsort(sightings, (size_t)total, sizeof *sightings, compare_values);
  for (int k = 0, tries = 0; k < total && tries < count + 3; k++) {
    const double complex seen = sightings[k];
    const double doubt = 0.02 * cabs(seen);
    if (cabs(seen) <= 0.95 * covered || creal(seen) + doubt < threshold_of(list, count))
      continue;
    BFS_AUTO bfs_solver *solver = NULL;
    const int before = list->count;
    BFS_TRY(bfs_operator_shifted(op, (fabs(cimag(seen)) < doubt ? creal(seen) : seen) + doubt / 4, &solver));
    BFS_TRY(bfs_find_modes(solver, 1, 10, list));
    keep_new(list, before);
    tries++;
    for (int j = k + 1; j < total; j++)
      if (cabs(sightings[j] - seen) < doubt)
        sightings[j] = 0;
  }
  return BFSENS_OK;
}

bfsens_status bfs_search_modes(bfsens_operator *op, int count, bfs_mode_list *list) {
  BFS_SCRATCH(scratch, bfs_context_of(op));
  BFS_TRY(bfs_operator_factor(op));
  BFS_TRY(bfs_find_modes(op->solver, count + count / 2 + 2, 15, list));
  double covered = 0; /* every eigenvalue within this distance of 0 is known */
  for (int k = 0; k < list->count; k++)
    covered = fmax(covered, cabs(list->items[k].value));
  keep_new(list, 0);

  scouting *s = BFS_NEW(&scratch, scouting, 1);
  BFS_ALLOCATED(&scratch);
  BFS_AUTO bfs_jacobian *jacobian = NULL;
  BFS_TRY(cheap_jacobian(op->flow, &jacobian));
  s->jacobian = jacobian;
  s->harmonic = op->harmonic;
  s->highest = shear_rate(op->flow);
  bfs_loop loop = {.task = scout, .data = s, .stage = "looking for oscillating modes"};
  while (loop.count < MAX_SCOUTS && ldexp(s->highest, -(int)loop.count) > covered)
    loop.count++;
  double bytes = 0;
  BFS_TRY(bfs_solver_bytes(jacobian, op->harmonic, &bytes));
  loop.max_threads = bfs_threads_within_budget(scratch.context, 2 * bytes);
  BFS_TRY(bfs_parallel(scratch.context, &loop));
  return follow_up(op, s->sightings, covered, count, list);
}
