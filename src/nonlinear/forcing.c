#include "nonlinear/forcing.h"

#include <math.h>

/* The flow is nearly linear while the response is slower than this share of the base flow. */
static const double linear_share = 0.3;

static bfsens_status drive_harmonic(bfs_forcing *forcing, int k) {
  const bfsens_index n = forcing->flow->space->size;
  BFS_SCRATCH(scratch, bfs_context_of(forcing));
  bfs_drive drive;
  BFS_TRY(bfs_drive_create(&scratch, forcing->actuation, &drive));
  BFS_TRY(bfs_actuation_drive(forcing->actuation, forcing->vector + k * forcing->actuation->size, &drive));
  if (forcing->map)
    return bfs_mesh_map_extend(forcing->map, drive.shape, forcing->displacement + k * n);

  bfs_copy(n, drive.lift, forcing->lift + k * n);
  bfs_copy(n, drive.load, forcing->load + k * n);
  return BFSENS_OK;
}

bfsens_status bfs_forcing_vary(const bfs_forcing *model, bfs_variation variation, bfs_forcing **forcing) {
  const bfsens_space *space = model->flow->space;
  BFS_NEW_OBJECT(bfs_forcing, made, bfs_context_of(space));
  bfs_pool *pool = &made->base.pool;
  made->flow = model->flow;
  made->objective = bfs_hold(pool, model->objective);
  made->actuation = bfs_hold(pool, model->actuation);
  made->beta = variation.beta;
  made->parity = model->parity;
  made->harmonics = variation.harmonics;
  made->vector = BFS_COPY(pool, double, variation.vector, made->harmonics * model->actuation->size);
  made->lift = BFS_NEW(pool, double, made->harmonics * space->size);
  made->load = BFS_NEW(pool, double, made->harmonics * space->size);
  made->tangent = BFS_NEW(pool, double, space->size);
  if (variation.map) {
    made->map = bfs_hold(pool, variation.map);
    made->displacement = BFS_NEW(pool, double, made->harmonics * space->size);
  }
  BFS_ALLOCATED(pool);

  for (int k = 0; k < made->harmonics; k++)
    BFS_TRY(drive_harmonic(made, k));
  made->fold = made->map ? bfs_mesh_map_fold(space, made->harmonics, made->displacement) : INFINITY;
  made->reach = fmin(model->reach, made->fold / 4);
  made->prediction = NAN;
  *forcing = bfs_retain(made);
  return BFSENS_OK;
}

bfsens_status bfs_forcing_create(bfsens_tensor *tensor, const double *vector, bfsens_index vector_length,
                                 bfs_forcing **forcing) {
  const bfsens_flow *flow = tensor->flow;
  const bfs_harmonic harmonic = tensor->op->harmonic;
  BFS_REQUIRE(bfs_context_of(tensor), harmonic.beta > 0,
              "The tensor is that of a 2D control. Check one with bfsens_flow_solve(), or give a positive "
              "wavenumber.");
  BFS_AUTO bfsens_response *response = NULL;
  BFS_AUTO bfs_mesh_map *map = NULL;
  BFS_TRY(bfsens_tensor_evaluate(tensor, vector, vector_length, &response));
  if (bfs_is_deformation(tensor->actuation))
    BFS_TRY(bfs_mesh_map_create(tensor->objective, tensor->actuation->wall, harmonic.parity,
                                response->drive.shape, &map));

  const bfsens_index velocities = bfs_offset(flow->space, BFS_P);
  const double *q1 = response->fields[BFSENS_Q1];
  const double fastest = bfs_largest(velocities, flow->state);
  const double speed = fastest > 0 ? fastest : flow->viscosity / flow->domain->length;
  const bfs_forcing model = {.flow = flow,
                             .objective = tensor->objective,
                             .actuation = tensor->actuation,
                             .parity = harmonic.parity,
                             .reach = linear_share * speed / bfs_largest(velocities, q1)};
  BFS_TRY(bfs_forcing_vary(
      &model, (bfs_variation){.beta = harmonic.beta, .harmonics = 1, .vector = vector, .map = map}, forcing));

  (*forcing)->prediction = response->values[BFSENS_MEAN_SHIFT] + response->values[BFSENS_TERM_WALL];
  if (!map) /* q1 is taken at fixed points, and the nodes of a map move */
    bfs_copy(flow->space->size, q1, (*forcing)->tangent);
  return BFSENS_OK;
}

bfsens_status bfs_forcing_check_amplitude(const bfs_forcing *forcing, double amplitude) {
  BFS_REQUIRE(bfs_context_of(forcing), isfinite(amplitude), "The amplitude is %g. Give a finite one.",
              amplitude);
  BFS_REQUIRE(
      bfs_context_of(forcing), fabs(amplitude) < forcing->fold,
      "At an amplitude of %g the deformation folds the mesh. Keep it below %.3g, or smooth the shape.",
      amplitude, forcing->fold);
  return BFSENS_OK;
}

bool bfs_forcing_has_odd_harmonics(const bfs_forcing *forcing) {
  const bfsens_index size = forcing->actuation->size;
  for (int k = 2; k <= forcing->harmonics; k += 2)
    if (bfs_largest(size, forcing->vector + (k - 1) * size) != 0)
      return false;
  return true;
}

/* Products of three series are exact on more than 3 K planes for each period. The metric of a map is
 * rational, and gets a few more. */
bfs_fourier bfs_forcing_span(const bfs_forcing *forcing, bfsens_family family, bfsens_parity parity,
                             int harmonics) {
  const double first = family >= BFSENS_SUBHARMONIC_VARICOSE ? 0.5 : 0;
  const bool sinuous = family == BFSENS_FUNDAMENTAL_SINUOUS || family == BFSENS_SUBHARMONIC_SINUOUS;
  bfs_fourier span = {.count = harmonics + 1,
                      .planes =
                          (3 * harmonics + (first > 0)) / 2 + (forcing->map ? 2 + forcing->harmonics : 1),
                      .length = BFS_PI / forcing->beta};
  for (int k = 0; k <= harmonics; k++) {
    const bool odd = (parity == BFSENS_ODD) != (k % 2 && bfs_forcing_alternates(forcing));
    span.waves[k] = (bfs_wave){(first + k) * forcing->beta, sinuous, odd ? BFSENS_ODD : BFSENS_EVEN};
  }
  return span;
}

bfs_fourier bfs_forcing_control_span(const bfs_forcing *forcing, const bfs_fourier *span) {
  bfs_fourier own = {.count = forcing->harmonics, .planes = span->planes, .length = span->length};
  for (int k = 0; k < own.count; k++)
    own.waves[k] = (bfs_wave){.beta = (k + 1) * forcing->beta, .parity = forcing->parity};
  return own;
}

bfsens_status bfs_forcing_displacement_on(bfs_pool *pool, const bfs_forcing *forcing,
                                          const bfsens_space *space, const double **displacement) {
  const bfsens_space *own = forcing->flow->space;
  *displacement = forcing->displacement;
  if (!forcing->displacement || space == own)
    return BFSENS_OK;

  double *carried = BFS_NEW(pool, double, forcing->harmonics * space->size);
  BFS_ALLOCATED(pool);
  for (int k = 0; k < forcing->harmonics; k++)
    bfs_space_interpolate(own, forcing->displacement + k * own->size, space, carried + k * space->size);
  *displacement = carried;
  return BFSENS_OK;
}

void bfs_forcing_nodes(const bfs_forcing *forcing, double amplitude, double z, double *xy) {
  const bfsens_space *space = forcing->flow->space;
  const bfsens_index nodes = space->velocity.count;
  bfs_copy(2 * nodes, space->velocity.xy, xy);
  for (int k = 0; k < forcing->harmonics && forcing->map; k++) {
    const double size = amplitude * cos((k + 1) * forcing->beta * z);
    for (bfsens_index i = 0; i < 2 * nodes; i++)
      xy[i] += size * forcing->displacement[k * space->size + i % 2 * nodes + i / 2];
  }
}
