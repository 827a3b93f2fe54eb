/* The probes of a simulation, their record, and its dominant frequency. */
#include "nonlinear/simulation.h"

#include <math.h>

bfsens_status bfsens_simulation_add_probe(bfsens_simulation *simulation, double x, double y, double z) {
  BFS_NOT_NULL(NULL, simulation);
  bfsens_context *context = bfs_context_of(simulation);
  bfs_probe probe = {.position = {x, y, z}};
  BFS_TRY(bfs_check_finite(context, "the probe's position", probe.position, 3));
  BFS_REQUIRE(context, simulation->steps == 0, "The simulation has begun. Add probes before its first step.");
  BFS_REQUIRE(context, simulation->probe_count < BFS_MAX_PROBES,
              "There are already %d probes. Keep to that many.", BFS_MAX_PROBES);
  BFS_REQUIRE(context,
              bfs_mesh_locate(simulation->problem->space->mesh, probe.position, &probe.cell, probe.reference),
              "The probe at (%g, %g) is outside the fluid. Move it inside.", x, y);
  simulation->probes[simulation->probe_count++] = probe;
  simulation->capacity = 0;
  return BFSENS_OK;
}

bfsens_status bfs_simulation_reserve(bfsens_simulation *simulation, bfsens_index steps) {
  if (steps <= simulation->capacity)
    return BFSENS_OK;
  const bfsens_index width = 4 * simulation->probe_count;
  double *record = BFS_NEW(&simulation->base.pool, double, 2 * steps * width);
  BFS_ALLOCATED(&simulation->base.pool);
  if (simulation->steps > 0)
    bfs_copy(simulation->steps * width, simulation->record, record);
  simulation->record = record;
  simulation->capacity = 2 * steps;
  return BFSENS_OK;
}

void bfs_simulation_record(bfsens_simulation *simulation) {
  const bfs_problem *problem = simulation->problem;
  double *row = simulation->record + simulation->steps++ * 4 * simulation->probe_count;
  for (const bfs_probe *probe = simulation->probes; probe < simulation->probes + simulation->probe_count;
       probe++, row += 4) {
    bfs_clear(4, row);
    for (int j = 0; j < problem->span.count; j++) {
      double values[4];
      double factors[2];
      bfs_space_evaluate(problem->space, simulation->levels[0] + j * problem->space->size, probe->cell,
                         probe->reference, values);
      bfs_wave_at(problem->span.waves[j], probe->position[2], factors);
      for (int c = BFS_U; c <= BFS_P; c++)
        row[c] += factors[c == BFS_W] * values[c];
    }
  }
}

static bfsens_status check_probe(const bfsens_simulation *simulation, bfsens_index probe) {
  BFS_NOT_NULL(NULL, simulation);
  BFS_REQUIRE(bfs_context_of(simulation), probe >= 0 && probe < simulation->probe_count,
              "There is no probe %lld: the simulation has %d. Count them from 0.", (long long)probe,
              simulation->probe_count);
  return BFSENS_OK;
}

static const double *recorded(const bfsens_simulation *simulation, bfsens_index step, bfsens_index probe) {
  return simulation->record + 4 * (step * simulation->probe_count + probe);
}

bfsens_status bfsens_simulation_history(const bfsens_simulation *simulation, bfsens_index probe,
                                        double *values, bfsens_index values_length) {
  BFS_TRY(check_probe(simulation, probe));
  BFS_ARRAY(bfs_context_of(simulation), values, 4 * simulation->steps);
  for (bfsens_index step = 0; step < simulation->steps; step++)
    bfs_copy(4, recorded(simulation, step, probe), values + 4 * step);
  return BFSENS_OK;
}

/* Removes the straight line of best fit, and applies Hann's window. */
static void condition(bfsens_index n, double *x) {
  const double middle = (double)(n - 1) / 2;
  double mean = 0;
  double slope = 0;
  for (bfsens_index i = 0; i < n; i++) {
    mean += x[i] / (double)n;
    slope += x[i] * ((double)i - middle) * 12 / ((double)n * ((double)n * (double)n - 1));
  }
  for (bfsens_index i = 0; i < n; i++)
    x[i] = (x[i] - mean - slope * ((double)i - middle)) *
           (1 + cos(2 * BFS_PI * ((double)i - middle) / (double)n));
}

/* The power of three signals at so many cycles in their length, by Goertzel's recurrence. */
static double power_at(bfsens_index n, const double *signals, double cycles) {
  const double twice_cosine = 2 * cos(2 * BFS_PI * cycles / (double)n);
  double power = 0;
  for (const double *x = signals; x < signals + 3 * n; x += n) {
    double newer = 0;
    double older = 0;
    for (bfsens_index i = 0; i < n; i++) {
      const double next = x[i] + twice_cosine * newer - older;
      older = newer;
      newer = next;
    }
    power += newer * newer + older * older - twice_cosine * newer * older;
  }
  return power;
}

bfsens_status bfsens_simulation_frequency(const bfsens_simulation *simulation, bfsens_index probe,
                                          double *omega) {
  BFS_TRY(check_probe(simulation, probe));
  BFS_SCRATCH(scratch, bfs_context_of(simulation));
  BFS_NOT_NULL(scratch.context, omega);
  const bfsens_index n = simulation->steps / 2;
  double *signals = BFS_NEW(&scratch, double, 3 * n);
  BFS_ALLOCATED(&scratch);
  *omega = 0;
  if (n < 8)
    return BFSENS_OK;
  for (int c = BFS_U; c <= BFS_W; c++) {
    for (bfsens_index i = 0; i < n; i++)
      signals[c * n + i] = recorded(simulation, simulation->steps - n + i, probe)[c];
    condition(n, signals + c * n);
  }
  double cycles = 0;
  double best = 0;
  for (int level = 0; level < 20; level++) { /* every half cycle, and then ever closer round the best */
    const double spacing = ldexp(0.5, -level);
    const double first = level == 0 ? 0 : cycles - spacing;
    for (bfsens_index k = 0; k < (level == 0 ? n : 3); k++) {
      const double power = power_at(n, signals, first + (double)k * spacing);
      cycles = power > best ? first + (double)k * spacing : cycles;
      best = fmax(best, power);
    }
  }
  if (cycles >= 2 && sqrt(best) / (double)n > 1e-11 * bfs_problem_speed(simulation->problem))
    *omega = 2 * BFS_PI * cycles / ((double)n * simulation->time_step);
  return BFSENS_OK;
}
