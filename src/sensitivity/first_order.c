/* The sensitivity to a control that is uniform in z: the adjoint's stress on a wall, or its velocity. */
#include "sensitivity/objective.h"

#include <math.h>

/* A control whose squared flux is under this share of the domain's size carries none but round-off. */
static const double no_flux = 1e-16;

/* A closed domain takes no net flux, so this removes the part of the sensitivity s that would need one. With
 * f . c the flux of a control c, s becomes s - (f . s) N^-1 f / (f . N^-1 f). */
static bfsens_status remove_net_flux(const bfs_actuation *actuation, double *vector) {
  const bfsens_space *space = actuation->flow->space;
  const bfsens_index m = actuation->size;
  BFS_SCRATCH(scratch, bfs_context_of(actuation));
  bfs_drive weights;
  BFS_TRY(bfs_drive_create(&scratch, actuation, &weights));
  double *flux = BFS_NEW(&scratch, double, m);
  double *direction = BFS_NEW(&scratch, double, m);
  BFS_ALLOCATED(&scratch);

  for (int d = 0; d < 2; d++) {
    const bfs_sparse *gradient = &space->gradient[d];
    for (bfsens_index k = 0; k < gradient->starts[gradient->columns]; k++)
      weights.lift[bfs_offset(space, d) + gradient->indices[k]] += gradient->values[k];
  }
  BFS_TRY(bfs_actuation_transpose(actuation, &weights, flux));
  bfs_copy(m, flux, direction);
  BFS_TRY(bfs_actuation_solve_norm(actuation, direction));

  const double square = bfs_dot(m, flux, direction);
  if (square > no_flux * space->mesh->size)
    bfs_axpy(m, -bfs_dot(m, flux, vector) / square, direction, vector);
  return BFSENS_OK;
}

/* s = N^-1 B^T (the adjoint stress on walls, U+ in the fluid),     slope = |s| */
bfsens_status bfsens_control_sensitivity(const bfsens_control *control, const bfsens_objective *objective,
                                         double *vector, bfsens_index vector_length, double *slope) {
  BFS_NOT_NULL(bfs_context_of(control), objective);
  const bfsens_flow *flow = objective->flow;
  BFS_TRY(bfs_control_check(control, flow));
  const bfs_actuation *actuation = control->actuation;
  BFS_SCRATCH(scratch, bfs_context_of(control));
  BFS_ARRAY(scratch.context, vector, actuation->size);
  BFS_NOT_NULL(scratch.context, slope);

  bfs_drive weights;
  BFS_TRY(bfs_drive_create(&scratch, actuation, &weights));
  double *weighted = BFS_NEW(&scratch, double, actuation->size);
  BFS_ALLOCATED(&scratch);

  bfs_copy(bfs_offset(flow->space, BFS_W), objective->reaction, weights.lift);
  weights.load = objective->adjoint;
  for (const bfs_summand *s = objective->summands; s < objective->summands + objective->count; s++)
    if (weights.shape && s->functional->kind->shape_gradient)
      BFS_TRY(s->functional->kind->shape_gradient(s->functional, actuation->wall, s->weight, weights.shape));
  BFS_TRY(bfs_actuation_transpose(actuation, &weights, vector));
  BFS_TRY(bfs_actuation_solve_norm(actuation, vector));

  const bfsens_actuator actuator = actuation->settings.actuator;
  if (bfs_domain_is_closed(flow->domain, BFSENS_EVEN) &&
      (actuator == BFSENS_NORMAL || actuator == BFSENS_VELOCITY))
    BFS_TRY(remove_net_flux(actuation, vector));

  bfs_actuation_apply_norm(actuation, vector, weighted);
  *slope = sqrt(fmax(bfs_dot(actuation->size, vector, weighted), 0));
  if (bfs_objective_overlap(objective, actuation->cells) && !actuation->settings.shapes)
    bfs_warn(
        scratch.context,
        "The control acts where the objective is measured, so the norm of its 2D sensitivity depends on the "
        "mesh. Keep it away with a window.");
  return BFSENS_OK;
}
