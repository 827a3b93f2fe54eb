#include "study/error_map.h"

#include "mesh/refine.h"
#include "sensitivity/cell_errors.h"

#include <math.h>
#include <stdlib.h>

/* A marked cell is bisected. One whose error is this many times that of the last marked one would still be
 * marked after that, so it is quartered at once. */
static const double quartered = 4;

bfsens_status bfs_map_flow_errors(const bfsens_flow *flow, double *errors) {
  const bfs_dual_pair itself = {.field = flow->state, .adjoint = flow->state, .weight = 1};
  return bfs_add_dual_errors(flow->space, flow->viscosity, flow->state, itself, errors);
}

static bfsens_status map_mode_errors(const bfs_answer *answer, double *errors) {
  BFS_TRY(bfs_modes_find_adjoint(answer->modes, answer->mode));
  const bfs_mode *mode = &answer->modes->items[answer->mode];
  const bfs_dual_pair pair = {.field = mode->state,
                              .adjoint = mode->adjoint,
                              .is_complex = true,
                              .weight = 1 / answer->figures[0].scale};
  return bfs_disturbance_cell_errors(answer->flow, pair, errors);
}

/* The squared gain is q^H M q, so the adjoint of the response q is (A + i omega M)^-T M conj(q). */
static bfsens_status map_gain_errors(const bfs_question *question, const bfs_answer *answer, double *errors) {
  const bfsens_space *space = answer->flow->space;
  const bfsens_index n = space->size;
  BFS_SCRATCH(scratch, bfs_context_of(answer));
  double *pairs = BFS_NEW(&scratch, double, 2 * n);
  double *response = BFS_NEW(&scratch, double, 2 * n);
  double *adjoint = BFS_NEW(&scratch, double, 2 * n);
  BFS_ALLOCATED(&scratch);
  BFS_TRY(bfsens_gain_response(answer->gain, pairs, 2 * n));
  bfs_split(n, pairs, response);

  const bfs_harmonic harmonic = {
      .beta = question->beta, .parity = question->parity, .shift = bfs_complex(0, question->omega)};
  BFS_AUTO bfs_solver *solver = NULL;
  BFS_TRY(bfs_solver_create(answer->flow->jacobian, harmonic, &solver));
  bfs_space_add_mass(space, 1, response, adjoint);
  bfs_space_add_mass(space, -1, response + n, adjoint + n);
  BFS_TRY(bfs_solver_solve_complex(solver, true, adjoint));

  const double gain = answer->figures[0].scale;
  const bfs_dual_pair pair = {
      .field = response, .adjoint = adjoint, .is_complex = true, .weight = 1 / (gain * gain)};
  return bfs_disturbance_cell_errors(answer->flow, pair, errors);
}

bfsens_status bfs_map_answer_errors(const bfs_question *question, const bfs_answer *answer, double *errors) {
  const bfs_scaled_figure *figures = answer->figures;
  if (answer->modes)
    return map_mode_errors(answer, errors);
  if (answer->gain)
    return map_gain_errors(question, answer, errors);
  if (question->kind == BFS_ASK_SLOPE)
    return bfs_slope_cell_errors(answer->objectives[0], answer->control->actuation, answer->vector,
                                 1 / figures[0].scale, errors);
  if (answer->response)
    return bfs_response_cell_errors(answer->response, 1 / figures[0].scale, errors);

  for (int k = 0; k < BFS_MAX_FIGURES && answer->objectives[k]; k++)
    BFS_TRY(bfs_objective_cell_errors(answer->objectives[k], 1 / bfs_objective_scale(answer->objectives[k]),
                                      errors));
  return answer->objectives[0] ? BFSENS_OK : bfs_map_flow_errors(answer->flow, errors);
}

/* The cells round a vertex are summed, so that a singular corner is named as such. */
bfsens_status bfs_find_worst_place(const bfsens_mesh *mesh, const double *errors, double xy[2]) {
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  double *sums = BFS_NEW(&scratch, double, mesh->vertex_count);
  BFS_ALLOCATED(&scratch);
  for (bfsens_index k = 0; k < 3 * mesh->cell_count; k++)
    sums[mesh->cells[k]] += errors[k / 3];

  bfsens_index worst = 0;
  for (bfsens_index vertex = 1; vertex < mesh->vertex_count; vertex++)
    worst = sums[vertex] > sums[worst] ? vertex : worst;
  bfs_copy(2, mesh->xy + 2 * worst, xy);
  return BFSENS_OK;
}

static int descending(const void *a, const void *b) {
  const double x = *(const double *)a;
  const double y = *(const double *)b;
  return (x < y) - (x > y);
}

/* The marking is that of Doerfler (1996). */
bfsens_status bfs_refine_by_errors(const bfsens_flow *flow, const double *errors, double share,
                                   bfsens_mesh **finer) {
  const bfsens_mesh *mesh = flow->space->mesh;
  BFS_SCRATCH(scratch, bfs_context_of(mesh));
  double *sorted = BFS_COPY(&scratch, double, errors, mesh->cell_count);
  bfsens_index *marks = BFS_NEW(&scratch, bfsens_index, mesh->cell_count);
  BFS_ALLOCATED(&scratch);
  qsort(sorted, (size_t)mesh->cell_count, sizeof *sorted, descending);

  double wanted = 0;
  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    wanted += share * errors[cell];
  bfsens_index last = 0;
  for (; last < mesh->cell_count - 1 && wanted > sorted[last]; last++)
    wanted -= sorted[last];

  for (bfsens_index cell = 0; cell < mesh->cell_count; cell++)
    if (!(errors[cell] < sorted[last]))
      marks[cell] = errors[cell] > quartered * sorted[last] ? BFSENS_MARK_QUARTER : BFSENS_MARK_BISECT;
  return bfs_mesh_refine(mesh, marks, flow->domain->partners, finer);
}
