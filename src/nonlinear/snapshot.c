/* A snapshot is the settings, the counts of steps and of known levels, those levels, and the record. */
#include "nonlinear/snapshot.h"

#include "nonlinear/simulation.h"

#include <math.h>

enum { SETTINGS = 12, HEADER = SETTINGS + 2 };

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

static void describe(const bfsens_simulation *simulation, double settings[SETTINGS]) {
  const bfs_problem *problem = simulation->problem;
  const bfs_forcing *forcing = problem->forcing;
  const bfsens_index n = problem->space->size;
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
                                   fingerprint(n, forcing->lift) + fingerprint(n, forcing->load) +
                                       fingerprint(n, forcing->displacement),
                                   bfs_forcing_alternates(forcing),
                                   simulation->probe_count,
                                   probes};
  bfs_copy(SETTINGS, values, settings);
}

bfsens_status bfs_simulation_snapshot(const bfsens_simulation *simulation, bfs_pool *pool, double **values,
                                      bfsens_index *count) {
  const bfsens_index n = simulation->problem->size;
  const bfsens_index recorded = 4 * simulation->steps * simulation->probe_count;
  *count = HEADER + simulation->known * n + recorded;
  double *at = *values = BFS_NEW(pool, double, *count);
  BFS_ALLOCATED(pool);
  describe(simulation, at);
  at[SETTINGS] = (double)simulation->steps;
  at[SETTINGS + 1] = simulation->known;
  for (int k = 0; k < simulation->known; k++)
    bfs_copy(n, simulation->levels[k], at + HEADER + k * n);
  if (recorded > 0)
    bfs_copy(recorded, simulation->record, at + *count - recorded);
  return BFSENS_OK;
}

static bool is_count(double value, double least, double most) {
  return value >= least && value <= most && value == floor(value);
}

bfsens_status bfs_simulation_resume(bfsens_simulation *simulation, const double *values, bfsens_index count) {
  bfsens_context *context = bfs_context_of(simulation);
  const bfsens_index n = simulation->problem->size;
  double settings[SETTINGS];
  describe(simulation, settings);
  for (int k = 0; k < SETTINGS && count >= HEADER; k++)
    BFS_REQUIRE(
        context, fabs(values[k] - settings[k]) <= (k == 0 ? 0 : 1e-6 * fabs(settings[k])),
        "The checkpoint is of a simulation with another %s. Resume with the same settings, or start afresh.",
        setting_names[k]);
  if (count < HEADER || !is_count(values[SETTINGS], 0, 1e12) ||
      !is_count(values[SETTINGS + 1], 1, BFS_LEVELS) ||
      (double)count !=
          HEADER + values[SETTINGS + 1] * (double)n + 4 * values[SETTINGS] * simulation->probe_count)
    return BFS_FAIL(context, BFSENS_ERROR_FORMAT,
                    "The checkpoint is damaged: its counts do not match its length. Use an earlier one.");
  const bfsens_index steps = (bfsens_index)values[SETTINGS];
  const bfsens_index recorded = 4 * steps * simulation->probe_count;
  BFS_TRY(bfs_simulation_reserve(simulation, steps));
  simulation->steps = steps;
  simulation->known = (int)values[SETTINGS + 1];
  for (int k = 0; k < simulation->known; k++)
    bfs_copy(n, values + HEADER + k * n, simulation->levels[k]);
  if (recorded > 0)
    bfs_copy(recorded, values + count - recorded, simulation->record);
  return BFSENS_OK;
}
