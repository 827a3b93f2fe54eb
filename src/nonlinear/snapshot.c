/* A snapshot is the settings, the counts of steps and of known levels, those levels, and the record. From
 * version 2 on, the solver's ledger and the flow of its factors follow, if it has any, so that a resumed run
 * has the digits of one that never stopped. */
#include "nonlinear/snapshot.h"

#include "nonlinear/simulation.h"

#include <math.h>

enum { SETTINGS = 12, HEADER = SETTINGS + 2, LEDGER = 4 };

/* Settings agree if they are this near, which forgives another solver's round-off. */
static const double same_setting = 1e-6;

/* Version 1 may hold an optimal control that differs from today's by the error of its mesh. */
enum { CONTROL = 8 };
static const double same_control = 0.05;

static const char *const setting_names[SETTINGS] = {
    "mesh or order", "number of harmonics", "span",    "wavenumber", "amplitude",     "time step",
    "viscosity",     "base flow",           "control", "parity",     "set of probes", "set of probes"};

/* A weighted sum of squares, which tells two fields apart but forgives round-off. */
static double fingerprint(bfsens_index n, const double *x) {
  double sum = 0;
  for (bfsens_index i = 0; i < n && x; i++)
    sum += (double)(1 + i % 7) * x[i] * (x[i] + fabs(x[i]) / 2);
  return sum;
}

static void describe(const bfsens_simulation *simulation, const bfs_forcing *forcing,
                     double settings[SETTINGS]) {
  const bfs_problem *problem = simulation->problem;
  const bfsens_index n = problem->space->size;
  const bfsens_index driven = forcing->harmonics * n;
  double probes = 0;
  for (int k = 0; k < simulation->probe_count; k++)
    probes += (k + 1) * fingerprint(3, simulation->probes[k].position);
  const double values[SETTINGS] = {(double)n,
                                   problem->span.count,
                                   problem->span.length * forcing->beta,
                                   forcing->beta,
                                   problem->amplitude,
                                   simulation->time_step,
                                   forcing->flow->viscosity,
                                   fingerprint(n, forcing->flow->state),
                                   fingerprint(driven, forcing->lift) + fingerprint(driven, forcing->load) +
                                       fingerprint(driven, forcing->displacement),
                                   bfs_forcing_alternates(forcing),
                                   simulation->probe_count,
                                   probes};
  bfs_copy(SETTINGS, values, settings);
}

bfsens_status bfs_simulation_snapshot(const bfsens_simulation *simulation, bfs_pool *pool, double **values,
                                      bfsens_index *count) {
  const bfsens_index n = simulation->problem->size;
  const bfsens_index recorded = 4 * simulation->steps * simulation->probe_count;
  const double *anchor = bfs_coupled_solver_anchor(simulation->solver);
  *count = HEADER + simulation->known * n + recorded + (anchor ? LEDGER + n : 0);
  double *at = *values = BFS_NEW(pool, double, *count);
  BFS_ALLOCATED(pool);

  describe(simulation, simulation->problem->forcing, at);
  at[SETTINGS] = (double)simulation->steps;
  at[SETTINGS + 1] = simulation->known;
  at += HEADER;
  for (int k = 0; k < simulation->known; k++, at += n)
    bfs_copy(n, simulation->levels[k], at);
  if (recorded > 0)
    bfs_copy(recorded, simulation->record, at);

  const bfs_ledger *ledger = &simulation->solver->ledger;
  if (anchor) {
    bfs_copy(LEDGER, (const double[]){ledger->width, ledger->pace, ledger->stale, ledger->narrow},
             at + recorded);
    bfs_copy(n, anchor, at + recorded + LEDGER);
  }
  return BFSENS_OK;
}

static bool is_count(double value, double least, double most) {
  return value >= least && value <= most && value == floor(value);
}

/* The first setting that differs, or -1. */
static int difference(const bfsens_simulation *simulation, const bfs_forcing *forcing, const double *values,
                      double control_tolerance) {
  double settings[SETTINGS];
  describe(simulation, forcing, settings);
  for (int k = 0; k < SETTINGS; k++) {
    const double tolerance = k == CONTROL ? control_tolerance : (k == 0 ? 0 : same_setting);
    if (!(fabs(values[k] - settings[k]) <= tolerance * fabs(settings[k])))
      return k;
  }
  return -1;
}

/* The same deformation, under the map of version 1. */
static bfsens_status first_version_of(const bfs_forcing *model, bfs_forcing **forcing) {
  BFS_SCRATCH(scratch, bfs_context_of(model));
  BFS_AUTO bfs_mesh_map *map = NULL;
  bfs_drive drive;
  BFS_TRY(bfs_drive_create(&scratch, model->actuation, &drive));
  BFS_TRY(bfs_actuation_drive(model->actuation, model->vector, &drive));
  BFS_TRY(bfs_mesh_map_create_first_version(model->objective, model->actuation->wall, model->parity,
                                            drive.shape, &map));
  const bfs_variation variation = {
      .beta = model->beta, .harmonics = model->harmonics, .vector = model->vector, .map = map};
  return bfs_forcing_vary(model, variation, forcing);
}

/* Gives the problem that the snapshot is of: the simulation's own, or for version 1 the same under its map.
 */
static bfsens_status match(const bfsens_simulation *simulation, const double *values, bool is_first_version,
                           bfs_problem **problem) {
  const bfs_problem *own = simulation->problem;
  const int differing = difference(simulation, own->forcing, values, same_setting);
  if (differing < 0) {
    *problem = bfs_retain(own);
    return BFSENS_OK;
  }

  BFS_AUTO bfs_forcing *older = own->forcing->map ? NULL : bfs_retain(own->forcing);
  if (!older && is_first_version)
    BFS_TRY(first_version_of(own->forcing, &older));
  BFS_REQUIRE(
      bfs_context_of(simulation), is_first_version && difference(simulation, older, values, same_control) < 0,
      "The checkpoint is of a simulation with another %s. Resume with the same settings, or start afresh.",
      setting_names[differing]);
  if (difference(simulation, older, values, same_setting) >= 0)
    bfs_warn(
        bfs_context_of(simulation),
        "The checkpoint, of an earlier release, has a control that differs a little from this one. The run "
        "goes on under this one, which may show as a small jump.");
  BFS_TRY(bfs_problem_create(older, &own->span, problem));
  return bfs_problem_set_amplitude(*problem, own->amplitude);
}

static bfsens_status refuse_damaged(const bfsens_simulation *simulation) {
  return BFS_FAIL(bfs_context_of(simulation), BFSENS_ERROR_FORMAT,
                  "The checkpoint is damaged: its counts do not match its length. Use an earlier one.");
}

static bfsens_status restore_solver(const bfsens_simulation *simulation, const bfs_problem *problem,
                                    const double *values) {
  if (!is_count(values[0], 1, bfs_family_size(problem->planes)) || !isfinite(bfs_largest(LEDGER, values)))
    return refuse_damaged(simulation);
  const bfs_ledger ledger = {.width = values[0], .pace = values[1], .stale = values[2], .narrow = values[3]};
  const bfs_linearization anchor = bfs_problem_linearize(problem, values + LEDGER);
  return bfs_coupled_solver_restore(simulation->solver, ledger, &anchor);
}

bfsens_status bfs_simulation_resume(bfsens_simulation *simulation, const double *values, bfsens_index count) {
  const bfsens_index n = simulation->problem->size;
  BFS_AUTO bfs_problem *problem = NULL;
  if (count < HEADER)
    return refuse_damaged(simulation);
  if (!is_count(values[SETTINGS], 0, (double)INT32_MAX) || !is_count(values[SETTINGS + 1], 1, BFS_LEVELS))
    return refuse_damaged(simulation);

  const bfsens_index steps = (bfsens_index)values[SETTINGS];
  const int known = (int)values[SETTINGS + 1];
  const bfsens_index recorded = 4 * steps * simulation->probe_count;
  const bfsens_index used = HEADER + known * n + recorded;
  BFS_TRY(match(simulation, values, count == used && steps > 0, &problem));
  if (count != used && count != used + LEDGER + n)
    return refuse_damaged(simulation);
  BFS_TRY(bfs_simulation_reserve(simulation, steps));
  if (problem != simulation->problem)
    bfs_hold(&simulation->base.pool, problem);
  BFS_ALLOCATED(&simulation->base.pool);
  if (count > used)
    BFS_TRY(restore_solver(simulation, problem, values + used));

  simulation->problem = problem;
  simulation->steps = steps;
  simulation->known = known;
  for (int k = 0; k < known; k++)
    bfs_copy(n, values + HEADER + k * n, simulation->levels[k]);
  if (recorded > 0)
    bfs_copy(recorded, values + used - recorded, simulation->record);
  return BFSENS_OK;
}
