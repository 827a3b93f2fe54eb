/* Time stepping by the backward differences of second order, fully implicit. Each step starts from a parabola
 * through the last three states, so one short Newton step usually finishes it. */
#include "nonlinear/simulation.h"

#include "nonlinear/line.h"
#include "nonlinear/steady.h"

#include <math.h>

/* The same factors serve many steps. */
static const double foresight = 30;

/* What a step leaves of the residual of its guess. The error of the parabola is several times that of the
 * scheme itself, so a hundredth is enough. */
static const double usual_reduction = 1e-2;

/* The first guesses jump at the walls, so their residuals say little. Those steps are converged to this share
 * of the speed, and no step beyond round-off. */
static const double first_error = 1e-10;
static const double round_off = 1e-13;

/* The last harmonic may hold this share of the energy of the change. Below the second share of the speed it
 * is too weak to drive a further one, as when there is only a small random disturbance. */
static const double largest_tail = 1e-2;
static const double least_tail_speed = 1e-2;

static bfs_fourier span_for(const bfs_forcing *forcing, int wavelengths, int harmonics) {
  const bfs_fourier symmetric =
      bfs_forcing_span(forcing, BFSENS_FUNDAMENTAL_VARICOSE, BFSENS_EVEN, harmonics);
  bfs_fourier span = {.count = 2 * (wavelengths * harmonics + 1),
                      .planes =
                          wavelengths * (3 * harmonics + (forcing->map ? 2 + 2 * forcing->harmonics : 0)) + 1,
                      .length = 2 * wavelengths * symmetric.length};
  for (int j = 0; j < span.count; j++) {
    const int k = j / 2;
    span.waves[j] =
        (bfs_wave){k * forcing->beta / wavelengths, j % 2 == 1, symmetric.waves[k / wavelengths].parity};
  }
  return span;
}

bfsens_status bfsens_simulation_create(const bfsens_steady *steady, double amplitude, int wavelengths,
                                       int harmonics, double time_step, bfsens_simulation **simulation) {
  bfsens_context *context = bfs_context_of(steady);
  BFS_OUTPUT(context, simulation);
  BFS_NOT_NULL(NULL, steady);
  const bfs_forcing *forcing = steady->forcing;
  BFS_TRY(bfs_forcing_check_amplitude(forcing, amplitude));
  BFS_REQUIRE(context, wavelengths == 1 || wavelengths == 2, "The span is %d wavelengths. Give 1 or 2.",
              wavelengths);
  BFS_REQUIRE(
      context, wavelengths == 1 || !bfs_forcing_alternates(forcing),
      "Under an odd control, subharmonics have no parity. Mesh the whole domain, or take one wavelength.");
  BFS_REQUIRE(context, harmonics >= forcing->harmonics && harmonics <= BFS_MAX_HARMONICS,
              "%d harmonics were asked for. Give %d to %d.", harmonics, forcing->harmonics,
              BFS_MAX_HARMONICS);
  BFS_REQUIRE(context, time_step > 0 && isnormal(1 / time_step), "The time step is %g. Give a positive one.",
              time_step);

  BFS_NEW_OBJECT(bfsens_simulation, made, context);
  bfs_pool *pool = &made->base.pool;
  const bfs_fourier span = span_for(forcing, wavelengths, harmonics);
  BFS_AUTO bfs_coupled_solver *solver = NULL;
  BFS_AUTO bfs_problem *problem = NULL;
  BFS_TRY(bfs_coupled_solver_create(
      context, (bfs_solver_plan){.shift = 1.5 / time_step, .foresight = foresight}, &solver));
  BFS_TRY(bfs_problem_create(forcing, &span, &problem));
  BFS_TRY(bfs_problem_set_amplitude(problem, amplitude));
  made->problem = bfs_hold(pool, problem);
  made->solver = bfs_hold(pool, solver);
  made->time_step = time_step;
  made->known = 1;
  for (int k = 0; k < BFS_LEVELS; k++)
    made->levels[k] = BFS_NEW(pool, double, problem->size);
  made->next = BFS_NEW(pool, double, problem->size);
  made->past = BFS_NEW(pool, double, problem->size);
  BFS_ALLOCATED(pool);

  bfs_coupled_solver_rest(steady->solver);
  bfs_series_transfer(problem->space, &steady->solution->problem->span, steady->solution->state, &span,
                      made->levels[0]);
  *simulation = bfs_retain(made);
  return BFSENS_OK;
}

void bfsens_simulation_free(bfsens_simulation *simulation) {
  bfs_release(simulation);
}

/* One solve with the blocks makes a random field free of divergence, and 0 on the walls. */
bfsens_status bfsens_simulation_perturb(bfsens_simulation *simulation, double size, bfsens_index seed) {
  BFS_NOT_NULL(NULL, simulation);
  bfs_problem *problem = simulation->problem;
  const bfsens_space *space = problem->space;
  BFS_REQUIRE(bfs_context_of(simulation), size >= 0 && isfinite(size),
              "The disturbance has a size of %g. Give a positive one.", size);

  double *disturbance = simulation->next;
  bfs_clear(problem->size, disturbance);
  for (int j = 0; j < problem->span.count; j++) {
    bfs_space_random_waves(space, problem->forcing->flow->domain->length,
                           (uint64_t)seed * BFS_MAX_WAVES + (uint64_t)j, simulation->past);
    bfs_space_add_mass(space, 1, simulation->past, disturbance + j * space->size);
  }

  BFS_AUTO bfs_blocks *blocks = NULL;
  BFS_TRY(bfs_blocks_create(problem->forcing->flow->jacobian, &problem->span, 0,
                            simulation->solver->plan.shift, NULL, &blocks));
  BFS_TRY(bfs_blocks_solve(blocks, false, false, disturbance));

  for (bfsens_index at = 0; at < problem->size; at += space->size) {
    const double largest = bfs_largest(bfs_offset(space, BFS_P), disturbance + at);
    bfs_axpy(bfs_offset(space, BFS_P), largest > 0 ? size / largest : 0, disturbance + at,
             simulation->levels[0] + at);
  }
  simulation->known = 1;
  return BFSENS_OK;
}

/* Gives the problem the time derivative of a state that follows `count` known ones, from `first` on. */
static void set_derivative(bfsens_simulation *simulation, int first, int count) {
  static const double weights[3][3] = {{0, 0, 0}, {1, -1, 0}, {1.5, -2, 0.5}};
  bfs_problem *problem = simulation->problem;
  const int order = count < 2 ? count : 2;
  problem->rate = weights[order][0] / simulation->time_step;
  problem->past = simulation->past;
  bfs_clear(problem->size, simulation->past);
  for (int k = 0; k < order; k++)
    bfs_axpy(problem->size, weights[order][k + 1] / simulation->time_step, simulation->levels[first + k],
             simulation->past);
}

static bfsens_status solve_from(bfsens_simulation *simulation, int levels, double fraction) {
  static const double weights[BFS_LEVELS][BFS_LEVELS] = {{1, 0, 0}, {2, -1, 0}, {3, -3, 1}};
  bfs_problem *problem = simulation->problem;
  bfs_clear(problem->size, simulation->next);
  for (int k = 0; k < levels; k++)
    bfs_axpy(problem->size, weights[levels - 1][k], simulation->levels[k], simulation->next);

  const bool is_smooth = levels == BFS_LEVELS && simulation->steps >= BFS_LEVELS;
  bfs_newton_task task = {.solver = simulation->solver,
                          .tolerance = (is_smooth ? round_off : first_error) * bfs_problem_speed(problem),
                          .reduction = is_smooth ? usual_reduction : 0,
                          .stage = "time stepping",
                          .fraction = fraction};
  return bfs_problem_solve(problem, &task, simulation->next);
}

/* With two wavelengths, the last harmonic has two wavenumbers. Each has two waves. */
static int waves_of_last_harmonic(const bfs_problem *problem) {
  return 2 * (int)lround(problem->forcing->beta / problem->span.waves[2].beta);
}

double bfsens_simulation_tail(const bfsens_simulation *simulation) {
  if (!simulation)
    return NAN;
  bfs_problem *problem = simulation->problem;
  double total = 0;
  double last = 0;
  for (int j = 0; j < problem->span.count; j++) {
    const double energy = bfs_problem_energy(problem, simulation->levels[0], j);
    total += energy;
    last += j >= problem->span.count - waves_of_last_harmonic(problem) ? energy : 0;
  }
  return total > 0 ? last / total : 0;
}

static void check_tail(const bfsens_simulation *simulation) {
  const bfs_problem *problem = simulation->problem;
  const int waves = waves_of_last_harmonic(problem);
  const bfs_fourier last = {.count = waves};
  const double speed = bfs_series_speed(problem->space, &last,
                                        simulation->levels[0] + problem->size - waves * problem->space->size);
  if (speed > least_tail_speed * bfs_problem_speed(problem) &&
      bfsens_simulation_tail(simulation) > largest_tail)
    bfs_warn(
        bfs_context_of(simulation),
        "At times, harmonic %d holds more than %g %% of the energy of the change to the flow, so the span is "
        "not resolved. Ask for more harmonics.",
        (problem->span.count - 2) / waves, 100 * largest_tail);
}

static bfsens_status take_step(bfsens_simulation *simulation, double fraction) {
  BFS_TRY(bfs_simulation_reserve(simulation, simulation->steps + 1));
  set_derivative(simulation, 0, simulation->known);
  bfsens_status status = solve_from(simulation, simulation->known, fraction);
  if (status == BFSENS_ERROR_CONVERGENCE && simulation->known > 1)
    status = solve_from(simulation, 1, fraction);
  if (status == BFSENS_ERROR_CONVERGENCE)
    return BFS_FAIL(
        bfs_context_of(simulation), status,
        "The step from time %g does not converge. Take a shorter time step, more harmonics or a finer mesh.",
        bfsens_simulation_time(simulation));
  BFS_TRY(status);

  double *oldest = simulation->levels[BFS_LEVELS - 1];
  for (int k = BFS_LEVELS - 1; k >= 0; k--)
    simulation->levels[k] = k > 0 ? simulation->levels[k - 1] : simulation->next;
  simulation->next = oldest;
  simulation->known += simulation->known < BFS_LEVELS;
  bfs_simulation_record(simulation);
  check_tail(simulation);
  return BFSENS_OK;
}

bfsens_status bfsens_simulation_advance(bfsens_simulation *simulation, bfsens_index steps) {
  BFS_NOT_NULL(NULL, simulation);
  BFS_REQUIRE(bfs_context_of(simulation), steps >= 0, "%lld steps were asked for. Give 0 or more.",
              (long long)steps);
  for (bfsens_index step = 0; step < steps; step++) {
    const bfs_solver_mark mark = bfs_coupled_solver_mark(simulation->solver);
    BFS_TRY(bfs_coupled_solver_unmark(simulation->solver, mark,
                                      take_step(simulation, (double)step / (double)steps)));
  }
  return BFSENS_OK;
}

bfsens_status bfsens_simulation_space(const bfsens_simulation *simulation, bfsens_space **space) {
  return bfsens_flow_space(simulation ? simulation->problem->forcing->flow : NULL, space);
}

double bfsens_simulation_span(const bfsens_simulation *simulation) {
  return simulation ? simulation->problem->span.length : NAN;
}

bfsens_index bfsens_simulation_step_count(const bfsens_simulation *simulation) {
  return simulation ? simulation->steps : -1;
}

double bfsens_simulation_time_step(const bfsens_simulation *simulation) {
  return simulation ? simulation->time_step : NAN;
}

double bfsens_simulation_time(const bfsens_simulation *simulation) {
  return simulation ? (double)simulation->steps * simulation->time_step : NAN;
}

bfsens_status bfsens_simulation_energy(const bfsens_simulation *simulation, double *energy,
                                       bfsens_index energy_length) {
  BFS_NOT_NULL(NULL, simulation);
  BFS_ARRAY(bfs_context_of(simulation), energy, simulation->problem->span.count / 2);
  bfs_clear(energy_length, energy);
  for (int j = 0; j < simulation->problem->span.count; j++)
    energy[j / 2] += bfs_problem_energy(simulation->problem, simulation->levels[0], j);
  return BFSENS_OK;
}

bfsens_status bfsens_simulation_change(bfsens_simulation *simulation, double *change) {
  BFS_NOT_NULL(NULL, simulation);
  BFS_NOT_NULL(bfs_context_of(simulation), change);
  const bfsens_objective *objective = simulation->problem->forcing->objective;
  for (int k = 0; k < objective->count; k++)
    BFS_REQUIRE(bfs_context_of(simulation), !objective->summands[k].functional->mode,
                "An unsteady flow has no eigenvalue. Read its probes, or choose another objective.");
  set_derivative(simulation, 1, simulation->known - 1);
  return bfs_problem_mean_change(simulation->problem, simulation->levels[0], change);
}

bfsens_status bfsens_simulation_plane(const bfsens_simulation *simulation, double z, double *state,
                                      bfsens_index state_length) {
  BFS_NOT_NULL(NULL, simulation);
  return bfs_problem_plane(simulation->problem, simulation->levels[0], z, state, state_length);
}

bfsens_status bfsens_simulation_nodes(const bfsens_simulation *simulation, double z, double *xy,
                                      bfsens_index xy_length) {
  BFS_NOT_NULL(NULL, simulation);
  return bfs_problem_nodes(simulation->problem, z, xy, xy_length);
}
