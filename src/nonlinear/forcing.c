#include "nonlinear/forcing.h"

#include <math.h>

bfsens_status bfs_forcing_create(bfsens_tensor *tensor, const double *vector, bfsens_index vector_length,
                                 bfs_forcing **forcing) {
  const bfsens_space *space = tensor->flow->space;
  BFS_REQUIRE(bfs_context_of(tensor), tensor->op->harmonic.beta > 0,
              "The tensor is that of a 2D control. Check one with bfsens_flow_solve(), or give a positive "
              "wavenumber.");
  BFS_AUTO bfsens_response *response = NULL;
  BFS_TRY(bfsens_tensor_evaluate(tensor, vector, vector_length, &response));
  BFS_NEW_OBJECT(bfs_forcing, made, bfs_context_of(tensor));
  bfs_pool *pool = &made->base.pool;
  made->flow = tensor->flow;
  made->objective = bfs_hold(pool, tensor->objective);
  made->beta = tensor->op->harmonic.beta;
  made->parity = tensor->op->harmonic.parity;
  made->lift = BFS_COPY(pool, double, response->drive.lift, space->size);
  made->load = BFS_COPY(pool, double, response->drive.load, space->size);
  made->tangent = BFS_COPY(pool, double, response->fields[BFSENS_Q1], space->size);
  BFS_ALLOCATED(pool);
  made->fold = INFINITY;
  made->prediction = response->values[BFSENS_MEAN_SHIFT] + response->values[BFSENS_TERM_WALL];
  const double speed = bfs_largest(bfs_offset(space, BFS_P), made->flow->state);
  made->reach = 0.3 * (speed > 0 ? speed : made->flow->viscosity / made->flow->domain->length) /
                bfs_largest(bfs_offset(space, BFS_P), made->tangent);
  if (response->drive.shape) {
    bfs_clear(space->size, made->lift);
    bfs_clear(space->size, made->tangent); /* q1 is taken at fixed points, and these nodes move */
    BFS_TRY(bfs_forcing_make_map(made, tensor->actuation->wall, response->drive.shape));
    made->reach = fmin(made->reach, made->fold / 4);
  }
  *forcing = bfs_retain(made);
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

/* Products of three series are exact on more than 3 K planes for each period. The metric of a map is
 * rational, and gets a few more. */
bfs_fourier bfs_forcing_span(const bfs_forcing *forcing, bfsens_family family, bfsens_parity parity,
                             int harmonics) {
  const double first = family >= BFSENS_SUBHARMONIC_VARICOSE ? 0.5 : 0;
  const bool sinuous = family == BFSENS_FUNDAMENTAL_SINUOUS || family == BFSENS_SUBHARMONIC_SINUOUS;
  bfs_fourier span = {.count = harmonics + 1,
                      .planes = (3 * harmonics + (first > 0)) / 2 + (forcing->displacement ? 3 : 1),
                      .length = BFS_PI / forcing->beta};
  for (int k = 0; k <= harmonics; k++) {
    const bool odd = (parity == BFSENS_ODD) != (k % 2 && bfs_forcing_alternates(forcing));
    span.waves[k] = (bfs_wave){(first + k) * forcing->beta, sinuous, odd ? BFSENS_ODD : BFSENS_EVEN};
  }
  return span;
}

void bfs_forcing_nodes(const bfs_forcing *forcing, double amplitude, double z, double *xy) {
  const bfs_field *field = &forcing->flow->space->velocity;
  const double size = amplitude * cos(forcing->beta * z);
  bfs_copy(2 * field->count, field->xy, xy);
  for (bfsens_index i = 0; i < 2 * field->count && forcing->displacement; i++)
    xy[i] += size * forcing->displacement[i % 2 * field->count + i / 2];
}
